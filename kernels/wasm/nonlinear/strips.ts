// The rows of the table are taken a block at a time. A strip holds one function's values on a block, and is 0 past the
// last row. A sum goes in the same order wherever its strips lie, so no result depends on what is computed beside it.
import { realAt, rowOf, setReal } from '../memory';

/** As in src/compute/cpu/nonlinear-tasks.ts. It is no power of two, so that strips do not compete for lines of the cache. */
export const BLOCK_ROWS = 112;
export const STRIP: usize = 8 * BLOCK_ROWS;
/** The width of a table of sums is a multiple of this, and it has a spare row. */
const TILE = 4;

export function stripAt(strips: usize, index: i32): usize {
  return strips + (index as usize) * STRIP;
}

export function widthFor(count: i32): i32 {
  return (count + TILE - 1) & -TILE;
}

export function sumsBytes(height: i32, count: i32): usize {
  return rowOf(0, height + 1, widthFor(count));
}

export function multiply(target: usize, a: usize, b: usize): void {
  for (let at: usize = 0; at < STRIP; at += 16)
    v128.store(target + at, f64x2.mul(v128.load(a + at), v128.load(b + at)));
}

export function scale(strip: usize, factor: f64): void {
  for (let at = strip; at < strip + STRIP; at += 16) v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(factor)));
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function addLanes(sums: usize, index: i32, lanes: v128): void {
  setReal(sums, index, realAt(sums, index) + (f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)));
}

/** Two strips against four from `first`. Past `last`, that one is repeated. */
function addTile(upper: usize, lower: usize, first: usize, last: usize, sums: usize, width: i32): void {
  const second = min(first + STRIP, last);
  const third = min(second + STRIP, last);
  const fourth = min(third + STRIP, last);
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  for (let at: usize = 0; at < STRIP; at += 16) {
    const above = v128.load(upper + at);
    const below = v128.load(lower + at);
    let values = v128.load(first + at);
    upper0 = plusProduct(upper0, above, values);
    lower0 = plusProduct(lower0, below, values);
    values = v128.load(second + at);
    upper1 = plusProduct(upper1, above, values);
    lower1 = plusProduct(lower1, below, values);
    values = v128.load(third + at);
    upper2 = plusProduct(upper2, above, values);
    lower2 = plusProduct(lower2, below, values);
    values = v128.load(fourth + at);
    upper3 = plusProduct(upper3, above, values);
    lower3 = plusProduct(lower3, below, values);
  }
  addLanes(sums, 0, upper0);
  addLanes(sums, 1, upper1);
  addLanes(sums, 2, upper2);
  addLanes(sums, 3, upper3);
  addLanes(sums, width, lower0);
  addLanes(sums, width + 1, lower1);
  addLanes(sums, width + 2, lower2);
  addLanes(sums, width + 3, lower3);
}

/**
 * Adds the inner product of each of `height` strips with each of `count` to a table of sums.
 * If they are the same strips, only the lower triangle is sure to be filled.
 */
export function addProducts(sums: usize, down: usize, height: i32, across: usize, count: i32): void {
  const width = widthFor(count);
  const last = stripAt(across, count - 1);
  for (let row = 0; row < height; row += 2) {
    const lower = stripAt(down, min(row + 1, height - 1));
    const end = down === across ? min(count, row + 2) : count;
    for (let column = 0; column < end; column += TILE)
      addTile(stripAt(down, row), lower, stripAt(across, column), last, rowOf(sums, row, width) + 8 * column, width);
  }
}

/** On sixteen rows. */
function subtractTerms(target: usize, terms: usize, count: i32, slopes: usize): void {
  let sum0 = v128.load(target, 0);
  let sum1 = v128.load(target, 16);
  let sum2 = v128.load(target, 32);
  let sum3 = v128.load(target, 48);
  let sum4 = v128.load(target, 64);
  let sum5 = v128.load(target, 80);
  let sum6 = v128.load(target, 96);
  let sum7 = v128.load(target, 112);
  const end = stripAt(terms, count);
  for (let term = terms, at = slopes; term < end; term += STRIP, at += 8) {
    const slope = f64x2.neg(v128.load64_splat(at));
    sum0 = plusProduct(sum0, slope, v128.load(term, 0));
    sum1 = plusProduct(sum1, slope, v128.load(term, 16));
    sum2 = plusProduct(sum2, slope, v128.load(term, 32));
    sum3 = plusProduct(sum3, slope, v128.load(term, 48));
    sum4 = plusProduct(sum4, slope, v128.load(term, 64));
    sum5 = plusProduct(sum5, slope, v128.load(term, 80));
    sum6 = plusProduct(sum6, slope, v128.load(term, 96));
    sum7 = plusProduct(sum7, slope, v128.load(term, 112));
  }
  v128.store(target, sum0, 0);
  v128.store(target, sum1, 16);
  v128.store(target, sum2, 32);
  v128.store(target, sum3, 48);
  v128.store(target, sum4, 64);
  v128.store(target, sum5, 80);
  v128.store(target, sum6, 96);
  v128.store(target, sum7, 112);
}

/** Takes from each of `height` strips its fit on `count` terms. `slopes` is laid out as a table of sums. */
export function subtractFits(targets: usize, height: i32, terms: usize, count: i32, slopes: usize): void {
  for (let at: usize = 0; at < STRIP; at += 128) {
    for (let row = 0; row < height; row++)
      subtractTerms(stripAt(targets, row) + at, terms + at, count, rowOf(slopes, row, widthFor(count)));
  }
}
