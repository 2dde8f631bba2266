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
      [seed, seed / 2 ** 32, stream].reduce((hash, part) => scramble(hash + (part | 0)), Math.imul(word, 0x9e3779b9)),
    );
    this.generator = xoroshiro128plusFromState(state);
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
