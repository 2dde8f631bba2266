// A diagram reduced to what a layout needs, in an order that does not depend on the order of the file's lines.
import { present, range } from '../../base/collections';
import { byName } from '../../base/names';
import { strongComponents } from '../../graph/cycles';
import type { Edge } from '../../graph/marks';
import { MixedGraph } from '../../graph/mixed-graph';
import { bandNumbers } from '../bands';
import type { Diagram, DiagramNode } from '../diagram';

/** One for each joined pair, with `from < to`. */
export interface FlowLink {
  from: number;
  to: number;
  /** `from` is a cause of `to`, and should be drawn before it. */
  ordered: boolean;
}

export interface Flow {
  /** Earlier bands first, and causes before effects as far as cycles allow. */
  nodes: DiagramNode[];
  links: FlowLink[];
  /** For each node, the starts of its ordered links. */
  causes: number[][];
  effects: number[][];
  /** Never falling. A node in no tier counts to the last tier of its causes. */
  bands: number[];
  /** Whether a node must stay in its band. */
  banded: boolean[];
}

/** A first idea of a picture that runs downwards: each node's layer, and its place across, in pixels. */
export interface Sketch {
  ranks: number[];
  across: number[];
}

/** Below every tier and lag. */
const NO_BAND = -(2 ** 30);

function comesFirst(a: readonly number[], b: readonly number[]): boolean {
  const index = a.findIndex((value, position) => value !== b[position]);
  return index >= 0 && a[index] < b[index];
}

/**
 * Kahn's (1962) order, which breaks a cycle only when nothing else can go on. Of the nodes that are ready, the one
 * with most neighbours in the order goes next, so that undirected parts unfold from one end.
 */
function orderOf(graph: MixedGraph, neighbors: number[][], component: Int32Array, bands: number[]): number[] {
  const nodes = range(graph.size);
  const causes = nodes.map((node) => new Set(graph.parents(node).filter((cause) => bands[cause] <= bands[node])));
  const waitsOutside = (node: number): boolean => [...causes[node]].some((one) => component[one] !== component[node]);
  const reached = nodes.map(() => 0);
  const keyOf = (node: number): number[] => [bands[node], causes[node].size, -reached[node], node];
  const ready = new Map(nodes.filter((node) => !waitsOutside(node)).map((node) => [node, keyOf(node)]));
  const order = new Set<number>();
  while (ready.size > 0) {
    let best: number[] = [Infinity];
    for (const key of ready.values()) if (comesFirst(key, best)) best = key;
    const next = best[3];
    ready.delete(next);
    order.add(next);
    for (const neighbor of neighbors[next].filter((node) => !order.has(node))) {
      reached[neighbor]++;
      causes[neighbor].delete(next);
      if (!waitsOutside(neighbor)) ready.set(neighbor, keyOf(neighbor));
    }
  }
  return [...order];
}

export function flowOf(diagram: Diagram): Flow {
  const named = new Map(diagram.nodes.map((node) => [node.name, node]));
  const edges = diagram.edges.map(({ edge }) => edge).filter(([from, , to]) => from !== to);
  const arrows = edges.flatMap(([from, mark, to]): Edge[] =>
    mark === '->' || mark === 'o->' ? [[from, '->', to]] : [],
  );
  const graph = new MixedGraph({ nodes: [...named.keys()].sort(byName), edges: arrows });
  const nodes = graph.names.map((name) => present(named.get(name)));
  const joined = nodes.map(() => new Set<number>());
  for (const [from, , to] of edges) {
    joined[graph.index(from)].add(graph.index(to));
    joined[graph.index(to)].add(graph.index(from));
  }
  const neighbors = joined.map((some) => [...some]);
  const component = strongComponents(graph, (slot) => graph.pointsIn(slot));
  const stated = bandNumbers(nodes);
  const bands = nodes.map(() => NO_BAND);
  for (const node of range(graph.size).sort((a, b) => component[a] - component[b]))
    bands[node] = stated[node] ?? graph.parents(node).reduce((last, cause) => Math.max(last, bands[cause]), NO_BAND);

  const order = orderOf(graph, neighbors, component, bands);
  const positions: number[] = new Array(order.length);
  for (const [position, node] of order.entries()) positions[node] = position;
  const links = order.flatMap((node, to) => {
    const parents = new Set(graph.parents(node));
    return neighbors[node]
      .map((other) => ({ from: positions[other], to, ordered: parents.has(other) }))
      .filter(({ from }) => from < to)
      .sort((a, b) => a.from - b.from);
  });
  const [causes, effects] = [0, 1].map(() => order.map((): number[] => []));
  for (const { from, to } of links.filter(({ ordered }) => ordered)) {
    causes[to].push(from);
    effects[from].push(to);
  }
  return {
    nodes: order.map((node) => nodes[node]),
    links,
    causes,
    effects,
    bands: order.map((node) => bands[node]),
    banded: order.map((node) => stated[node] !== undefined),
  };
}
