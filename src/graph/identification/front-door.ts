// The front-door criterion: Pearl (1995), "Causal diagrams for empirical research".
import { range } from '../../base/collections';
import { FlowNetwork } from '../flow-network';
import { ARROW } from '../marks';
import type { MixedGraph, Walk } from '../mixed-graph';
import { flags, Reach } from '../reach';
import { connected } from '../separation';

export interface FrontDoorQuery {
  exposure: number;
  outcome: number;
  isObserved(node: number): boolean;
}

/**
 * Pearl's three conditions fail by a causal path that meets no mediator (`bypass`), by an open back-door path from the
 * exposure to a mediator, and by one from a mediator to the outcome that the exposure does not block.
 */
export type FrontDoorFlaw =
  | { kind: 'unobserved' | 'end'; node: number }
  | { kind: 'bypass' | 'exposure-confounded' | 'outcome-confounded'; path: Walk };

/** Along open paths, in the graph without the edges that lead out of `sources`. */
function byBackDoor(graph: MixedGraph, sources: readonly number[], given: readonly number[]): Reach {
  const isSource = flags(graph.size, sources);
  const leadsOut = (node: number, slot: number): boolean =>
    graph.pointsOut(slot)
      ? isSource[node] === 1
      : graph.pointsIn(slot) && isSource[graph.adjacency.neighbors[slot]] === 1;
  return connected(graph, sources, given, (node, slot) => !leadsOut(node, slot));
}

/** Why a set is no front door; nothing if it is one. Paths are walks of `graph`. */
export function frontDoorFlaw(
  graph: MixedGraph,
  { exposure, outcome, isObserved }: FrontDoorQuery,
  mediators: readonly number[],
): FrontDoorFlaw | undefined {
  for (const node of mediators) {
    if (!isObserved(node)) return { kind: 'unobserved', node };
    if (node === exposure || node === outcome) return { kind: 'end', node };
  }
  const isMediator = flags(graph.size, mediators);
  const around = new Reach(graph, [exposure], (node, _arrived, slot) => !isMediator[node] && graph.pointsOut(slot));
  if (around.has(outcome)) return { kind: 'bypass', path: around.walkTo(outcome) };
  const fromExposure = byBackDoor(graph, [exposure], []);
  const confounded = fromExposure.nodes.find((node) => isMediator[node]);
  if (confounded !== undefined) return { kind: 'exposure-confounded', path: fromExposure.walkTo(confounded) };
  const fromMediators = byBackDoor(graph, mediators, [exposure]);
  return fromMediators.has(outcome) ? { kind: 'outcome-confounded', path: fromMediators.walkTo(outcome) } : undefined;
}

/**
 * A smallest front door, in order of name; nothing if there is none, or no causal path.
 *
 * Leave the exposure out, and split the outcome's ancestors into those that lead to it only through mediators (with
 * the mediators), and the rest. Given the second condition, the other two say that the exposure's children are in the
 * first part, and that no <-> joins the parts, nor any -> from the rest. So a smallest set is a least cut.
 */
export function smallestFrontDoor(graph: MixedGraph, query: FrontDoorQuery): number[] | undefined {
  const { exposure, outcome, isObserved } = query;
  const { neighbors } = graph.adjacency;
  const causes = new Reach(
    graph,
    [outcome],
    (_node, _arrived, slot) => graph.pointsIn(slot) && neighbors[slot] !== exposure,
  );
  const first = graph.children(exposure).filter((node) => causes.has(node));
  if (first.length === 0) return undefined;
  const confounded = byBackDoor(graph, [exposure], []);
  const network = new FlowNetwork();
  const entry = range(graph.size).map(() => network.addNode());
  const exit = range(graph.size).map(() => network.addNode());
  for (const node of causes.nodes) {
    network.addArc(entry[node], exit[node], isObserved(node) && !confounded.has(node) ? 1 : Infinity);
  }
  graph.adjacency.forEachSlot((node, neighbor, slot) => {
    if (!causes.has(node) || !causes.has(neighbor)) return;
    network.addArc(graph.near[slot] === ARROW ? entry[node] : exit[node], entry[neighbor]);
  });
  for (const node of first) network.addArc(entry[exposure], entry[node]);
  if (!network.hasFiniteCut(entry[exposure], entry[outcome])) return undefined;
  const side = network.leastCut(entry[exposure], entry[outcome]);
  return range(graph.size).filter((node) => node !== exposure && side.has(entry[node]) && !side.has(exit[node]));
}
