// Inverse probability weights, and how well they do: the effective size of Kish (1965), and the standardised
// differences of Austin and Stuart (2015).
import { logistic } from './logistic';
import { type Propensity, rangeOf } from './propensity';
import { inStretches, spreadOf, sumOf } from './rows';
import type { Balance, Overlap, Study, Variable } from './study';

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

/** Each row's share of its arm, without and with the weights. */
interface Shares {
  arms: Float64Array;
  plain: Float64Array;
  weighted: Float64Array;
}

function sharesOf({ arms, factors, matrix: { masses } }: Weighting): Shares {
  const [plainTotals, weightedTotals] = [new Float64Array(2), new Float64Array(2)];
  for (let row = 0; row < arms.length; row++) {
    plainTotals[arms[row] | 0] += masses[row];
    weightedTotals[arms[row] | 0] += masses[row] * factors[row];
  }
  const [plain, weighted] = [new Float64Array(arms.length), new Float64Array(arms.length)];
  for (let row = 0; row < arms.length; row++) {
    plain[row] = masses[row] / plainTotals[arms[row] | 0];
    weighted[row] = (masses[row] * factors[row]) / weightedTotals[arms[row] | 0];
  }
  return { arms, plain, weighted };
}

/** Of one column, for each arm. */
interface Moments {
  means: ArrayLike<number>;
  weightedMeans: ArrayLike<number>;
  variances: ArrayLike<number>;
}

function differences({ means, weightedMeans, variances }: Moments): Pick<Balance, 'before' | 'after'> {
  const deviation = Math.sqrt((variances[0] + variances[1]) / 2);
  if (!(deviation > 0)) return { before: 0, after: 0 };
  return { before: (means[1] - means[0]) / deviation, after: (weightedMeans[1] - weightedMeans[0]) / deviation };
}

function balanceOfMeasurement({ name, values }: Variable, { arms, plain, weighted }: Shares): Balance {
  const { mean, fromMean } = spreadOf(values, plain);
  const scale = 1 / fromMean;
  const [means, weightedMeans, squares] = [0, 1, 2].map(() => new Float64Array(2));
  for (let row = 0; row < values.length; row++) {
    const arm = arms[row] | 0;
    const value = (values[row] - mean) * scale;
    means[arm] += plain[row] * value;
    weightedMeans[arm] += weighted[row] * value;
    squares[arm] += plain[row] * value * value;
  }
  const variances = squares.map((square, arm) => square - means[arm] ** 2);
  return { name, ...differences({ means, weightedMeans, variances }) };
}

function balanceOfLevels({ name, values }: Variable, levels: readonly string[], shares: Shares): Balance[] {
  const { arms, plain, weighted } = shares;
  const [before, after] = [new Float64Array(2 * levels.length), new Float64Array(2 * levels.length)];
  for (let row = 0; row < values.length; row++) {
    const cell = (2 * values[row] + arms[row]) | 0;
    before[cell] += plain[row];
    after[cell] += weighted[row];
  }
  const occurring = [...levels.keys()].filter((index) => before[2 * index] + before[2 * index + 1] > 0);
  return occurring.map((index) => {
    const level = levels[index];
    if (occurring.length === 1) return { name, level, before: 0, after: 0 };
    const [means, weightedMeans] = [before, after].map((cells) => cells.subarray(2 * index, 2 * index + 2));
    const variances = means.map((share) => share * (1 - share));
    return { name, level, ...differences({ means, weightedMeans, variances }) };
  });
}

export async function balanceOf(weighting: Weighting, { given }: Study): Promise<Balance[]> {
  const shares = sharesOf(weighting);
  const balance: Balance[] = [];
  for (const variable of given) {
    await weighting.matrix.control.pause();
    if (variable.levels) balance.push(...balanceOfLevels(variable, variable.levels, shares));
    else balance.push(balanceOfMeasurement(variable, shares));
  }
  return balance;
}
