// The regression of one variable on a few others, from their correlations, and what a further one would add to it.
import { matrix, variables } from './correlation';
import { intAt, realAt, rowOf, setInt, setReal } from './memory';

/** As in src/numeric/matrix.ts. */
export const SINGULAR: f64 = 1e-10;

/** W, the inverse of the parents' Cholesky factor, as a packed lower triangle. */
let inverse: usize = 0;
let solved: usize = 0;
let slopes: usize = 0;
let bounds: usize = 0;
/** The addresses of the parents' rows of correlations. */
let parentRows: usize = 0;
/** Four candidates' correlations with each parent. */
let block: usize = 0;
let count = 0;
let target = 0;
/** The share of the target's variance that the parents leave. */
export let residual: f64 = 1;

/** Returns the end of the memory that it takes for up to `widest` parents. */
export function layOutRegression(start: usize, widest: i32): usize {
  block = start;
  solved = rowOf(block, 4, widest);
  slopes = rowOf(solved, 1, widest);
  bounds = rowOf(slopes, 1, widest);
  parentRows = rowOf(bounds, 1, widest);
  inverse = rowOf(parentRows, 1, widest);
  return inverseRow(widest);
}

function inverseRow(row: i32): usize {
  return inverse + (((row * (row + 1)) as usize) << 2);
}

/** Regresses a variable on the first `size` parents: leaves its coefficients in `slopes`, and returns the variance left. */
function project(variable: i32, size: i32): f64 {
  let left: f64 = 1;
  for (let row = 0; row < size; row++) {
    setReal(solved, row, realAt(intAt(parentRows, row) as usize, variable));
    setReal(slopes, row, 0);
    const weights = inverseRow(row);
    let part: f64 = 0;
    for (let column = 0; column <= row; column++) part += realAt(weights, column) * realAt(solved, column);
    for (let column = 0; column <= row; column++)
      setReal(slopes, column, realAt(slopes, column) + part * realAt(weights, column));
    left -= part * part;
  }
  return left;
}

/** A parent that the earlier ones determine gets a row of zeros, and so counts for nothing. */
export function regress(node: i32, parents: usize, size: i32): void {
  for (let row = 0; row < size; row++) {
    const parent = intAt(parents, row);
    const left = project(parent, row);
    const scale = left > SINGULAR ? 1 / Math.sqrt(left) : 0;
    const weights = inverseRow(row);
    for (let column = 0; column < row; column++) setReal(weights, column, -scale * realAt(slopes, column));
    setReal(weights, row, scale);
    setInt(parentRows, row, rowOf(matrix, parent, variables) as i32);
  }
  count = size;
  target = node;
  residual = project(node, size);
}

/** The residual without the parent at this index: it grows by the squared slope over the parent's precision. */
export function residualWithout(index: i32): f64 {
  let precision: f64 = 0;
  for (let row = index; row < count; row++) {
    const weight = realAt(inverseRow(row), index);
    precision += weight * weight;
  }
  const slope = realAt(slopes, index);
  return precision > 0 ? residual + (slope * slope) / precision : residual;
}

/** Finds g such that |W c|² ≤ Σ g c² for every c, from the row sums of |W|ᵀ|W|. */
function boundExplained(): void {
  for (let row = 0; row < count; row++) {
    const weights = inverseRow(row);
    let sum: f64 = 0;
    for (let column = 0; column <= row; column++) sum += abs(realAt(weights, column));
    setReal(bounds, row, 0);
    for (let column = 0; column <= row; column++)
      setReal(bounds, column, realAt(bounds, column) + sum * abs(realAt(weights, column)));
  }
}

function splatAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((index as usize) << 3));
}

function lessProduct(from: v128, a: v128, b: v128): v128 {
  return f64x2.sub(from, f64x2.mul(a, b));
}

function listIfAbove(end: usize, candidate: i32, square: f64, left: f64, least: f64): usize {
  if (!(square > least * left && left > SINGULAR) || candidate >= variables || candidate === target) return end;
  store<i32>(end, candidate);
  store<f32>(end, (square / left) as f32, 4);
  return end + 8;
}

/**
 * Lists each variable that would take more than `least` from the residual, as its number and that amount in 32 bits
 * each, and returns the end of the list. The amount is its squared covariance with the residual over its own variance
 * given the parents. That variance takes quadratic time, so a bound on it first rules out most candidates.
 * The last block of four reads past its row, into the padding that the matrix has.
 */
export function listHelpers(list: usize, least: f64): usize {
  boundExplained();
  const own = rowOf(matrix, target, variables);
  const bar = f64x2.splat(least);
  const one = f64x2.splat(1);
  const size = count;
  let end = list;
  for (let first = 0; first < variables; first += 4) {
    const offset = (first as usize) << 3;
    let sharedLow = v128.load(own + offset);
    let sharedHigh = v128.load(own + offset, 16);
    let leftLow = one;
    let leftHigh = one;
    for (let index = 0; index < size; index++) {
      const at = (intAt(parentRows, index) as usize) + offset;
      const low = v128.load(at);
      const high = v128.load(at, 16);
      const slope = splatAt(slopes, index);
      const bound = splatAt(bounds, index);
      sharedLow = lessProduct(sharedLow, slope, low);
      sharedHigh = lessProduct(sharedHigh, slope, high);
      leftLow = lessProduct(leftLow, bound, f64x2.mul(low, low));
      leftHigh = lessProduct(leftHigh, bound, f64x2.mul(high, high));
    }
    const squareLow = f64x2.mul(sharedLow, sharedLow);
    const squareHigh = f64x2.mul(sharedHigh, sharedHigh);
    const mayHelpLow = f64x2.gt(squareLow, f64x2.mul(bar, leftLow));
    const mayHelpHigh = f64x2.gt(squareHigh, f64x2.mul(bar, leftHigh));
    if (!v128.any_true(v128.or(mayHelpLow, mayHelpHigh))) continue;

    leftLow = one;
    leftHigh = one;
    let weight = inverse;
    for (let row = 0; row < size; row++) {
      const at = (intAt(parentRows, row) as usize) + offset;
      const last = rowOf(block, row, 4);
      v128.store(last, v128.load(at));
      v128.store(last, v128.load(at, 16), 16);
      let low = f64x2.splat(0);
      let high = low;
      for (let entry = block; entry <= last; entry += 32, weight += 8) {
        const factor = v128.load64_splat(weight);
        low = lessProduct(low, factor, v128.load(entry));
        high = lessProduct(high, factor, v128.load(entry, 16));
      }
      leftLow = lessProduct(leftLow, low, low);
      leftHigh = lessProduct(leftHigh, high, high);
    }
    end = listIfAbove(end, first, f64x2.extract_lane(squareLow, 0), f64x2.extract_lane(leftLow, 0), least);
    end = listIfAbove(end, first + 1, f64x2.extract_lane(squareLow, 1), f64x2.extract_lane(leftLow, 1), least);
    end = listIfAbove(end, first + 2, f64x2.extract_lane(squareHigh, 0), f64x2.extract_lane(leftHigh, 0), least);
    end = listIfAbove(end, first + 3, f64x2.extract_lane(squareHigh, 1), f64x2.extract_lane(leftHigh, 1), least);
  }
  return end;
}
