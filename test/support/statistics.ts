// Independence tests the slow, obvious way. A table is its names and then its rows; an empty cell is missing.
import { chiSquareTail, normalTwoSided } from '../../src/numeric/tails';

function columnsOf([names, ...body], wanted) {
  const rows = body.map((row) => wanted.map((name) => row[names.indexOf(name)])).filter((row) => !row.includes(''));
  return wanted.map((_, column) => rows.map((row) => row[column]));
}

const dot = (a, b) => a.reduce((sum, value, row) => sum + value * b[row], 0);

/** What is left of each column after regressing on the given ones, by Gram-Schmidt. */
export function residuals(columns, given) {
  let all = [columns[0].map(() => 1), ...given, ...columns];
  while (all.length > columns.length) {
    const [pivot, ...rest] = all;
    all = rest.map((column) => {
      const weight = dot(column, pivot) / dot(pivot, pivot);
      return column.map((value, row) => value - weight * pivot[row]);
    });
  }
  return all;
}

export function slowFisher(table, x, y, set) {
  const [a, b, ...given] = columnsOf(table, [x, y, ...set]);
  const [u, v] = residuals([a, b], given);
  const statistic = Math.atanh(dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v))) * Math.sqrt(a.length - 3 - set.length);
  return { statistic, p: normalTwoSided(statistic) };
}

export function slowG2(table, x, y, set, { pearson = false, plain = false } = {}) {
  const [a, b, ...given] = columnsOf(table, [x, y, ...set]);
  const strata = new Map();
  a.forEach((_, row) => {
    const key = given.map((column) => column[row]).join();
    if (!strata.has(key)) strata.set(key, []);
    strata.get(key).push(row);
  });
  let [statistic, df] = [0, 0];
  for (const rows of strata.values()) {
    const [as, bs] = [a, b].map((column) => [...new Set(rows.map((row) => column[row]))]);
    df += (as.length - 1) * (bs.length - 1);
    for (const [i, j] of as.flatMap((first) => bs.map((second) => [first, second]))) {
      const observed = rows.filter((row) => a[row] === i && b[row] === j).length;
      const expected =
        (rows.filter((row) => a[row] === i).length * rows.filter((row) => b[row] === j).length) / rows.length;
      statistic += pearson
        ? (observed - expected) ** 2 / expected
        : observed && 2 * observed * Math.log(observed / expected);
    }
  }
  const levels = (name) => new Set(columnsOf(table, [name])[0]).size;
  if (plain) df = set.reduce((product, name) => product * levels(name), (levels(x) - 1) * (levels(y) - 1));
  return { statistic, df, p: chiSquareTail(statistic, df) };
}
