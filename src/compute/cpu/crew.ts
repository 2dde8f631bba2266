// A greedy search has many thousands of pieces of work that each depend on the last, and are too small to be jobs of
// the pool. So one job keeps threads standing by, and they are handed slices through memory: see kernels/wasm/crew.ts.
import { Control } from '../../base/control';
import type { Helpers } from '../families';
import type { Arena } from './heap';
import type { Resources } from './loaded';

const BELL = 5;
const DISMISSED = 6;
const BOARD_WORDS = 7;
/** In nanoseconds. A smaller slice is not worth handing over. */
const LEAST_SLICE_COST = 3e4;
/** After this long the threads are given back, so that the jobs of another search get their turn. */
const TURN_MS = 500;

export const SLICED = { counts: 0, regressions: 1 } as const;

export class Crew implements Helpers {
  /** With the calling thread. */
  readonly size: number;
  private readonly board: Int32Array;
  private isCalled = false;

  /** `cost` is that of a large piece, roughly, in nanoseconds on one core. */
  constructor(
    private readonly resources: Resources,
    arena: Arena,
    cost: number,
  ) {
    this.size = slicesOf(cost, resources.threads);
    this.board = arena.ints(BOARD_WORDS).fill(0);
  }

  slicesFor(cost: number): number {
    return slicesOf(cost, this.size);
  }

  /** Returns when every slice is done. Outside `during`, the calling thread does them all. */
  share(kind: (typeof SLICED)[keyof typeof SLICED], header: number, slices: number): void {
    this.resources.pool.kernels.shareSlices(this.board.byteOffset, kind, header, slices);
  }

  private readonly dismiss = (): void => {
    Atomics.store(this.board, DISMISSED, 1);
    Atomics.add(this.board, BELL, 1);
    Atomics.notify(this.board, BELL);
  };

  private async standBy(isNeeded: () => boolean): Promise<void> {
    const helpers = this.size - 1;
    // The cost keeps the job off the calling thread, where it would wait for ever.
    const job = { tasks: helpers, parameters: [this.board.byteOffset], scratchBytes: 0, cost: Infinity };
    while (isNeeded()) {
      Atomics.store(this.board, DISMISSED, 0);
      const turn = setTimeout(this.dismiss, TURN_MS);
      await this.resources.pool
        .run({ kernel: 'standBy', ...job }, helpers, { control: new Control() })
        .finally(() => clearTimeout(turn));
    }
  }

  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.size === 1 || this.isCalled) return work();
    this.isCalled = true;
    let isWorking = true;
    const standing = this.standBy(() => isWorking);
    // A failure is raised below, when the work has ended.
    standing.catch(() => {});
    try {
      return await work();
    } finally {
      isWorking = false;
      this.dismiss();
      await standing;
      this.isCalled = false;
    }
  }
}

function slicesOf(cost: number, most: number): number {
  return Math.max(1, Math.min(most, Math.floor(cost / LEAST_SLICE_COST)));
}
