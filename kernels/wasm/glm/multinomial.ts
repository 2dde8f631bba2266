// The multinomial logit model: Agresti (2013), "Categorical Data Analysis", section 8.1. With two levels it is logistic.
// Each term has a coefficient for each level but the first, and they lie term by term.
import { intAt, realAt, rowOf, setReal } from '../memory';
import {
  addProducts,
  addSums,
  blockBytes,
  inBlock,
  logLikelihood,
  nextBlock,
  packed,
  predict,
  rewind,
  workColumn,
} from './block';
import { coefficients, gradient, information, spareTriangle } from './equations';
import { cellCount, cellEnds, frequencies, levelAt, outcomeLevels, outcomes, termsOf } from './points';
import { factorCount, firstTrendTerm, interceptCount, termCount } from './terms';
import { addMultiple, addTo, clear, exponentiate, fill, multiply } from './vectors';

/** The log odds of a level that never occurs with a term. Newton's method would walk there one unit at a time. */
const NEVER = -25.0;
const LARGEST_SAFE_ODDS = 1e300;
/** The work columns after those of the levels' chances. */
const EXPECTED = 8;
const SPARE = 9;

export function multinomialSize(terms: i32): i32 {
  return terms * (outcomeLevels - 1);
}

function firstLogOdds(term: i32, count: f64): f64 {
  if (count === 0) return NEVER;
  return term < interceptCount ? Math.log(count) : 0;
}

/** The intercepts start at the observed shares. */
export function startMultinomial(): void {
  const levels = outcomeLevels;
  const counts = spareTriangle;
  const inCell = workColumn(0);
  clear(counts, firstTrendTerm * levels);
  for (let cell = 0, point = 0; cell < cellCount; cell++) {
    clear(inCell, levels);
    for (const end = intAt(cellEnds, cell); point < end; point++)
      addTo(inCell, levelAt(point), realAt(frequencies, point));
    for (let factor = 0; factor < factorCount; factor++) {
      const ofTerm = rowOf(counts, intAt(termsOf(cell), factor), levels);
      for (let level = 0; level < levels; level++) addTo(ofTerm, level, realAt(inCell, level));
    }
  }
  clear(coefficients, multinomialSize(termCount));
  for (let term = 0; term < firstTrendTerm; term++) {
    const ofTerm = rowOf(counts, term, levels);
    const baseline = firstLogOdds(term, realAt(ofTerm, 0));
    for (let level = 1; level < levels; level++)
      setReal(coefficients, term * (levels - 1) + level - 1, firstLogOdds(term, realAt(ofTerm, level)) - baseline);
  }
}

function predictLogOdds(): void {
  for (let level = 1; level < outcomeLevels; level++)
    predict(workColumn(level), coefficients + 8 * (level - 1), outcomeLevels - 1);
}

/** Slower, and cannot overflow: the odds are against each point's likeliest level. */
function findOddsSafely(): void {
  const largest = workColumn(SPARE);
  predictLogOdds();
  fill(workColumn(0), 0, blockBytes);
  fill(largest, 0, blockBytes);
  for (let level = 1; level < outcomeLevels; level++) {
    for (let at: usize = 0; at < blockBytes; at += 16)
      v128.store(largest + at, f64x2.pmax(v128.load(largest + at), v128.load(workColumn(level) + at)));
  }
  for (let level = 0; level < outcomeLevels; level++) {
    addMultiple(workColumn(level), largest, -1, blockBytes);
    exponentiate(workColumn(level), blockBytes);
  }
}

/** Turns odds into chances, and says whether none had overflowed. */
function normalize(): bool {
  const first = workColumn(0);
  const stride = workColumn(1) - first;
  const span = stride * outcomeLevels;
  const one = f64x2.splat(1);
  let largest = one;
  for (let at = first, end = first + blockBytes; at < end; at += 16) {
    let sum = v128.load(at);
    for (let offset = stride; offset < span; offset += stride) sum = f64x2.add(sum, v128.load(at + offset));
    largest = f64x2.pmax(largest, sum);
    const scale = f64x2.div(one, sum);
    for (let offset: usize = 0; offset < span; offset += stride)
      v128.store(at + offset, f64x2.mul(scale, v128.load(at + offset)));
  }
  return !v128.any_true(f64x2.gt(largest, f64x2.splat(LARGEST_SAFE_ODDS)));
}

function findChances(): void {
  predictLogOdds();
  fill(workColumn(0), 1, blockBytes);
  for (let level = 1; level < outcomeLevels; level++) exponentiate(workColumn(level), blockBytes);
  if (normalize()) return;
  findOddsSafely();
  normalize();
}

/** Adds Xᵀ(y − p) to the gradient. The first level's column becomes the chance of each point's own level. */
function addGradient(level: i32): void {
  const chances = workColumn(level);
  const own = workColumn(0);
  const expected = workColumn(EXPECTED);
  const residuals = workColumn(SPARE);
  const counts = inBlock(frequencies);
  const observed = inBlock(outcomes);
  const wanted = f64x2.splat(level);
  for (let at: usize = 0, end = blockBytes; at < end; at += 16) {
    const matches = f64x2.eq(v128.load(observed + at), wanted);
    const chance = v128.load(chances + at);
    const count = v128.load(counts + at);
    const mean = f64x2.mul(count, chance);
    v128.store(expected + at, mean);
    v128.store(residuals + at, f64x2.sub(v128.and(matches, count), mean));
    v128.store(own + at, v128.bitselect(chance, v128.load(own + at), matches));
  }
  addSums(gradient + 8 * (level - 1), outcomeLevels - 1, residuals);
}

/** XᵀWX for a pair of levels. */
function productsOf(level: i32, other: i32): usize {
  return rowOf(spareTriangle, packed(level - 1, other - 1), packed(termCount, 0));
}

/** After `addGradient`. The weights are those of pp′ − diag p, which is the negative of the information. */
function addCovariances(level: i32): void {
  const weights = workColumn(SPARE);
  const expected = workColumn(EXPECTED);
  for (let other = 1; other <= level; other++) {
    multiply(weights, expected, workColumn(other), blockBytes);
    if (other === level) addMultiple(weights, expected, -1, blockBytes);
    addProducts(productsOf(level, other), weights);
  }
}

function spreadProducts(level: i32, other: i32): void {
  const products = productsOf(max(level, other), min(level, other));
  const width = outcomeLevels - 1;
  for (let term = 0; term < termCount; term++) {
    const row = packed(term * width + level - 1, other - 1);
    const end = other <= level ? term + 1 : term;
    for (let earlier = 0; earlier < end; earlier++)
      setReal(information, row + earlier * width, -realAt(products, packed(term, earlier)));
  }
}

/** Sets the gradient and the information, and gives the log-likelihood. */
export function evaluateMultinomial(): f64 {
  clear(gradient, multinomialSize(termCount));
  clear(spareTriangle, packed(outcomeLevels - 1, 0) * packed(termCount, 0));
  let value = 0.0;
  for (rewind(); nextBlock(); ) {
    findChances();
    for (let level = 1; level < outcomeLevels; level++) {
      addGradient(level);
      addCovariances(level);
    }
    value += logLikelihood(workColumn(0));
  }
  for (let level = 1; level < outcomeLevels; level++)
    for (let other = 1; other < outcomeLevels; other++) spreadProducts(level, other);
  return value;
}
