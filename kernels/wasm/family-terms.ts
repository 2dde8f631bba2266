// A family's fit is a sum of one term for each cell, less one for each stratum. A term depends only on a count and on
// the prior's weight there, so the terms of small counts are kept in a table for each weight.
import { realAt, setReal } from './memory';

/** A table starts with its weight and that weight's ln Γ. These sizes must agree with src/compute/cpu/term-tables.ts. */
const HEAD_BYTES: usize = 16;
const KEPT_TERMS = 8192;
const HALF_LOG_TWO_PI = 0.9189385332046728;

/** By Stirling's series, which from 16 upwards is exact to rounding. Γ(x + 1) = x Γ(x) lifts a smaller argument. */
function logGamma(argument: f64): f64 {
  let x = argument;
  let lifted = 1.0;
  for (; x < 16; x += 1) lifted *= x;
  const step = 1 / (x * x);
  const series = 1.0 / 12 - step * (1.0 / 360 - step * (1.0 / 1260 - step * (1.0 / 1680 - step / 1188)));
  return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + series / x - Math.log(lifted);
}

/** With a weight of 0 the terms are the likelihood's, n ln n. Otherwise they are ln Γ(weight + n) − ln Γ(weight). */
export function startTerms(table: usize, length: i32, weight: f64): void {
  setReal(table, 0, weight);
  setReal(table, 1, weight > 0 ? logGamma(weight) : 0);
  // All bits set is NaN, which marks a term that has not been needed yet.
  memory.fill(table + HEAD_BYTES, 255, (length as usize) << 3);
  setReal(table + HEAD_BYTES, 0, 0);
}

function newTerm(table: usize, count: i32): f64 {
  const weight = realAt(table, 0);
  const size = count as f64;
  const term = weight > 0 ? logGamma(weight + size) - realAt(table, 1) : size * Math.log(size);
  if (count < KEPT_TERMS) setReal(table + HEAD_BYTES, count, term);
  return term;
}

export function termOf(table: usize, count: i32): f64 {
  if (count < KEPT_TERMS) {
    const known = load<f64>(table + ((count as usize) << 3), HEAD_BYTES);
    // Only NaN is not at least this.
    if (known >= -Infinity) return known;
  }
  return newTerm(table, count);
}
