import { compareGraphs, describeComparison } from '../../src/graph/compare';
import { type Edge, type GraphData, pairKey } from '../../src/graph/marks';
import type { Diagram, DiagramEdge, DiagramNode } from '../../src/picture/diagram';
import { frequencyFinder } from '../../src/search/bootstrap-shares';
import type { SearchReport } from '../../src/search/report';
import { state } from '../store';

/** Styled as the model styles them. Its pins belong to its own picture. */
export function nodesNamed(names: Iterable<string>): DiagramNode[] {
  const styled = new Map(
    [...(state.view?.diagram.nodes ?? []), ...(state.view?.resultNodes ?? [])].map((node) => [node.name, node]),
  );
  return Array.from(names, (name) => ({
    name,
    classes: [],
    description: name,
    ...styled.get(name),
    pinned: undefined,
    bars: undefined,
  }));
}

export const COMPARISON_LEGEND: [string, string][] = [
  ['agrees', 'in both'],
  ['missing', 'missing'],
  ['extra', 'extra'],
  ['reversed', 'reversed'],
  ['marks', 'other marks'],
];

export function overlay(found: GraphData, reference: GraphData): { diagram: Diagram; summary: string } {
  const comparison = compareGraphs(found, reference);
  const { same, missing, extra, different } = comparison;
  const classed = (edges: readonly Edge[], kind: string): DiagramEdge[] =>
    edges.map((edge) => ({ edge, classes: [kind] }));

  const edges = [
    ...classed(same, 'agrees'),
    ...classed(missing, 'missing'),
    ...classed(extra, 'extra'),
    ...different.map((pair) => ({ edge: pair.found, classes: [pair.reversed ? 'reversed' : 'marks'] })),
  ];
  return {
    diagram: { nodes: nodesNamed(new Set([...found.nodes, ...reference.nodes])), edges },
    summary: describeComparison(comparison),
  };
}

/** A bootstrap's frequencies show as weight; a pair that most resamples join but the result does not is drawn faintly. */
export function resultDiagram({ graph, stability, blocks = [] }: SearchReport): Diagram {
  const frequency = stability && frequencyFinder(stability);
  const joined = new Set(stability ? graph.edges.map(([from, , to]) => pairKey(from, to)) : []);
  const absent = (stability?.pairs ?? [])
    .filter(({ pair }) => !joined.has(pairKey(...pair)))
    .map(({ pair: [a, b] }): Edge => [a, '--', b]);
  const weighted = (edge: Edge, classes: string[]): DiagramEdge => {
    const weight = frequency?.(edge).adjacent;
    return {
      edge,
      classes,
      weight,
      label: weight === undefined || weight === 1 ? undefined : `${Math.min(99, Math.round(100 * weight))}%`,
    };
  };
  const likely = absent.map((edge) => weighted(edge, ['faint'])).filter(({ weight = 0 }) => weight >= 0.5);
  const latents = blocks.filter(({ name, columns }) => columns[0] !== name);
  const nodes = nodesNamed(graph.nodes).map((node) =>
    latents.some(({ name }) => name === node.name) ? { ...node, classes: [...node.classes, 'latent'] } : node,
  );
  const indicators = nodesNamed(latents.flatMap(({ columns }) => columns)).map(
    (node): DiagramNode => ({ ...node, shape: 'box' }),
  );
  const loadings = latents.flatMap(({ name, columns }) =>
    columns.map((column): DiagramEdge => ({ edge: [name, '->', column], classes: ['faint'] })),
  );
  return {
    nodes: [...nodes, ...indicators],
    edges: [...graph.edges.map((edge) => weighted(edge, [])), ...likely, ...loadings],
  };
}
