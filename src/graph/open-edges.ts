// Every edge that lies on an open path, without listing the paths. It uses the bottlenecks of Textor and Liśkiewicz
// (2011), "Adjustment criteria in causal diagrams: an algorithmic perspective".

import { range } from '../base/collections';
import { firstDominators } from './dominators';
import type { Edge } from './marks';
import { edgeKey, pairKey } from './marks';
import type { MixedGraph } from './mixed-graph';
import { ancestors, flags } from './reach';

/** A way that an open path may go on from its top towards one of its ends, and the edge that it takes. */
interface Step {
  from: number;
  to: number;
  edge: Edge;
}

/**
 * No open path leaves a given node by an arrow. Among the ancestors of the given nodes any collider is open, so steps
 * there go both ways; elsewhere they follow the arrows. A `<->` is a further node with two arrows.
 */
function stepsOf(graph: MixedGraph, given: readonly number[]): { steps: Step[]; size: number } {
  const isGiven = flags(graph.size, given);
  const opensCollider = ancestors(graph, given);
  const steps: Step[] = [];
  let size = graph.size;
  const addArrow = (from: number, to: number, edge: Edge): void => {
    steps.push({ from, to, edge });
    if (opensCollider.has(to)) steps.push({ from: to, to: from, edge });
  };
  for (const edge of graph.edges) {
    const [from, to] = graph.indicesOf([edge[0], edge[2]]);
    if (edge[1] === '<->') {
      const hidden = size++;
      addArrow(hidden, from, edge);
      addArrow(hidden, to, edge);
    } else if (!isGiven[from]) addArrow(from, to, edge);
  }
  return { steps, size };
}

/** For an acyclic graph of `->` and `<->`. A path runs from one of `xs` to one of `ys`, and meets no other of them. */
export function openEdges(
  graph: MixedGraph,
  xs: readonly number[],
  ys: readonly number[],
  given: readonly number[],
): Edge[] {
  const { steps, size } = stepsOf(graph, given);
  const isEnd = flags(size, [...xs, ...ys]);

  // A node's bottleneck is the last node that all its ways to the two sides share.
  const backwards = range(size).map((): number[] => []);
  for (const { from, to } of steps) if (!isEnd[from]) backwards[to].push(from);
  const sides = [backwards.push([...xs]) - 1, backwards.push([...ys]) - 1];
  const bottleneck = firstDominators(backwards, backwards.push(sides) - 1);

  // By Menger's theorem, two nodes with different bottlenecks have disjoint ways to the two sides.
  const live = steps.filter(({ to }) => bottleneck[to] >= 0);
  const forks = ({ from, to }: Step): boolean => bottleneck[from] !== bottleneck[to];
  const open = new Set(live.filter(forks));

  // An open path that has come down a step may go on down any arrow that leads to an end.
  const opensCollider = ancestors(graph, given);
  const isOneWay = ({ to }: Step): boolean => to < graph.size && !opensCollider.has(to);
  const onward = range(size).map((): Step[] => []);
  for (const step of live) if (!isEnd[step.from]) onward[step.from].push(step);
  const belowFork = new Set([...open].map(({ to }) => to));
  for (const node of belowFork) {
    for (const step of onward[node]) {
      belowFork.add(step.to);
      if (isOneWay(step)) open.add(step);
    }
  }
  return [...new Set([...open].map(({ edge }) => edge))];
}

/** Edges that were found in a member of a class, with the marks of the graph itself. */
export function edgesAsDrawn(graph: MixedGraph, found: readonly Edge[]): Edge[] {
  const keys = new Set(found.map(edgeKey));
  const arrows = new Set(found.filter(([, mark]) => mark === '->').map(([from, , to]) => pairKey(from, to)));
  const pairs = new Set(found.map(([from, , to]) => pairKey(from, to)));
  return graph.edges.filter((edge) => {
    const [from, mark, to] = edge;
    if (mark === '->' || mark === '<->') return keys.has(edgeKey(edge));
    return (mark === '--' ? arrows : pairs).has(pairKey(from, to));
  });
}
