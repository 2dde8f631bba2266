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

/**
 * For things with these gradients in the coefficients: adds to their `derivatives` in each row's mass what goes by way
 * of the fit.
 */
export function addDerivatives(fit: Fit, gradients: Float64Array[], derivatives: Float64Array[]): Promise<void> {
  const { matrix, residuals, equations } = fit;
  const directions = gradients.map((gradient) => equations.solve(gradient));
  return matrix.pass((start, end) => {
    for (const [index, sums] of derivatives.entries()) {
      const pulls = matrix.block.predict(directions[index]);
      for (let row = start; row < end; row++) sums[row] += residuals[row] * pulls[row - start];
    }
  });
}
