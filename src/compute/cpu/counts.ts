import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import type { CountInput, Screening, Work } from '../backend';
import type { Measures, TestBatch } from '../batch';
import type { FamilyFits, FamilyKernels } from '../families';
import type { PairBits } from '../level';
import { CpuFamilies } from './families';
import { Loaded, METHOD, type Resources, requireRoom } from './loaded';
import { SHARED_CACHE_BYTES, SharedCache } from './shared-cache';

/** With more levels than this, counting rows beats intersecting bit sets. */
const MOST_BIT_LEVELS = 12;
const LARGEST_PAIR_CACHE = 2 ** 27;

export class CpuCounts extends Loaded implements FamilyKernels {
  /** Padded so that a bit set is whole 64-byte blocks. */
  private readonly columnBytes: number;
  /** What the table leaves of the `memory` option. */
  private spareBytes = 0;
  private tables?: SharedCache;

  constructor(
    resources: Resources,
    readonly input: CountInput,
  ) {
    super(
      resources,
      (input.statistic === 'chi2' ? METHOD.pearson : 0) | (input.df === 'plain' ? METHOD.plainFreedom : 0),
    );
    this.columnBytes = 512 * Math.ceil(input.rows / 512);
  }

  async load(control: Control): Promise<void> {
    const { arena, columnBytes, resources } = this;
    const { columns, rows } = this.input;
    const slots = columns.map((column) => column.levels.length + (column.missing > 0 ? 1 : 0));
    let setCount = 0;
    const firstSets = slots.map((count) => {
      if (count > MOST_BIT_LEVELS) return -1;
      setCount += count - 1;
      return setCount - count + 1;
    });
    const bytes = columnBytes * (columns.length + setCount / 8);
    requireRoom(resources, bytes, `${counted(columns.length, 'discrete variable')} with ${counted(rows, 'row')}`);
    const codes = arena.bytes(columnBytes * columns.length);
    columns.forEach((column, index) => {
      codes.set(column.codes, index * columnBytes);
    });
    const cacheFits = 4 * setCount ** 2 <= Math.min(LARGEST_PAIR_CACHE, resources.memoryBytes - bytes);
    const pairCounts = cacheFits ? arena.ints(setCount ** 2).fill(0).byteOffset : 0;
    this.spareBytes = resources.memoryBytes - bytes - (cacheFits ? 4 * setCount ** 2 : 0);
    if (this.spareBytes > 4 * SHARED_CACHE_BYTES) {
      this.tables = new SharedCache(arena);
      this.spareBytes -= SHARED_CACHE_BYTES;
    }
    const shapes = [columns.map((column) => column.levels.length), slots, firstSets].map((array) => arena.put(array));
    const bitSets = arena.reserve((setCount * columnBytes) / 8);
    this.header = arena.put([
      rows,
      columnBytes,
      codes.byteOffset,
      ...shapes,
      bitSets,
      setCount,
      arena.reserve(4 * setCount),
      pairCounts,
      this.tables?.header.byteOffset ?? 0,
    ]);
    const job = { tasks: columns.length, parameters: [this.header], scratchBytes: 0, cost: (setCount * rows) / 8 };
    await resources.pool.run({ kernel: 'indexColumn', ...job }, resources.threads, { control });
  }

  override run(batch: TestBatch, work: Work, screening?: Screening): Promise<Measures> {
    this.tables?.makeRoom();
    return super.run(batch, work, screening);
  }

  pairsAbove(bounds: readonly number[], work: Work): Promise<PairBits> {
    const size = this.input.columns.length;
    return this.markedPairs(size, work, (arena) => {
      const limits = arena.reals(bounds.length);
      limits.set(bounds);
      return {
        kernel: 'clearIndependent',
        parameters: [this.header, this.method, limits.byteOffset, bounds.length],
        scratchBytes: this.testScratch(0),
        cost: (size ** 2 / 2) * this.testCost(0),
      };
    });
  }

  families(priorSize?: number): FamilyFits {
    const { header, spareBytes, input } = this;
    const levels = input.columns.map((column) => column.levels.length);
    const table = { header, rows: input.rows, levels, spareBytes };
    return new CpuFamilies(this.resources, this.arena, table, priorSize);
  }

  /** What `countStatistic` in kernels/wasm/counts.ts uses. */
  protected testScratch(setSize: number): number {
    return 4 * 65536 + 1024 + 4 * setSize + 128 + Math.max(8 * this.columnBytes, 8192);
  }

  protected testCost(setSize: number): number {
    return 200 + this.input.rows * Math.min(2, 0.03 * 4 ** setSize);
  }
}
