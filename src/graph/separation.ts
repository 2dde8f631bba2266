// d- and m-separation (Pearl 1988; Richardson and Spirtes 2002) as rules over the one reachability search.
import { ARROW } from './marks';
import type { MixedGraph, Walk } from './mixed-graph';
import { ancestors, flags, Reach, START } from './reach';

/** Everything that an open path joins to `sources`. `usable` can take edges out of the graph. */
export function connected(
  graph: MixedGraph,
  sources: readonly number[],
  given: readonly number[],
  usable?: (node: number, slot: number) => boolean,
): Reach {
  const isGiven = flags(graph.size, given);
  const opensCollider = new Reach(
    graph,
    given,
    (node, _arrived, slot) => graph.pointsIn(slot) && (usable?.(node, slot) ?? true),
  );
  return new Reach(graph, sources, (node, arrived, slot) => {
    if (usable && !usable(node, slot)) return false;
    if (arrived === START) return true;
    return arrived === ARROW && graph.near[slot] === ARROW ? opensCollider.has(node) : !isGiven[node];
  });
}

/** A shortest open path from one of `xs` to one of `ys`, or nothing if they are separated. */
export function openPath(
  graph: MixedGraph,
  xs: readonly number[],
  ys: readonly number[],
  given: readonly number[],
): Walk | undefined {
  const reach = connected(graph, xs, given);
  const isTarget = flags(graph.size, ys);
  const end = reach.nodes.find((node) => isTarget[node]);
  return end === undefined ? undefined : reach.walkTo(end);
}

/** The node that blocks a path, or nothing if it is open. */
export function blockerOf(
  graph: MixedGraph,
  path: Walk,
  given: readonly number[],
  opensCollider = ancestors(graph, given),
): number | undefined {
  return graph.nodesOf(path).find((node, step) => {
    if (step === 0 || step === path.slots.length) return false;
    const isCollider = graph.far[path.slots[step - 1]] === ARROW && graph.near[path.slots[step]] === ARROW;
    return isCollider ? !opensCollider.has(node) : given.includes(node);
  });
}

/** The Markov blanket: what paths of colliders alone join to the nodes. */
export function blanket(graph: MixedGraph, nodes: readonly number[]): number[] {
  const reach = new Reach(
    graph,
    nodes,
    (_node, arrived, slot) => arrived === START || (arrived === ARROW && graph.near[slot] === ARROW),
  );
  return reach.nodes.slice(new Set(nodes).size).sort((a, b) => a - b);
}
