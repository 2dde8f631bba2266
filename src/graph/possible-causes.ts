// Possibly directed paths, on which no edge has an arrowhead at its earlier end or a tail at its later end. In a graph
// without circles they are the directed paths. Perković, Textor, Kalisch and Maathuis (2018), "Complete graphical
// characterization and construction of adjustment sets in Markov equivalence classes of ancestral graphs".
import { ARROW, TAIL } from './marks';
import type { MixedGraph, Walk } from './mixed-graph';
import { flags, Reach } from './reach';
import { isVisible } from './visible';

export function mayPointOut(graph: MixedGraph, slot: number): boolean {
  return graph.near[slot] !== ARROW && graph.far[slot] !== TAIL;
}

/** Along possibly directed paths that enter none of `avoided`. */
export function possibleEffects(graph: MixedGraph, nodes: Iterable<number>, avoided: Iterable<number> = []): Reach {
  const isAvoided = flags(graph.size, avoided);
  const { neighbors } = graph.adjacency;
  return new Reach(graph, nodes, (_node, _arrived, slot) => mayPointOut(graph, slot) && !isAvoided[neighbors[slot]]);
}

/** Against such paths. */
export function possibleCauses(graph: MixedGraph, nodes: Iterable<number>, avoided: Iterable<number> = []): Reach {
  const isAvoided = flags(graph.size, avoided);
  const { neighbors, twins } = graph.adjacency;
  return new Reach(
    graph,
    nodes,
    (_node, _arrived, slot) => mayPointOut(graph, twins[slot]) && !isAvoided[neighbors[slot]],
  );
}

/**
 * In a MAG or PAG, a shortest possibly directed path from an exposure to an outcome that meets no exposure again and
 * does not start with a visible `->`. With one, no set adjusts in every DAG that the graph stands for.
 */
export function doubtfulCausalPath(
  graph: MixedGraph,
  exposures: readonly number[],
  outcomes: readonly number[],
): Walk | undefined {
  const { adjacency } = graph;
  const before = possibleCauses(graph, outcomes, exposures);
  for (const next of before.nodes) {
    const start = exposures.find((exposure) => {
      const slot = adjacency.slot(exposure, next);
      return slot >= 0 && mayPointOut(graph, slot) && !(graph.pointsOut(slot) && isVisible(graph, exposure, next));
    });
    if (start !== undefined) return graph.walkThrough([start, ...graph.nodesOf(before.walkTo(next)).reverse()]);
  }
  return undefined;
}
