// A separator with the fewest members, as a least cut of the moral graph: Acid and de Campos (1996), "An algorithm for
// finding minimum d-separating sets in belief networks".
import { getOrAdd, range } from '../base/collections';
import { FlowNetwork } from './flow-network';
import { ARROW, TAIL } from './marks';
import type { MixedGraph } from './mixed-graph';
import { anteriors, flags } from './reach';
import { type SeparatorProblem, Separators } from './separators';

/** The moral graph as its cliques: each `--`, and each group of nodes that `<->` joins together with their parents. */
function moralCliques(graph: MixedGraph, nodes: readonly number[]): number[][] {
  const isKept = flags(graph.size, nodes);
  const kept = graph.filtered((from, _mark, to) => isKept[from] + isKept[to] === 2);
  const district = kept.adjacency.components((slot) => kept.near[slot] === ARROW && kept.far[slot] === ARROW);
  const families = new Map<number, number[]>();
  for (const node of nodes) getOrAdd(families, district[node], () => []).push(node, ...kept.parents(node));
  const undirected = nodes.flatMap((node) => kept.neighbors(node, TAIL, TAIL).map((other) => [node, other]));
  return [...families.values(), ...undirected];
}

export function smallestSeparator(graph: MixedGraph, problem: SeparatorProblem): number[] | undefined {
  if (!new Separators(graph, problem).minimal()) return undefined;
  const { xs, ys, including, allowed } = problem;
  const { nodes } = anteriors(graph, [...xs, ...ys, ...including]);
  const [isEnd, isFixed] = [flags(graph.size, [...xs, ...ys]), flags(graph.size, including)];
  const network = new FlowNetwork();
  const entry = range(graph.size).map(() => network.addNode());
  const exit = range(graph.size).map(() => network.addNode());
  const free = nodes.filter((node) => !isFixed[node]);
  for (const node of free) network.addArc(entry[node], exit[node], allowed(node) && !isEnd[node] ? 1 : Infinity);
  for (const clique of moralCliques(graph, nodes)) {
    const hub = network.addNode();
    for (const node of clique) {
      network.addArc(exit[node], hub);
      network.addArc(hub, entry[node]);
    }
  }
  const [source, sink] = [network.addNode(), network.addNode()];
  for (const x of xs) network.addArc(source, entry[x]);
  for (const y of ys) network.addArc(exit[y], sink);
  const side = network.leastCut(source, sink);
  return [...including, ...free.filter((node) => side.has(entry[node]) && !side.has(exit[node]))];
}
