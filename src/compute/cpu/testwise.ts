import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import { Matrix } from '../../numeric/matrix';
import { normalCritical } from '../../numeric/tails';
import type { ColumnInput, KeptRows, TestwiseKernels, Work } from '../backend';
import type { Level, LevelOutcome, PairBits } from '../level';
import { correlationBytes } from './correlation-store';
import { CpuCorrelations } from './correlations';
import { allOverlap, type GapPattern, gapPatterns, gapTableBytes, loadGaps, maskBytes, totalGaps } from './gap-table';
import { MOST_HEAP_BYTES } from './heap';
import { METHOD, type Resources, requireRoom } from './loaded';

/** As in kernels/wasm/row-sums.ts. */
const ROWS_PER_PASS = 256;
const SLOT_BYTES = 16;
const MOST_CACHE_SLOTS = 2 ** 19;
/** The moments of each pattern's rows are summed only if that costs at most so many correlation matrices. */
const MOST_PATTERNS_PER_ROW = 12;
/** A test sums shorter patterns about as fast as it would look them up. */
const FEWEST_MEAN_GAPS = 32;
/** Each thread sums a square of this side, and 400 columns with a pattern each take 256 MB. */
const MOST_MOMENT_COLUMNS = 400;

/** The room for kernels/wasm/pattern-moments.ts, or 0 if it would not pay or not fit. */
function patternMomentBytes(
  patterns: readonly GapPattern[],
  variables: number,
  rows: number,
  spareBytes: number,
): number {
  const gaps = totalGaps(patterns);
  const bytes = 4 * patterns.length * variables * (variables + 3);
  const pays = gaps >= FEWEST_MEAN_GAPS * patterns.length && gaps <= MOST_PATTERNS_PER_ROW * rows;
  return pays && variables <= MOST_MOMENT_COLUMNS && bytes <= spareBytes ? bytes : 0;
}

/** A power of two, or 0: room for every pair under a few unions of patterns, if the memory allows. */
function cacheSlots(variables: number, patterns: number, spareBytes: number): number {
  const slots = Math.min(variables ** 2 * 2 ** Math.min(patterns, 6), MOST_CACHE_SLOTS, spareBytes / SLOT_BYTES);
  return slots < 1 ? 0 : 2 ** Math.floor(Math.log2(slots));
}

/** The correlations of the table with its gaps filled, from which each test takes away the rows that it lacks. */
export class CpuTestwise extends CpuCorrelations implements TestwiseKernels {
  private readonly patterns: GapPattern[];
  private readonly meanGaps: number;
  private gapTable = 0;
  private room?: { columns: Int32Array; result: Float64Array; scratch: number };

  constructor(
    resources: Resources,
    private readonly table: ColumnInput,
  ) {
    super(resources, table, METHOD.testwise);
    this.patterns = gapPatterns(table.columns, table.rows);
    const gaps = this.patterns.reduce((sum, pattern) => sum + pattern.gaps * pattern.columns.length, 0);
    this.meanGaps = gaps / Math.max(1, this.variables);
  }

  override async load(control: Control): Promise<void> {
    const { table, patterns, variables, arena, resources } = this;
    const bytes = correlationBytes(variables, table.rows) + gapTableBytes(patterns, variables, table.rows);
    requireRoom(resources, bytes, `${counted(variables, 'variable')} with their gaps and correlations`);
    // The shared moments only save time, so they leave half of the heap to the search.
    const spareBytes = Math.min(resources.memoryBytes, MOST_HEAP_BYTES / 2) - bytes;
    const momentBytes = patternMomentBytes(patterns, variables, table.rows, spareBytes);
    const patternMoments = momentBytes > 0 ? arena.reserve(momentBytes) : 0;
    const slots = cacheSlots(variables, patterns.length, spareBytes - momentBytes);
    const cache = arena.bytes(slots * SLOT_BYTES).fill(0);
    const { address, filled } = loadGaps(arena, table, patterns, [cache.byteOffset, slots, patternMoments]);
    this.gapTable = address;
    await this.loadInput({ rows: table.rows, columns: filled }, address, control);
    if (patternMoments) await this.sumPatterns(control);
  }

  private async sumPatterns(control: Control): Promise<void> {
    const { patterns, variables, resources } = this;
    const job = {
      tasks: patterns.length,
      parameters: [this.header],
      scratchBytes: this.testScratch(variables),
      cost: (totalGaps(patterns) * variables ** 2) / 8,
    };
    await resources.pool.run({ kernel: 'sumPatterns', ...job }, resources.threads, { control });
  }

  get firstLevelCost(): number {
    return (this.variables ** 2 / 2) * this.testCost(0);
  }

  allPairsHave(rows: number): boolean {
    return allOverlap(this.patterns, this.table.rows, rows);
  }

  /** What `testwiseZ` and `correlateKept` in kernels/wasm use. */
  protected override testScratch(setSize: number): number {
    const { rows } = this.table;
    const width = setSize + 3;
    return 8 * width * (2 * width + 6 + ROWS_PER_PASS) + 4 * (rows + 128) + maskBytes(rows) + 32;
  }

  protected override testCost(setSize: number): number {
    return super.testCost(setSize) + this.gapCost(setSize);
  }

  protected override gapCost(setSize: number): number {
    const width = setSize + 2;
    const summedRows = Math.min(width * this.meanGaps, this.table.rows / 2);
    return Math.min(1, summedRows) * (400 + 30 * width ** 2) + summedRows * (2 + width);
  }

  protected override stopBelow(alpha: number): number {
    return normalCritical(alpha) - 1e-6;
  }

  override dependentPairs(critical: number, work: Work): Promise<PairBits> {
    return this.markedPairs(this.variables, work, () => ({
      kernel: 'markDependentTestwise',
      parameters: [this.header, critical],
      scratchBytes: this.testScratch(0),
      cost: this.firstLevelCost,
    }));
  }

  override async scan(level: Level, critical: number, work: Work): Promise<LevelOutcome> {
    // The cache drops nothing by itself, and each level has other unions of patterns.
    const clearing = { tasks: 1, parameters: [this.gapTable], scratchBytes: 0, cost: 0 };
    await this.resources.pool.run({ kernel: 'clearCache', ...clearing }, 1, { control: work.control });
    return super.scan(level, critical, work);
  }

  keptRows(columns: readonly number[]): KeptRows {
    const count = columns.length;
    if (!this.room || this.room.columns.length < count) {
      const most = 2 * count + 8;
      const { arena } = this;
      this.room = {
        columns: arena.ints(most),
        result: arena.reals(most ** 2),
        scratch: arena.reserve(this.testScratch(most)),
      };
    }
    const { columns: chosen, result, scratch } = this.room;
    chosen.set(columns);
    const { kernels } = this.resources.pool;
    const rows = kernels.correlationsAmong(scratch, this.header, chosen.byteOffset, count, result.byteOffset);
    return { rows, correlations: Matrix.symmetric(count, (a, b) => result[a * count + b]) };
  }
}
