// Solves x = f(x) by least squares, which also finds equilibria that iteration runs away from:
// Marquardt (1963), "An algorithm for least-squares estimation of nonlinear parameters".

import { dot } from '../data/moments';
import { Cholesky, SINGULAR } from '../numeric/matrix';

const MOST_STEPS = 200;
const TOLERANCE = 1e-9;

type Residuals = (point: Float64Array) => Float64Array;

function step(slopes: readonly Float64Array[], residuals: Float64Array, damping: number): Float64Array | undefined {
  const scales = slopes.map((slope) => Math.sqrt(dot(slope, slope) * (1 + damping)) || 1);
  const factor = new Cholesky();
  for (const [a, slope] of slopes.entries()) {
    if (!(factor.add(slopes.slice(0, a).map((other, b) => dot(slope, other) / (scales[a] * scales[b]))) > SINGULAR))
      return undefined;
  }
  return factor.solve(slopes.map((slope, a) => -dot(slope, residuals) / scales[a])).map((move, a) => move / scales[a]);
}

/** A point at which the residuals vanish, if one is found from this start. */
export function findRoot(residualsAt: Residuals, start: Float64Array): Float64Array | undefined {
  let [point, residuals, damping] = [start, residualsAt(start), 1e-6];
  for (let count = 0; count < MOST_STEPS && damping < 1e12; count++) {
    if (residuals.every((residual, index) => Math.abs(residual) <= TOLERANCE * (1 + Math.abs(point[index]))))
      return point;
    const slopes = Array.from(point, (value, index) => {
      const nudge = 1e-7 * (1 + Math.abs(value));
      return residualsAt(point.with(index, value + nudge)).map((moved, other) => (moved - residuals[other]) / nudge);
    });
    const move = step(slopes, residuals, damping);
    const next = point.map((value, index) => value + (move?.[index] ?? 0));
    const found = residualsAt(next);
    if (dot(found, found) < dot(residuals, residuals))
      [point, residuals, damping] = [next, found, Math.max(1e-9, damping / 10)];
    else damping *= 10;
  }
  return undefined;
}
