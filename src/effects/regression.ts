// The effect as a coefficient of least squares. Robust errors are HC1 of MacKinnon and White (1985), "Some
// heteroskedasticity-consistent covariance matrix estimators with improved finite sample properties".
import type { Control } from '../base/control';
import { studentCritical } from '../numeric/tails';
import { finite, standardErrorOf } from './influence';
import { fitLinear, type LinearFit, slopeOf } from './least-squares';
import { ModelMatrix } from './model-matrix';
import { dot } from './rows';
import { robustnessOf } from './sensitivity';
import type { Estimate, Study, Variable } from './study';

export function degreesOfFreedom({ matrix }: LinearFit): number {
  return matrix.frame.cases - matrix.columns;
}

/** Of the rescaled outcome. */
export function residualSquares({ matrix: { masses }, residuals }: LinearFit): number {
  let sum = 0;
  for (let row = 0; row < residuals.length; row++) sum += masses[row] * residuals[row] * residuals[row];
  return sum;
}

/** What the outcome gains as the predictor goes from one value to another, with Student's interval. */
export async function coefficientOf(fit: LinearFit, predictor: Variable, study: Study): Promise<Estimate> {
  const { from, to } = study;
  const df = degreesOfFreedom(fit);
  const { unit } = fit.outcome;
  const change = fit.matrix.change(predictor, from, to);
  const estimate = unit * dot(change, fit.coefficients);
  let standardError: number;
  if (study.errors === 'robust') {
    const { derivatives } = await slopeOf(fit, predictor, from, to);
    standardError = standardErrorOf(derivatives, study) * Math.sqrt(fit.matrix.frame.cases / df);
  } else {
    const size = Math.hypot(...change) || 1;
    const direction = change.map((gain) => gain / size);
    const variance = (residualSquares(fit) / df) * dot(direction, fit.equations.solve(direction));
    standardError = unit * size * Math.sqrt(variance);
  }
  const margin = studentCritical(1 - study.level, df) * standardError;
  return { estimate, standardError, interval: [estimate - margin, estimate + margin] };
}

/** One estimate for each pair of the exposure's values, from a single fit. No term may hold the exposure. */
export async function regressionContrasts(
  study: Study,
  contrasts: readonly Pick<Study, 'from' | 'to'>[],
  control: Control,
): Promise<Estimate[]> {
  const { exposure, given, terms, outcome, weights, errors, level } = study;
  control.report({ message: 'Fitting the regression' });
  const matrix = await ModelMatrix.of(study, [exposure, ...given], terms, control);
  const fit = await fitLinear(matrix, outcome.values);
  const estimates: Estimate[] = [];
  for (const { from, to } of contrasts) {
    const found = finite(await coefficientOf(fit, exposure, { ...study, from, to }), study);
    const classical =
      errors === 'classical' ? found : await coefficientOf(fit, exposure, { ...study, from, to, errors: 'classical' });
    const t = classical.estimate / classical.standardError;
    const robustness = weights ? undefined : robustnessOf(t, degreesOfFreedom(fit), level);
    estimates.push(robustness ? { ...found, robustness } : found);
  }
  return estimates;
}

export async function regression(study: Study, control: Control): Promise<Estimate> {
  const [estimate] = await regressionContrasts(study, [study], control);
  return estimate;
}
