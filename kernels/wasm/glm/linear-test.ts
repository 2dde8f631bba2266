// Whether a column adds to the linear model of a measurement, beyond the given columns.
import { quantileOf, statisticAt } from '../chi-square';
import { useCorrelations } from '../correlation';
import { intAt, setInt } from '../memory';
import { partialCorrelation, SINGULAR } from '../partial';
import { blockBytes, inBlock, nextBlock, ones, rewind, workColumn } from './block';
import { correlationHeader, levelsOf, placeOf, rows } from './columns';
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

/** The likelihood ratio, with the correction of Bartlett (1938). `explained` is a share of the variance. */
function ratioOf(explained: f64, freeRows: i32, df: i32): f64 {
  return -(((freeRows - 1) as f64) - 0.5 * df) * Math.log1p(-min(explained, 1 - SINGULAR));
}

/** On one degree of freedom. NaN unless all are measurements without gaps, and none follows from others. */
export function statisticFromCorrelations(x: i32, y: i32, set: usize, size: i32, scratch: usize): f64 {
  if (placeOf(x) < 0 || placeOf(y) < 0 || size + 3 > min(rows, MOST_COEFFICIENTS)) return NaN;
  for (let index = 0; index < size; index++) {
    const place = placeOf(intAt(set, index));
    if (place < 0) return NaN;
    setInt(scratch, index, place);
  }
  useCorrelations(correlationHeader);
  const r = partialCorrelation(placeOf(x), placeOf(y), scratch, size, scratch + 8 * size);
  return ratioOf(r * r, rows - size - 1, 1);
}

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
  const statistic = ratioOf(testedGain / left, keptCount - givenRank, testedRank);
  const hasRareLevels = levelsOf(tested) > 0 && leastInformation < AMPLE_ROWS;
  return hasRareLevels ? allowingForTails(statistic, left) : statistic;
}
