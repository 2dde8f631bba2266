// The part of a picture that lies around one node.
import { Fault } from '../base/fault';
import { type GraphKind, kindByMarks, separationGraph } from '../graph/kinds';
import { isAncestral } from '../graph/meanings';
import { MixedGraph } from '../graph/mixed-graph';
import { ancestors, descendants } from '../graph/reach';
import { blanket } from '../graph/separation';
import { type Diagram, isInGraph } from './diagram';

export const RELATIONS = ['neighbours', 'blanket', 'ancestors', 'descendants'] as const;
export type Relation = (typeof RELATIONS)[number];

export interface Focus {
  centre: string;
  relation: Relation;
}

interface Found {
  nodes: readonly number[];
  /** Why the nodes may not be all. */
  caveat?: string;
}

function blanketIn(graph: MixedGraph, centre: number, stated?: GraphKind): Found {
  const kind = stated && isAncestral(stated) ? stated : kindByMarks(graph);
  try {
    return { nodes: blanket(separationGraph(graph, kind), [centre]) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const caveat = 'No DAG fits these edges, so the blanket goes by the arrowheads as they are drawn.';
    return { nodes: blanket(graph, [centre]), caveat };
  }
}

function relativesIn(graph: MixedGraph, centre: number, relation: Relation, kind?: GraphKind): Found {
  if (relation === 'neighbours') return { nodes: graph.neighbors(centre) };
  if (relation === 'blanket') return blanketIn(graph, centre, kind);
  const { nodes } = (relation === 'ancestors' ? ancestors : descendants)(graph, [centre]);
  const found = new Set(graph.namesOf(nodes));
  const leadsOut = graph.edges.some(
    ([from, mark, to]) => mark !== '->' && mark !== '<->' && found.has(from) !== found.has(to),
  );
  return { nodes, caveat: leadsOut ? 'Only arrows are followed; edges with an open end may lead to more.' : undefined };
}

/** The centre must be in the diagram. A node that has neighbours outside the part gets the class `partial`. */
export function focused(diagram: Diagram, { centre, relation }: Focus): { diagram: Diagram; caveat?: string } {
  const real = diagram.edges.filter(isInGraph).map(({ edge }) => edge);
  const graph = new MixedGraph({ nodes: diagram.nodes.map(({ name }) => name), edges: real });
  const { nodes, caveat } = relativesIn(graph, graph.index(centre), relation, diagram.meanings?.kind);
  const shown = new Set([centre, ...graph.namesOf(nodes)]);
  const atCutEdges = new Set(real.flatMap(([from, , to]) => (shown.has(from) === shown.has(to) ? [] : [from, to])));
  const part = {
    ...diagram,
    nodes: diagram.nodes
      .filter(({ name }) => shown.has(name))
      .map(({ pinned, ...node }) =>
        atCutEdges.has(node.name) ? { ...node, classes: [...node.classes, 'partial'] } : node,
      ),
    edges: diagram.edges.filter(({ edge }) => shown.has(edge[0]) && shown.has(edge[2])),
  };
  return { diagram: part, caveat };
}
