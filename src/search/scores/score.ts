import { ascending, getOrAdd } from '../../base/collections';

/** A score that is a sum over the nodes. Higher is better. */
export interface Score {
  /** -Infinity where it cannot be computed. */
  local(node: number, parents: readonly number[]): number;
  /** A faster way to value many additions to one set of parents. */
  gains?(node: number, parents: readonly number[]): (added: number) => number;
}

const MOST_CACHED = 500_000;

export function cached(score: Score): Required<Score> {
  const known = new Map<string, number>();
  const local = (node: number, parents: readonly number[]): number => {
    const sorted = parents.toSorted(ascending);
    if (known.size === MOST_CACHED) known.clear();
    return getOrAdd(known, `${node} ${sorted}`, () => score.local(node, sorted));
  };
  const gains = (node: number, parents: readonly number[]): ((added: number) => number) => {
    const before = local(node, parents);
    return (added) => local(node, [...parents, added]) - before;
  };
  return { local, gains: score.gains ?? gains };
}
