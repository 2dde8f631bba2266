// Chooses the rows of a test, and sorts them into groups that agree on some discrete columns.
import { intAt, realAt, setInt } from '../memory';
import { codesOf, hasGaps, levelsOf, MISSING_CODE, rows, valuesOf } from './columns';
import { takeInts } from './scratch';

/** One pass of the counting sort takes as many columns as have this many joint levels. */
const MOST_KEYS = 4096;

/** The rows that have every column of the test. */
export let completeCount = 0;
/** One in so many of them is kept. */
export let thinning = 1;
export let keptCount = 0;
/** The rows that are kept, group after group. */
export let order: usize = 0;
/** Where in that order each group ends. */
export let groupEnds: usize = 0;
export let groupCount = 0;
let complete: usize = 0;
let thinned: usize = 0;
let kept: usize = 0;
let spare: usize = 0;
/** By row: its 16-bit key in this pass, and its group after the last. */
let keys: usize = 0;
let earlierGroups: usize = 0;
let tally: usize = 0;

export function layOutGroups(): void {
  complete = takeInts(rows);
  thinned = takeInts(rows >> 1);
  order = takeInts(rows);
  spare = takeInts(rows);
  groupEnds = takeInts(rows + 1);
  keys = takeInts(rows + 8);
  earlierGroups = takeInts(rows);
  tally = takeInts(MOST_KEYS);
}

export function listAllRows(): void {
  const list = complete;
  for (let row = 0, count = rows; row < count; row++) setInt(list, row, row);
  completeCount = rows;
}

export function dropGapsOf(column: i32): void {
  if (!hasGaps(column)) return;
  const codes = codesOf(column);
  const values = valuesOf(column);
  let count = 0;
  for (let index = 0; index < completeCount; index++) {
    const row = intAt(complete, index);
    const isMissing = codes === 0 ? Number.isNaN(realAt(values, row)) : (load<u8>(codes + row) as i32) === MISSING_CODE;
    setInt(complete, count, row);
    count += isMissing ? 0 : 1;
  }
  completeCount = count;
}

/** Keeps one complete row from each run of so many. Its place in the run is scrambled, as rows may have a period. */
export function keepOneIn(run: i32): void {
  thinning = run;
  keptCount = completeCount / run;
  kept = run === 1 ? complete : thinned;
  for (let index = 0; run > 1 && index < keptCount; index++) {
    const mixed = (index as u32) * 0x9e3779b1;
    const scrambled = ((mixed ^ (mixed >> 15)) * 0x85ebca6b) >> 8;
    setInt(kept, index, intAt(complete, index * run + ((scrambled as i32) % run)));
  }
}

function extendKeys(column: i32, isFirst: bool): void {
  const codes = codesOf(column);
  const target = keys;
  const scale = i16x8.splat((isFirst ? 0 : levelsOf(column)) as i16);
  for (let row: usize = 0, end = rows as usize; row < end; row += 8) {
    const scaled = i16x8.mul(v128.load(target + 2 * row), scale);
    v128.store(target + 2 * row, i16x8.add(scaled, v128.load8x8_u(codes + row)));
  }
}

/** A stable counting sort of `source` into `order`. It leaves in `tally` where each key ends. */
function sortByKeys(source: usize, keyCount: i32): void {
  const counts = tally;
  const keyOf = keys;
  const target = order;
  const end = source + ((keptCount as usize) << 2);
  memory.fill(counts, 0, (keyCount as usize) << 2);
  for (let at = source; at < end; at += 4) {
    const key = load<u16>(keyOf + 2 * load<usize>(at)) as i32;
    setInt(counts, key, intAt(counts, key) + 1);
  }
  for (let key = 0, start = 0; key < keyCount; key++) {
    const count = intAt(counts, key);
    setInt(counts, key, start);
    start += count;
  }
  for (let at = source; at < end; at += 4) {
    const row = load<i32>(at);
    const key = load<u16>(keyOf + 2 * (row as usize)) as i32;
    const place = intAt(counts, key);
    setInt(counts, key, place + 1);
    setInt(target, place, row);
  }
}

function groupByKeys(keyCount: i32): void {
  sortByKeys(kept, keyCount);
  groupCount = 0;
  for (let key = 0, start = 0; key < keyCount; start = intAt(tally, key++))
    if (intAt(tally, key) > start) setInt(groupEnds, groupCount++, intAt(tally, key));
}

function splitByKeys(keyCount: i32): void {
  for (let group = 0, index = 0; group < groupCount; group++)
    for (const end = intAt(groupEnds, group); index < end; index++) setInt(earlierGroups, intAt(order, index), group);
  memory.copy(spare, order, (keptCount as usize) << 2);
  sortByKeys(spare, keyCount);
  groupCount = 0;
  for (let key = 0, index = 0; key < keyCount; key++) {
    for (const end = intAt(tally, key); index < end; index++) {
      const group = intAt(earlierGroups, intAt(order, index));
      const isLast = index + 1 === end || intAt(earlierGroups, intAt(order, index + 1)) !== group;
      if (isLast) setInt(groupEnds, groupCount++, index + 1);
    }
  }
}

/** Groups come in the order of their levels, the first column counting most. */
export function groupRows(columns: usize, count: i32): void {
  if (count === 0) {
    memory.copy(order, kept, (keptCount as usize) << 2);
    setInt(groupEnds, 0, keptCount);
    groupCount = 1;
  }
  for (let end = count; end > 0; ) {
    let first = end;
    let keyCount = 1;
    while (first > 0 && keyCount * levelsOf(intAt(columns, first - 1)) <= MOST_KEYS)
      keyCount *= levelsOf(intAt(columns, --first));
    for (let index = first; index < end; index++) extendKeys(intAt(columns, index), index === first);
    if (end === count) groupByKeys(keyCount);
    else splitByKeys(keyCount);
    end = first;
  }
}
