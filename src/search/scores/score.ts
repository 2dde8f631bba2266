import type { Helpers } from '../../compute/families';
import { type Additions, additionsAmong, bytesOf } from './additions';
import { FamilyMap, sortedCopy } from './family-map';

/** A score that is a sum over the nodes. Higher is better. */
export interface Score {
  /** -Infinity where it cannot be computed. */
  local(node: number, parents: readonly number[]): number;
}

export interface SearchScore extends Score {
  /**
   * By variable, what it adds as a further parent. A loss may be given as 0, the entries of the family's own members
   * mean nothing, and the next call may overwrite them all.
   */
  gains(node: number, parents: readonly number[]): Float64Array;
  helpers?: Helpers;
}

export interface CachedScore extends Required<SearchScore> {
  /** It keeps the list of parents, which must not change afterwards. */
  additions(node: number, parents: readonly number[]): Additions;
}

const NO_HELPERS: Helpers = { size: 1, during: (work) => work() };

export function cached(score: SearchScore): CachedScore {
  const locals = new FamilyMap((node, parents) => score.local(node, parents));
  const additions = new FamilyMap(
    (node, parents) => additionsAmong(score.gains(node, parents), node, parents),
    bytesOf,
  );
  return {
    helpers: score.helpers ?? NO_HELPERS,
    local: (node, parents) => locals.get(node, sortedCopy(parents)),
    gains: (node, parents) => score.gains(node, parents),
    additions: (node, parents) => additions.get(node, parents),
  };
}
