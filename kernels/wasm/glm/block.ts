// Products with the design matrix X, for one block of points at a time. A "column" has a number for each point of the block.
import { intAt, realAt, rowOf } from '../memory';
import { areCollapsed, BLOCK, cellCount, cellEnds, frequencies, pointCount, termsOf, valuesOfTrend } from './points';
import { takeReals } from './scratch';
import { factorCount, firstTrendTerm, trendCount } from './terms';
import { addMultiple, addTo, dot, fill, logProduct, multiply, total } from './vectors';

const WORK_COLUMNS = 10;

export let firstPoint = 0;
export let blockBytes: usize = 0;
export let firstCell = 0;
export let endCell = 0;
let work: usize = 0;
let weighted: usize = 0;

export function layOutBlock(): void {
  work = takeReals(WORK_COLUMNS * BLOCK);
  weighted = takeReals(BLOCK);
}

export function workColumn(index: i32): usize {
  return rowOf(work, index, BLOCK);
}

export function rewind(): void {
  firstPoint = -BLOCK;
  endCell = 0;
}

/** Says whether there was one. */
export function nextBlock(): bool {
  firstPoint += BLOCK;
  blockBytes = 8 * min(BLOCK, pointCount - firstPoint);
  firstCell = endCell;
  while (endCell < cellCount && intAt(cellEnds, endCell) <= firstPoint + BLOCK) endCell++;
  return endCell > firstCell;
}

/** The block's part of an array over all points. */
export function inBlock(array: usize): usize {
  return array + ((firstPoint as usize) << 3);
}

/** In bytes from the start of a column. */
function endOf(cell: i32): usize {
  return ((intAt(cellEnds, cell) - firstPoint) as usize) << 3;
}

/** Where an entry lies in a lower triangle that is packed row by row. */
export function packed(row: i32, column: i32): i32 {
  return ((row * (row + 1)) >> 1) + column;
}

/** Sets a column to Xβ. The coefficients lie `stride` apart. */
export function predict(column: usize, coefficients: usize, stride: i32): void {
  let start: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    const terms = termsOf(cell);
    const end = endOf(cell);
    let sum = 0.0;
    for (let factor = 0; factor < factorCount; factor++) sum += realAt(coefficients, intAt(terms, factor) * stride);
    inline.always(fill(column + start, sum, end - start));
    start = end;
  }
  for (let trend = 0; trend < trendCount; trend++) {
    const slope = realAt(coefficients, (firstTrendTerm + trend) * stride);
    if (slope !== 0) addMultiple(column, inBlock(valuesOfTrend(trend)), slope, blockBytes);
  }
}

/** Adds Xᵀ times a column to `sums`, whose entries lie `stride` apart. */
export function addSums(sums: usize, stride: i32, column: usize): void {
  let start: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    const terms = termsOf(cell);
    const end = endOf(cell);
    const sum = inline.always(total(column + start, end - start));
    for (let factor = 0; factor < factorCount; factor++) addTo(sums, intAt(terms, factor) * stride, sum);
    start = end;
  }
  for (let trend = 0; trend < trendCount; trend++)
    addTo(sums, (firstTrendTerm + trend) * stride, dot(column, inBlock(valuesOfTrend(trend)), blockBytes));
}

function addFactorProducts(triangle: usize, weights: usize): void {
  let start: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    const terms = termsOf(cell);
    const end = endOf(cell);
    const sum = inline.always(total(weights + start, end - start));
    for (let factor = 0; factor < factorCount; factor++) {
      const row = packed(intAt(terms, factor), 0);
      for (let other = 0; other <= factor; other++) addTo(triangle, row + intAt(terms, other), sum);
    }
    start = end;
  }
}

function addTrendProducts(triangle: usize, weights: usize, trend: i32): void {
  const own = firstTrendTerm + trend;
  multiply(weighted, weights, inBlock(valuesOfTrend(trend)), blockBytes);
  for (let other = 0; other <= trend; other++)
    addTo(triangle, packed(own, firstTrendTerm + other), dot(weighted, inBlock(valuesOfTrend(other)), blockBytes));
  let start: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    const terms = termsOf(cell);
    const end = endOf(cell);
    const sum = inline.always(total(weighted + start, end - start));
    for (let factor = 0; factor < factorCount; factor++) {
      const term = intAt(terms, factor);
      addTo(triangle, packed(max(own, term), min(own, term)), sum);
    }
    start = end;
  }
}

/** Adds XᵀWX to a packed triangle, where W has a column of weights on its diagonal. */
export function addProducts(triangle: usize, weights: usize): void {
  addFactorProducts(triangle, weights);
  for (let trend = 0; trend < trendCount; trend++) addTrendProducts(triangle, weights, trend);
}

/** For a column with the chance of each point's own outcome. */
export function logLikelihood(chances: usize): f64 {
  const counts = inBlock(frequencies);
  if (!areCollapsed) return logProduct(chances, counts, blockBytes);
  let sum = 0.0;
  for (let point = 0; point < ((blockBytes >> 3) as i32); point++)
    if (realAt(counts, point) > 0) sum += realAt(counts, point) * Math.log(max(realAt(chances, point), 1e-300));
  return sum;
}
