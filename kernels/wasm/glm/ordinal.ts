// The proportional odds model: McCullagh (1980), "Regression models for ordinal data". The cuts come first among the coefficients.
// With F the logistic function, a level between the cuts a < b has the chance F(η − a) F(b − η) (1 − eᵃ⁻ᵇ).
import { intAt, realAt, rowOf, setReal } from '../memory';
import {
  blockBytes,
  endCell,
  endOf,
  firstCell,
  inBlock,
  logLikelihood,
  nextBlock,
  ones,
  packed,
  rewind,
  workColumn,
} from './block';
import { clearEquations, coefficients, gradient, information, spareTriangle } from './equations';
import { BLOCK, frequencies, levelAt, outcomeLevels, outcomes, pointCount, termsOf, valuesOfTrend } from './points';
import { addProducts, addSums, predict } from './products';
import { factorCount, firstTrendTerm, termCount, trendCount } from './terms';
import { addTo, clear, exponentiate } from './vectors';

/** The work columns. Those of the two cuts hold, in turn, odds and weights. */
const LOWER = 0;
const UPPER = 1;
const CHANCES = 2;
const RESIDUALS = 3;
const WEIGHTS = 4;
const LOWER_PULLS = 5;
const UPPER_PULLS = 6;
/** These have a number for each level, or for each cut with the two infinite ones. */
const LEVEL_COUNTS = 7;
const BOUNDS = 8;
/** A cut so far out that it bounds nothing. */
const FAR = 1e9;

export function ordinalSize(terms: i32): i32 {
  return outcomeLevels - 1 + terms;
}

/** The cuts start at the observed shares. */
export function startOrdinal(): void {
  const counts = workColumn(LEVEL_COUNTS);
  let all = 0.0;
  clear(counts, outcomeLevels);
  for (let point = 0; point < pointCount; point++) {
    addTo(counts, levelAt(point), realAt(frequencies, point));
    all += realAt(frequencies, point);
  }
  clear(coefficients, ordinalSize(termCount));
  let below = 0.0;
  for (let cut = 0; cut < outcomeLevels - 1; cut++) {
    below += realAt(counts, cut);
    setReal(coefficients, cut, Math.log(below / (all - below)));
  }
}

/** The odds of falling outside each of a point's two cuts. */
function findOdds(): void {
  const lower = workColumn(LOWER);
  const upper = workColumn(UPPER);
  const bounds = workColumn(BOUNDS);
  const levels = inBlock(outcomes);
  predict(upper, coefficients + 8 * (outcomeLevels - 1), 1);
  for (let at: usize = 0, end = blockBytes; at < end; at += 16) {
    const ofFirst = bounds + 8 * (realAt(levels + at, 0) as i32);
    const ofSecond = bounds + 8 * (realAt(levels + at, 1) as i32);
    const predicted = v128.load(upper + at);
    v128.store(lower + at, f64x2.sub(f64x2(realAt(ofFirst, 0), realAt(ofSecond, 0)), predicted));
    v128.store(upper + at, f64x2.sub(predicted, f64x2(realAt(ofFirst, 1), realAt(ofSecond, 1))));
  }
  exponentiate(lower, blockBytes);
  exponentiate(upper, blockBytes);
}

/** Of a point's entry in the first work column, that in another. */
function beside(address: usize, column: i32): usize {
  return address + 8 * BLOCK * column;
}

function findWeights(): void {
  const one = f64x2.splat(1);
  let counts = inBlock(frequencies);
  for (let at = workColumn(0), end = at + blockBytes; at < end; at += 16, counts += 16) {
    const lowerOdds = v128.load(beside(at, LOWER));
    const upperOdds = v128.load(beside(at, UPPER));
    const aboveLower = f64x2.div(one, f64x2.add(one, lowerOdds));
    const belowUpper = f64x2.div(one, f64x2.add(one, upperOdds));
    const lowerPull = f64x2.mul(v128.load(counts), f64x2.mul(lowerOdds, aboveLower));
    const upperPull = f64x2.mul(v128.load(counts), f64x2.mul(upperOdds, belowUpper));
    const lowerWeight = f64x2.mul(lowerPull, aboveLower);
    const upperWeight = f64x2.mul(upperPull, belowUpper);
    v128.store(beside(at, CHANCES), f64x2.mul(aboveLower, belowUpper));
    v128.store(beside(at, LOWER_PULLS), lowerPull);
    v128.store(beside(at, UPPER_PULLS), upperPull);
    v128.store(beside(at, RESIDUALS), f64x2.sub(lowerPull, upperPull));
    v128.store(beside(at, LOWER), lowerWeight);
    v128.store(beside(at, UPPER), upperWeight);
    v128.store(beside(at, WEIGHTS), f64x2.add(lowerWeight, upperWeight));
  }
}

/** For a level, pairs of sums for its lower and its upper cut: the weights with each term, the weights, and the pulls. */
function sumsOfLevel(level: i32): usize {
  return rowOf(spareTriangle + 8 * packed(termCount, 0), level, 2 * (termCount + 2));
}

function addPair(sums: usize, index: i32, pair: v128): void {
  const address = sums + ((index as usize) << 4);
  v128.store(address, f64x2.add(v128.load(address), pair));
}

/** A point's entries in a work column and in the next. */
function pairAt(column: usize, point: i32): v128 {
  return f64x2(realAt(column, point), realAt(column, point + BLOCK));
}

function addCutSums(): void {
  const width = termCount;
  const factors = factorCount;
  const firstSums = sumsOfLevel(0);
  const counts = inBlock(frequencies);
  const levels = inBlock(outcomes);
  const weightColumn = workColumn(LOWER);
  const pullColumn = workColumn(LOWER_PULLS);
  const levelCounts = workColumn(LEVEL_COUNTS);
  for (let cell = firstCell, point = 0; cell < endCell; cell++) {
    const terms = termsOf(cell);
    for (const end = (endOf(cell) >> 3) as i32; point < end && realAt(counts, point) > 0; point++) {
      const level = realAt(levels, point) as i32;
      const sums = rowOf(firstSums, level, 2 * (width + 2));
      const weights = pairAt(weightColumn, point);
      for (let factor = 0; factor < factors; factor++) addPair(sums, intAt(terms, factor), weights);
      for (let trend = 0; trend < trendCount; trend++) {
        const value = f64x2.splat(realAt(inBlock(valuesOfTrend(trend)), point));
        addPair(sums, firstTrendTerm + trend, f64x2.mul(weights, value));
      }
      addPair(sums, width, weights);
      addPair(sums, width + 1, pairAt(pullColumn, point));
      addTo(levelCounts, level, realAt(counts, point));
    }
    point += point & 1;
  }
}

function spreadSums(): void {
  const cuts = outcomeLevels - 1;
  for (let term = 0; term < termCount; term++)
    memory.copy(information + 8 * packed(cuts + term, cuts), spareTriangle + 8 * packed(term, 0), 8 * (term + 1));
  for (let cut = 0; cut < cuts; cut++) {
    const asUpper = sumsOfLevel(cut) + 8;
    const asLower = sumsOfLevel(cut + 1);
    for (let term = 0; term < termCount; term++)
      setReal(information, packed(cuts + term, cut), -realAt(asUpper, 2 * term) - realAt(asLower, 2 * term));
    setReal(information, packed(cut, cut), realAt(asUpper, 2 * termCount) + realAt(asLower, 2 * termCount));
    setReal(gradient, cut, realAt(asUpper, 2 * termCount + 2) - realAt(asLower, 2 * termCount + 2));
  }
}

/** The part of 1 − eᵃ⁻ᵇ, for the levels that lie between two cuts. */
function addWidths(): f64 {
  let value = 0.0;
  for (let level = 1; level < outcomeLevels - 1; level++) {
    const count = realAt(workColumn(LEVEL_COUNTS), level);
    const width = realAt(coefficients, level) - realAt(coefficients, level - 1);
    if (!(width > 0)) return -Infinity;
    const slope = 1 / Math.expm1(width);
    const curvature = count * slope * (1 + slope);
    value -= count * Math.log1p(slope);
    addTo(gradient, level, count * slope);
    addTo(gradient, level - 1, -count * slope);
    addTo(information, packed(level, level), curvature);
    addTo(information, packed(level - 1, level - 1), curvature);
    addTo(information, packed(level, level - 1), -curvature);
  }
  return value;
}

/** Sets the gradient and the information, and gives the log-likelihood if it is wanted. */
export function evaluateOrdinal(wantsValue: bool): f64 {
  const cuts = outcomeLevels - 1;
  clearEquations(ordinalSize(termCount));
  clear(spareTriangle, packed(termCount, 0) + 2 * outcomeLevels * (termCount + 2));
  clear(workColumn(LEVEL_COUNTS), outcomeLevels);
  setReal(workColumn(BOUNDS), 0, -FAR);
  memory.copy(workColumn(BOUNDS) + 8, coefficients, 8 * cuts);
  setReal(workColumn(BOUNDS), cuts + 1, FAR);
  let value = 0.0;
  for (rewind(); nextBlock(); ) {
    findOdds();
    findWeights();
    addSums(gradient + 8 * cuts, 1, workColumn(RESIDUALS));
    addProducts(spareTriangle, workColumn(WEIGHTS), ones);
    addCutSums();
    if (wantsValue) value += logLikelihood(workColumn(CHANCES));
  }
  spreadSums();
  return value + addWidths();
}
