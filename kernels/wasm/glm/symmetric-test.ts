// Tsagris, Borboudakis, Lagani and Tsamardinos (2018), "Constraint-based causal discovery with mixed data": each of
// two columns is modelled in turn. The larger p-value is taken, so the test holds its level if either model is right.
import { intAt } from '../memory';
import { layOutBlock } from './block';
import { levelsOf, pooledOf } from './columns';
import { directedFreedom, directedStatistic } from './directed-test';
import { layOutEquations } from './equations';
import { dropGapsOf, keepAllRows, keptCount, layOutGroups } from './groups';
import { layOutLikelihood } from './likelihood';
import { layOutPoints } from './points';
import { useScratch } from './scratch';
import { layOutTerms } from './terms';

const FEWEST_ROWS = 4;

/** The degrees of freedom of the last test. */
export let regressionFreedom = 0;
let weakest = NaN;

/** Close to the normal quantile of a χ² statistic, by Wilson and Hilferty (1931). */
function quantileOf(statistic: f64, df: f64): f64 {
  const spread = 2 / (9 * df);
  return (Math.cbrt(statistic / df) - 1 + spread) / Math.sqrt(spread);
}

function tryDirection(response: i32, tested: i32): void {
  const statistic = directedStatistic(response, tested);
  if (directedFreedom === 0 || Number.isNaN(statistic)) return;
  if (regressionFreedom > 0 && quantileOf(statistic, directedFreedom) >= quantileOf(weakest, regressionFreedom)) return;
  weakest = statistic;
  regressionFreedom = directedFreedom;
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

/** NaN if neither model has a degree of freedom. */
export function regressionStatistic(a: i32, b: i32, set: usize, size: i32, scratch: usize): f64 {
  const x = min(a, b);
  const y = max(a, b);
  layOut(set, size, scratch);
  keepAllRows();
  dropGapsOf(x);
  dropGapsOf(y);
  for (let index = 0; index < size; index++) dropGapsOf(intAt(set, index));
  weakest = NaN;
  regressionFreedom = 0;
  if (keptCount < FEWEST_ROWS) return NaN;

  const areBothPooled = pooledOf(x) !== x && pooledOf(y) !== y;
  // Two measurements give the same statistic either way round.
  const areBothMeasured = levelsOf(x) === 0 && levelsOf(y) === 0;
  if (pooledOf(x) === x || areBothPooled) tryDirection(pooledOf(x), y);
  if ((pooledOf(y) === y || areBothPooled) && !areBothMeasured) tryDirection(pooledOf(y), x);
  return weakest;
}
