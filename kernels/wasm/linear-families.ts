// A cache of families, each a node with a set of parents, under the Gaussian score. What it holds of a family depends
// on nothing else, so a search goes the same way whatever the cache has seen.
import { variables } from './correlation';
import { intAt, setInt } from './memory';
import { dagBytes, forbids, hasRules, mostParents, price, requires, rows, widest } from './parent-rules';
import { layOutRegression, listHelpers, regress, residual, residualWithout, SINGULAR } from './regression';

/** As in src/search/algorithms/boss/families.ts. */
export const LEAST_GAIN: f64 = 1e-6;

/** Its parents follow it in memory, ascending. */
@unmanaged
export class Family {
  score: f64;
  node: i32;
  size: i32;
  hash: u32;
  nextInBucket: usize;
  /** The parent that it is best rid of, or -1. */
  surplus: i32;
  /** 0 until it is scanned. Then a bit for each parent and each candidate that would help, and the list of the latter. */
  marks: usize;
  helpersEnd: usize;
}

/** It lasts from one call to the next. The buckets follow it, and the families follow them. */
@unmanaged
class Cache {
  /** 0 in a new cache. */
  free: usize;
}

let cache = changetype<Cache>(0);
let buckets: usize = 0;
let bucketMask: u32 = 0;
let limit: usize = 0;
let markBytes: usize = 0;
let draft: usize = 0;
/** The family that the regression now holds. */
let regressed: usize = 0;

export function useFamilies(store: usize, start: usize, end: usize): void {
  cache = changetype<Cache>(store);
  draft = layOutRegression(start, widest);
  buckets = draft + ((widest as usize) << 3);
  bucketMask = u32.MAX_VALUE >> clz(min(((end - buckets) as u32) >> 9, (64 * variables * variables) as u32));
  markBytes = (((variables + 63) >> 6) as usize) << 3;
  // Between two checks, a DAG may still be read, and a few families made and scanned.
  limit = end - dagBytes - ((variables as usize) << 8) - 1024;
  regressed = 0;
  if (cache.free === 0) forgetFamilies();
}

export function forgetFamilies(): void {
  const bytes = ((bucketMask + 1) as usize) << 2;
  memory.fill(buckets, 0, bytes);
  cache.free = buckets + bytes;
  regressed = 0;
}

export function isCacheFull(): bool {
  return cache.free > limit;
}

export function parentsOf(family: Family): usize {
  return changetype<usize>(family) + offsetof<Family>();
}

function scoreOf(variance: f64, size: i32): f64 {
  return -0.5 * rows * Math.log(variance > SINGULAR ? variance : SINGULAR) - price * size;
}

function regressOn(family: Family): void {
  if (regressed !== changetype<usize>(family)) regress(family.node, parentsOf(family), family.size);
  regressed = changetype<usize>(family);
}

function value(family: Family): void {
  regressOn(family);
  family.score = scoreOf(residual, family.size);
  let weakest = -1;
  let least = Infinity;
  for (let index = 0; index < family.size; index++) {
    const parent = intAt(parentsOf(family), index);
    const variance = residualWithout(index);
    if (!(variance < least) || requires(parent, family.node)) continue;
    weakest = parent;
    least = variance;
  }
  const mustShrink = family.size > mostParents;
  family.surplus = mustShrink || scoreOf(least, family.size - 1) > family.score + LEAST_GAIN ? weakest : -1;
}

export function familyOf(node: i32, parents: usize, size: i32): Family {
  let hash = (node + 1) as u32;
  for (let index = 0; index < size; index++) hash = rotl(hash * 0x9e3779b1, 13) + intAt(parents, index);
  hash *= 0x85ebca6b;
  const bucket = buckets + ((((hash ^ (hash >> 15)) & bucketMask) as usize) << 2);
  const bytes = (size as usize) << 2;
  for (let at = load<usize>(bucket); at !== 0; at = changetype<Family>(at).nextInBucket) {
    const known = changetype<Family>(at);
    if (known.hash !== hash || known.node !== node || known.size !== size) continue;
    let same = 0;
    while (same < size && intAt(parentsOf(known), same) === intAt(parents, same)) same++;
    if (same === size) return known;
  }
  const family = changetype<Family>(cache.free);
  cache.free = (parentsOf(family) + bytes + 7) & ~7;
  family.node = node;
  family.size = size;
  family.hash = hash;
  family.nextInBucket = load<usize>(bucket);
  family.marks = 0;
  store<usize>(bucket, changetype<usize>(family));
  for (let index = 0; index < size; index++) setInt(parentsOf(family), index, intAt(parents, index));
  value(family);
  return family;
}

export function hasParent(family: Family, parent: i32): bool {
  for (let index = 0; index < family.size; index++) if (intAt(parentsOf(family), index) === parent) return true;
  return false;
}

/** With this parent if it lacks it, and else without. */
export function toggled(family: Family, parent: i32): Family {
  const parents = parentsOf(family);
  let read = 0;
  let size = 0;
  while (read < family.size && intAt(parents, read) < parent) setInt(draft, size++, intAt(parents, read++));
  if (read < family.size && intAt(parents, read) === parent) read++;
  else setInt(draft, size++, parent);
  while (read < family.size) setInt(draft, size++, intAt(parents, read++));
  return familyOf(family.node, draft, size);
}

function mark(family: Family, other: i32): void {
  const word = other >> 5;
  setInt(family.marks, word, intAt(family.marks, word) | (1 << other));
}

function isMarked(family: Family, other: i32): bool {
  return ((intAt(family.marks, other >> 5) >> other) & 1) !== 0;
}

function scan(family: Family): void {
  regressOn(family);
  family.marks = cache.free;
  const list = family.marks + markBytes;
  for (let at = family.marks; at < list; at += 8) store<i64>(at, 0);
  for (let index = 0; index < family.size; index++) mark(family, intAt(parentsOf(family), index));
  // A parent pays its price if it leaves less than this share of the residual.
  const share = Math.exp((-2 * (price + LEAST_GAIN)) / rows);
  const listed = residual * share > SINGULAR ? listHelpers(list, residual * (1 - share)) : list;
  let end = list;
  for (let at = list; at < listed; at += 8) {
    const helper = load<i32>(at);
    if (forbids(helper, family.node) || isMarked(family, helper)) continue;
    mark(family, helper);
    store<i64>(end, load<i64>(at));
    end += 8;
  }
  if (hasRules()) for (let other = 0; other < variables; other++) if (requires(other, family.node)) mark(family, other);
  family.helpersEnd = end;
  cache.free = end;
}

/** Whether the other node is a parent, or would be wanted as one. */
export function matters(family: Family, other: i32): bool {
  if (family.marks === 0) scan(family);
  return isMarked(family, other);
}

function grown(family: Family, places: usize, before: i32): Family {
  if (family.size >= mostParents) return family;
  if (family.marks === 0) scan(family);
  let best = -1;
  let most: f32 = 0;
  for (let at = family.marks + markBytes; at < family.helpersEnd; at += 8) {
    const amount = select<f32>(load<f32>(at, 4), 0, intAt(places, load<i32>(at)) < before);
    if (amount <= most) continue;
    best = load<i32>(at);
    most = amount;
  }
  const larger = best < 0 ? family : toggled(family, best);
  return larger.score > family.score ? larger : family;
}

function shrunk(family: Family): Family {
  if (family.surplus < 0) return family;
  const smaller = toggled(family, family.surplus);
  return smaller.score > family.score || family.size > mostParents ? smaller : family;
}

/** Drops the worst parent, or else adds the best of the nodes placed before `before`, until neither helps. */
export function fitted(start: Family, places: usize, before: i32): Family {
  let family = start;
  while (!isCacheFull() || family.size > mostParents) {
    const smaller = shrunk(family);
    const next = smaller === family ? grown(family, places, before) : smaller;
    if (next === family) break;
    family = next;
  }
  return family;
}
