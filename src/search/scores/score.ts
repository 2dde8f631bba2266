import type { Helpers } from '../../compute/families';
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

/** The further parents that raise a node's score, best first. Gains that differ only by rounding go by name. */
export interface Additions {
  candidates: Int32Array;
  gains: Float64Array;
}

export interface CachedScore extends Required<SearchScore> {
  /** It keeps the list of parents, which must not change afterwards. */
  additions(node: number, parents: readonly number[]): Additions;
}

/** Roughly, of two typed arrays without their contents. */
const LIST_BYTES = 400;
const NO_ADDITIONS: Additions = { candidates: new Int32Array(0), gains: new Float64Array(0) };
const NO_HELPERS: Helpers = { size: 1, during: (work) => work() };

function additionsAmong(gains: Float64Array, node: number, parents: readonly number[]): Additions {
  gains[node] = 0;
  for (const parent of parents) gains[parent] = 0;
  const helpful: number[] = [];
  for (let added = 0; added < gains.length; added++) if (gains[added] > 0) helpful.push(added);
  if (helpful.length === 0) return NO_ADDITIONS;
  helpful.sort((a, b) => Math.fround(gains[b]) - Math.fround(gains[a]) || a - b);
  const sorted = { candidates: new Int32Array(helpful.length), gains: new Float64Array(helpful.length) };
  helpful.forEach((added, rank) => {
    sorted.candidates[rank] = added;
    sorted.gains[rank] = gains[added];
  });
  return sorted;
}

function bytesOf({ candidates, gains }: Additions): number {
  return candidates.length === 0 ? 0 : LIST_BYTES + candidates.byteLength + gains.byteLength;
}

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
