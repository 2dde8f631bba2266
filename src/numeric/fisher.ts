const ALMOST_ONE = 1 - 2 ** -53;

/** Fisher's z: standard normal under independence, for the partial correlation r given `size` variables. */
export function zOf(r: number, rows: number, size: number): number {
  const freedom = rows - 3 - size;
  return freedom < 1 ? NaN : Math.atanh(Math.max(-ALMOST_ONE, Math.min(ALMOST_ONE, r))) * Math.sqrt(freedom);
}
