import { type Edge, edgeKey } from '../graph/marks';
import { meaningIn, needsWords } from '../graph/meanings';
import { MixedGraph } from '../graph/mixed-graph';
import { type Diagram, isInGraph } from './diagram';

/** What an edge says, in a diagram of the whole graph. Nothing for a plain direct cause, or an edge that the graph lacks. */
export function wordsOn({ nodes, edges, meanings }: Diagram, edge: Edge): string[] {
  const kind = meanings?.kind;
  if (!kind || !needsWords(edge[1], kind)) return [];
  const real = edges.filter(isInGraph).map((drawn) => drawn.edge);
  const key = edgeKey(edge);
  if (!real.some((other) => edgeKey(other) === key)) return [];
  return [meaningIn(new MixedGraph({ nodes: nodes.map(({ name }) => name), edges: real }), edge, kind)];
}
