// Moments that the threads share, by the patterns of gaps whose rows they leave out. A slot is written once, and
// any thread would write the same bits, so a result does not depend on who came first.
import { intAt, realAt, setReal } from './memory';
import { evenWidth } from './row-sums';

/** A key has a bit for each of the first patterns, which are those with the most gaps. */
const KEYED_PATTERNS = 32;
/** Stands for a column of ones, whose products are the sums and the number of rows. No matrix that fits has so many columns. */
const ONES = 0xffff;
const MOST_PROBES = 4;

/** Each slot is a key and the complement of a number's bits, so that zeros mean an empty slot and a number to come. */
let slots: usize = 0;
let slotCount = 0;

export function useCache(table: usize): void {
  slots = intAt(table, 7) as usize;
  slotCount = intAt(table, 8);
}

/** A job of one task, so that no other is using the slots. */
export function clearCache(_task: i32, _scratch: usize, table: usize): void {
  useCache(table);
  memory.fill(slots, 0, (slotCount as usize) << 4);
}

/** The part of a key that names these patterns, which are in rising order. 0 if they have none. */
export function keyOfPatterns(patterns: usize, count: i32): u64 {
  if (slotCount === 0 || intAt(patterns, count - 1) >= KEYED_PATTERNS) return 0;
  let key: u64 = 0;
  for (let index = 0; index < count; index++) key |= (1 as u64) << ((32 + intAt(patterns, index)) as u64);
  return key;
}

function keyOf(patterns: u64, a: i32, b: i32): u64 {
  return patterns | ((min(a, b) as u64) << 16) | (max(a, b) as u64);
}

function slotOf(key: u64, probe: i32): usize {
  const hash = ((key ^ (key >> 29)) * (((0x9e3779b9 as u64) << 32) | 0x7f4a7c15)) >> 40;
  return slots + ((((hash as i32) + probe) & (slotCount - 1)) << 4);
}

/** NaN if it is not known. */
function lookUp(key: u64): f64 {
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const slot = slotOf(key, probe);
    if (atomic.load<u64>(slot) === key) return reinterpret<f64>(~atomic.load<u64>(slot, 8));
  }
  return NaN;
}

function keep(key: u64, value: f64): void {
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const slot = slotOf(key, probe);
    const owner = atomic.load<u64>(slot);
    if (owner === key) return;
    if (owner !== 0 || atomic.cmpxchg<u64>(slot, 0, key) !== 0) continue;
    atomic.store<u64>(slot, ~reinterpret<u64>(value), 8);
    return;
  }
}

/** Fills `moments` and returns the number of their rows, or -1 if one of them is not known. */
export function recallMoments(patterns: u64, columns: usize, count: i32, moments: usize): i32 {
  const width = evenWidth(count);
  for (let a = count - 1; a >= 0; a--) {
    const column = intAt(columns, a);
    for (let b = 0; b <= a; b++) {
      const product = lookUp(keyOf(patterns, column, intAt(columns, b)));
      if (!(abs(product) >= 0)) return -1;
      setReal(moments, a * width + b, product);
    }
    const sum = lookUp(keyOf(patterns, column, ONES));
    if (!(abs(sum) >= 0)) return -1;
    setReal(moments, width * width + a, sum);
  }
  const kept = lookUp(keyOf(patterns, ONES, ONES));
  return kept >= 0 ? (kept as i32) : -1;
}

export function keepMoments(patterns: u64, columns: usize, count: i32, moments: usize, kept: i32): void {
  const width = evenWidth(count);
  for (let a = 0; a < count; a++) {
    const column = intAt(columns, a);
    for (let b = 0; b <= a; b++) keep(keyOf(patterns, column, intAt(columns, b)), realAt(moments, a * width + b));
    keep(keyOf(patterns, column, ONES), realAt(moments, width * width + a));
  }
  keep(keyOf(patterns, ONES, ONES), kept as f64);
}
