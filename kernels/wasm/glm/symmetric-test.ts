// Tsagris, Borboudakis, Lagani and Tsamardinos (2018), "Constraint-based causal discovery with mixed data": each of
// two columns is modelled in turn. The larger p-value is taken, so the test holds its level if either model is right.

import { quantileOf } from '../chi-square';
import { intAt } from '../memory';
import { layOutBlock } from './block';
import { hasOutlier, isOrdered, levelsOf, pooledOf, unorderedOf } from './columns';
import { layOutEquations } from './equations';
import { completeCount, dropGapsOf, keepOneIn, layOutGroups, listAllRows } from './groups';
import { layOutLikelihood } from './likelihood';
import { linearFreedom, linearStatistic, statisticFromCorrelations } from './linear-test';
import { layOutPoints } from './points';
import { scoreFreedom, scoreStatistic } from './score-test';
import { useScratch } from './scratch';
import { layOutTerms } from './terms';

const FEWEST_ROWS = 4;
/** The smallest part of the rows that is tried first, and how much larger each next part is. */
const FEWEST_THINNED = 500;
const GROWTH = 3;
/** A part of the rows settles a test if it lies so many standard deviations beyond what a test at the threshold would give. */
const MARGIN = 4.0;
/** The normal quantile of 0.0001, which is all that the search for bends adds to the test's level. */
const PLAIN_BEND = 3.72;
/** More than the errors of the threshold and of a quantile. */
const SURELY_ABOVE = 0.3;

/** The degrees of freedom of the last test. */
export let regressionFreedom = 0;
let weakest = NaN;
/** The normal quantile of alpha; infinite if every test must use all its rows. */
let threshold = Infinity;

/** Whether, to judge by the other direction, one row in so many has a fair chance of giving this quantile. */
function mayReach(quantile: f64, run: i32): bool {
  if (regressionFreedom === 0) return true;
  return quantileOf(weakest / run + regressionFreedom, regressionFreedom) > quantile - 0.5;
}

function freedomOf(response: i32): i32 {
  return levelsOf(response) === 0 ? linearFreedom : scoreFreedom;
}

function statisticOnOneIn(run: i32, response: i32, tested: i32): f64 {
  keepOneIn(run);
  return levelsOf(response) === 0
    ? linearStatistic(response, tested)
    : scoreStatistic(response, tested, threshold + MARGIN);
}

/** The statistic that all rows would roughly give, if a part of them shows a dependence beyond doubt; or else NaN. */
function statisticFromPart(response: i32, tested: i32): f64 {
  if (threshold === Infinity || hasOutlier(response) || hasOutlier(tested)) return NaN;
  let run = 1;
  while (completeCount / (run * GROWTH) >= FEWEST_THINNED) run *= GROWTH;
  // A hopeful guess at the quantile on all rows, from the last part.
  let atMost = Infinity;
  for (; run > 1; run /= GROWTH) {
    const needed = MARGIN + threshold / Math.sqrt(run);
    if (atMost < needed * Math.sqrt(run) || !mayReach(needed, run)) continue;
    const statistic = statisticOnOneIn(run, response, tested);
    const df = freedomOf(response);
    const quantile = quantileOf(statistic, df);
    if (quantile > needed) return (statistic - df) * run + df;
    atMost = (max(quantile, 0) + 1) * Math.sqrt(run);
  }
  return NaN;
}

function keepIfWeaker(statistic: f64, df: i32): void {
  if (Number.isNaN(statistic)) return;
  if (regressionFreedom > 0 && quantileOf(statistic, df) >= quantileOf(weakest, regressionFreedom)) return;
  weakest = statistic;
  regressionFreedom = df;
}

function tryDirection(response: i32, tested: i32): void {
  const rough = statisticFromPart(response, tested);
  const statistic = Number.isNaN(rough) ? statisticOnOneIn(1, response, tested) : rough;
  keepIfWeaker(statistic, freedomOf(response));
}

/** A dependence that rises and then falls has no slope. If both models show it plainly in the levels, that counts. */
function tryLevels(ordinal: i32, other: i32): void {
  const bySlope = weakest;
  const freedomBySlope = regressionFreedom;
  const quantile = freedomBySlope > 0 ? quantileOf(bySlope, freedomBySlope) : -Infinity;
  if (quantile > threshold + SURELY_ABOVE) return;
  const needed = max(PLAIN_BEND, quantile);
  weakest = NaN;
  regressionFreedom = 0;
  tryDirection(pooledOf(other), unorderedOf(ordinal));
  if (quantileOf(weakest, regressionFreedom) > needed) tryDirection(unorderedOf(ordinal), other);
  if (quantileOf(weakest, regressionFreedom) > needed) return;
  weakest = bySlope;
  regressionFreedom = freedomBySlope;
}

function layOut(set: usize, size: i32, scratch: usize): void {
  useScratch(scratch);
  layOutTerms(set, size);
  layOutBlock();
  layOutLikelihood();
  layOutEquations();
  layOutGroups();
  layOutPoints();
}

/** From now on a statistic that lies far above this normal quantile may be rough. */
export function allowRoughAbove(quantile: f64): void {
  threshold = quantile;
}

/** NaN if neither model has a degree of freedom. */
export function regressionStatistic(a: i32, b: i32, set: usize, size: i32, scratch: usize): f64 {
  regressionFreedom = 1;
  const quick = statisticFromCorrelations(a, b, set, size, scratch);
  if (!Number.isNaN(quick)) return quick;

  // The quicker model goes first.
  const isInOrder = levelsOf(a) === levelsOf(b) ? a < b : levelsOf(a) < levelsOf(b);
  const x = isInOrder ? a : b;
  const y = isInOrder ? b : a;
  layOut(set, size, scratch);
  listAllRows();
  dropGapsOf(x);
  dropGapsOf(y);
  for (let index = 0; index < size; index++) dropGapsOf(intAt(set, index));
  weakest = NaN;
  regressionFreedom = 0;
  if (completeCount < FEWEST_ROWS) return NaN;

  const areBothPooled = pooledOf(x) !== x && pooledOf(y) !== y;
  // Two measurements give the same statistic either way round.
  const areBothMeasured = levelsOf(x) === 0 && levelsOf(y) === 0;
  if (pooledOf(x) === x || areBothPooled) tryDirection(pooledOf(x), y);
  if ((pooledOf(y) === y || areBothPooled) && !areBothMeasured) tryDirection(pooledOf(y), x);
  if (isOrdered(x)) tryLevels(x, y);
  if (isOrdered(y)) tryLevels(y, x);
  return weakest;
}
