import { Fault } from '../../base/fault';
import { megabytes } from '../../base/wording';
import { normalCritical } from '../../numeric/tails';
import type { Kernels, Screening, Work } from '../backend';
import { GROUP_FIELDS, type Measure, type Measures, NOT_RUN, type TestBatch } from '../batch';
import { PairBits } from '../level';
import { Arena, MOST_HEAP_BYTES } from './heap';
import type { Job, Pool } from './pool';

export interface Resources {
  pool: Pool;
  threads: number;
  /** The `memory` option. */
  memoryBytes: number;
}

/** The bits of `method` in kernels/wasm/batch.ts. */
export const METHOD = { pearson: 1, plainFreedom: 2, correlation: 4, testwise: 8, regression: 16 } as const;

const TASKS_PER_THREAD = 24;

export function requireRoom({ memoryBytes }: Resources, bytes: number, what: string): void {
  if (bytes <= Math.min(memoryBytes, MOST_HEAP_BYTES)) return;
  const limit =
    memoryBytes < MOST_HEAP_BYTES
      ? `the memory option allows ${megabytes(memoryBytes)}. Raise it, or use`
      : `the kernels can address ${megabytes(MOST_HEAP_BYTES)}. Use`;
  throw new Fault('too-large', `${what} need ${megabytes(bytes)}, but ${limit} fewer variables or rows.`);
}

/** A data set in the kernels' memory. */
export abstract class Loaded implements Kernels {
  protected readonly arena: Arena;
  /** Where the kernels find the data. */
  header = 0;
  private single?: { size: number; set: Int32Array; scratch: Float64Array };

  constructor(
    protected readonly resources: Resources,
    protected readonly method: number,
  ) {
    this.arena = new Arena(resources.pool.heap);
  }

  protected abstract testScratch(setSize: number): number;
  /** Roughly, in nanoseconds. */
  protected abstract testCost(setSize: number): number;

  protected batchCost(batch: TestBatch): number {
    return batch.testCount * this.testCost(batch.largestSet);
  }

  /** The normal quantile below which a test seems to separate, so that the rest of its group is spared. */
  protected stopBelow(alpha: number): number {
    return this.method === METHOD.correlation ? -Infinity : normalCritical(2 * alpha) - 0.1;
  }

  measure(x: number, y: number, set: ArrayLike<number>): Measure {
    if (!this.single || this.single.size < set.length) {
      const size = 2 * set.length + 8;
      this.single = {
        size,
        set: this.arena.ints(size),
        scratch: this.arena.reals(Math.ceil(this.testScratch(size) / 8)),
      };
    }
    const { set: members, scratch } = this.single;
    members.set(set);
    const statistic = this.resources.pool.kernels.runTest(
      scratch.byteOffset,
      this.header,
      this.method,
      x,
      y,
      members.byteOffset,
      set.length,
    );
    return { statistic, df: scratch[0] };
  }

  async run(batch: TestBatch, work: Work, screening?: Screening): Promise<Measures> {
    const { pool, threads } = this.resources;
    const arena = new Arena(pool.heap);
    try {
      const statistics = arena.reals(batch.testCount);
      const dfs = arena.reals(batch.testCount).fill(NOT_RUN);
      const share = Math.max(1, Math.floor(batch.groupCount / (threads * TASKS_PER_THREAD)));
      const groups = arena.put(batch.groups.subarray(0, GROUP_FIELDS * batch.groupCount));
      const members = arena.put(batch.members.subarray(0, batch.memberCount));
      const layout = arena.put([batch.groupCount, share, groups, members, statistics.byteOffset, dfs.byteOffset]);
      const stopBelow = screening ? this.stopBelow(screening.alpha) : -Infinity;
      const parameters = [this.header, layout, this.method, stopBelow];
      const cost = this.batchCost(batch);
      const tasks = Math.ceil(batch.groupCount / share);
      await pool.run(
        { kernel: 'runTests', tasks, parameters, scratchBytes: this.testScratch(batch.largestSet), cost },
        threads,
        work,
      );
      return { statistics: statistics.slice(), dfs: dfs.slice() };
    } finally {
      arena.free();
    }
  }

  /** Runs a kernel with a task for each variable. Its last parameters are a bit for each pair, all set, and the words in a row. */
  protected async markedPairs(
    size: number,
    work: Work,
    jobIn: (arena: Arena) => Omit<Job, 'tasks'>,
  ): Promise<PairBits> {
    const { pool, threads } = this.resources;
    const pairs = new PairBits(size);
    const arena = new Arena(pool.heap);
    try {
      const job = jobIn(arena);
      const words = arena.ints(pairs.words.length).fill(-1);
      await pool.run(
        { ...job, tasks: size, parameters: [...job.parameters, words.byteOffset, pairs.wordsPerRow] },
        threads,
        work,
      );
      pairs.words.set(words);
      return pairs;
    } finally {
      arena.free();
    }
  }

  dispose(): void {
    this.arena.free();
  }
}
