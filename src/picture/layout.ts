// Gives every node a place: in layers for a small graph, by forces for a large one, in columns for lags.
import { graphlib, layout as layered } from '@dagrejs/dagre';
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import { range } from '../base/collections';
import { splitLag } from '../base/names';
import { topologicalOrder } from '../graph/cycles';
import { MixedGraph } from '../graph/mixed-graph';
import type { Diagram, Point } from './diagram';
import { sizeOf } from './node-shape';
import { placeRest } from './placement';

/** Past these, layers are too wide to read at one glance. */
const MOST_LAYERED_NODES = 80;
const MOST_LAYERED_EDGES = 120;

/** For each node, its place in an order that follows the tiers and, as far as it can, the arrows. */
function ranksOf({ nodes, edges }: Diagram): Map<string, number> {
  const graph = new MixedGraph({ nodes: nodes.map(({ name }) => name), edges: edges.map(({ edge }) => edge) });
  const stated = new Map(nodes.map(({ name, tier }) => [name, tier]));
  const tiers = new Array<number>(graph.size).fill(-1);
  const order = topologicalOrder(graph);
  for (const node of order)
    tiers[node] = stated.get(graph.names[node]) ?? Math.max(-1, ...graph.parents(node).map((parent) => tiers[parent]));
  return new Map(order.sort((a, b) => tiers[a] - tiers[b]).map((node, rank) => [graph.names[node], rank]));
}

function tiersOf({ nodes }: Diagram): number[] {
  return [...new Set(nodes.flatMap(({ tier }) => tier ?? []))].sort((a, b) => a - b);
}

function inLayers(diagram: Diagram): Map<string, Point> {
  const ranks = ranksOf(diagram);
  const id = (name: string): string => `n${ranks.get(name)}`;
  const graph = new graphlib.Graph();
  // Ranks are doubled, so that an unseen node between two tiers takes up no layer of its own.
  graph.setGraph({
    nodesep: 26,
    edgesep: 14,
    ranksep: 26,
    ranker: diagram.edges.length > 80 ? 'tight-tree' : 'network-simplex',
  });
  for (const node of diagram.nodes) graph.setNode(id(node.name), sizeOf(node));
  for (const { edge } of diagram.edges) {
    const [a, b] = [edge[0], edge[2]].sort((x, y) => (ranks.get(x) ?? 0) - (ranks.get(y) ?? 0));
    if (a !== b) graph.setEdge(id(a), id(b), { minlen: 2, weight: 4 });
  }
  tiersOf(diagram).forEach((tier, index, tiers) => {
    if (index > 0) graph.setNode(`t${index}`, { width: 0, height: 0 });
    for (const { name } of diagram.nodes.filter((node) => node.tier === tier)) {
      if (index > 0) graph.setEdge(`t${index}`, id(name), { minlen: 1, weight: 1 });
      if (index + 1 < tiers.length) graph.setEdge(id(name), `t${index + 1}`, { minlen: 1, weight: 1 });
    }
  });
  layered(graph);
  return new Map(diagram.nodes.map(({ name }) => [name, { x: graph.node(id(name)).x, y: graph.node(id(name)).y }]));
}

function inColumns(diagram: Diagram): Map<string, Point> {
  const ranks = ranksOf(diagram);
  const present = diagram.nodes
    .filter(({ name }) => splitLag(name).lag === 0)
    .sort((a, b) => (ranks.get(a.name) ?? 0) - (ranks.get(b.name) ?? 0));
  const rows = new Map(present.map(({ name }, row) => [name, row]));
  const sizes = diagram.nodes.map((node) => sizeOf(node));
  const step = {
    x: sizes.reduce((most, { width }) => Math.max(most, width), 0) + 90,
    y: sizes.reduce((most, { height }) => Math.max(most, height), 0) + 46,
  };
  return new Map(
    diagram.nodes.map(({ name }) => [
      name,
      { x: -splitLag(name).lag * step.x, y: (rows.get(splitLag(name).base) ?? -1) * step.y },
    ]),
  );
}

function byForces(diagram: Diagram): Map<string, Point> {
  const tiers = tiersOf(diagram);
  const bodies: (SimulationNodeDatum & { radius: number })[] = diagram.nodes.map((node) => ({
    radius: Math.hypot(sizeOf(node).width, sizeOf(node).height) / 2 + 4,
  }));
  const indices = new Map(diagram.nodes.map(({ name }, index) => [name, index]));
  const links = diagram.edges.map(({ edge }) => ({
    source: indices.get(edge[0]) ?? 0,
    target: indices.get(edge[2]) ?? 0,
  }));
  const bandHeight = (80 * Math.sqrt(bodies.length)) / Math.max(1, tiers.length);
  const bandOf = (index: number): number => tiers.indexOf(diagram.nodes[index].tier ?? NaN);
  const ticks = Math.max(30, Math.min(200, Math.round(120_000 / bodies.length)));
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.01 ** (1 / ticks))
    .force('links', forceLink(links).distance(70))
    .force('charge', forceManyBody().strength(-260).theta(1.5))
    .force('x', forceX().strength(0.06))
    .force(
      'y',
      forceY((_, index) => Math.max(0, bandOf(index)) * bandHeight).strength((_, index) =>
        bandOf(index) < 0 ? 0.06 : 0.3,
      ),
    );
  for (const tick of range(ticks)) {
    if (tick === Math.floor(0.7 * ticks))
      simulation.force(
        'collide',
        forceCollide((_, index) => bodies[index].radius),
      );
    simulation.tick();
    bodies.forEach((body, index) => {
      const middle = bandOf(index) * bandHeight;
      if (middle >= 0) body.y = Math.max(middle - 0.42 * bandHeight, Math.min(middle + 0.42 * bandHeight, body.y ?? 0));
    });
  }
  return new Map(diagram.nodes.map(({ name }, index) => [name, { x: bodies[index].x ?? 0, y: bodies[index].y ?? 0 }]));
}

/** Pinned nodes stay where they are, and no two nodes overlap. */
export function layOut(diagram: Diagram): Map<string, Point> {
  const { nodes, edges } = diagram;
  if (2 * nodes.filter(({ pinned }) => pinned).length > nodes.length) return placeRest(diagram, new Map());
  if (nodes.some(({ name }) => splitLag(name).lag > 0)) return placeRest(diagram, inColumns(diagram));
  return placeRest(
    diagram,
    nodes.length <= MOST_LAYERED_NODES && edges.length <= MOST_LAYERED_EDGES ? inLayers(diagram) : byForces(diagram),
  );
}
