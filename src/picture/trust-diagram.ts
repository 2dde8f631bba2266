import { edgeKey, pairKey } from '../graph/marks';
import type { TrustReport } from '../search/trust/trust-report';
import type { Diagram, DiagramEdge } from './diagram';

/** Each edge of a result gets its verdict as a class, and the pairs that may be missing are drawn faintly. */
export function withVerdicts(diagram: Diagram, { edges, missing }: TrustReport): Diagram {
  const verdicts = new Map(edges.map(({ edge, verdict }) => [edgeKey(edge), verdict]));
  const judged = diagram.edges.map((drawn) => {
    const verdict = verdicts.get(edgeKey(drawn.edge));
    return verdict ? { ...drawn, classes: [verdict, ...drawn.classes] } : drawn;
  });
  const joined = new Set(diagram.edges.map(({ edge }) => pairKey(edge[0], edge[2])));
  const absent = missing
    .filter(({ pair }) => !joined.has(pairKey(...pair)))
    .map(({ pair: [a, b] }): DiagramEdge => ({ edge: [a, '--', b], classes: ['faint'] }));
  const faint = absent.length > 0 ? 'not in the result, but may belong there' : diagram.meanings?.faint;
  return { ...diagram, edges: [...judged, ...absent], meanings: { ...diagram.meanings, faint } };
}
