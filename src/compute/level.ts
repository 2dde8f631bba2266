import type { Adjacency } from '../graph/adjacency';

/** Roles of a slot x→y: the pair is to be tested; y may be in a set that is drawn from x's neighbours. */
export const OPEN = 1;
export const CANDIDATE = 2;

/** Outcomes of a slot: its set separates the pair; its set is the weakest test, and none separates. */
export const SEPARATED = 1;
export const TESTED = 2;

/** One level of the adjacency search, on frozen neighbour lists. */
export interface Level {
  size: number;
  graph: Adjacency;
  roles: Uint8Array;
  /** Whether the outcome should have `weakest`. Nothing may be able to separate then, but a correlation of 0. */
  measured?: boolean;
  /**
   * With `measured`: the sets have each size from `size` to this, and a slot gets its test with the least Fisher's z.
   * A backend may stop at a smaller size. A slot that cannot hold its pair's weakest test may get no outcome.
   */
  deepest?: number;
}

/** For each slot, the statistic of its set and its size. */
export interface WeakestSets {
  statistics: Float64Array;
  sizes: Int32Array;
}

export interface LevelOutcome {
  outcomes: Uint8Array;
  /** For each slot, room for a set of the `deepest` size that was scanned. */
  sets: Int32Array;
  deepest: number;
  /** For each slot, how many of its tests could not be computed. */
  untestable: Int32Array;
  weakest?: WeakestSets;
  tests: number;
  /** If there is one, a slot that nothing separates gets its outcome and set only when this is called, if it may hold its pair's weakest test. */
  settle?(slot: number): void;
}

export function emptyWeakest(slots: number): WeakestSets {
  return { statistics: new Float64Array(slots), sizes: new Int32Array(slots) };
}

export function emptyOutcome({ size, roles, measured, deepest = size }: Level): LevelOutcome {
  const slots = roles.length;
  return {
    outcomes: new Uint8Array(slots),
    sets: new Int32Array(slots * deepest),
    deepest,
    untestable: new Int32Array(slots),
    weakest: measured ? emptyWeakest(slots) : undefined,
    tests: 0,
  };
}

export function candidatesOf({ graph, roles }: Level, node: number): Int32Array {
  const first = graph.offsets[node];
  return graph.around(node).filter((_, offset) => roles[first + offset] & CANDIDATE);
}

/** For each node, how many of its slots have a role. */
export function countRoles({ graph, roles }: Level, role: number): Int32Array {
  const { offsets, size } = graph;
  const counts = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    let count = 0;
    for (let slot = offsets[node], end = offsets[node + 1]; slot < end; slot++) if (roles[slot] & role) count++;
    counts[node] = count;
  }
  return counts;
}

/** A bit for each pair y < x, in row x. */
export class PairBits {
  readonly wordsPerRow: number;
  readonly words: Int32Array;

  constructor(readonly size: number) {
    this.wordsPerRow = Math.ceil(size / 32);
    this.words = new Int32Array(size * this.wordsPerRow);
  }

  set(x: number, y: number, present: boolean): void {
    const [row, column] = x > y ? [x, y] : [y, x];
    const index = row * this.wordsPerRow + (column >> 5);
    this.words[index] = present ? this.words[index] | (1 << column) : this.words[index] & ~(1 << column);
  }

  has(x: number, y: number): boolean {
    const [row, column] = x > y ? [x, y] : [y, x];
    return (this.words[row * this.wordsPerRow + (column >> 5)] & (1 << column)) !== 0;
  }

  /** The partners of x that come before it. */
  row(x: number): number[] {
    const found: number[] = [];
    for (let word = 0; word <= x >> 5; word++) {
      for (let bits = this.words[x * this.wordsPerRow + word]; bits !== 0; bits &= bits - 1) {
        const y = 32 * word + 31 - Math.clz32(bits & -bits);
        if (y < x) found.push(y);
      }
    }
    return found;
  }

  /** The two ends of each pair, one after another. */
  ends(): Int32Array {
    const { size } = this;
    let ends = new Int32Array(4 * size);
    let count = 0;
    for (let x = 0; x < size; x++) {
      if (count + 2 * x > ends.length) {
        const larger = new Int32Array(4 * ends.length);
        larger.set(ends.subarray(0, count));
        ends = larger;
      }
      for (const y of this.row(x)) {
        ends[count++] = x;
        ends[count++] = y;
      }
    }
    return ends.subarray(0, count);
  }
}
