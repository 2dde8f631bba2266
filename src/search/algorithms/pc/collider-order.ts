// The order in which colliders are drawn. Under max-p, the one with the largest p-value comes first (Ramsey 2016).
import { type KeyedItems, sortByKeys } from '../../../base/radix-sort';
import type { OrientationSettings } from './options';
import { COLLIDER, type Verdicts } from './verdicts';

/** Statistics that differ by less may round to the same p-value. */
const NEAR_TIE = 1e-12;

function listColliders(kinds: Uint8Array, colliders: Int32Array): number {
  let count = 0;
  for (let triple = 0; triple < kinds.length; triple++) if (kinds[triple] === COLLIDER) colliders[count++] = triple;
  return count;
}

function keysOf(triples: Int32Array, keyOf: (triple: number) => number): Float64Array {
  const keys = new Float64Array(triples.length);
  for (let index = 0; index < triples.length; index++) keys[index] = keyOf(triples[index]);
  return keys;
}

function sortedBy(triples: Int32Array, keyOf: (triple: number) => number): KeyedItems {
  return sortByKeys({ items: triples.slice(), keys: keysOf(triples, keyOf) });
}

function hasNearTie(sorted: Float64Array): boolean {
  for (let index = 1; index < sorted.length; index++) {
    const gap = sorted[index] - sorted[index - 1];
    if (gap > 0 && gap < NEAR_TIE) return true;
  }
  return false;
}

/** Ties stay in name order. Where the statistics settle the order, no p-value is computed. */
function strongestFirst(colliders: Int32Array, verdicts: Verdicts): Int32Array {
  const { statistics, triples } = verdicts;
  const byStatistic = statistics && sortedBy(colliders, (triple) => Math.abs(statistics[triples.pairs[triple]]));
  if (byStatistic && !hasNearTie(byStatistic.keys)) return byStatistic.items;
  return sortedBy(colliders.toReversed(), (triple) => verdicts.pValueAt(triple) ?? 0).items.reverse();
}

export function collidersInOrder(verdicts: Verdicts, settings: OrientationSettings): Int32Array {
  const { kinds, witnesses, sets } = verdicts;
  const room = new Int32Array(kinds.length);
  const colliders = room.subarray(0, listColliders(kinds, room));
  if (settings.colliders !== 'max-p' || settings['max-p-order'] === 'names') return colliders;
  const sorted = strongestFirst(colliders, verdicts);
  return settings['max-p-by-depth'] ? sortedBy(sorted, (triple) => sets.size(witnesses[triple])).items : sorted;
}
