import { ascending, getOrAdd } from '../../base/collections';
import type { Helpers } from '../../compute/families';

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
  additions(node: number, parents: readonly number[]): Additions;
}

const MOST_CACHED = 500_000;
const MOST_ADDITION_BYTES = 2 ** 27;
const BYTES_PER_FAMILY = 500;
const NO_ADDITIONS: Additions = { candidates: new Int32Array(0), gains: new Float64Array(0) };
const NO_HELPERS: Helpers = { size: 1, during: (work) => work() };

function additionsAmong(gains: Float64Array, node: number, parents: readonly number[]): Additions {
  gains[node] = 0;
  for (const parent of parents) gains[parent] = 0;
  const helpful: number[] = [];
  for (let added = 0; added < gains.length; added++) if (gains[added] > 0) helpful.push(added);
  if (helpful.length === 0) return NO_ADDITIONS;
  helpful.sort((a, b) => Math.fround(gains[b]) - Math.fround(gains[a]) || a - b);
  return { candidates: new Int32Array(helpful), gains: new Float64Array(helpful.map((added) => gains[added])) };
}

export function cached(score: SearchScore): CachedScore {
  const locals = new Map<string, number>();
  const additions = new Map<string, Additions>();
  let bytes = 0;
  return {
    gains: (node, parents) => score.gains(node, parents),
    helpers: score.helpers ?? NO_HELPERS,
    local(node, parents) {
      const sorted = parents.toSorted(ascending);
      if (locals.size === MOST_CACHED) locals.clear();
      return getOrAdd(locals, `${node} ${sorted}`, () => score.local(node, sorted));
    },
    additions(node, parents) {
      if (bytes > MOST_ADDITION_BYTES) {
        additions.clear();
        bytes = 0;
      }
      return getOrAdd(additions, `${node} ${parents}`, () => {
        const found = additionsAmong(score.gains(node, parents), node, parents);
        bytes += BYTES_PER_FAMILY + found.candidates.byteLength + found.gains.byteLength;
        return found;
      });
    },
  };
}
