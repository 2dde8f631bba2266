// Weighted least squares by the normal equations, with a step of iterative refinement where they lose digits.
import type { Control } from '../base/control';
import { addDerivatives, type Fit } from './fit';
import type { Influenced } from './influence';
import { ModelMatrix } from './model-matrix';
import { type NormalEquations, soundEquations } from './normal-equations';
import { dot, largestIn, type Rescaled, type Rows, rescaled, sumOf } from './rows';
import type { Variable } from './study';

/** With more of each column left than this, the first solution has all the digits that matter. */
const WELL_CONDITIONED = 1e-2;
/** Residuals this small, against the outcome's spread, need all the digits of the coefficients too. */
const CLOSE_FIT = 1e-4;
/** Of a residual, for each unit of the numbers that went into it. */
const ROUNDING = 4 * Number.EPSILON;

/** Its coefficients and residuals are those of the rescaled outcome. */
export interface LinearFit extends Fit {
  outcome: Rescaled;
  /** Every residual is 0. */
  isExact: boolean;
}

async function residualsOf(matrix: ModelMatrix, coefficients: Float64Array, y: Float64Array): Promise<Float64Array> {
  const [residuals] = await matrix.times(coefficients);
  for (let row = 0; row < y.length; row++) residuals[row] = y[row] - residuals[row];
  return residuals;
}

/** `known` are the equations of another fit on the same matrix. */
export async function fitLinear(
  matrix: ModelMatrix,
  column: Float64Array,
  known?: NormalEquations,
): Promise<LinearFit> {
  const { block, masses } = matrix;
  const outcome = rescaled(column, masses);
  const y = outcome.values;
  await matrix.control.pause();
  const sums = new Float64Array(matrix.columns);
  await matrix.pass(
    (start, end) => {
      for (let row = start; row < end; row++) {
        block.weights[row - start] = masses[row];
        block.values[row - start] = masses[row] * y[row];
      }
      block.addSums(sums);
    },
    { withProducts: !known },
  );
  const equations = known ?? (await soundEquations(matrix, block.products));
  let coefficients = equations.solve(sums);
  let residuals = await residualsOf(matrix, coefficients, y);
  if (equations.leastShare < WELL_CONDITIONED || largestIn(residuals) < CLOSE_FIT) {
    const [left] = await matrix.sumsWith(residuals);
    const correction = equations.solve(left);
    coefficients = coefficients.map((value, index) => value + correction[index]);
    residuals = await residualsOf(matrix, coefficients, y);
  }
  const rounding = ROUNDING * (1 + sumOf(coefficients.map(Math.abs)));
  const isExact = largestIn(residuals) < rounding;
  if (isExact) {
    residuals.fill(0);
    // Else an effect of 0 would come out as a speck, with an interval that leaves 0 out.
    coefficients = coefficients.map((value) => (Math.abs(value) < rounding ? 0 : value));
  }
  return { matrix, coefficients, residuals, equations, outcome, isExact };
}

export async function leastSquares(
  rows: Rows,
  outcome: Variable,
  predictors: readonly Variable[],
  control: Control,
): Promise<LinearFit> {
  return fitLinear(await ModelMatrix.of(rows, predictors, [], control), outcome.values);
}

/** How much the outcome gains when a predictor goes from one value to another: by default, its slope. */
export async function slopeOf(fit: LinearFit, predictor: Variable, from = 0, to = 1): Promise<Influenced> {
  const gradient = fit.matrix.change(predictor, from, to).map((gain) => gain * fit.outcome.unit);
  const derivatives = new Float64Array(fit.matrix.rows);
  await addDerivatives(fit, [gradient], [derivatives]);
  return { value: dot(gradient, fit.coefficients), derivatives };
}
