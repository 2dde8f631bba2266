// Takes from each variable's functions what the set explains of them, in two steps. A variable that is a curve in the set
// plus noise, or any rising function of that, depends on the set through one number, its index. So the functions are
// first fitted by polynomials in an estimate of that index, and what is left by the set's own terms.
// The terms are made anew on each pass over the rows, as keeping them would cost memory for every row.
import { intAt, realAt, rowOf, setReal, shouldStop } from '../memory';
import { blocks, fillFamily, fillNext, fillOnes, givenFamily, rows, scoresOf, testedFamily } from './functions';
import { factorize, solve } from './ridge';
import { addProducts, multiply, STRIP, stripAt, subtractFits, sumsBytes, widthFor } from './strips';
import {
  factor,
  functionCount,
  functionStrips,
  functionsAt,
  indexStrip,
  slopes,
  spareStrips,
  spareSums,
  summaries,
  task,
  terms,
  variableAt,
} from './task';

/** An index m with a variance of 1 is squeezed between -1 and 1 as m / √(m² + this). */
const SQUEEZE: f64 = 2.5;
/** Added to that variance, so that an index which is only rounding error comes to nothing. */
const LEAST_VARIANCE: f64 = 1e-12;

function fillTerms(block: i32): void {
  fillOnes(terms, block);
  let next = stripAt(terms, 1);
  for (let member = 0; member < task.setSize; member++) {
    const degree = intAt(task.degrees, member);
    fillFamily(next, givenFamily(intAt(task.set, member)), degree, block, terms);
    next = stripAt(next, degree);
  }
  for (let product = 0; product < task.productCount; product++) {
    const left = stripAt(terms, intAt(task.factors, 2 * product));
    const right = stripAt(terms, intAt(task.factors, 2 * product + 1));
    multiply(stripAt(next, product), left, right);
  }
}

function slopesAt(row: i32): usize {
  return rowOf(slopes, row, widthFor(task.termCount));
}

function fillFunctions(): void {
  for (let block = 0; block < blocks; block++) {
    fillOnes(terms, block);
    for (let place = 0; place < task.variableCount; place++)
      fillFamily(functionStrips(block, place), testedFamily(variableAt(place)), functionsAt(place), block, terms);
  }
}

/** Factorizes the terms, and leaves each variable's sums of its normal scores with them in `slopes`. Returns their rank. */
function sumTerms(): i32 {
  const count = task.termCount;
  memory.fill(factor, 0, sumsBytes(count, count));
  memory.fill(slopes, 0, sumsBytes(task.variableCount, count));
  for (let block = 0; block < blocks && !shouldStop(); block++) {
    fillTerms(block);
    addProducts(factor, terms, count, terms, count);
    for (let place = 0; place < task.variableCount; place++)
      memory.copy(indexStrip(block, place), stripAt(scoresOf(variableAt(place)), block), STRIP);
    addProducts(slopes, indexStrip(block, 0), task.variableCount, terms, count);
  }
  return factorize(factor, count);
}

function squeeze(strip: usize, variance: f64): void {
  const added = f64x2.splat(SQUEEZE * (variance + LEAST_VARIANCE));
  for (let at = strip; at < strip + STRIP; at += 16) {
    const index = v128.load(at);
    v128.store(at, f64x2.div(index, f64x2.sqrt(f64x2.add(f64x2.mul(index, index), added))));
  }
}

/** A variable's index is the fit of its normal scores. It comes out negated, which changes nothing. */
function findIndices(): void {
  const count = task.variableCount;
  for (let place = 0; place < count; place++)
    setReal(summaries, place, solve(factor, task.termCount, slopesAt(place)) / rows);
  for (let block = 0; block < blocks && !shouldStop(); block++) {
    fillTerms(block);
    memory.fill(indexStrip(block, 0), 0, count * STRIP);
    subtractFits(indexStrip(block, 0), count, terms, task.termCount, slopes);
    for (let place = 0; place < count; place++) squeeze(indexStrip(block, place), realAt(summaries, place));
  }
}

/** Chebyshev's polynomials in the index, from the constant on, in the spare strips. */
function fillIndexTerms(block: i32, place: i32): void {
  const index = indexStrip(block, place);
  fillOnes(spareStrips, block);
  multiply(stripAt(spareStrips, 1), index, spareStrips);
  for (let degree = 2; degree <= task.indexDegree; degree++) {
    const target = stripAt(spareStrips, degree);
    fillNext(target, index, target - STRIP, target - 2 * STRIP, 2, 0, -1);
  }
}

function removeIndex(place: i32): void {
  const count = task.indexDegree + 1;
  const height = functionsAt(place);
  const ownSlopes = spareSums + sumsBytes(count, count);
  memory.fill(spareSums, 0, sumsBytes(count, count) + sumsBytes(height, count));
  for (let block = 0; block < blocks; block++) {
    fillIndexTerms(block, place);
    addProducts(spareSums, spareStrips, count, spareStrips, count);
    addProducts(ownSlopes, functionStrips(block, place), height, spareStrips, count);
  }
  factorize(spareSums, count);
  for (let row = 0; row < height; row++) solve(spareSums, count, rowOf(ownSlopes, row, widthFor(count)));
  for (let block = 0; block < blocks; block++) {
    fillIndexTerms(block, place);
    subtractFits(functionStrips(block, place), height, spareStrips, count, ownSlopes);
  }
}

function removeTerms(): void {
  const count = task.termCount;
  memory.fill(slopes, 0, sumsBytes(functionCount, count));
  for (let block = 0; block < blocks && !shouldStop(); block++) {
    fillTerms(block);
    addProducts(slopes, functionStrips(block, 0), functionCount, terms, count);
  }
  for (let row = 0; row < functionCount; row++) solve(factor, count, slopesAt(row));
  for (let block = 0; block < blocks && !shouldStop(); block++) {
    fillTerms(block);
    subtractFits(functionStrips(block, 0), functionCount, terms, count, slopes);
  }
}

/** Leaves the residuals in the functions' strips, unless the job is stopped. Returns the rank of the terms. */
export function findResiduals(): i32 {
  fillFunctions();
  // The functions have a mean of 0 already.
  if (task.setSize === 0) return 1;
  const rank = sumTerms();
  findIndices();
  for (let place = 0; place < task.variableCount && !shouldStop(); place++) removeIndex(place);
  removeTerms();
  return rank;
}
