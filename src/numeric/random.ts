import { uniformBigInt } from 'pure-rand/distribution/uniformBigInt';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** MurmurHash3's finaliser, so that neighbouring seeds give unrelated states. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A seeded stream. Each `stream` number of one seed is a sequence of its own. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, stream = 0) {
    const state = [1, 2, 3, 4].map((word) =>
      [seed, seed / 2 ** 32, stream, ...(stream < 2 ** 32 ? [] : [stream / 2 ** 32])].reduce(
        (hash, part) => scramble(hash + (part | 0)),
        Math.imul(word, 0x9e3779b9),
      ),
    );
    this.generator = xoroshiro128plusFromState(state);
  }

  /** The stream that belongs to a name, by a 52-bit hash of it. */
  static named(seed: number, name: string): Random {
    let [first, second] = [0x811c9dc5, 0x1b873593];
    for (let index = 0; index < name.length; index++) {
      first = Math.imul(first ^ name.charCodeAt(index), 0x01000193);
      second = scramble(second + name.charCodeAt(index));
    }
    return new Random(seed, (first >>> 0) + 2 ** 32 * (second >>> 12));
  }

  /** Uniform strictly between 0 and 1. */
  inside(): number {
    return this.uniform() || 2 ** -54;
  }

  fillInside(values: Float64Array, from: number, to: number): void {
    for (let index = from; index < to; index++) values[index] = this.inside();
  }

  /** Uniform in [0, 1). */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** Exactly uniform over 0 … count - 1. */
  below(count: number): number {
    return uniformInt(this.generator, 0, count - 1);
  }

  bigBelow(count: bigint): bigint {
    return uniformBigInt(this.generator, 0n, count - 1n);
  }

  /** Box and Muller (1958). */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** An index drawn in proportion to its step in a list of running totals. */
  weighted(totals: readonly bigint[]): number {
    if (totals.length === 1) return 0;
    const ticket = this.bigBelow(totals[totals.length - 1]);
    let [low, high] = [0, totals.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ticket < totals[middle]) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Fisher and Yates, in place. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const moved = items[last];
      items[last] = items[other];
      items[other] = moved;
    }
    return items;
  }
}

/** The first index at which the running share of the weights passes `share`. */
export function indexAt(share: number, weights: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < weights.length; index++) total += weights[index];
  let [left, last] = [share * total, NaN];
  for (let index = 0; index < weights.length && left >= 0; index++) {
    if (weights[index] > 0) last = index;
    left -= weights[index];
  }
  return last;
}
