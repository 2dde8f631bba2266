// Whether a column adds to the linear model of a measurement, beyond the given columns.
import { quantileOf, statisticAt } from '../chi-square';
import { SINGULAR } from '../partial';
import { blockBytes, inBlock, nextBlock, ones, rewind, workColumn } from './block';
import { levelsOf } from './columns';
import {
  clearEquations,
  factorize,
  givenGain,
  givenRank,
  gradient,
  information,
  leastInformation,
  MOST_COEFFICIENTS,
  NO_INFORMATION,
  solve,
  step,
  testedGain,
  testedRank,
  testedScarcity,
} from './equations';
import { keptCount } from './groups';
import { frequencies, outcomes, placePoints } from './points';
import { addProducts, addSums, predict } from './products';
import { chooseTerms, givenTermCount, termCount } from './terms';
import { addMultiple, clear, dot, multiply } from './vectors';

/** The mean of a level with fewer rows may be far from normal. */
const AMPLE_ROWS = 50;
/** A statistic whose variance is inflated by less is left as it is. */
const LEAST_INFLATION = 1.1;

/** The degrees of freedom of the last test, unless its statistic was NaN. */
export let linearFreedom = 0;

/** Of what the given terms leave of the response. `squares` is its sum of squares. */
function excessKurtosis(squares: f64): f64 {
  const residuals = workColumn(0);
  let fourthPowers = 0.0;
  solve(givenTermCount);
  clear(step + 8 * givenTermCount, termCount - givenTermCount);
  for (rewind(); nextBlock(); ) {
    predict(residuals, step, 1);
    addMultiple(residuals, inBlock(outcomes), -1, blockBytes);
    multiply(residuals, residuals, residuals, blockBytes);
    multiply(residuals, residuals, inBlock(frequencies), blockBytes);
    fourthPowers += dot(residuals, residuals, blockBytes);
  }
  return (fourthPowers * keptCount) / (squares * squares) - 3;
}

/**
 * An outlier that falls in a rare level looks like an effect. Box and Watson (1962), "Robustness to non-normality of
 * regression tests": the statistic keeps its mean, and its variance grows with the kurtosis and the rareness.
 */
function allowingForTails(statistic: f64, squares: f64): f64 {
  const df = testedRank as f64;
  const inflation = 1 + (excessKurtosis(squares) * testedScarcity) / (2 * df);
  if (inflation < LEAST_INFLATION) return statistic;
  return min(statistic, statisticAt(quantileOf(statistic / inflation, df / inflation), df));
}

/** The likelihood ratio, with the correction of Bartlett (1938). */
export function linearStatistic(response: i32, tested: i32): f64 {
  chooseTerms(tested);
  if (termCount > MOST_COEFFICIENTS) return NaN;
  placePoints(response);
  clearEquations(termCount);
  const weighted = workColumn(0);
  let squares = 0.0;
  for (rewind(); nextBlock(); ) {
    multiply(weighted, inBlock(outcomes), inBlock(frequencies), blockBytes);
    squares += dot(weighted, weighted, blockBytes);
    addSums(gradient, 1, weighted);
    addProducts(information, inBlock(frequencies), ones);
  }
  factorize(givenTermCount, termCount, NO_INFORMATION);
  const left = squares - givenGain;
  if (!(left > SINGULAR * squares) || testedRank === 0 || keptCount <= givenRank + testedRank) return NaN;
  linearFreedom = testedRank;
  const scale = ((keptCount - givenRank - 1) as f64) - 0.5 * testedRank;
  const statistic = -scale * Math.log1p(-min(testedGain / left, 1 - SINGULAR));
  const hasRareLevels = levelsOf(tested) > 0 && leastInformation < AMPLE_ROWS;
  return hasRareLevels ? allowingForTails(statistic, left) : statistic;
}
