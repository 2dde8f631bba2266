// A discrete table in memory: a byte for each cell, and a bit set for each level but a variable's last.
// A missing value is one more level, which the statistic leaves out.
import { intAt, setInt } from './memory';

const MISSING_CODE: u8 = 255;

export let rows = 0;
/** The bytes of one column and of one bit set; both are padded. */
let columnBytes: usize = 0;
export let setBytes: usize = 0;
let codes: usize = 0;
let levelCounts: usize = 0;
let slotCounts: usize = 0;
/** For each variable, the number of its first bit set, or -1 if it has too many levels for them. */
let firstSets: usize = 0;
let bitSets: usize = 0;
let setCount = 0;
let singleCounts: usize = 0;
/** One more than the size of each intersection met so far; 0 if there is no room for this cache. */
let pairCounts: usize = 0;
/** A shared cache of counted tables; 0 if there is no room for it. */
export let tableCache: usize = 0;

export function useCategories(header: usize): void {
  rows = intAt(header, 0);
  columnBytes = intAt(header, 1) as usize;
  setBytes = columnBytes >> 3;
  codes = intAt(header, 2) as usize;
  levelCounts = intAt(header, 3) as usize;
  slotCounts = intAt(header, 4) as usize;
  firstSets = intAt(header, 5) as usize;
  bitSets = intAt(header, 6) as usize;
  setCount = intAt(header, 7);
  singleCounts = intAt(header, 8) as usize;
  pairCounts = intAt(header, 9) as usize;
  tableCache = intAt(header, 10) as usize;
}

export function columnOf(variable: i32): usize {
  return codes + (variable as usize) * columnBytes;
}

export function levelsOf(variable: i32): i32 {
  return intAt(levelCounts, variable);
}

export function slotsOf(variable: i32): i32 {
  return intAt(slotCounts, variable);
}

export function firstSetOf(variable: i32): i32 {
  return intAt(firstSets, variable);
}

export function bitsOf(set: i32): usize {
  return bitSets + (set as usize) * setBytes;
}

export function sizeOfSet(set: i32): i32 {
  return intAt(singleCounts, set);
}

function bitsIn(vector: v128): u64 {
  return popcnt(i64x2.extract_lane(vector, 0)) + popcnt(i64x2.extract_lane(vector, 1));
}

function carryOf(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(v128.xor(a, b), c));
}

/** Adds four vectors bit by bit, and counts only the carries: Muła, Kurz and Lemire (2018), after Harley and Seal. */
export function countCommon(first: usize, second: usize): i32 {
  const end = first + setBytes;
  let ones = i64x2.splat(0);
  let twos = ones;
  let fours: u64 = 0;
  for (let at = first, other = second; at < end; at += 64, other += 64) {
    const a = v128.and(v128.load(at, 0), v128.load(other, 0));
    const b = v128.and(v128.load(at, 16), v128.load(other, 16));
    const c = v128.and(v128.load(at, 32), v128.load(other, 32));
    const d = v128.and(v128.load(at, 48), v128.load(other, 48));
    const early = inline.always(carryOf(a, b, ones));
    ones = v128.xor(v128.xor(a, b), ones);
    const late = inline.always(carryOf(c, d, ones));
    ones = v128.xor(v128.xor(c, d), ones);
    fours += inline.always(bitsIn(inline.always(carryOf(early, late, twos))));
    twos = v128.xor(v128.xor(early, late), twos);
  }
  return (4 * fours + 2 * bitsIn(twos) + bitsIn(ones)) as i32;
}

export function sizeOfPair(first: i32, second: i32): i32 {
  // A thread of level 0 then writes to rows of its own.
  const index = max(first, second) * setCount + min(first, second);
  const known = pairCounts ? intAt(pairCounts, index) : 0;
  if (known > 0) return known - 1;
  const count = countCommon(bitsOf(first), bitsOf(second));
  if (pairCounts) setInt(pairCounts, index, count + 1);
  return count;
}

export function indexColumn(variable: i32, _scratch: usize, header: usize): void {
  useCategories(header);
  const column = columnOf(variable);
  const slots = slotsOf(variable);
  if (slots > levelsOf(variable)) {
    for (let at = column; at < column + (rows as usize); at++)
      if (load<u8>(at) === MISSING_CODE) store<u8>(at, (slots - 1) as u8);
  }
  memory.fill(column + (rows as usize), MISSING_CODE, columnBytes - (rows as usize));
  for (let level = 0; firstSetOf(variable) >= 0 && level < slots - 1; level++) {
    const set = firstSetOf(variable) + level;
    const bits = bitsOf(set);
    const wanted = i8x16.splat(level as i8);
    for (let at: usize = 0; at < columnBytes; at += 16) {
      store<u16>(bits + (at >> 3), i8x16.bitmask(i8x16.eq(v128.load(column + at), wanted)) as u16);
    }
    setInt(singleCounts, set, countCommon(bits, bits));
  }
}
