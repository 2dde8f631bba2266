// Errors from each row's influence, which is the sandwich of the stacked estimating equations: Stefanski and Boos
// (2002), "The calculus of M-estimation".
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { rounded } from '../base/wording';
import { normalCritical } from '../numeric/tails';
import type { Rows } from './rows';
import type { Estimate, Scale, Study } from './study';

export interface Influenced {
  value: number;
  /** For each row, the derivative of the value in the row's count times its weight, with every model refitted. */
  derivatives: Float64Array;
}

/** What is done to a mean before two are subtracted, and its derivative. */
const LINKS: Record<Scale, { of(mean: number): number; slope(mean: number): number }> = {
  difference: { of: (mean) => mean, slope: () => 1 },
  ratio: { of: Math.log, slope: (mean) => 1 / mean },
  'odds-ratio': { of: (mean) => Math.log(mean / (1 - mean)), slope: (mean) => 1 / (mean * (1 - mean)) },
};

export function standardErrorOf(derivatives: Float64Array, { weights, counts }: Rows): number {
  // In units of the largest term so far, so that no square overflows.
  let unit = Number.MIN_VALUE;
  let sum = 0;
  for (let row = 0; row < derivatives.length; row++) {
    const size = Math.abs(weights ? weights[row] * derivatives[row] : derivatives[row]);
    if (size > unit) {
      sum *= (unit / size) ** 2;
      unit = size;
    }
    const share = size / unit;
    sum += (counts ? counts[row] : 1) * share * share;
  }
  return unit * Math.sqrt(sum);
}

/** Refuses an estimate that has left the range of numbers. */
export function finite(found: Estimate, { exposure, outcome }: Study): Estimate {
  if ([found.estimate, found.standardError, ...found.interval].every(Number.isFinite)) return found;
  throw new Fault(
    'not-finite',
    `The effect of ${spell(exposure.name)} on ${spell(outcome.name)}, or an end of its interval, is too large to compute. Use scale = difference, values of \`from\` and \`to\` within the data, and columns in ordinary units.`,
    [exposure.name, outcome.name],
  );
}

/** With an interval from the normal distribution. */
export function estimateOf({ value, derivatives }: Influenced, study: Study): Estimate {
  const standardError = standardErrorOf(derivatives, study);
  const margin = normalCritical(1 - study.level) * standardError;
  return { estimate: value, standardError, interval: [value - margin, value + margin] };
}

/** Compares the outcome's means under `from` and under `to`. */
export function contrastOf(from: Influenced, to: Influenced, study: Study, scale = study.scale): Estimate {
  const link = LINKS[scale];
  const means: [number, number] = [from.value, to.value];
  const value = link.of(to.value) - link.of(from.value);
  if (scale !== 'difference' && !Number.isFinite(value)) {
    const risks = `The estimated risks of ${spell(study.outcome.name)} are ${rounded(from.value)} and ${rounded(to.value)}`;
    throw new Fault('separation', `${risks}, which have no ${scale}. Use scale = difference.`);
  }
  const [slopeFrom, slopeTo] = means.map(link.slope);
  const derivatives = new Float64Array(to.derivatives.length);
  for (let row = 0; row < derivatives.length; row++)
    derivatives[row] = slopeTo * to.derivatives[row] - slopeFrom * from.derivatives[row];
  const { estimate, standardError, interval } = estimateOf({ value, derivatives }, study);
  if (scale === 'difference') return { estimate, standardError, interval, means };
  return {
    estimate: Math.exp(estimate),
    standardError,
    interval: [Math.exp(interval[0]), Math.exp(interval[1])],
    means,
  };
}
