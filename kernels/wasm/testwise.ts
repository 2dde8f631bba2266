// Fisher's z with testwise deletion: each test has the rows that have all of its variables, and their number.
import { correlationOf } from './correlation';
import { hasGaps, rows } from './gap-patterns';
import { correlateKept, useGaps } from './kept-rows';
import { addTests, intAt, rowOf, setInt, setReal, shouldStop } from './memory';
import { conditionOnRest, partialCorrelation } from './partial';

const ALMOST_ONE = 1 - f64.EPSILON / 2;

export function involvesGaps(x: i32, y: i32, set: usize, size: i32): bool {
  for (let index = 0; index < size; index++) if (hasGaps(intAt(set, index))) return true;
  return hasGaps(x) || hasGaps(y);
}

/** As in src/numeric/fisher.ts. */
export function zOf(r: f64, kept: i32, size: i32): f64 {
  const freedom = kept - 3 - size;
  return freedom < 1 ? NaN : Math.atanh(max(-ALMOST_ONE, min(ALMOST_ONE, r))) * Math.sqrt(freedom as f64);
}

export function testwiseZ(x: i32, y: i32, set: usize, size: i32, scratch: usize): f64 {
  if (!involvesGaps(x, y, set, size)) return zOf(partialCorrelation(x, y, set, size, scratch), rows, size);
  const count = size + 2;
  const columns = rowOf(scratch, count, count);
  setInt(columns, 0, min(x, y));
  setInt(columns, 1, max(x, y));
  for (let index = 0; index < size; index++) setInt(columns, index + 2, intAt(set, index));
  const kept = correlateKept(columns, count, scratch, rowOf(columns, 1, count));
  // To be given a constant changes nothing. A constant x or y keeps its variance of 0, which makes the test NaN.
  for (let a = 2; a < count; a++) setReal(scratch, a * count + a, 1);
  return zOf(conditionOnRest(scratch, count), kept, size);
}

/** The partial correlation that would have this test's p-value on all the rows. By it, tests on different rows compare. */
export function equivalentCorrelation(x: i32, y: i32, set: usize, size: i32, scratch: usize): f64 {
  return Math.tanh(testwiseZ(x, y, set, size, scratch) / Math.sqrt((rows - 3 - size) as f64));
}

/** As `markDependent`, on bits that are all set. A pair that cannot be tested stays marked. */
export function markDependentTestwise(
  x: i32,
  scratch: usize,
  header: usize,
  critical: f64,
  bits: usize,
  words: i32,
): void {
  useGaps(header);
  for (let y = 0; y < x && !shouldStop(); y++) {
    const r = hasGaps(x) || hasGaps(y) ? equivalentCorrelation(x, y, 0, 0, scratch) : correlationOf(x, y);
    const word = x * words + (y >> 5);
    if (r * r <= critical) setInt(bits, word, intAt(bits, word) & ~(1 << y));
  }
  addTests(x);
}
