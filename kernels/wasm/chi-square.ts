// Wilson and Hilferty (1931), "The distribution of chi-square": the cube root of a χ² is close to normal.

export function quantileOf(statistic: f64, df: f64): f64 {
  const spread = 2 / (9 * df);
  return (Math.cbrt(statistic / df) - 1 + spread) / Math.sqrt(spread);
}

export function statisticAt(quantile: f64, df: f64): f64 {
  const spread = 2 / (9 * df);
  const root = 1 - spread + quantile * Math.sqrt(spread);
  return df * root * root * root;
}
