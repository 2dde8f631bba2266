// The picture of a search's result, alone or laid over another graph.
import { compareGraphs, describeComparison } from '../graph/compare';
import { type Edge, type GraphData, pairKey } from '../graph/marks';
import { showsSelection } from '../graph/meanings';
import { frequencyFinder } from '../search/bootstrap-shares';
import type { ResultKind, SearchReport } from '../search/report';
import type { Diagram, DiagramEdge, DiagramNode, Meanings } from './diagram';
import { withCycles } from './marking';

function meaningsOf({ edges }: GraphData, kind: ResultKind): Meanings {
  return { kind, selects: showsSelection(edges), undirected: 'direction not decided by the data' };
}

/** Nodes as the model styles them, if `styled` has them. The model's pins and beliefs belong to its own picture. */
export function nodesNamed(names: Iterable<string>, styled: readonly DiagramNode[]): DiagramNode[] {
  const byName = new Map(styled.map((node) => [node.name, node]));
  return Array.from(names, (name) => {
    const { pinned, bars, notes, beliefs, ...node } = byName.get(name) ?? { name, classes: [], description: name };
    return node;
  });
}

/** Only none and all are rounded to 0% and 100%. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  return share < 1 && share >= 0.995 ? '>99%' : `${Math.round(100 * share)}%`;
}

export function overlay(
  found: GraphData,
  reference: GraphData,
  styled: readonly DiagramNode[],
  kind: ResultKind,
): { diagram: Diagram; summary: string } {
  const comparison = compareGraphs(found, reference);
  const { same, missing, extra, different } = comparison;
  const classed = (edges: readonly Edge[], name: string): DiagramEdge[] =>
    edges.map((edge) => ({ edge, classes: [name] }));
  const edges = [
    ...classed(same, 'agrees'),
    ...classed(missing, 'missing'),
    ...classed(extra, 'extra'),
    ...different.map((pair) => ({ edge: pair.found, classes: [pair.reversed ? 'reversed' : 'marks'] })),
  ];
  const nodes = nodesNamed(new Set([...found.nodes, ...reference.nodes]), styled);
  return { diagram: { nodes, edges, meanings: meaningsOf(found, kind) }, summary: describeComparison(comparison) };
}

/** An edge is labelled by how often it came up just as it is drawn, and is as thick as its pair was often joined. */
function resampledEdges({ graph, stability }: SearchReport): { edges: DiagramEdge[]; meanings: Meanings } {
  if (!stability) return { edges: graph.edges.map((edge) => ({ edge, classes: [] })), meanings: {} };
  const frequency = frequencyFinder(stability);
  const found = graph.edges.map((edge): DiagramEdge => {
    const { adjacent, same } = frequency(edge);
    return { edge, classes: [], weight: adjacent, label: percent(same) };
  });
  const joined = new Set(graph.edges.map(([from, , to]) => pairKey(from, to)));
  const likely = stability.pairs.flatMap(({ pair: [a, b] }): DiagramEdge[] => {
    const edge: Edge = [a, '--', b];
    const weight = frequency(edge).adjacent;
    return weight >= 0.5 && !joined.has(pairKey(a, b)) ? [{ edge, classes: ['faint'], weight }] : [];
  });
  const meanings = {
    label: 'resamples with this edge and this direction',
    weight: 'thicker: joined in more resamples',
    faint: likely.length > 0 ? 'not in the result, but joined in half the resamples or more' : undefined,
  };
  return { edges: [...found, ...likely], meanings };
}

export function resultDiagram(report: SearchReport, styled: readonly DiagramNode[]): Diagram {
  const { graph, blocks = [] } = report;
  const { edges, meanings } = resampledEdges(report);
  const latents = blocks.filter(({ name, columns }) => columns[0] !== name);
  const nodes = nodesNamed(graph.nodes, styled).map((node) =>
    latents.some(({ name }) => name === node.name) ? { ...node, classes: [...node.classes, 'latent'] } : node,
  );
  const indicators = nodesNamed(
    latents.flatMap(({ columns }) => columns),
    styled,
  ).map((node): DiagramNode => ({ ...node, shape: 'box', classes: [...node.classes, 'indicator'] }));
  const loadings = latents.flatMap(({ name, columns }) =>
    columns.map((column): DiagramEdge => ({ edge: [name, '->', column], classes: ['faint'] })),
  );
  return withCycles({
    nodes: [...nodes, ...indicators],
    edges: [...edges, ...loadings],
    meanings: { ...meaningsOf(graph, report.method.gives), ...meanings },
  });
}
