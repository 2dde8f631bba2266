// The nonlinear test, after Strobl, Zhang and Visweswaran (2019), "Approximate kernel-based conditional independence
// tests for fast non-parametric causal discovery". If x and y are independent given the set, each product of a residual
// of x with one of y has a mean of 0. The squared means then add up to a weighted sum of χ², whose weights are the
// eigenvalues of the products' second moments.
import { quantileOf, statisticAt } from '../chi-square';
import { addTests, intAt, realAt, rowOf, setReal, shouldStop } from '../memory';
import { blocks, fillOnes, rows, testedFamily, useFunctions } from './functions';
import { findResiduals } from './residuals';
import { addProducts, multiply, scale, stripAt, sumsBytes, widthFor } from './strips';
import {
  functionStrips,
  functionsAt,
  spareStrips,
  spareSums,
  summaries,
  Task,
  task,
  useTask,
  variableAt,
} from './task';

/** If a smaller share of the variance is left of each of a variable's functions, the set determines it as far as ranks can tell. */
const DETERMINED: f64 = 2e-3;
/** This keeps a residual that is all misfit from being scaled up. */
const ADDED_SHARE: f64 = 0.02;
/** In a variable's summary, after its three traces. */
const SHARE_LEFT = 3;

/** Of the last `refer`. */
let referred: f64 = 0;
let freedom: f64 = 0;

/** Writes the traces of M, M² and M³, where M is the lower triangle of `count` rows of sums, over the number of rows. */
function writeTraces(traces: usize, sums: usize, width: i32, count: i32): void {
  let first: f64 = 0;
  let second: f64 = 0;
  let third: f64 = 0;
  for (let a = 0; a < count; a++)
    for (let b = 0; b < a; b++) setReal(rowOf(sums, b, width), a, realAt(rowOf(sums, a, width), b));
  for (let a = 0; a < count; a++) {
    const row = rowOf(sums, a, width);
    first += realAt(row, a);
    for (let b = 0; b < count; b++) {
      let squared: f64 = 0;
      for (let c = 0; c < count; c++) squared += realAt(row, c) * realAt(rowOf(sums, b, width), c);
      second += realAt(row, b) * realAt(row, b);
      third += squared * realAt(row, b);
    }
  }
  const n = rows as f64;
  setReal(traces, 0, first / n);
  setReal(traces, 1, second / (n * n));
  setReal(traces, 2, third / (n * n * n));
}

/** The traces for the covariances of a variable's residuals. */
function tracesAt(place: i32): usize {
  return rowOf(summaries, place, 4);
}

function sumResiduals(place: i32, count: i32): void {
  memory.fill(spareSums, 0, sumsBytes(count, count));
  for (let block = 0; block < blocks; block++) {
    const residuals = functionStrips(block, place);
    addProducts(spareSums, residuals, count, residuals, count);
  }
}

/**
 * Scales each residual back to about the variance that its function had. Otherwise the functions of which the set
 * explains nothing would drown those of which it explains much, and a dependence mostly lies in these.
 */
function summarize(place: i32): void {
  const family = testedFamily(variableAt(place));
  const count = family.count;
  sumResiduals(place, count);
  let largestShare: f64 = 0;
  for (let index = 0; index < count; index++) {
    const variance: f64 = family.areContrasts ? 1 : 1 / ((index + 1) as f64);
    const share = realAt(rowOf(spareSums, index, widthFor(count)), index) / (variance * rows);
    const factor = 1 / Math.sqrt(share + ADDED_SHARE);
    for (let block = 0; block < blocks; block++) scale(stripAt(functionStrips(block, place), index), factor);
    largestShare = max(largestShare, share);
  }
  sumResiduals(place, count);
  writeTraces(tracesAt(place), spareSums, widthFor(count), count);
  setReal(tracesAt(place), SHARE_LEFT, largestShare);
}

/**
 * Refers a sum to the χ² that has the same three cumulants (Hall 1983; Buckley and Eagleson 1988), and then moves it to
 * the same quantile at the nearest whole degrees of freedom. Returns the normal deviate of that quantile.
 */
function refer(sum: f64, first: f64, second: f64, third: f64): f64 {
  const df = (second * second * second) / (third * third);
  const deviate = quantileOf(max(0, (sum - first) * Math.sqrt(df / second) + df), df);
  freedom = max(1, nearest(df));
  referred = max(0, statisticAt(deviate, freedom));
  return deviate;
}

/** Leaves the products' sums of products in `spareSums`, and under them a row with their plain sums. */
function sumProducts(x: i32, y: i32, count: i32): void {
  memory.fill(spareSums, 0, sumsBytes(count + 1, count));
  for (let block = 0; block < blocks; block++) {
    if (block === 0 || block === blocks - 1) fillOnes(stripAt(spareStrips, count), block);
    let product = 0;
    for (let a = 0; a < functionsAt(x); a++) {
      const left = stripAt(functionStrips(block, x), a);
      for (let b = 0; b < functionsAt(y); b++)
        multiply(stripAt(spareStrips, product++), left, stripAt(functionStrips(block, y), b));
    }
    addProducts(spareSums, spareStrips, count + 1, spareStrips, count);
  }
}

/**
 * The second moments are estimated in two ways, and the larger p-value counts. Those of the products themselves allow
 * for spreads that vary with the set, but are far too small if two rare values happen never to meet. Those that
 * independent residuals would have are the Kronecker product of their covariances, whose traces multiply.
 */
function measure(x: i32, y: i32, rank: i32): f64 {
  const ofX = tracesAt(x);
  const ofY = tracesAt(y);
  freedom = 0;
  if (min(realAt(ofX, SHARE_LEFT), realAt(ofY, SHARE_LEFT)) < DETERMINED) return NaN;
  const count = functionsAt(x) * functionsAt(y);
  sumProducts(x, y, count);
  const totals = rowOf(spareSums, count, widthFor(count));
  let squares: f64 = 0;
  for (let product = 0; product < count; product++) squares += realAt(totals, product) * realAt(totals, product);
  const n = rows as f64;
  // Fitting shrinks the second moments by the share of the rows that it uses up.
  const sum = (squares / n) * ((n - rank) / n);

  const own = spareStrips;
  writeTraces(own, spareSums, widthFor(count), count);
  const first = realAt(ofX, 0) * realAt(ofY, 0);
  // The two vary in no stratum of the set together, so nothing could show.
  if (realAt(own, 0) < DETERMINED * DETERMINED * first) return NaN;
  const byOwn = refer(sum, realAt(own, 0), realAt(own, 1), realAt(own, 2));
  const byKronecker = refer(sum, first, realAt(ofX, 1) * realAt(ofY, 1), realAt(ofX, 2) * realAt(ofY, 2));
  if (byOwn < byKronecker) refer(sum, realAt(own, 0), realAt(own, 1), realAt(own, 2));
  return referred;
}

/** Runs the tests of one task. A test that the job's end cuts short keeps the figures that it had. */
export function testGivenSet(
  number: i32,
  scratch: usize,
  header: usize,
  tasks: usize,
  statistics: usize,
  freedoms: usize,
): void {
  useFunctions(header);
  useTask(tasks + (number as usize) * offsetof<Task>(), scratch);
  const rank = findResiduals();
  for (let place = 0; place < task.variableCount && !shouldStop(); place++) summarize(place);
  for (let test = 0; test < task.testCount && !shouldStop(); test++) {
    const inBatch = intAt(task.tests, 3 * test + 2);
    setReal(statistics, inBatch, measure(intAt(task.tests, 3 * test), intAt(task.tests, 3 * test + 1), rank));
    setReal(freedoms, inBatch, freedom);
    addTests(1);
  }
}
