// Adds classes to the things in a diagram, which then draw differently.
import { strongComponents } from '../graph/cycles';
import { type Edge, edgeKey, pairKey } from '../graph/marks';
import { MixedGraph } from '../graph/mixed-graph';
import type { Diagram } from './diagram';

/** Gives each listed edge the class that it is listed under. */
export function withEdgeClasses(diagram: Diagram, listed: Readonly<Record<string, readonly Edge[]>>): Diagram {
  const groups = Object.entries(listed)
    .filter(([, edges]) => edges.length > 0)
    .map(([name, edges]) => ({ name, keys: new Set(edges.map(edgeKey)) }));
  if (groups.length === 0) return diagram;
  const edges = diagram.edges.map((drawn) => {
    const added = groups.filter(({ keys }) => keys.has(edgeKey(drawn.edge))).map(({ name }) => name);
    return { ...drawn, classes: [...drawn.classes, ...added] };
  });
  return { ...diagram, edges };
}

/** An arrow lies on a directed cycle just when both its ends are in one strong component. */
export function arrowsOnCycles(graph: MixedGraph): Edge[] {
  const component = strongComponents(graph, (slot) => graph.pointsOut(slot));
  return graph.edges.filter(
    ([from, mark, to]) => mark === '->' && component[graph.index(from)] === component[graph.index(to)],
  );
}

export function withCycles(diagram: Diagram): Diagram {
  const nodes = diagram.nodes.map(({ name }) => name);
  const graph = new MixedGraph({ nodes, edges: diagram.edges.map(({ edge }) => edge) });
  return withEdgeClasses(diagram, { cycle: arrowsOnCycles(graph) });
}

/** What an answer points at. Edges go by their pair, whatever their marks. */
export interface Lighting {
  nodes?: readonly string[];
  given?: readonly string[];
  edges?: readonly Edge[];
}

/** `meaning` is for the legend. */
export function withLighting(diagram: Diagram, { nodes, given, edges = [] }: Lighting, meaning: string): Diagram {
  const [lit, conditioned] = [new Set(nodes), new Set(given)];
  const pairs = new Set(edges.map(([from, , to]) => pairKey(from, to)));
  const plus = <Item extends { classes: string[] }>(item: Item, name: string, has: boolean): Item =>
    has ? { ...item, classes: [...item.classes, name] } : item;
  return {
    nodes: diagram.nodes.map((node) =>
      plus(plus(node, 'lit', lit.has(node.name)), 'given', conditioned.has(node.name)),
    ),
    edges: diagram.edges.map((drawn) => plus(drawn, 'lit', pairs.has(pairKey(drawn.edge[0], drawn.edge[2])))),
    meanings: { ...diagram.meanings, lit: meaning },
  };
}
