/** A variable with less than this share of its variance left is taken to be determined by those before it. */
export const SINGULAR = 1e-10;

/** A small dense square matrix, by rows. */
export class Matrix {
  constructor(
    readonly size: number,
    readonly values: Float64Array = new Float64Array(size * size),
  ) {}

  static symmetric(size: number, entry: (row: number, column: number) => number): Matrix {
    const matrix = new Matrix(size);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        const value = entry(row, column);
        matrix.values[row * size + column] = value;
        matrix.values[column * size + row] = value;
      }
    }
    return matrix;
  }

  at(row: number, column: number): number {
    return this.values[row * this.size + column];
  }

  select(indices: readonly number[]): Matrix {
    return Matrix.symmetric(indices.length, (row, column) => this.at(indices[row], indices[column]));
  }
}

/** The Cholesky factor of a correlation matrix, grown a variable at a time so that a dependent one can be named. */
export class Cholesky {
  private readonly rows: Float64Array[] = [];

  constructor(private readonly singular = SINGULAR) {}

  get size(): number {
    return this.rows.length;
  }

  /**
   * Adds a variable of unit variance, given its correlations with those already added.
   * Returns the share of its variance that they leave; at or below `singular` it is not added.
   */
  add(correlations: ArrayLike<number>): number {
    const row = this.forward(correlations);
    let left = 1;
    for (let index = 0; index < this.size; index++) left -= row[index] ** 2;
    if (left > this.singular) {
      row[this.size] = Math.sqrt(left);
      this.rows.push(row);
    }
    return left;
  }

  /** The regression coefficients of a variable on those added. */
  solve(correlations: ArrayLike<number>): Float64Array {
    const solution = this.forward(correlations).subarray(0, this.size);
    for (let index = this.size - 1; index >= 0; index--) {
      solution[index] /= this.rows[index][index];
      for (let earlier = 0; earlier < index; earlier++)
        solution[earlier] -= this.rows[index][earlier] * solution[index];
    }
    return solution;
  }

  /** A variable in the coordinates in which those added are uncorrelated. */
  forward(right: ArrayLike<number>, solution: Float64Array = new Float64Array(this.size + 1)): Float64Array {
    for (let index = 0; index < this.size; index++) {
      const row = this.rows[index];
      let value = right[index];
      for (let earlier = 0; earlier < index; earlier++) value -= row[earlier] * solution[earlier];
      solution[index] = value / row[index];
    }
    return solution;
  }
}

/** The correlation of the first two variables given the rest; NaN where that is not defined. */
export function partialCorrelation(correlations: Matrix): number {
  const { size } = correlations;
  const left = correlations.values.slice();
  for (let pivot = size - 1; pivot >= 2; pivot--) {
    const variance = left[pivot * size + pivot];
    if (!(variance > SINGULAR)) return NaN;
    for (let row = 0; row < pivot; row++) {
      const weight = left[pivot * size + row] / variance;
      for (let column = 0; column <= row; column++) left[row * size + column] -= weight * left[pivot * size + column];
    }
  }
  const [first, second] = [left[0], left[size + 1]];
  return first > SINGULAR && second > SINGULAR ? left[size] / Math.sqrt(first * second) : NaN;
}
