// A regression from a covariance matrix, which has no rows for any other method.
import { Fault } from '../../base/fault';
import { spellList } from '../../base/names';
import { regress } from '../../data/regression';
import { type Moments, tableOf } from '../../data/table';
import { robustnessOf } from '../../effects/sensitivity';
import type { Estimate } from '../../effects/study';
import { studentCritical } from '../../numeric/tails';
import type { Contrast } from './contrast';
import type { Setting } from './setting';

export function refuseWithoutRows({ dataset, options: { method, terms, errors } }: Setting): void {
  if (method !== 'regression') tableOf(dataset, `method = ${method}`);
  if (terms) tableOf(dataset, 'The option terms');
  if (errors === 'robust') tableOf(dataset, 'errors = robust');
}

export function regressionOnMatrix(
  { exposure, outcome, options: { level } }: Setting,
  moments: Moments,
  { from, to }: Contrast,
  set: readonly string[],
): Estimate {
  const fit = regress(moments, outcome, [exposure, ...set]);
  if (!fit)
    throw new Fault(
      'collinear-columns',
      `The regression on ${spellList([exposure, ...set])} cannot be computed: they are collinear or constant, or the rows are too few.`,
    );
  const estimate = (to - from) * fit.coefficients[0];
  const standardError = Math.abs(to - from) * fit.standardErrors[0];
  const margin = studentCritical(1 - level, fit.df) * standardError;
  const robustness = robustnessOf(estimate / standardError, fit.df, level);
  return { estimate, standardError, interval: [estimate - margin, estimate + margin], robustness };
}
