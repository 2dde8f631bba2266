// Whether one column adds to the model of another, beyond the given columns. Each statistic is held against χ².
import { SINGULAR } from '../partial';
import { blockBytes, inBlock, nextBlock, ones, rewind, workColumn } from './block';
import { hasGaps, isOrdered, levelsOf } from './columns';
import {
  clearEquations,
  coefficients,
  factorize,
  givenGain,
  givenRank,
  gradient,
  information,
  leastInformation,
  MOST_COEFFICIENTS,
  NO_INFORMATION,
  testedGain,
  testedRank,
} from './equations';
import { recallFit, rememberFit } from './fit-cache';
import { keptCount } from './groups';
import { climb, evaluate, sizeFor, start, useModel } from './likelihood';
import { frequencies, outcomeLevels, outcomes, placePoints } from './points';
import { addProducts, addSums } from './products';
import { chooseTerms, givenTermCount, NOTHING, termCount } from './terms';
import { clear, dot, multiply } from './vectors';

/** Information is about the number of rows that are expected in the rarest cell. With less, a term has no freedom. */
const LEAST_INFORMATION = 0.01;
/** With less, the score statistic has too heavy a tail. */
const AMPLE_INFORMATION = 5;
/** These leave a statistic right to about four digits. */
const FIT_TOLERANCE = 1e-5;
const RATIO_TOLERANCE = 1e-4;

/** The degrees of freedom of the last test. With none, its statistic means nothing. */
export let directedFreedom = 0;

/** Least squares: the likelihood ratio, with the correction of Bartlett (1938). */
function linearStatistic(response: i32): f64 {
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
  if (!(left > SINGULAR * squares) || keptCount <= givenRank + testedRank) return NaN;
  directedFreedom = testedRank;
  const scale = ((keptCount - givenRank - 1) as f64) - 0.5 * testedRank;
  return -scale * Math.log1p(-min(testedGain / left, 1 - SINGULAR));
}

function fitGivenTerms(response: i32, tested: i32): void {
  const gappy = hasGaps(tested) ? tested : NOTHING;
  if (recallFit(response, gappy)) return;
  chooseTerms(NOTHING);
  placePoints(response);
  if (outcomeLevels > 1) {
    start();
    climb(FIT_TOLERANCE, Infinity);
    rememberFit(response, gappy, sizeFor(termCount));
  }
  chooseTerms(tested);
}

/**
 * The score statistic of Rao (1948), which needs only the fit without the tested column and is finite under separation.
 * In the form of Neyman (1959), what that fit lacks of its maximum hardly matters.
 * Where rows are scarce its tail errs in other tables than the likelihood ratio does, so the smaller of the two is taken.
 */
function scoreStatistic(response: i32, tested: i32): f64 {
  const levels = levelsOf(response);
  const mostCoefficients = isOrdered(response) ? levels - 1 + termCount : (levels - 1) * termCount;
  if (mostCoefficients > MOST_COEFFICIENTS) return NaN;
  useModel(isOrdered(response));
  fitGivenTerms(response, tested);
  placePoints(response);
  if (outcomeLevels < 2) return NaN;
  const givenSize = sizeFor(givenTermCount);
  clear(coefficients + 8 * givenSize, sizeFor(termCount) - givenSize);
  evaluate(false);
  factorize(givenSize, sizeFor(termCount), LEAST_INFORMATION);
  directedFreedom = testedRank;
  // As in the test of Mantel and Haenszel (1959), each given term uses up a row.
  const usedRows = isOrdered(response)
    ? ((givenRank - outcomeLevels + 2) as f64)
    : (givenRank as f64) / (outcomeLevels - 1);
  const share = max(0, 1 - usedRows / keptCount);
  const score = testedGain;
  const isInTail = score > testedRank;
  if (!isInTail || leastInformation >= AMPLE_INFORMATION) return share * score;
  const lacking = givenGain;
  const ratio = climb(RATIO_TOLERANCE, lacking + score) - lacking;
  return share * max(0, min(score, ratio));
}

export function directedStatistic(response: i32, tested: i32): f64 {
  directedFreedom = 0;
  chooseTerms(tested);
  return levelsOf(response) === 0 ? linearStatistic(response) : scoreStatistic(response, tested);
}
