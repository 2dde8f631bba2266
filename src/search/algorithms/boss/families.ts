// A node with a set of parents is a family. An order search meets the same ones again and again, so each is valued once.
import { ascending, getOrAdd } from '../../../base/collections';
import type { Score } from '../../scores/score';
import type { ParentRules } from './rules';

/** A smaller gain is rounding error. */
export const LEAST_GAIN = 1e-6;
/** Stands for a score that cannot be computed, so that differences stay numbers. */
const WORST_SCORE = -1e12;
const MOST_BYTES = 2 ** 27;
const BYTES_PER_FAMILY = 400;

export interface Family {
  readonly node: number;
  /** Ascending. */
  readonly parents: readonly number[];
  readonly score: number;
  /** By candidate; NaN until it is asked for. */
  gains?: Float32Array;
  /** The best family with one parent fewer, or this one if none is better. */
  shrunk?: Family;
}

export class Families {
  private readonly known = new Map<string, Family>();
  private readonly capacity: number;
  /** Preparing to value additions has a cost, which a run of candidates for one family shares. */
  private prepared?: { family: Family; gainOf(added: number): number };

  constructor(
    private readonly score: Required<Score>,
    private readonly rules: ParentRules,
  ) {
    this.capacity = MOST_BYTES / (BYTES_PER_FAMILY + 4 * rules.size);
  }

  of(node: number, members: readonly number[]): Family {
    const parents = members.toSorted(ascending);
    if (this.known.size > this.capacity) this.known.clear();
    return getOrAdd(this.known, `${node} ${parents}`, () => {
      const score = this.score.local(node, parents);
      return { node, parents, score: Number.isFinite(score) ? score : WORST_SCORE };
    });
  }

  with({ node, parents }: Family, added: number): Family {
    return this.of(node, [...parents, added]);
  }

  without({ node, parents }: Family, dropped: number): Family {
    const rest = parents.filter((parent) => parent !== dropped);
    return this.of(node, rest);
  }

  /** 0 for a candidate that does not help, or may not be added. */
  gain(family: Family, added: number): number {
    family.gains ??= new Float32Array(this.rules.size).fill(NaN);
    if (Number.isNaN(family.gains[added])) family.gains[added] = this.freshGain(family, added);
    return family.gains[added];
  }

  private freshGain(family: Family, added: number): number {
    const { node, parents } = family;
    if (added === node || parents.includes(added) || this.rules.forbids(added, node)) return 0;
    if (this.prepared?.family !== family) this.prepared = { family, gainOf: this.score.gains(node, parents) };
    const gain = this.prepared.gainOf(added);
    return gain > LEAST_GAIN ? gain : 0;
  }

  private shrunk(family: Family): Family {
    if (family.shrunk) return family.shrunk;
    // A newcomer can push a family past the limit, and then another must go at any cost.
    let bar = family.parents.length > this.rules.mostParents ? -Infinity : family.score + LEAST_GAIN;
    family.shrunk = family;
    for (const parent of family.parents) {
      if (this.rules.requires(parent, family.node)) continue;
      const smaller = this.without(family, parent);
      if (smaller.score <= bar) continue;
      family.shrunk = smaller;
      bar = smaller.score + LEAST_GAIN;
    }
    return family.shrunk;
  }

  private grown(family: Family, places: Int32Array, limit: number): Family {
    if (family.parents.length >= this.rules.mostParents) return family;
    let [best, bestGain] = [-1, 0];
    for (let candidate = 0; candidate < places.length; candidate++) {
      const gain = places[candidate] < limit ? this.gain(family, candidate) : 0;
      if (gain <= bestGain) continue;
      best = candidate;
      bestGain = gain;
    }
    const larger = best < 0 ? family : this.with(family, best);
    return larger.score > family.score ? larger : family;
  }

  /** Drops the worst parent, or else adds the best of the nodes placed before `limit`, until neither helps. */
  fitted(start: Family, places: Int32Array, limit: number): Family {
    for (let family = start; ; ) {
      const smaller = this.shrunk(family);
      const next = smaller === family ? this.grown(family, places, limit) : smaller;
      if (next === family) return family;
      family = next;
    }
  }
}
