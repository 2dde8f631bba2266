// Errors from each row's influence, which is the sandwich of the stacked estimating equations: Stefanski and Boos
// (2002), "The calculus of M-estimation".
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { rounded } from '../base/wording';
import { normalCritical } from '../numeric/tails';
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

/** With an interval from the normal distribution. */
export function estimateOf({ value, derivatives }: Influenced, { weights, counts, level }: Study): Estimate {
  let variance = 0;
  for (let row = 0; row < derivatives.length; row++)
    variance += (counts?.[row] ?? 1) * ((weights?.[row] ?? 1) * derivatives[row]) ** 2;
  const standardError = Math.sqrt(variance);
  const margin = normalCritical(1 - level) * standardError;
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
  const derivatives = to.derivatives.map((ofTo, row) => slopeTo * ofTo - slopeFrom * from.derivatives[row]);
  const { estimate, standardError, interval } = estimateOf({ value, derivatives }, study);
  if (scale === 'difference') return { estimate, standardError, interval, means };
  return {
    estimate: Math.exp(estimate),
    standardError,
    interval: [Math.exp(interval[0]), Math.exp(interval[1])],
    means,
  };
}
