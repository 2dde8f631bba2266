// The rows that a test loses to gaps. Columns that lack the same rows share one pattern.
import { intAt, rowOf, setInt } from './memory';

export let tableHasGaps = false;
export let rows = 0;
/** For each column its pattern, or -1 if it is complete. */
let patternOfColumn: usize = 0;
/** For each pattern: its rows as a list, where that list starts, and its rows as bits, in an even number of words. */
let lists: usize = 0;
let listStarts: usize = 0;
let masks: usize = 0;
let words = 0;

/** `table` is laid out by `loadGaps` in src/compute/cpu/gap-table.ts. */
export function usePatterns(table: usize): void {
  tableHasGaps = table !== 0;
  if (!tableHasGaps) return;
  rows = intAt(table, 0);
  patternOfColumn = intAt(table, 1) as usize;
  lists = intAt(table, 2) as usize;
  listStarts = intAt(table, 3) as usize;
  masks = intAt(table, 4) as usize;
  words = 2 * ((rows + 127) >> 7);
}

export function patternOf(column: i32): i32 {
  return intAt(patternOfColumn, column);
}

export function hasGaps(column: i32): bool {
  return tableHasGaps && patternOf(column) >= 0;
}

export function gapCount(pattern: i32): i32 {
  return intAt(listStarts, pattern + 1) - intAt(listStarts, pattern);
}

function maskOf(pattern: i32): usize {
  return rowOf(masks, pattern, words);
}

export function gapList(pattern: i32): usize {
  return lists + ((intAt(listStarts, pattern) as usize) << 2);
}

/** Lists the columns' patterns, each once and in rising order, and returns their number. */
export function findPatterns(columns: usize, count: i32, patterns: usize): i32 {
  let found = 0;
  for (let index = 0; index < count; index++) {
    const pattern = patternOf(intAt(columns, index));
    if (pattern < 0) continue;
    let place = found;
    while (place > 0 && intAt(patterns, place - 1) > pattern) place--;
    if (place > 0 && intAt(patterns, place - 1) === pattern) continue;
    for (let later = found++; later > place; later--) setInt(patterns, later, intAt(patterns, later - 1));
    setInt(patterns, place, pattern);
  }
  return found;
}

/** A bit for each of 64 rows that one of the patterns lacks. */
function unionAt(patterns: usize, count: i32, word: i32): u64 {
  let bits: u64 = 0;
  for (let index = 0; index < count; index++)
    bits |= load<u64>(maskOf(intAt(patterns, index)) + ((word as usize) << 3));
  return bits;
}

/** A sum in which a row counts once for each pattern that lacks it. */
export function totalGaps(patterns: usize, count: i32): i64 {
  let total: i64 = 0;
  for (let index = 0; index < count; index++) total += gapCount(intAt(patterns, index));
  return total;
}

export function countDropped(patterns: usize, count: i32): i32 {
  let dropped: u64 = 0;
  for (let word = 0; word < words; word++) dropped += popcnt(inline.always(unionAt(patterns, count, word)));
  return dropped as i32;
}

/** Adds the rows of a word's bits to a list, and returns its new length. */
function listBits(word: u64, firstRow: i32, list: usize, length: i32): i32 {
  let listed = length;
  for (let bits = word; bits !== 0; bits &= bits - 1) setInt(list, listed++, firstRow + (ctz(bits) as i32));
  return listed;
}

/** Lists the rows that have no gap in any of the patterns, or else those that have one. Returns their number. */
export function listRows(patterns: usize, count: i32, kept: bool, list: usize): i32 {
  if (!kept && totalGaps(patterns, count) < words) return listFewDropped(patterns, count, list);
  const flip: u64 = kept ? ~(0 as u64) : 0;
  let listed = 0;
  for (let word = 0; word < words; word++) {
    const bits = inline.always(unionAt(patterns, count, word)) ^ flip;
    listed = inline.always(listBits(bits, word << 6, list, listed));
  }
  // The last words have bits to spare, which look like kept rows.
  return kept ? listed - ((words << 6) - rows) : listed;
}

/** Takes no longer in a long table than in a short one. */
function listFewDropped(patterns: usize, count: i32, list: usize): i32 {
  let listed = 0;
  for (let index = 0; index < count; index++) {
    const pattern = intAt(patterns, index);
    for (let gap = 0; gap < gapCount(pattern); gap++) {
      const row = intAt(gapList(pattern), gap);
      const isListed = (unionAt(patterns, index, row >> 6) >> (row as u64)) & 1;
      if (!isListed) setInt(list, listed++, row);
    }
  }
  return listed;
}

/**
 * Lists a row once for each pattern that lacks it, after the first. Returns the length of the list.
 * `seen` is room for one mask.
 */
export function listRepeats(patterns: usize, count: i32, seen: usize, list: usize): i32 {
  if (count === 1) return 0;
  const bytes = (words as usize) << 3;
  let listed = 0;
  memory.copy(seen, maskOf(intAt(patterns, 0)), bytes);
  for (let index = 1; index < count; index++) {
    const mask = maskOf(intAt(patterns, index));
    for (let at: usize = 0; at < bytes; at += 16) {
      const earlier = v128.load(seen + at);
      const own = v128.load(mask + at);
      const both = v128.and(earlier, own);
      v128.store(seen + at, v128.or(earlier, own));
      if (!v128.any_true(both)) continue;
      listed = inline.always(listBits(i64x2.extract_lane(both, 0), (at << 3) as i32, list, listed));
      listed = inline.always(listBits(i64x2.extract_lane(both, 1), ((at << 3) as i32) + 64, list, listed));
    }
  }
  return listed;
}
