// The scatter matrix of normal rows, drawn without the rows by Bartlett's decomposition: Odell and Feiveson (1966),
// "A numerical procedure to generate a sample covariance matrix".
import { Cholesky, Matrix, SINGULAR } from './matrix';
import type { Random } from './random';

/** The rows of a lower triangle, each as long as it needs to be. */
type Triangle = readonly Float64Array[];

/** Marsaglia and Tsang (2000), "A simple method for generating gamma variables". */
function drawChiSquare(df: number, random: Random): number {
  if (df === 1) return random.normal() ** 2;
  const shape = df / 2 - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const cube = (1 + normal / Math.sqrt(9 * shape)) ** 3;
    if (cube <= 0) continue;
    const logAcceptance = normal ** 2 / 2 + shape * (1 - cube + Math.log(cube));
    if (Math.log(random.inside()) < logAcceptance) return 2 * shape * cube;
  }
}

function choleskyRows(correlations: Matrix): Triangle | undefined {
  const factor = new Cholesky();
  const rows: Float64Array[] = [];
  for (let variable = 0; variable < correlations.size; variable++) {
    const withOthers = correlations.values.subarray(variable * correlations.size);
    const row = factor.forward(withOthers);
    const left = factor.add(withOthers);
    if (!(left > SINGULAR)) return undefined;
    row[variable] = Math.sqrt(left);
    rows.push(row);
  }
  return rows;
}

function product(left: Triangle, right: Triangle): Triangle {
  return left.map((weights) => {
    const sum = new Float64Array(weights.length);
    weights.forEach((weight, index) => {
      for (let column = 0; column <= index; column++) sum[column] += weight * right[index][column];
    });
    return sum;
  });
}

/** Draws matrices whose mean is `correlations`. Gives nothing if that is singular, or `df` is below its size. */
export function wishartSampler(correlations: Matrix, df: number): ((random: Random) => Matrix) | undefined {
  const factor = df >= correlations.size ? choleskyRows(correlations) : undefined;
  if (!factor) return undefined;
  return (random) => {
    const noise = factor.map((row, variable) =>
      row.map((_, column) => (column < variable ? random.normal() : Math.sqrt(drawChiSquare(df - variable, random)))),
    );
    const root = product(factor, noise);
    return Matrix.symmetric(root.length, (row, column) => {
      let sum = 0;
      for (let index = 0; index <= column; index++) sum += root[row][index] * root[column][index];
      return sum / df;
    });
  };
}
