import { counted } from '../../base/wording';
import { type Column, type DiscreteColumn, MISSING_CODE } from '../../data/table';
import { hasManyLevels, isOrdinal, pooled, trendOf } from '../../data/trends';
import type { RegressionInput } from '../backend';
import { Loaded, METHOD, type Resources, requireRoom } from './loaded';

/** As in kernels/wasm/glm/equations.ts. */
const MOST_COEFFICIENTS = 1024;
const CACHE_SLOTS = 2 ** 17;
const CACHE_BYTES = 2 ** 24;
/** The kernel reads codes eight at a time. */
const CODE_PADDING = 8;

/** The regression test, with the fits that its tests share. */
export class CpuRegressions extends Loaded {
  constructor(
    resources: Resources,
    private readonly input: RegressionInput,
  ) {
    super(resources, METHOD.regression);
  }

  async load(): Promise<void> {
    const { rows, columns } = this.input;
    const what = `${counted(columns.length, 'variable')} with ${counted(rows, 'row')}`;
    requireRoom(this.resources, 9 * rows * columns.length, what);
    const added: DiscreteColumn[] = [];
    const records = columns.flatMap((column, index) => {
      const response = hasManyLevels(column) ? columns.length + added.push(pooled(column)) - 1 : index;
      return this.record(column, response);
    });
    const addedRecords = added.flatMap((column, index) => this.record(column, columns.length + index));
    this.header = this.arena.put([rows, this.arena.put([...records, ...addedRecords]), this.emptyCache()]);
  }

  /** The fields that kernels/wasm/glm/columns.ts reads. */
  private record(column: Column, response: number): number[] {
    const { arena } = this;
    const trend = trendOf(column);
    const values = trend && arena.reals(trend.length);
    if (trend) values?.set(trend);
    const gaps = Number(column.missing > 0);
    if (column.type === 'continuous') return [0, 0, gaps, 0, values?.byteOffset ?? 0, response];
    const codes = arena.bytes(column.codes.length + CODE_PADDING).fill(MISSING_CODE);
    codes.set(column.codes);
    const levels = Math.max(1, column.levels.length);
    const ordered = Number(isOrdinal(column));
    return [levels, ordered, gaps, codes.byteOffset, values?.byteOffset ?? 0, response];
  }

  /** The header that kernels/wasm/glm/fit-cache.ts reads. */
  private emptyCache(): number {
    const { arena } = this;
    const slots = arena.ints(CACHE_SLOTS).fill(0);
    const entries = arena.reserve(CACHE_BYTES);
    return arena.put([CACHE_SLOTS, slots.byteOffset, entries, entries + CACHE_BYTES]);
  }

  /** What `layOut` in kernels/wasm/glm/symmetric-test.ts takes. */
  protected testScratch(setSize: number): number {
    const equations = 8 * MOST_COEFFICIENTS * (MOST_COEFFICIENTS + 528);
    return equations + 2 ** 16 + (this.input.rows + 16) * (100 + 20 * setSize);
  }

  protected testCost(setSize: number): number {
    return 2000 + 10 * this.input.rows * (setSize + 1);
  }
}
