// One thread's memory for an order search. It lasts from call to call, for the sake of its cache of families.
import { variables } from './correlation';
import { forgetFamilies, isCacheFull, useFamilies } from './linear-families';
import { changedBy, findPlaces, layOutOrdering, Move, order, readDag, writeDag } from './ordering';
import { dagBytes } from './parent-rules';

export let earlier = changetype<Move>(0);
export let later = changetype<Move>(0);
/** A number for each node, as is `isWaiting`. */
export let queue: usize = 0;
export let isWaiting: usize = 0;
let saved: usize = 0;
let spareDags: usize = 0;

/** `workspaceBytes` in src/compute/cpu/orders.ts leaves room for this. */
export function useWorkspace(start: usize, end: usize): void {
  const list = (((variables + 1) >> 1) as usize) << 3;
  earlier = changetype<Move>(start + 8);
  later = changetype<Move>(changedBy(earlier) + list);
  queue = changedBy(later) + list;
  isWaiting = queue + list;
  saved = isWaiting + list;
  layOutOrdering(saved + list * 2);
  spareDags = order + list * 3;
  useFamilies(start, spareDags + dagBytes * 2, end);
  memory.fill(isWaiting, 0, list);
  if (isCacheFull()) forgetFamilies();
}

/** Keeps the order and the families, for `restore`. */
export function save(): void {
  memory.copy(saved, order, (variables as usize) << 3);
}

export function restore(): void {
  memory.copy(order, saved, (variables as usize) << 3);
  findPlaces();
}

/** Empties a full cache of all but the chosen and the saved families, and says whether it did. What filled it was cut short. */
export function madeRoom(): bool {
  if (!isCacheFull()) return false;
  writeDag(spareDags);
  restore();
  writeDag(spareDags + dagBytes);
  forgetFamilies();
  readDag(spareDags + dagBytes);
  save();
  readDag(spareDags);
  return true;
}
