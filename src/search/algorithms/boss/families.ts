// A node with a set of parents is a family. An order search meets the same ones again and again, so each is valued once.
import { FamilyMap, sortedCopy } from '../../scores/family-map';
import type { CachedScore } from '../../scores/score';
import type { ParentRules } from './rules';

/** A smaller gain is rounding error. */
export const LEAST_GAIN = 1e-6;
/** Stands for a score that cannot be computed, so that differences stay numbers. */
const WORST_SCORE = -1e12;
/** Roughly, with its list of helpful parents. */
const BYTES_PER_FAMILY = 400;

export interface Family {
  readonly node: number;
  /** Ascending. */
  readonly parents: readonly number[];
  readonly score: number;
  /** The further parents that help and may be added, best first. */
  helpful?: Int32Array;
  /** The best family with one parent fewer, or this one if none is better. */
  shrunk?: Family;
}

export class Families {
  private readonly known: FamilyMap<Family>;

  constructor(
    private readonly score: CachedScore,
    private readonly rules: ParentRules,
  ) {
    const familyOf = (node: number, parents: readonly number[]): Family => {
      const value = score.local(node, parents);
      return { node, parents, score: Number.isFinite(value) ? value : WORST_SCORE };
    };
    // On a dense table, a good share of the variables help a family.
    this.known = new FamilyMap(familyOf, () => BYTES_PER_FAMILY + rules.size / 2);
  }

  of(node: number, members: readonly number[]): Family {
    return this.known.get(node, sortedCopy(members));
  }

  with({ node, parents }: Family, added: number): Family {
    return this.of(node, [...parents, added]);
  }

  without({ node, parents }: Family, dropped: number): Family {
    const rest = parents.filter((parent) => parent !== dropped);
    return this.of(node, rest);
  }

  helpful(family: Family): Int32Array {
    if (family.helpful) return family.helpful;
    const { node, parents } = family;
    const { candidates, gains } = this.score.additions(node, parents);
    family.helpful = candidates.filter((added, rank) => gains[rank] > LEAST_GAIN && !this.rules.forbids(added, node));
    return family.helpful;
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
    const best = this.helpful(family).find((candidate) => places[candidate] < limit);
    const larger = best === undefined ? family : this.with(family, best);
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
