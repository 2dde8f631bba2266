// Tests of whether a series looks like independent normal noise. Each gives a z that is then standard normal.
// The series must have mean 0, and at least `FEWEST_FOR_SHAPE` values.

export const FEWEST_FOR_SHAPE = 20;

/** The third and fourth moments, in units of the standard deviation. */
function shapeOf(centred: Float64Array): { skew: number; kurtosis: number } {
  let [second, third, fourth] = [0, 0, 0];
  for (const value of centred) {
    const square = value * value;
    second += square;
    third += square * value;
    fourth += square * square;
  }
  const n = centred.length;
  const variance = second / n;
  return { skew: third / n / variance ** 1.5, kurtosis: fourth / n / variance ** 2 };
}

/** D'Agostino (1970), "Transformation to normality of the null distribution of g1". */
export function skewZ(centred: Float64Array): number {
  const n = centred.length;
  const standardized = shapeOf(centred).skew * Math.sqrt(((n + 1) * (n + 3)) / (6 * (n - 2)));
  // The statistic's own kurtosis chooses a curve from Johnson's unbounded family.
  const ownKurtosis = (3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3)) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
  const wSquared = Math.sqrt(2 * (ownKurtosis - 1)) - 1;
  const delta = 1 / Math.sqrt(Math.log(wSquared) / 2);
  const alpha = Math.sqrt(2 / (wSquared - 1));
  return delta * Math.asinh(standardized / alpha);
}

/** Anscombe and Glynn (1983), "Distribution of the kurtosis statistic b2 for normal samples". */
export function kurtosisZ(centred: Float64Array): number {
  const n = centred.length;
  const mean = (3 * (n - 1)) / (n + 1);
  const variance = (24 * n * (n - 2) * (n - 3)) / ((n + 1) ** 2 * (n + 3) * (n + 5));
  const standardized = (shapeOf(centred).kurtosis - mean) / Math.sqrt(variance);
  // The statistic's own skew chooses the degrees of freedom of an inverted χ².
  const skewFactor = (6 * (n * n - 5 * n + 2)) / ((n + 7) * (n + 9));
  const ownSkew = skewFactor * Math.sqrt((6 * (n + 3) * (n + 5)) / (n * (n - 2) * (n - 3)));
  const df = 6 + (8 / ownSkew) * (2 / ownSkew + Math.sqrt(1 + 4 / ownSkew ** 2));
  const inverse = 1 + standardized * Math.sqrt(2 / (df - 4));
  // Tails can be lighter than any that the fitted curve allows.
  if (inverse <= 0) return -Infinity;
  // The cube root of a χ² is nearly normal.
  const rootVariance = 2 / (9 * df);
  return (1 - rootVariance - Math.cbrt((1 - 2 / df) / inverse)) / Math.sqrt(rootVariance);
}

/** The correlation of each value with the next. Its square is the Q of Ljung and Box (1978) for one lag. */
export function autocorrelationZ(centred: Float64Array): number {
  const n = centred.length;
  let [products, squares] = [0, centred[0] ** 2];
  for (let index = 1; index < n; index++) {
    products += centred[index - 1] * centred[index];
    squares += centred[index] ** 2;
  }
  return (products / squares) * Math.sqrt((n * (n + 2)) / (n - 1));
}
