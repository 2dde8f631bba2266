// Correlations in 64 bits: from the whole matrix if it has been computed, and otherwise one by one, as they are needed.
import { intAt, realAt, rowOf } from './memory';
import { productOf, useUnitColumns } from './unit-columns';

/** Odd, so that no two pairs get the same signature, and none gets 0. */
const SCRAMBLER: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;

export let variables = 0;
/** 0 until it is complete. */
export let matrix: usize = 0;
let cache: usize = 0;
let cacheMask: u32 = 0;

/** The header's fields are `FIELD` in src/compute/cpu/correlation-store.ts. */
export function useCorrelations(header: usize): void {
  useUnitColumns(header);
  variables = intAt(header, 0);
  matrix = intAt(header, 3) as usize;
  cache = intAt(header, 5) as usize;
  cacheMask = intAt(header, 6) as u32;
}

/**
 * The threads share the cache without locks. An entry holds a value and its pair's signature mixed with it, so one that
 * is half written is not recognised: Hyatt and Mann (2002), "A lockless transposition table implementation".
 */
function cachedCorrelation(x: i32, y: i32): f64 {
  if (x === y) return 1;
  const later = max(x, y) as u64;
  const pair = ((later * (later - 1)) >> 1) + (min(x, y) as u64);
  const signature = (pair + 1) * SCRAMBLER;
  const entry = cache + ((((pair as u32) & cacheMask) as usize) << 4);
  const known = atomic.load<u64>(entry);
  if ((atomic.load<u64>(entry, 8) ^ known) === signature) return reinterpret<f64>(known);
  const value = productOf(x, y);
  atomic.store<u64>(entry, reinterpret<u64>(value));
  atomic.store<u64>(entry, reinterpret<u64>(value) ^ signature, 8);
  return value;
}

export function correlationOf(x: i32, y: i32): f64 {
  return matrix ? realAt(rowOf(matrix, x, variables), y) : cachedCorrelation(x, y);
}

export function correlationAt(header: usize, x: i32, y: i32): f64 {
  useCorrelations(header);
  return correlationOf(x, y);
}

/** Of so many pairs, scattered over the matrix, how many have a squared correlation above `critical`. */
export function countDependent(header: usize, critical: f64, pairs: i32): i32 {
  useCorrelations(header);
  let count = 0;
  for (let index = 1; index <= pairs; index++) {
    const scattered = (index as u64) * SCRAMBLER;
    const x = (((scattered >> 32) * (variables as u64)) >> 32) as i32;
    const r = correlationOf(x, (x + 1 + (((scattered as u32) % ((variables - 1) as u32)) as i32)) % variables);
    if (r * r > critical) count++;
  }
  return count;
}

/** Sets bit y of row x for each y < x whose squared correlation with x is above `critical`. It needs the whole matrix. */
export function markDependent(x: i32, _scratch: usize, header: usize, critical: f64, bits: usize, words: i32): void {
  useCorrelations(header);
  const row = rowOf(matrix, x, variables);
  for (let word = 0; word < words; word++) {
    let marks = 0;
    for (let y = 32 * word; y < min(x, 32 * word + 32); y++) {
      const r = realAt(row, y);
      marks |= ((r * r > critical) as i32) << y;
    }
    store<i32>(bits + (((x * words + word) as usize) << 2), marks);
  }
}
