// Products of a block's columns with the design matrix X.
// The first three trends share one loop, which is compiled for each number of them. Later ones take a loop each.
import { intAt, realAt } from '../memory';
import { blockBytes, endCell, endOf, firstCell, inBlock, packed, workColumn } from './block';
import { termsOf, valuesOfTrend } from './points';
import { factorCount, firstTrendTerm, trendCount } from './terms';
import { addMultiple, addTo, dot, multiply } from './vectors';

const FUSED = 3;
/** Work columns that the models leave alone. */
const WEIGHTS = 10;
const WEIGHTED = 11;

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function trendColumn(trend: i32): usize {
  return inBlock(valuesOfTrend(trend));
}

function slopeOf(coefficients: usize, stride: i32, trend: i32): f64 {
  return trend < trendCount ? realAt(coefficients, (firstTrendTerm + trend) * stride) : 0;
}

function predictWith(fused: i32, column: usize, coefficients: usize, stride: i32): void {
  const first = trendColumn(0);
  const second = trendColumn(1);
  const third = trendColumn(2);
  const firstSlope = f64x2.splat(slopeOf(coefficients, stride, 0));
  const secondSlope = f64x2.splat(slopeOf(coefficients, stride, 1));
  const thirdSlope = f64x2.splat(slopeOf(coefficients, stride, 2));
  const factors = factorCount;
  let at: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    const terms = termsOf(cell);
    let ofFactors = 0.0;
    for (let factor = 0; factor < factors; factor++) ofFactors += realAt(coefficients, intAt(terms, factor) * stride);
    const offset = f64x2.splat(ofFactors);
    for (const end = endOf(cell); at < end; at += 16) {
      let sum = offset;
      if (fused > 0) sum = f64x2.add(sum, f64x2.mul(firstSlope, v128.load(first + at)));
      if (fused > 1) sum = f64x2.add(sum, f64x2.mul(secondSlope, v128.load(second + at)));
      if (fused > 2) sum = f64x2.add(sum, f64x2.mul(thirdSlope, v128.load(third + at)));
      v128.store(column + at, sum);
    }
  }
}

/** Sets a column to Xβ. The coefficients lie `stride` apart. */
export function predict(column: usize, coefficients: usize, stride: i32): void {
  if (trendCount === 0) inline.always(predictWith(0, column, coefficients, stride));
  else if (trendCount === 1) inline.always(predictWith(1, column, coefficients, stride));
  else if (trendCount === 2) inline.always(predictWith(2, column, coefficients, stride));
  else inline.always(predictWith(FUSED, column, coefficients, stride));
  for (let trend = FUSED; trend < trendCount; trend++)
    addMultiple(column, trendColumn(trend), slopeOf(coefficients, stride, trend), blockBytes);
}

function addSumsWith(fused: i32, sums: usize, stride: i32, column: usize): void {
  const first = trendColumn(0);
  const second = trendColumn(1);
  const third = trendColumn(2);
  const factors = factorCount;
  const zero = f64x2.splat(0);
  let byFirst = zero;
  let bySecond = zero;
  let byThird = zero;
  let at: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    let plain = zero;
    for (const end = endOf(cell); at < end; at += 16) {
      const value = v128.load(column + at);
      plain = f64x2.add(plain, value);
      if (fused > 0) byFirst = f64x2.add(byFirst, f64x2.mul(value, v128.load(first + at)));
      if (fused > 1) bySecond = f64x2.add(bySecond, f64x2.mul(value, v128.load(second + at)));
      if (fused > 2) byThird = f64x2.add(byThird, f64x2.mul(value, v128.load(third + at)));
    }
    const terms = termsOf(cell);
    const sum = bothLanes(plain);
    for (let factor = 0; factor < factors; factor++) addTo(sums, intAt(terms, factor) * stride, sum);
  }
  if (fused > 0) addTo(sums, firstTrendTerm * stride, bothLanes(byFirst));
  if (fused > 1) addTo(sums, (firstTrendTerm + 1) * stride, bothLanes(bySecond));
  if (fused > 2) addTo(sums, (firstTrendTerm + 2) * stride, bothLanes(byThird));
}

/** Adds Xᵀ times a column to `sums`, whose entries lie `stride` apart. */
export function addSums(sums: usize, stride: i32, column: usize): void {
  if (trendCount === 0) inline.always(addSumsWith(0, sums, stride, column));
  else if (trendCount === 1) inline.always(addSumsWith(1, sums, stride, column));
  else if (trendCount === 2) inline.always(addSumsWith(2, sums, stride, column));
  else inline.always(addSumsWith(FUSED, sums, stride, column));
  for (let trend = FUSED; trend < trendCount; trend++)
    addTo(sums, (firstTrendTerm + trend) * stride, dot(column, trendColumn(trend), blockBytes));
}

function addToFactors(triangle: usize, terms: usize, factors: i32, sum: f64): void {
  for (let factor = 0; factor < factors; factor++) {
    const row = packed(intAt(terms, factor), 0);
    for (let other = 0; other <= factor; other++) addTo(triangle, row + intAt(terms, other), sum);
  }
}

function addToTrend(triangle: usize, terms: usize, factors: i32, own: i32, sum: f64): void {
  for (let factor = 0; factor < factors; factor++) {
    const term = intAt(terms, factor);
    addTo(triangle, term < own ? packed(own, term) : packed(term, own), sum);
  }
}

function addProductsWith(fused: i32, triangle: usize, left: usize, right: usize): void {
  const first = trendColumn(0);
  const second = trendColumn(1);
  const third = trendColumn(2);
  const factors = factorCount;
  const term = firstTrendTerm;
  const zero = f64x2.splat(0);
  // The digits name the trends by which the weights are multiplied.
  let by11 = zero;
  let by21 = zero;
  let by22 = zero;
  let by31 = zero;
  let by32 = zero;
  let by33 = zero;
  let at: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    let plain = zero;
    let by1 = zero;
    let by2 = zero;
    let by3 = zero;
    for (const end = endOf(cell); at < end; at += 16) {
      const weight = f64x2.mul(v128.load(left + at), v128.load(right + at));
      plain = f64x2.add(plain, weight);
      if (fused < 1) continue;
      const one = v128.load(first + at);
      let weighted = f64x2.mul(weight, one);
      by1 = f64x2.add(by1, weighted);
      by11 = f64x2.add(by11, f64x2.mul(weighted, one));
      if (fused < 2) continue;
      const two = v128.load(second + at);
      weighted = f64x2.mul(weight, two);
      by2 = f64x2.add(by2, weighted);
      by21 = f64x2.add(by21, f64x2.mul(weighted, one));
      by22 = f64x2.add(by22, f64x2.mul(weighted, two));
      if (fused < 3) continue;
      const three = v128.load(third + at);
      weighted = f64x2.mul(weight, three);
      by3 = f64x2.add(by3, weighted);
      by31 = f64x2.add(by31, f64x2.mul(weighted, one));
      by32 = f64x2.add(by32, f64x2.mul(weighted, two));
      by33 = f64x2.add(by33, f64x2.mul(weighted, three));
    }
    const terms = termsOf(cell);
    inline.always(addToFactors(triangle, terms, factors, bothLanes(plain)));
    if (fused > 0) inline.always(addToTrend(triangle, terms, factors, term, bothLanes(by1)));
    if (fused > 1) inline.always(addToTrend(triangle, terms, factors, term + 1, bothLanes(by2)));
    if (fused > 2) inline.always(addToTrend(triangle, terms, factors, term + 2, bothLanes(by3)));
  }
  if (fused < 1) return;
  addTo(triangle, packed(term, term), bothLanes(by11));
  if (fused < 2) return;
  addTo(triangle, packed(term + 1, term), bothLanes(by21));
  addTo(triangle, packed(term + 1, term + 1), bothLanes(by22));
  if (fused < 3) return;
  addTo(triangle, packed(term + 2, term), bothLanes(by31));
  addTo(triangle, packed(term + 2, term + 1), bothLanes(by32));
  addTo(triangle, packed(term + 2, term + 2), bothLanes(by33));
}

function addLaterProducts(triangle: usize, weights: usize, trend: i32): void {
  const own = firstTrendTerm + trend;
  const values = trendColumn(trend);
  const weighted = workColumn(WEIGHTED);
  const first = trendColumn(0);
  const second = trendColumn(1);
  const third = trendColumn(2);
  const factors = factorCount;
  const zero = f64x2.splat(0);
  let byFirst = zero;
  let bySecond = zero;
  let byThird = zero;
  let byOwn = zero;
  let at: usize = 0;
  for (let cell = firstCell; cell < endCell; cell++) {
    let plain = zero;
    for (const end = endOf(cell); at < end; at += 16) {
      const value = v128.load(values + at);
      const product = f64x2.mul(v128.load(weights + at), value);
      v128.store(weighted + at, product);
      plain = f64x2.add(plain, product);
      byFirst = f64x2.add(byFirst, f64x2.mul(product, v128.load(first + at)));
      bySecond = f64x2.add(bySecond, f64x2.mul(product, v128.load(second + at)));
      byThird = f64x2.add(byThird, f64x2.mul(product, v128.load(third + at)));
      byOwn = f64x2.add(byOwn, f64x2.mul(product, value));
    }
    inline.always(addToTrend(triangle, termsOf(cell), factors, own, bothLanes(plain)));
  }
  addTo(triangle, packed(own, firstTrendTerm), bothLanes(byFirst));
  addTo(triangle, packed(own, firstTrendTerm + 1), bothLanes(bySecond));
  addTo(triangle, packed(own, firstTrendTerm + 2), bothLanes(byThird));
  addTo(triangle, packed(own, own), bothLanes(byOwn));
  for (let other = FUSED; other < trend; other++)
    addTo(triangle, packed(own, firstTrendTerm + other), dot(weighted, trendColumn(other), blockBytes));
}

/** Adds XᵀWX to a packed triangle. The weights on W's diagonal are the products of two columns. */
export function addProducts(triangle: usize, left: usize, right: usize): void {
  if (trendCount === 0) inline.always(addProductsWith(0, triangle, left, right));
  else if (trendCount === 1) inline.always(addProductsWith(1, triangle, left, right));
  else if (trendCount === 2) inline.always(addProductsWith(2, triangle, left, right));
  else inline.always(addProductsWith(FUSED, triangle, left, right));
  if (trendCount > FUSED) multiply(workColumn(WEIGHTS), left, right, blockBytes);
  for (let trend = FUSED; trend < trendCount; trend++) addLaterProducts(triangle, workColumn(WEIGHTS), trend);
}
