import { Matrix } from '../numeric/matrix';

export interface Standardized {
  mean: number;
  deviation: number;
  /** Centred and of length 1, so that a dot product is a correlation. All zeros for a constant column. */
  unit: Float64Array;
}

export function standardize(values: Float64Array, rows?: ArrayLike<number>): Standardized {
  const count = rows?.length ?? values.length;
  const unit = new Float64Array(count);
  // Measuring from the first value keeps the digits of a column with a huge mean, and makes a constant exactly 0.
  const origin = values[rows ? rows[0] : 0];
  let sum = 0;
  for (let row = 0; row < count; row++) {
    unit[row] = values[rows ? rows[row] : row] - origin;
    sum += unit[row];
  }
  let squares = 0;
  for (let row = 0; row < count; row++) {
    unit[row] -= sum / count;
    squares += unit[row] * unit[row];
  }
  const scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
  for (let row = 0; row < count; row++) unit[row] *= scale;
  return { mean: origin + sum / count, deviation: Math.sqrt(squares / (count - 1)), unit };
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** For a few columns; whole tables go through the kernels. */
export function correlate(columns: readonly Standardized[]): Matrix {
  return Matrix.symmetric(columns.length, (a, b) => (a === b ? 1 : dot(columns[a].unit, columns[b].unit)));
}
