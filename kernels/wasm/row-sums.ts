// Sums and cross-products of a few columns over a list of rows. Each is added up in the same order whatever the
// other columns are, so a remembered one has the bits of a fresh one.
import { intAt, realAt, rowOf, setReal } from './memory';

/** As in src/compute/cpu/testwise.ts. So many rows of each column are gathered at a time, to stay in the nearest cache. */
export const ROWS_PER_PASS = 256;

/**
 * The layout of moments for `count` columns: a lower triangle of products, and below it a row of sums.
 * Rows are padded to an even length, and an odd column is paired with a copy of itself.
 */
export function evenWidth(count: i32): i32 {
  return (count + 1) & ~1;
}

function addLanes(moments: usize, index: i32, lanes: v128): void {
  setReal(moments, index, realAt(moments, index) + (f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)));
}

function twoRows(column: usize, first: usize, second: usize, origin: v128): v128 {
  return f64x2.sub(v128.load64_lane(column + second, v128.load64_zero(column + first), 1), origin);
}

/** Copies an even number of rows of columns a and a + 1 to `gathered`, and adds up what needs no other column. */
function gatherPair(
  sources: usize,
  origins: usize,
  a: i32,
  width: i32,
  list: usize,
  length: i32,
  gathered: usize,
  moments: usize,
): void {
  const left = intAt(sources, a) as usize;
  const right = intAt(sources, a + 1) as usize;
  const leftOrigin = f64x2.splat(realAt(origins, a));
  const rightOrigin = f64x2.splat(realAt(origins, a + 1));
  let leftSum = f64x2.splat(0);
  let rightSum = leftSum;
  let leftSquares = leftSum;
  let rightSquares = leftSum;
  let products = leftSum;
  let target = rowOf(gathered, a, ROWS_PER_PASS);
  const end = list + ((length as usize) << 2);
  for (let at = list; at < end; at += 8) {
    const first = load<usize>(at) << 3;
    const second = load<usize>(at, 4) << 3;
    const u = inline.always(twoRows(left, first, second, leftOrigin));
    const v = inline.always(twoRows(right, first, second, rightOrigin));
    v128.store(target, u);
    v128.store(target, v, 16);
    target += 32;
    leftSum = f64x2.add(leftSum, u);
    rightSum = f64x2.add(rightSum, v);
    leftSquares = f64x2.add(leftSquares, f64x2.mul(u, u));
    rightSquares = f64x2.add(rightSquares, f64x2.mul(v, v));
    products = f64x2.add(products, f64x2.mul(u, v));
  }
  addLanes(moments, a * width + a, leftSquares);
  addLanes(moments, (a + 1) * width + a, products);
  addLanes(moments, (a + 1) * width + a + 1, rightSquares);
  addLanes(moments, width * width + a, leftSum);
  addLanes(moments, width * width + a + 1, rightSum);
}

/** Adds the four products of the gathered pairs that start at columns a and b. */
function multiplyPairs(gathered: usize, a: i32, b: i32, width: i32, length: i32, moments: usize): void {
  let upperLeft = f64x2.splat(0);
  let upperRight = upperLeft;
  let lowerLeft = upperLeft;
  let lowerRight = upperLeft;
  let other = rowOf(gathered, b, ROWS_PER_PASS);
  const start = rowOf(gathered, a, ROWS_PER_PASS);
  const end = rowOf(start, 2, length);
  for (let at = start; at < end; at += 32) {
    const upper = v128.load(at);
    const lower = v128.load(at, 16);
    const left = v128.load(other);
    const right = v128.load(other, 16);
    other += 32;
    upperLeft = f64x2.add(upperLeft, f64x2.mul(upper, left));
    upperRight = f64x2.add(upperRight, f64x2.mul(upper, right));
    lowerLeft = f64x2.add(lowerLeft, f64x2.mul(lower, left));
    lowerRight = f64x2.add(lowerRight, f64x2.mul(lower, right));
  }
  addLanes(moments, a * width + b, upperLeft);
  addLanes(moments, a * width + b + 1, upperRight);
  addLanes(moments, (a + 1) * width + b, lowerLeft);
  addLanes(moments, (a + 1) * width + b + 1, lowerRight);
}

/** The vectors take rows in twos, so the moments start from the odd row out, or else from 0. */
function startMoments(sources: usize, origins: usize, width: i32, list: usize, length: i32, moments: usize): void {
  const sums = rowOf(moments, width, width);
  for (let a = 0; a < width; a++) {
    const value = length & 1 ? realAt(intAt(sources, a) as usize, intAt(list, length - 1)) - realAt(origins, a) : 0;
    setReal(sums, a, value);
    for (let b = 0; b <= a; b++) setReal(moments, a * width + b, value * realAt(sums, b));
  }
}

/** The moments of the columns at the addresses in `sources`, each measured from its origin. `width` is even. */
export function sumRows(
  sources: usize,
  origins: usize,
  width: i32,
  list: usize,
  length: i32,
  gathered: usize,
  moments: usize,
): void {
  startMoments(sources, origins, width, list, length, moments);
  for (let done = 0; done < (length & ~1); done += ROWS_PER_PASS) {
    const passLength = min(ROWS_PER_PASS, (length & ~1) - done);
    for (let a = 0; a < width; a += 2) {
      gatherPair(sources, origins, a, width, list + ((done as usize) << 2), passLength, gathered, moments);
      for (let b = 0; b < a; b += 2) multiplyPairs(gathered, a, b, width, passLength, moments);
    }
  }
}
