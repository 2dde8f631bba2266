import { SINGULAR } from './matrix';

export type Correlation = (a: number, b: number) => number;

/** A regression whose latest columns can be taken off again. Row i of `factor` is its column i in the Cholesky factor. */
export class StackedRegression {
  private readonly columns: number[] = [];
  private readonly factor: Float64Array[] = [];
  size = 0;

  constructor(private readonly correlation: Correlation) {}

  /** Gives the share of its variance that the column had left, and skips one that had none. */
  add(column: number): number {
    const { columns, factor, size } = this;
    factor[size] ??= new Float64Array(size + 1);
    const row = factor[size];
    let left = 1;
    for (let index = 0; index < size; index++) {
      const other = factor[index];
      let shared = this.correlation(columns[index], column);
      for (let earlier = 0; earlier < index; earlier++) shared -= other[earlier] * row[earlier];
      row[index] = shared / other[index];
      left -= row[index] * row[index];
    }
    if (left > SINGULAR) {
      row[size] = Math.sqrt(left);
      columns[this.size++] = column;
    }
    return left;
  }
}
