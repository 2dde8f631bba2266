// Wald's test of several coefficients of a linear fit, with classical or robust errors.
import { Cholesky, SINGULAR } from '../numeric/matrix';
import type { LinearFit } from './least-squares';
import { degreesOfFreedom, residualSquares } from './regression';
import { dot, sumOf } from './rows';
import type { Study } from './study';

/** The covariances of some coefficients. */
async function covariancesOf(fit: LinearFit, columns: readonly number[], study: Study): Promise<Float64Array[]> {
  const { matrix, equations, residuals } = fit;
  const df = degreesOfFreedom(fit);
  const amongColumns = (all: Float64Array): Float64Array => Float64Array.from(columns, (column) => all[column]);
  const inverse: Float64Array[] = [];
  for (const column of columns) {
    inverse.push(equations.solve(new Float64Array(matrix.columns).fill(1, column, column + 1)));
    await matrix.control.pause();
  }
  if (study.errors === 'classical') {
    const variance = residualSquares(fit) / df;
    return inverse.map((row) => amongColumns(row).map((value) => value * variance));
  }
  // The weights' unit cancels, but its square might not be a number.
  const unit = sumOf(matrix.masses) / matrix.frame.cases;
  const squares = residuals.map((r, row) => ((matrix.masses[row] / unit) * r) ** 2 / (study.counts?.[row] ?? 1));
  const filling = await matrix.productsWith(squares);
  const covariances: Float64Array[] = [];
  for (const row of inverse) {
    const filled = symmetricTimes(filling, row).map((value) => value * unit);
    covariances.push(amongColumns(equations.solve(filled)).map((value) => (value * unit * matrix.frame.cases) / df));
    await matrix.control.pause();
  }
  return covariances;
}

function symmetricTimes(triangle: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const product = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      product[row] += triangle[row * size + column] * vector[column];
      product[column] += triangle[row * size + column] * vector[row];
    }
    product[row] += triangle[row * size + row] * vector[row];
  }
  return product;
}

/** Wald's statistic for some coefficients being 0. Combinations that have no variance are left out. */
export async function waldStatistic(fit: LinearFit, columns: readonly number[], study: Study): Promise<number> {
  if (fit.isExact) return Infinity;
  const covariances = await covariancesOf(fit, columns, study);
  const deviations = covariances.map((row, index) => Math.sqrt(row[index]));
  const factor = new Cholesky();
  const kept: number[] = [];
  for (const [index, row] of covariances.entries()) {
    const correlations = kept.map((other) => row[other] / deviations[index] / deviations[other]);
    if (deviations[index] > 0 && factor.add(correlations) > SINGULAR) kept.push(index);
    await fit.matrix.control.pause();
  }
  const scores = factor.forward(kept.map((index) => fit.coefficients[columns[index]] / deviations[index]));
  return dot(scores, scores);
}
