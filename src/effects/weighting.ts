// Inverse probability weights, and how many rows they leave in effect: Kish (1965), "Survey Sampling".
import { logistic } from './logistic';
import { type Propensity, rangeOf } from './propensity';
import { inStretches, sumOf } from './rows';
import type { Overlap, Study } from './study';

const STRETCHES = 20;

export interface Weighting extends Propensity {
  /** Each row's weight in its own arm. */
  factors: Float64Array;
  /** The derivative of that in the row's log odds. */
  slopes: Float64Array;
}

export async function weightingOf(propensity: Propensity, { rows, target }: Study): Promise<Weighting> {
  const { arms, logOdds, matrix } = propensity;
  const factors = new Float64Array(rows);
  const slopes = new Float64Array(rows);
  const isForAll = target === 'all';
  await inStretches(rows, matrix.control, (start, end) => {
    for (let row = start; row < end; row++) {
      const sign = 1 - 2 * arms[row];
      const oddsOfOther = Math.exp(sign * logOdds[row]);
      factors[row] = isForAll ? 1 + oddsOfOther : arms[row] + (1 - arms[row]) * oddsOfOther;
      slopes[row] = (isForAll ? sign : 1 - arms[row]) * oddsOfOther;
    }
  });
  return { ...propensity, factors, slopes };
}

export async function overlapOf(weighting: Weighting, { rows, counts }: Study): Promise<Overlap> {
  const { arms, factors, logOdds } = weighting;
  const { masses, control } = weighting.matrix;
  const total = sumOf(masses);
  const [sums, squares] = [new Float64Array(2), new Float64Array(2)];
  const binned = [new Float64Array(STRETCHES), new Float64Array(STRETCHES)];
  await inStretches(rows, control, (start, end) => {
    for (let row = start; row < end; row++) {
      const arm = arms[row] | 0;
      const share = (masses[row] / total) * factors[row];
      sums[arm] += share;
      squares[arm] += (share * share) / (counts ? counts[row] : 1);
      // A propensity of exactly a half or a tenth must not fall to one side or the other by rounding.
      const stretch = Math.floor(STRETCHES * logistic(logOdds[row]) + 1e-8);
      binned[arm][Math.min(STRETCHES - 1, stretch)] += masses[row];
    }
  });
  const effective = (arm: number): number => sums[arm] ** 2 / squares[arm];
  const shares = (arm: number): number[] => Array.from(binned[arm], (mass) => mass / sumOf(binned[arm]));
  return { ...rangeOf(weighting), effectiveRows: [effective(0), effective(1)], shares: [shares(0), shares(1)] };
}
