// Whether a column adds to the model of a discrete response, beyond the given columns.
import { statisticAt } from '../chi-square';
import { hasGaps, isOrdered, levelsOf } from './columns';
import {
  coefficients,
  factorize,
  givenGain,
  givenRank,
  leastInformation,
  MOST_COEFFICIENTS,
  testedGain,
  testedRank,
} from './equations';
import { recallFit, rememberFit } from './fit-cache';
import { keptCount, thinning } from './groups';
import { climb, evaluate, sizeFor, start, useModel } from './likelihood';
import { outcomeLevels, placePoints } from './points';
import { chooseTerms, givenTermCount, NOTHING, termCount } from './terms';
import { clear } from './vectors';

/** Information is about the number of rows that are expected in the rarest cell. A term with less is passed over. */
const LEAST_INFORMATION = 0.01;
/** What two events in ten million rows would have. */
const FAINTEST_INFORMATION = 1e-7;
/** With less, the score statistic has too heavy a tail. */
const AMPLE_INFORMATION = 5;
/** These leave a statistic right to about four digits. */
const FIT_TOLERANCE = 1e-5;
const RATIO_TOLERANCE = 1e-4;
/** For a part of the rows, which only has to show whether a statistic is very large. */
const ROUGH_TOLERANCE = 0.1;

/** The degrees of freedom of the last test, unless its statistic was NaN. */
export let scoreFreedom = 0;

function fitGivenTerms(response: i32, tested: i32): void {
  const gappy = hasGaps(tested) ? tested : NOTHING;
  if (recallFit(response, gappy)) return;
  chooseTerms(NOTHING);
  placePoints(response);
  if (outcomeLevels > 1) {
    start();
    climb(thinning > 1 ? ROUGH_TOLERANCE : FIT_TOLERANCE, Infinity);
    rememberFit(response, gappy, sizeFor(termCount));
  }
  chooseTerms(tested);
}

function weighTestedTerms(givenSize: i32): void {
  evaluate(false);
  factorize(givenSize, sizeFor(termCount), LEAST_INFORMATION);
  if (testedRank > 0) return;
  // Two rare events have little information, yet can be tested. Under separation there is only what the fit has left undone.
  const floor = FAINTEST_INFORMATION + 100 * givenGain;
  evaluate(false);
  factorize(givenSize, sizeFor(termCount), floor);
}

/**
 * The score statistic of Rao (1948), which needs only the fit without the tested column and is finite under separation.
 * In the form of Neyman (1959), what that fit lacks of its maximum hardly matters.
 * Where rows are scarce its tail errs in other tables than the likelihood ratio does, so the smaller of the two is taken.
 * That ratio is followed only until it passes the normal quantile `plenty`.
 */
export function scoreStatistic(response: i32, tested: i32, plenty: f64): f64 {
  chooseTerms(tested);
  const levels = levelsOf(response);
  const mostCoefficients = isOrdered(response) ? levels - 1 + termCount : (levels - 1) * termCount;
  if (mostCoefficients > MOST_COEFFICIENTS) return NaN;
  useModel(isOrdered(response));
  fitGivenTerms(response, tested);
  placePoints(response);
  if (outcomeLevels < 2) return NaN;
  const givenSize = sizeFor(givenTermCount);
  clear(coefficients + 8 * givenSize, sizeFor(termCount) - givenSize);
  weighTestedTerms(givenSize);
  if (testedRank === 0) return NaN;
  scoreFreedom = testedRank;
  // As in the test of Mantel and Haenszel (1959), each given term uses up a row.
  const usedRows = isOrdered(response)
    ? ((givenRank - outcomeLevels + 2) as f64)
    : (givenRank as f64) / (outcomeLevels - 1);
  const share = max(0, 1 - usedRows / keptCount);
  const score = testedGain;
  const isInTail = score > testedRank;
  if (!isInTail || leastInformation >= AMPLE_INFORMATION) return share * score;
  const lacking = givenGain;
  const enough = min(score, statisticAt(plenty, scoreFreedom) / share);
  const ratio = climb(RATIO_TOLERANCE, lacking + enough) - lacking;
  return share * max(0, min(score, ratio));
}
