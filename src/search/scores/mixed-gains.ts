// What each further parent adds to the mixed score. The parents are factorised once, and a candidate then only needs
// the small matrix of what they leave of its own columns and the node's.
import { SINGULAR } from '../../numeric/matrix';
import type { Correlation } from '../tests/mixed';
import type { GaussianData } from './gaussian';
import type { Score } from './score';

/** A regression whose latest columns can be taken off again. Row i of `factor` is its column i in the Cholesky factor. */
class StackedRegression {
  private readonly columns: number[] = [];
  private readonly factor: Float64Array[] = [];
  size = 0;

  constructor(private readonly correlation: Correlation) {}

  /** Gives the share of its variance that the column had left, and skips one that had none. `known` starts its row. */
  add(column: number, known?: Float64Array): number {
    const { columns, factor, size } = this;
    factor[size] ??= new Float64Array(size + 1);
    const row = factor[size];
    let left = 1;
    for (let index = 0; index < size; index++) {
      if (known && index < known.length) row[index] = known[index];
      else {
        const other = factor[index];
        let shared = this.correlation(columns[index], column);
        for (let earlier = 0; earlier < index; earlier++) shared -= other[earlier] * row[earlier];
        row[index] = shared / other[index];
      }
      left -= row[index] * row[index];
    }
    if (left > SINGULAR) {
      row[size] = Math.sqrt(left);
      columns[this.size++] = column;
    }
    return left;
  }

  /** A column in the coordinates in which the present ones are uncorrelated. */
  coordinatesOf(column: number): Float64Array {
    const { size } = this;
    this.add(column);
    this.size = size;
    return this.factor[size].slice(0, size);
  }
}

export function mixedGains(
  { correlation, rows, parts }: GaussianData,
  local: Score['local'],
  penalty: number,
): Required<Score>['gains'] {
  const price = (penalty * Math.log(rows)) / 2;
  return (node, parents) => {
    const own = parts[node];
    const given = parents.flatMap((parent) => parts[parent]);
    const regression = new StackedRegression(correlation);
    for (const column of given) regression.add(column);
    const rank = regression.size;
    const known = own.map((column) => regression.coordinatesOf(column));

    /** The logarithm of the determinant of what the parents and these columns leave of the node's. */
    const logLeftBy = (columns: readonly number[]): number => {
      regression.size = rank;
      for (const column of columns) regression.add(column);
      let sum = 0;
      for (let index = 0; index < own.length; index++)
        sum += Math.log(Math.max(regression.add(own[index], known[index]), SINGULAR));
      return sum;
    };
    const before = logLeftBy([]);
    return (added) => {
      const columns = parts[added];
      const hasTooFewRows = given.length + columns.length + own.length + 1 > rows;
      if (hasTooFewRows) return local(node, [...parents, added]) - local(node, parents);
      return (rows / 2) * (before - logLeftBy(columns)) - price * columns.length * own.length;
    };
  };
}
