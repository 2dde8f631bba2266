// The estimators as their definitions read, on a stored matrix, with derivatives by finite differences.
import type { Study, Variable } from '../../src/effects/study';

type Row = number[];

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const inner = (a: Row, b: Row): number => sum(a.map((value, index) => value * b[index]));
const expit = (x: number): number => 1 / (1 + Math.exp(-x));

export function solve(matrix: Row[], right: Row): Row {
  const rows = matrix.map((row, index) => [...row, right[index]]);
  for (let pivot = 0; pivot < rows.length; pivot++) {
    const own = rows[pivot].map((value) => value / rows[pivot][pivot]);
    for (const [index, row] of rows.entries())
      rows[index] = index === pivot ? own : row.map((value, column) => value - row[pivot] * own[column]);
  }
  return rows.map((row) => row[rows.length]);
}

export function crossProducts(x: Row[], weights: Row): Row[] {
  const products = x[0].map(() => x[0].map(() => 0));
  for (const [i, row] of x.entries())
    for (let a = 0; a < row.length; a++)
      for (let b = 0; b < row.length; b++) products[a][b] += weights[i] * row[a] * row[b];
  return products;
}

export function fitted(x: Row[], y: Row, masses: Row, isLogistic = false): Row {
  let beta = x[0].map(() => 0);
  for (let count = 0; count < (isLogistic ? 9 : 1); count++) {
    const means = x.map((row) => (isLogistic ? expit(inner(row, beta)) : 0));
    const weights = masses.map((mass, i) => mass * (isLogistic ? means[i] * (1 - means[i]) : 1));
    const gradient = beta.map((_, j) => sum(x.map((row, i) => masses[i] * row[j] * (y[i] - means[i]))));
    const step = solve(crossProducts(x, weights), gradient);
    beta = beta.map((value, j) => value + step[j]);
  }
  return beta;
}

export function matrixOf(study: Study, variables: readonly Variable[], exposure?: number): Row[] {
  const known = new Map(variables.map((variable) => [variable.name, variable]));
  const products = [...variables.map(({ name }) => [{ name, power: 1 }]), ...study.terms];
  const usable = products.filter((product) => product.every(({ name }) => known.has(name)));
  return Array.from({ length: study.rows }, (_, row) => {
    const columnsOf = (variable: Variable, power: number): Row => {
      const value = variable === study.exposure ? (exposure ?? variable.values[row]) : variable.values[row];
      return variable.levels?.slice(1).map((_, index) => Number(value === index + 1)) ?? [value ** power];
    };
    const expanded = usable.flatMap((product) =>
      product.reduce(
        (columns, { name, power }) =>
          columnsOf(known.get(name) as Variable, power).flatMap((a) => columns.map((b) => a * b)),
        [1],
      ),
    );
    return [1, ...expanded];
  });
}

export function massesOf({ rows, weights, counts }: Study): Row {
  return Array.from({ length: rows }, (_, row) => (weights?.[row] ?? 1) * (counts?.[row] ?? 1));
}

export function propensities(study: Study, masses: Row): Row {
  const x = matrixOf(study, study.given);
  const arms = Array.from(study.exposure.values, (value) => Number(value === study.to));
  const beta = fitted(x, arms, masses, true);
  return x.map((row) => expit(inner(row, beta)));
}

export function armWeights(study: Study, masses: Row): [Row, Row] {
  const e = propensities(study, masses);
  const isAtTo = (row: number): number => Number(study.exposure.values[row] === study.to);
  const tilt = (row: number): number => (study.target === 'treated' ? e[row] : 1);
  return [e.map((p, i) => (tilt(i) * (1 - isAtTo(i))) / (1 - p)), e.map((p, i) => (tilt(i) * isAtTo(i)) / p)];
}

export type Method = 'standardize' | 'ipw' | 'aipw';

export function slowMeans(method: Method, study: Study, masses: Row): Row {
  const y = [...study.outcome.values];
  const h = Array.from(study.exposure.values, (value) => Number(study.target === 'all' || value === study.to));
  const k = method === 'standardize' ? [y.map(() => 0), y.map(() => 0)] : armWeights(study, masses);
  if (method === 'ipw')
    return k.map(
      (own) =>
        inner(
          masses,
          own.map((w, i) => w * y[i]),
        ) / inner(masses, own),
    );
  const variables = [study.exposure, ...study.given];
  const beta = fitted(matrixOf(study, variables), y, masses, study.isBinary);
  return [study.from, study.to].map((value, arm) => {
    const m = matrixOf(study, variables, value).map((row) => (study.isBinary ? expit : Number)(inner(row, beta)));
    return (
      inner(
        masses,
        m.map((mean, i) => h[i] * mean + k[arm][i] * (y[i] - mean)),
      ) / inner(masses, h)
    );
  });
}

const LINKS = { difference: Number, ratio: Math.log, 'odds-ratio': (p: number) => Math.log(p / (1 - p)) };

export function slowContrast(method: Method, study: Study, masses: Row): number {
  const [from, to] = slowMeans(method, study, masses).map((mean) => LINKS[study.scale](mean));
  return to - from;
}

export function slowError(study: Study, estimate: (masses: Row) => number): number {
  const masses = massesOf(study);
  const squares = masses.map((mass, row) => {
    const [less, more] = [-1, 1].map((sign) => estimate(masses.with(row, mass * (1 + sign * 1e-4))));
    return ((more - less) / 2e-4) ** 2 / (study.counts?.[row] ?? 1);
  });
  return Math.sqrt(sum(squares));
}

/** Of least squares on `x`, with residuals taken at `real`. */
export function slowCoefficients(study: Study, y: Row, x: Row[], real = x): { beta: Row; covariances: Row[] } {
  const masses = massesOf(study);
  const counts = masses.map((_, row) => study.counts?.[row] ?? 1);
  const beta = fitted(x, y, masses);
  const df = sum(counts) - beta.length;
  const r = real.map((row, i) => y[i] - inner(row, beta));
  const bread = beta.map((_, j) =>
    solve(
      crossProducts(x, masses),
      beta.map((_, other) => Number(other === j)),
    ),
  );
  const variance = sum(r.map((value, i) => masses[i] * value ** 2)) / df;
  if (study.errors === 'classical') return { beta, covariances: bread.map((row) => row.map((b) => b * variance)) };
  const filling = crossProducts(
    x,
    r.map((value, i) => ((masses[i] * value) ** 2 / counts[i]) * (sum(counts) / df)),
  );
  return {
    beta,
    covariances: bread.map((a) =>
      bread.map((b) =>
        inner(
          a,
          filling.map((row) => inner(row, b)),
        ),
      ),
    ),
  };
}
