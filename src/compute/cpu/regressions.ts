import { present } from '../../base/collections';
import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import { type Column, type DiscreteColumn, MISSING_CODE } from '../../data/table';
import { hasManyLevels, isOrdinal, pooled, trendOf, withoutOrder } from '../../data/trends';
import type { RegressionInput, Screening, Work } from '../backend';
import type { Measures, TestBatch } from '../batch';
import { CpuCorrelations } from './correlations';
import { Loaded, METHOD, type Resources, requireRoom } from './loaded';
import { SharedCache } from './shared-cache';

/** As in kernels/wasm/glm/equations.ts. */
const MOST_COEFFICIENTS = 1024;
/** A row with more than this share of a column's variance is an outlier. */
const OUTLYING_SHARE = 0.01;
/** The kernel reads codes eight at a time. */
const CODE_PADDING = 8;

/** The regression test, with the fits that its tests share. */
export class CpuRegressions extends Loaded {
  private cache?: SharedCache;
  /** Of the measurements without gaps, whose tests need no rows. */
  private readonly correlations: CpuCorrelations;
  private readonly places: Map<Column, number>;

  constructor(
    resources: Resources,
    private readonly input: RegressionInput,
  ) {
    super(resources, METHOD.regression);
    const complete = input.columns
      .filter((column) => column.type === 'continuous')
      .filter(({ missing }) => missing === 0);
    this.correlations = new CpuCorrelations(resources, {
      rows: input.rows,
      columns: complete.map(({ values }) => values),
    });
    this.places = new Map(complete.map((column, place) => [column, place]));
  }

  async load(control: Control): Promise<void> {
    const { rows, columns } = this.input;
    const what = `${counted(columns.length, 'variable')} with ${counted(rows, 'row')}`;
    requireRoom(this.resources, 9 * rows * columns.length, what);
    await this.correlations.load(control);
    const added: DiscreteColumn[] = [];
    const add = (column: DiscreteColumn): number => columns.length + added.push(column) - 1;
    const records = columns.flatMap((column, index) => {
      const response = hasManyLevels(column) ? add(pooled(column)) : index;
      const unordered = column.type === 'discrete' && isOrdinal(column) ? add(withoutOrder(column)) : index;
      return [...this.record(column, response), unordered];
    });
    const addedRecords = added.flatMap((column, index) => [...this.record(column, columns.length + index), -1]);
    this.cache = new SharedCache(this.arena);
    this.header = this.arena.put([
      rows,
      this.arena.put([...records, ...addedRecords]),
      this.cache.header.byteOffset,
      this.correlations.header,
    ]);
  }

  /** The fields that kernels/wasm/glm/columns.ts reads, but for the last. */
  private record(column: Column, response: number): number[] {
    const trend = trendOf(column);
    const values = trend ? this.putReals(trend) : 0;
    const gaps = Number(column.missing > 0);
    if (column.type === 'continuous') {
      const mostSquared = OUTLYING_SHARE * (this.input.rows - column.missing);
      const hasOutlier = present(trend).some((value) => value * value > mostSquared);
      return [0, 0, gaps, 0, values, response, Number(hasOutlier), this.places.get(column) ?? -1];
    }
    const codes = this.arena.bytes(column.codes.length + CODE_PADDING).fill(MISSING_CODE);
    codes.set(column.codes);
    const levels = Math.max(1, column.levels.length);
    return [levels, Number(isOrdinal(column)), gaps, codes.byteOffset, values, response, 0, -1];
  }

  private putReals(values: Float64Array): number {
    const copy = this.arena.reals(values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  override run(batch: TestBatch, work: Work, screening?: Screening): Promise<Measures> {
    this.cache?.makeRoom();
    return super.run(batch, work, screening);
  }

  override dispose(): void {
    this.correlations.dispose();
    super.dispose();
  }

  /** What `layOut` in kernels/wasm/glm/symmetric-test.ts takes. */
  protected testScratch(setSize: number): number {
    const equations = 8 * MOST_COEFFICIENTS * (MOST_COEFFICIENTS + 528);
    return equations + 2 ** 16 + (this.input.rows + 16) * (104 + 20 * setSize);
  }

  protected testCost(setSize: number): number {
    return 2000 + 10 * this.input.rows * (setSize + 1);
  }
}
