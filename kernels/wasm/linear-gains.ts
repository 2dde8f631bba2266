// What each further parent adds to the score of a linear regression. One Cholesky factor of the parents serves all
// candidates: their columns are put into its coordinates eight at a time, and each then needs only the small matrix of
// what the parents leave of its own columns and the node's. The header is laid out in src/compute/cpu/linear-gains.ts.
import { matrix, useCorrelations, variables } from './correlation';
import { intAt, realAt, rowOf, setInt, setReal } from './memory';

/** As in src/numeric/matrix.ts. */
const SINGULAR = 1e-10;
/** So many columns are worked on together, which is more than any variable has. */
const WINDOW = 256;
/** No power of two, or the window's rows would push each other out of the cache. */
const WINDOW_STRIDE = WINDOW + 8;
const NEAR_UNDERFLOW = 1e-200;

let rows = 0;
let candidates = 0;
let firstColumns: usize = 0;
let gains: usize = 0;
/** The parents' columns, less those that earlier ones determine, and then the node's. */
let members: usize = 0;
/** A row for each member: its coordinates, and then its pivot, or for the node's columns what is left of their covariances. */
let factor: usize = 0;
let stride = 0;
let givenCount = 0;
let ownCount = 0;
/** The number of the parents' columns that are members. */
let rank = 0;
let price = 0.0;

function useGains(header: usize): void {
  useCorrelations(intAt(header, 0) as usize);
  rows = intAt(header, 1);
  candidates = intAt(header, 2);
  firstColumns = intAt(header, 3) as usize;
  gains = intAt(header, 4) as usize;
  members = intAt(header, 5) as usize;
  factor = intAt(header, 6) as usize;
  stride = intAt(header, 7);
  givenCount = intAt(header, 10);
  ownCount = intAt(header, 11);
  rank = intAt(header, 12);
  price = realAt(header, 7);
}

function correlationsOf(member: i32): usize {
  return rowOf(matrix, intAt(members, member), variables);
}

/** Writes a column's coordinates, `step` numbers apart. Gives the share of its variance that the parents leave. */
function project(column: i32, coordinates: usize, step: i32): f64 {
  let left = 1.0;
  for (let index = 0; index < rank; index++) {
    const row = rowOf(factor, index, stride);
    const value =
      leftOver(realAt(correlationsOf(index), column), row, 1, coordinates, step, index) / realAt(row, index);
    setReal(coordinates, index * step, value);
    left -= value * value;
  }
  return left;
}

/** What is left of a covariance without the part that `count` coordinates explain. */
function leftOver(covariance: f64, a: usize, stepOfA: i32, b: usize, stepOfB: i32, count: i32): f64 {
  let left = covariance;
  for (let index = 0; index < count; index++) left -= realAt(a, index * stepOfA) * realAt(b, index * stepOfB);
  return left;
}

/** Gives the rank. */
export function factorFamily(header: usize): i32 {
  useGains(header);
  rank = 0;
  for (let index = 0; index < givenCount; index++) {
    const row = rowOf(factor, rank, stride);
    const left = project(intAt(members, index), row, 1);
    if (!(left > SINGULAR)) continue;
    setReal(row, rank, Math.sqrt(left));
    setInt(members, rank++, intAt(members, index));
  }
  for (let own = rank; own < rank + ownCount; own++) {
    const column = intAt(members, givenCount + own - rank);
    const row = rowOf(factor, own, stride);
    setInt(members, own, column);
    setReal(row, own, project(column, row, 1));
    for (let other = rank; other < own; other++)
      setReal(
        row,
        other,
        leftOver(realAt(correlationsOf(other), column), row, 1, rowOf(factor, other, stride), 1, rank),
      );
  }
  setInt(header, 12, rank);
  return rank;
}

/**
 * Fills a column of the window: its coordinates, what is left of its covariance with each of the node's columns, and
 * what is left of its variance.
 */
function projectOne(column: i32, target: usize): void {
  setReal(target, (rank + ownCount) * WINDOW_STRIDE, project(column, target, WINDOW_STRIDE));
  for (let own = rank; own < rank + ownCount; own++) {
    const covariance = realAt(correlationsOf(own), column);
    setReal(
      target,
      own * WINDOW_STRIDE,
      leftOver(covariance, rowOf(factor, own, stride), 1, target, WINDOW_STRIDE, rank),
    );
  }
}

/** The same for eight columns, and to the same bits. */
function projectEight(column: i32, target: usize): void {
  const parents = rank;
  const count = parents + ownCount;
  let leftA = f64x2.splat(1);
  let leftB = leftA;
  let leftC = leftA;
  let leftD = leftA;
  for (let index = 0; index < count; index++) {
    const source = inline.always(correlationsOf(index)) + ((column as usize) << 3);
    let a = v128.load(source);
    let b = v128.load(source, 16);
    let c = v128.load(source, 32);
    let d = v128.load(source, 48);
    let weights = rowOf(factor, index, stride);
    let earlier = target;
    for (const end = weights + ((min(index, parents) as usize) << 3); weights < end; weights += 8) {
      const weight = v128.load64_splat(weights);
      a = f64x2.sub(a, f64x2.mul(weight, v128.load(earlier)));
      b = f64x2.sub(b, f64x2.mul(weight, v128.load(earlier, 16)));
      c = f64x2.sub(c, f64x2.mul(weight, v128.load(earlier, 32)));
      d = f64x2.sub(d, f64x2.mul(weight, v128.load(earlier, 48)));
      earlier += 8 * WINDOW_STRIDE;
    }
    if (index < parents) {
      const pivot = v128.load64_splat(weights);
      a = f64x2.div(a, pivot);
      b = f64x2.div(b, pivot);
      c = f64x2.div(c, pivot);
      d = f64x2.div(d, pivot);
      leftA = f64x2.sub(leftA, f64x2.mul(a, a));
      leftB = f64x2.sub(leftB, f64x2.mul(b, b));
      leftC = f64x2.sub(leftC, f64x2.mul(c, c));
      leftD = f64x2.sub(leftD, f64x2.mul(d, d));
    }
    inline.always(storeEight(rowOf(target, index, WINDOW_STRIDE), a, b, c, d));
  }
  inline.always(storeEight(rowOf(target, count, WINDOW_STRIDE), leftA, leftB, leftC, leftD));
}

function storeEight(target: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(target, a);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}

/** Lays out, as a lower triangle, what the parents leave of `width` columns in the window and then of the node's. */
function layOutLeft(column: i32, width: i32, projected: usize, small: usize): void {
  const size = width + ownCount;
  for (let index = 0; index < width; index++) {
    const row = rowOf(small, index, size);
    const own = rowOf(projected, index, 1);
    const correlations = rowOf(matrix, column + index, variables);
    for (let other = 0; other < index; other++) {
      const covariance = realAt(correlations, column + other);
      setReal(row, other, leftOver(covariance, own, WINDOW_STRIDE, rowOf(projected, other, 1), WINDOW_STRIDE, rank));
    }
    setReal(row, index, realAt(own, (rank + ownCount) * WINDOW_STRIDE));
  }
  for (let index = 0; index < ownCount; index++) {
    const row = rowOf(small, width + index, size);
    for (let other = 0; other < width; other++)
      setReal(row, other, realAt(rowOf(projected, rank + index, WINDOW_STRIDE), other));
    for (let other = 0; other <= index; other++)
      setReal(row, width + other, realAt(rowOf(factor, rank + index, stride), rank + other));
  }
}

/** The logarithm of the determinant of what the parents and `width` columns in the window leave of the node's columns. */
function logLeftBy(column: i32, width: i32, projected: usize, small: usize): f64 {
  const size = width + ownCount;
  layOutLeft(column, width, projected, small);
  let logarithm = 0.0;
  let product = 1.0;
  for (let index = 0; index < size; index++) {
    const row = rowOf(small, index, size);
    let left = realAt(row, index);
    for (let other = 0; other < index; other++) {
      const above = rowOf(small, other, size);
      const value = inline.always(leftOver(realAt(row, other), above, 1, row, 1, other)) / realAt(above, other);
      setReal(row, other, value);
      left -= value * value;
    }
    // An infinite pivot leaves out a column that the earlier ones determine.
    setReal(row, index, left > SINGULAR ? Math.sqrt(left) : Infinity);
    if (index >= width) product *= max(left, SINGULAR);
    if (product > NEAR_UNDERFLOW) continue;
    logarithm += Math.log(product);
    product = 1;
  }
  return logarithm + Math.log(product);
}

/** For the candidates of a window, which begins with the first one's columns. `before` is `logLeftBy` no column. */
function valueWindow(first: i32, end: i32, window: usize, small: usize, before: f64): void {
  const starts = firstColumns;
  const results = gains;
  const firstColumn = intAt(starts, first);
  const halfRows = (rows as f64) / 2;
  // Each coefficient, the intercept and the variance need a row.
  const mostColumns = rows - givenCount - ownCount - 1;
  const simpleWidth = ownCount === 1 ? 1 : -1;
  const ownLeft = realAt(rowOf(factor, rank, stride), rank);
  const covariances = rowOf(window, rank, WINDOW_STRIDE);
  const variances = rowOf(window, rank + ownCount, WINDOW_STRIDE);
  // A single column that explains less than this cannot pay its price, and so needs no logarithm.
  const leastExplained = ownLeft * (-Math.expm1(-price / halfRows) - 1e-12);
  for (let candidate = first; candidate < end; candidate++) {
    const column = intAt(starts, candidate);
    const width = intAt(starts, candidate + 1) - column;
    const place = column - firstColumn;
    let gain = 0.0;
    if (width === simpleWidth) {
      const shared = realAt(covariances, place);
      const left = realAt(variances, place);
      if (shared * shared > leastExplained * left && left > SINGULAR && ownLeft > SINGULAR && width <= mostColumns)
        gain = -halfRows * Math.log(max(SINGULAR, ownLeft - (shared * shared) / left) / ownLeft) - price;
    } else if (width <= mostColumns) {
      const after = logLeftBy(column, width, rowOf(window, place, 1), small);
      gain = halfRows * (before - after) - price * (width as f64) * (ownCount as f64);
    }
    setReal(results, candidate, gain);
  }
}

/** Fills a share of `gains`, for the family that `factorFamily` has had. */
export function gainSlice(header: usize, slice: i32, slices: i32): void {
  useGains(header);
  const starts = firstColumns;
  const window = (intAt(header, 8) + slice * intAt(header, 9)) as usize;
  const small = rowOf(window, stride + 1, WINDOW_STRIDE);
  const before = logLeftBy(0, 0, window, small);
  const sliceEnd = (candidates * (slice + 1)) / slices;
  for (let first = (candidates * slice) / slices; first < sliceEnd; ) {
    const firstColumn = intAt(starts, first);
    let end = min(sliceEnd, first + WINDOW);
    while (intAt(starts, end) - firstColumn > WINDOW) end--;
    const width = intAt(starts, end) - firstColumn;
    let place = 0;
    for (; place + 8 <= width; place += 8) projectEight(firstColumn + place, rowOf(window, place, 1));
    for (; place < width; place++) projectOne(firstColumn + place, rowOf(window, place, 1));
    valueWindow(first, end, window, small, before);
    first = end;
  }
}
