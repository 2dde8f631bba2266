// The multinomial logit model: Agresti (2013), "Categorical Data Analysis", section 8.1. With two levels it is logistic.
// Each term has a coefficient for each level but the first, and they lie term by term.
import { intAt, realAt, rowOf, setReal } from '../memory';
import { blockBytes, inBlock, logLikelihood, nextBlock, packed, rewind, workColumn } from './block';
import { clearEquations, coefficients, gradient, information, spareTriangle } from './equations';
import { cellCount, cellEnds, frequencies, levelAt, outcomeLevels, outcomes, termsOf } from './points';
import { addProducts, addSums, predict } from './products';
import { factorCount, firstTrendTerm, interceptCount, termCount } from './terms';
import { addMultiple, addTo, clear, exponentiate, fill } from './vectors';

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

/** Adds Xᵀ(y − p) to the gradient, and leaves the expected counts. */
function addGradient(level: i32): void {
  const chances = workColumn(level);
  const expected = workColumn(EXPECTED);
  const residuals = workColumn(SPARE);
  const counts = inBlock(frequencies);
  const observed = inBlock(outcomes);
  const wanted = f64x2.splat(level);
  for (let at: usize = 0, end = blockBytes; at < end; at += 16) {
    const count = v128.load(counts + at);
    const mean = f64x2.mul(count, v128.load(chances + at));
    v128.store(expected + at, mean);
    v128.store(residuals + at, f64x2.sub(v128.and(f64x2.eq(v128.load(observed + at), wanted), count), mean));
  }
  addSums(gradient + 8 * (level - 1), outcomeLevels - 1, residuals);
}

/** XᵀWX, where W holds the products of the chances of two different levels. */
function productsOf(level: i32, other: i32): usize {
  return rowOf(spareTriangle, packed(max(level, other) - 1, min(level, other)), packed(termCount, 0));
}

/** The information is diag p − pp′. Its diagonal is the sum of a level's products with the others, which loses no digits. */
function spreadProducts(level: i32, other: i32): void {
  const products = productsOf(level, other);
  const width = outcomeLevels - 1;
  for (let term = 0; term < termCount; term++) {
    const row = packed(term * width + level - 1, 0);
    for (let earlier = 0; earlier <= term; earlier++) {
      const product = realAt(products, packed(term, earlier));
      addTo(information, row + earlier * width + level - 1, product);
      const isBelowDiagonal = earlier < term || other < level;
      if (other > 0 && isBelowDiagonal) setReal(information, row + earlier * width + other - 1, -product);
    }
  }
}

function ownChances(): usize {
  const own = workColumn(0);
  const observed = inBlock(outcomes);
  for (let level = 1; level < outcomeLevels; level++) {
    const chances = workColumn(level);
    const wanted = f64x2.splat(level);
    for (let at: usize = 0, end = blockBytes; at < end; at += 16) {
      const matches = f64x2.eq(v128.load(observed + at), wanted);
      v128.store(own + at, v128.bitselect(v128.load(chances + at), v128.load(own + at), matches));
    }
  }
  return own;
}

/** Sets the gradient and the information, and gives the log-likelihood if it is wanted. */
export function evaluateMultinomial(wantsValue: bool): f64 {
  clearEquations(multinomialSize(termCount));
  clear(spareTriangle, packed(outcomeLevels - 1, 0) * packed(termCount, 0));
  let value = 0.0;
  for (rewind(); nextBlock(); ) {
    findChances();
    for (let level = 1; level < outcomeLevels; level++) {
      addGradient(level);
      for (let other = 0; other < level; other++)
        addProducts(productsOf(level, other), workColumn(EXPECTED), workColumn(other));
    }
    if (wantsValue) value += logLikelihood(ownChances());
  }
  for (let level = 1; level < outcomeLevels; level++)
    for (let other = 0; other < outcomeLevels; other++) if (other !== level) spreadProducts(level, other);
  return value;
}
