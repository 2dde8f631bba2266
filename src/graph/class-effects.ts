// Effects in a class of DAGs: Perković, Kalisch and Maathuis (2017), "Interpreting and using CPDAGs with background knowledge".
import { applyMeekRules } from './meek';
import type { Pdag } from './pdag';

/** The nodes that some member has a directed path to, from `start` and round `avoided`. */
export function possibleDescendants(pattern: Pdag, start: number, avoided: readonly number[] = []): Set<number> {
  const { skeleton } = pattern;
  const reached = new Set([start]);
  const seen = new Set<number>();
  // An unshielded path with no arrow against it is directed in some member, and a shortest directed path is unshielded.
  const steps = [[-1, start]];
  for (const [previous, node] of steps) {
    for (let slot = skeleton.offsets[node]; slot < skeleton.offsets[node + 1]; slot++) {
      const next = skeleton.neighbors[slot];
      if (seen.has(slot) || pattern.isIn(slot) || next === previous || avoided.includes(next)) continue;
      if (previous >= 0 && skeleton.adjacent(previous, next)) continue;
      seen.add(slot);
      reached.add(next);
      steps.push([node, next]);
    }
  }
  return reached;
}

/** An undirected edge at an exposure that starts a causal path in some member. With one, no set adjusts in all members. */
export function unsettledFirstEdge(
  pattern: Pdag,
  exposures: readonly number[],
  outcomes: readonly number[],
): [number, number] | undefined {
  for (const exposure of exposures) {
    for (const next of pattern.skeleton.around(exposure)) {
      if (!pattern.joins(exposure, next) || exposures.includes(next)) continue;
      const narrowed = pattern.copy();
      narrowed.addHead(exposure, next);
      applyMeekRules(narrowed);
      const reached = possibleDescendants(narrowed, next, exposures);
      if (outcomes.some((outcome) => reached.has(outcome))) return [exposure, next];
    }
  }
  return undefined;
}

/** Each set of parents that a node has in some member, with the class narrowed to it: IDA (Maathuis, Kalisch and Bühlmann 2009). */
export function* possibleParents(pattern: Pdag, node: number): Generator<{ parents: number[]; narrowed: Pdag }> {
  const pending = [pattern];
  for (let graph = pending.pop(); graph; graph = pending.pop()) {
    const current = graph;
    const other = current.skeleton.around(node).find((neighbor) => current.joins(node, neighbor));
    if (other === undefined) {
      yield { parents: current.parents(node), narrowed: current };
      continue;
    }
    for (const [from, to] of [
      [other, node],
      [node, other],
    ]) {
      const narrowed = current.copy();
      narrowed.addHead(from, to);
      applyMeekRules(narrowed);
      pending.push(narrowed);
    }
  }
}
