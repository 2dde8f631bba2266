// The proportional odds model: McCullagh (1980), "Regression models for ordinal data". The cuts come first among the coefficients.
// With F the logistic function, a level between the cuts a < b has the chance F(η − a) F(b − η) (1 − eᵃ⁻ᵇ).
import { intAt, realAt, rowOf, setReal } from '../memory';
import {
  addProducts,
  addSums,
  blockBytes,
  endCell,
  firstCell,
  firstPoint,
  inBlock,
  logLikelihood,
  nextBlock,
  packed,
  predict,
  rewind,
  workColumn,
} from './block';
import { clearEquations, coefficients, gradient, information, spareTriangle } from './equations';
import { cellEnds, frequencies, levelAt, outcomeLevels, pointCount, termsOf, valuesOfTrend } from './points';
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
/** Smaller odds would leave numbers so tiny that arithmetic on them is slow. */
const LEAST_LOG_ODDS = -100.0;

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
  predict(upper, coefficients + 8 * (outcomeLevels - 1), 1);
  for (let point = 0, count = (blockBytes >> 3) as i32; point < count; point++) {
    const level = levelAt(firstPoint + point);
    const predicted = realAt(upper, point);
    setReal(lower, point, max(LEAST_LOG_ODDS, realAt(bounds, level) - predicted));
    setReal(upper, point, max(LEAST_LOG_ODDS, predicted - realAt(bounds, level + 1)));
  }
  exponentiate(lower, blockBytes);
  exponentiate(upper, blockBytes);
}

function findWeights(): void {
  const one = f64x2.splat(1);
  const counts = inBlock(frequencies);
  for (let at: usize = 0; at < blockBytes; at += 16) {
    const lowerOdds = v128.load(workColumn(LOWER) + at);
    const upperOdds = v128.load(workColumn(UPPER) + at);
    const aboveLower = f64x2.div(one, f64x2.add(one, lowerOdds));
    const belowUpper = f64x2.div(one, f64x2.add(one, upperOdds));
    const lowerPull = f64x2.mul(v128.load(counts + at), f64x2.mul(lowerOdds, aboveLower));
    const upperPull = f64x2.mul(v128.load(counts + at), f64x2.mul(upperOdds, belowUpper));
    const lowerWeight = f64x2.mul(lowerPull, aboveLower);
    const upperWeight = f64x2.mul(upperPull, belowUpper);
    v128.store(workColumn(CHANCES) + at, f64x2.mul(aboveLower, belowUpper));
    v128.store(workColumn(LOWER_PULLS) + at, lowerPull);
    v128.store(workColumn(UPPER_PULLS) + at, upperPull);
    v128.store(workColumn(RESIDUALS) + at, f64x2.sub(lowerPull, upperPull));
    v128.store(workColumn(LOWER) + at, lowerWeight);
    v128.store(workColumn(UPPER) + at, upperWeight);
    v128.store(workColumn(WEIGHTS) + at, f64x2.add(lowerWeight, upperWeight));
  }
}

/** For a cut, counted with the infinite one below: its weight with each term, then its own weight, then its gradient. */
function sumsOfBound(bound: i32): usize {
  return rowOf(spareTriangle + 8 * packed(termCount, 0), bound, termCount + 2);
}

function addCutSums(): void {
  const width = termCount;
  for (let cell = firstCell, point = firstPoint; cell < endCell; cell++) {
    const terms = termsOf(cell);
    for (const end = intAt(cellEnds, cell); point < end; point++) {
      const level = levelAt(point);
      const lower = sumsOfBound(level);
      const upper = lower + 8 * (width + 2);
      const lowerWeight = realAt(workColumn(LOWER), point - firstPoint);
      const upperWeight = realAt(workColumn(UPPER), point - firstPoint);
      for (let factor = 0; factor < factorCount; factor++) {
        addTo(lower, intAt(terms, factor), lowerWeight);
        addTo(upper, intAt(terms, factor), upperWeight);
      }
      for (let trend = 0; trend < trendCount; trend++) {
        const value = realAt(valuesOfTrend(trend), point);
        addTo(lower, firstTrendTerm + trend, lowerWeight * value);
        addTo(upper, firstTrendTerm + trend, upperWeight * value);
      }
      addTo(lower, width, lowerWeight);
      addTo(upper, width, upperWeight);
      addTo(lower, width + 1, -realAt(workColumn(LOWER_PULLS), point - firstPoint));
      addTo(upper, width + 1, realAt(workColumn(UPPER_PULLS), point - firstPoint));
      addTo(workColumn(LEVEL_COUNTS), level, realAt(frequencies, point));
    }
  }
}

function spreadSums(): void {
  const cuts = outcomeLevels - 1;
  for (let term = 0; term < termCount; term++)
    memory.copy(information + 8 * packed(cuts + term, cuts), spareTriangle + 8 * packed(term, 0), 8 * (term + 1));
  for (let cut = 0; cut < cuts; cut++) {
    const sums = sumsOfBound(cut + 1);
    for (let term = 0; term < termCount; term++) setReal(information, packed(cuts + term, cut), -realAt(sums, term));
    setReal(information, packed(cut, cut), realAt(sums, termCount));
    setReal(gradient, cut, realAt(sums, termCount + 1));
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

/** Sets the gradient and the information, and gives the log-likelihood. */
export function evaluateOrdinal(): f64 {
  const cuts = outcomeLevels - 1;
  clearEquations(ordinalSize(termCount));
  clear(spareTriangle, packed(termCount, 0) + (cuts + 2) * (termCount + 2));
  clear(workColumn(LEVEL_COUNTS), outcomeLevels);
  setReal(workColumn(BOUNDS), 0, -FAR);
  memory.copy(workColumn(BOUNDS) + 8, coefficients, 8 * cuts);
  setReal(workColumn(BOUNDS), cuts + 1, FAR);
  let value = 0.0;
  for (rewind(); nextBlock(); ) {
    findOdds();
    findWeights();
    addSums(gradient + 8 * cuts, 1, workColumn(RESIDUALS));
    addProducts(spareTriangle, workColumn(WEIGHTS));
    addCutSums();
    value += logLikelihood(workColumn(CHANCES));
  }
  spreadSums();
  return value + addWidths();
}
