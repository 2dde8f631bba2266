import type { ModelMatrix } from './model-matrix';
import type { NormalEquations } from './normal-equations';

/** A linear or logistic model whose coefficients solve Σ mass × residual × x = 0. */
export interface Fit {
  matrix: ModelMatrix;
  coefficients: Float64Array;
  residuals: Float64Array;
  /** Of the sum's derivative in the coefficients. */
  equations: NormalEquations;
}

/** For something with this gradient in the coefficients: its derivative in each row's mass, by way of the fit. */
export async function derivativesThrough(
  { matrix, residuals, equations }: Fit,
  gradient: Float64Array,
): Promise<Float64Array> {
  const derivatives = await matrix.times(equations.solve(gradient));
  for (let row = 0; row < derivatives.length; row++) derivatives[row] *= residuals[row];
  return derivatives;
}
