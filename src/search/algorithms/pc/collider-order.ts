// The order in which colliders are drawn. Under max-p, the one with the largest p-value comes first (Ramsey 2016).
import { sortedByKeys } from '../../../base/radix-sort';
import type { OrientationSettings } from './options';
import { COLLIDER, type Verdicts } from './verdicts';

/** Statistics that differ by less may round to the same p-value. */
const NEAR_TIE = 1e-12;

function listColliders(kinds: Uint8Array, colliders: Int32Array): number {
  let count = 0;
  for (let triple = 0; triple < kinds.length; triple++) if (kinds[triple] === COLLIDER) colliders[count++] = triple;
  return count;
}

/** Gives each of the triples its key. */
function keysOf<Keys extends Float64Array | Uint16Array>(
  triples: Int32Array,
  keys: Keys,
  keyOf: (triple: number) => number,
): Keys {
  for (let index = 0; index < triples.length; index++) keys[triples[index]] = keyOf(triples[index]);
  return keys;
}

function hasNearTie(sorted: Int32Array, keys: Float64Array): boolean {
  for (let index = 1; index < sorted.length; index++) {
    const gap = keys[sorted[index]] - keys[sorted[index - 1]];
    if (gap > 0 && gap < NEAR_TIE) return true;
  }
  return false;
}

/** Ties stay in name order. Where the statistics settle the order, no p-value is computed. */
function strongestFirst(colliders: Int32Array, verdicts: Verdicts): Int32Array {
  const { statistics, triples } = verdicts;
  const keys = new Float64Array(triples.count);
  if (statistics) {
    keysOf(colliders, keys, (triple) => Math.abs(statistics[triples.pairs[triple]]));
    const sorted = sortedByKeys(colliders, keys);
    if (!hasNearTie(sorted, keys)) return sorted;
  }
  keysOf(colliders, keys, (triple) => verdicts.pValueAt(triple) ?? 0);
  return sortedByKeys(colliders.toReversed(), keys).reverse();
}

export function collidersInOrder(verdicts: Verdicts, settings: OrientationSettings): Int32Array {
  const { kinds, witnesses, sets } = verdicts;
  const room = new Int32Array(kinds.length);
  const colliders = room.subarray(0, listColliders(kinds, room));
  if (settings.colliders !== 'max-p' || settings['max-p-order'] === 'names') return colliders;
  const sorted = strongestFirst(colliders, verdicts);
  if (!settings['max-p-by-depth']) return sorted;
  const depths = keysOf(colliders, new Uint16Array(kinds.length), (triple) => sets.size(witnesses[triple]));
  return sortedByKeys(sorted, depths);
}
