// What each further parent adds to the mixed score. The parents are factorised once, and a candidate then only needs
// the small matrix of what they leave of its own columns and the node's.
import { SINGULAR } from '../../numeric/matrix';
import { StackedRegression } from '../../numeric/stacked-regression';
import type { GaussianData } from './gaussian';
import type { Score } from './score';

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
