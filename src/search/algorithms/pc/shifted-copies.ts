import { getOrAdd } from '../../../base/collections';
import { splitLag } from '../../../base/names';

/** For the variables of a lagged table: gives a pair with all its shifted copies, the most recent first. */
export function shiftedCopies(names: readonly string[], lags: number): (x: number, y: number) => [number, number][] {
  if (lags === 0) return (x, y) => [[x, y]];
  const byBase = new Map<string, number[]>();
  const variables = names.map((name, node) => {
    const { base, lag } = splitLag(name);
    const atLag = getOrAdd(byBase, base, () => []);
    atLag[lag] = node;
    return { lag, atLag };
  });
  return (x, y) => {
    const [a, b] = [variables[x], variables[y]];
    const pairs: [number, number][] = [];
    for (let shift = -Math.min(a.lag, b.lag); Math.max(a.lag, b.lag) + shift <= lags; shift++)
      pairs.push([a.atLag[a.lag + shift], b.atLag[b.lag + shift]]);
    return pairs;
  };
}
