// Least squares by the normal equations, with a ridge so slight that it only settles terms which repeat others.
import { realAt, rowOf, setReal } from '../memory';
import { rows } from './functions';
import { widthFor } from './strips';

/** For each row of the table. */
const RIDGE: f64 = 1e-8;
/** A term whose mean square is less, once the earlier ones are taken out, costs no degree of freedom. */
const REPEATED: f64 = 1e-6;

function dot(a: usize, b: usize, count: i32): f64 {
  let lanes = f64x2.splat(0);
  const end = ((count & ~1) as usize) << 3;
  for (let at: usize = 0; at < end; at += 16) lanes = f64x2.add(lanes, f64x2.mul(v128.load(a + at), v128.load(b + at)));
  const odd = count & 1 ? load<f64>(a + end) * load<f64>(b + end) : 0;
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1) + odd;
}

/** Solves with the first `count` rows of a lower factor, in place. */
function solveForwards(factor: usize, width: i32, count: i32, vector: usize): void {
  for (let index = 0; index < count; index++) {
    const row = rowOf(factor, index, width);
    setReal(vector, index, (realAt(vector, index) - dot(row, vector, index)) / realAt(row, index));
  }
}

/** Turns the terms' table of sums into its Cholesky factor, and returns their rank. */
export function factorize(sums: usize, count: i32): i32 {
  const width = widthFor(count);
  let rank = 0;
  for (let index = 0; index < count; index++) {
    const row = rowOf(sums, index, width);
    solveForwards(sums, width, index, row);
    const left = max(0, realAt(row, index) - dot(row, row, index));
    if (left > REPEATED * rows) rank++;
    setReal(row, index, Math.sqrt(left + RIDGE * rows));
  }
  return rank;
}

/** Turns a response's sums with the terms into its slopes, and returns the sum of the squares of its fit. */
export function solve(factor: usize, count: i32, vector: usize): f64 {
  const width = widthFor(count);
  solveForwards(factor, width, count, vector);
  const explained = dot(vector, vector, count);
  for (let index = count - 1; index >= 0; index--) {
    const row = rowOf(factor, index, width);
    const slope = realAt(vector, index) / realAt(row, index);
    setReal(vector, index, slope);
    for (let earlier = 0; earlier < index; earlier++)
      setReal(vector, earlier, realAt(vector, earlier) - slope * realAt(row, earlier));
  }
  return explained;
}
