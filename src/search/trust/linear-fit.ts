// A column's least-squares fit on others, by Gram and Schmidt's method, and what is left of it.
import { dot, standardize } from '../../data/moments';
import { fisherTail } from '../../numeric/beta-tails';
import { SINGULAR } from '../../numeric/matrix';

function removeAlong(values: Float64Array, direction: Float64Array): void {
  const weight = dot(values, direction);
  for (let row = 0; row < values.length; row++) values[row] -= weight * direction[row];
}

/** What the basis leaves of the column, once that is centred and of length 1. */
function residualsOf(column: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const { unit } = standardize(column);
  for (const direction of basis) removeAlong(unit, direction);
  return unit;
}

/** An orthonormal basis, grown by each column that is not already in its span. */
function extended(basis: readonly Float64Array[], columns: readonly Float64Array[]): Float64Array[] {
  const grown = [...basis];
  for (const column of columns) {
    const rest = residualsOf(column, grown);
    if (dot(rest, rest) > SINGULAR) grown.push(standardize(rest).unit);
  }
  return grown;
}

export class LinearFit {
  readonly residuals: Float64Array;
  /** The share of the variance that the predictors leave. */
  readonly unexplained: number;
  private readonly basis: readonly Float64Array[];

  constructor(
    private readonly outcome: Float64Array,
    predictors: readonly Float64Array[],
  ) {
    this.basis = extended([], predictors);
    this.residuals = residualsOf(outcome, this.basis);
    this.unexplained = dot(this.residuals, this.residuals);
  }

  /**
   * The p-value of the fit's square and cube as further predictors; nothing if they add none, as for a node without
   * parents. Ramsey (1969), "Tests for specification errors in classical linear least-squares regression analysis".
   */
  resetP(): number | undefined {
    const { basis, residuals, unexplained } = this;
    if (basis.length === 0) return undefined;
    const explained = standardize(this.outcome).unit.map((value, row) => value - residuals[row]);
    const scale = Math.sqrt(residuals.length);
    const fitted = standardize(explained).unit.map((value) => value * scale);
    // Adding the fit itself changes no span. It keeps a square that is constant but for rounding from being scaled up.
    const squares = fitted.map((value) => value + value * value);
    const cubes = fitted.map((value) => value + value * value * value);
    const added = extended(basis, [squares, cubes]).slice(basis.length);
    if (added.length === 0) return undefined;
    const gained = added.reduce((sum, direction) => sum + dot(direction, residuals) ** 2, 0);
    const df = residuals.length - 1 - basis.length - added.length;
    const left = Math.max(0, unexplained - gained);
    return fisherTail(gained / added.length / (left / df), added.length, df);
  }
}
