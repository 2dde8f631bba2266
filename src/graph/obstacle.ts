// Why no allowed set separates two sides: an inducing path joins them. Verma and Pearl (1990), "Equivalence and
// synthesis of causal models"; Richardson and Spirtes (2002), "Ancestral graph Markov models", theorem 4.2.
import { present } from '../base/collections';
import { ARROW } from './marks';
import type { MixedGraph, Walk } from './mixed-graph';
import { ancestors, descendants, flags, Reach, START } from './reach';
import { blockerOf, openPath } from './separation';

export interface Sides {
  xs: readonly number[];
  ys: readonly number[];
  /** Given along with every set. */
  selected: readonly number[];
  /** The ancestors of all those that a set may hold. No other node helps to separate. */
  candidates: readonly number[];
}

/** A path that is open given every allowed set. */
interface Unblockable {
  kind: 'unblockable';
  path: Walk;
  /** Its noncolliders, none of which a set may hold. */
  blockers: number[];
  /** The selected nodes that open its colliders. */
  openers: number[];
}

/** An inducing path that is closed only at colliders, from which other paths lead on. */
interface Dilemma {
  kind: 'dilemma';
  path: Walk;
  /** The allowed nodes that open it. */
  openers: number[];
  /** Open if they are left out. */
  detour: Walk;
}

export type Obstacle = Unblockable | Dilemma;

function innerNodes(graph: MixedGraph, path: Walk): { colliders: number[]; noncolliders: number[] } {
  const inner = graph.nodesOf(path).slice(1, -1);
  const isCollider = (step: number): boolean =>
    graph.far[path.slots[step]] === ARROW && graph.near[path.slots[step + 1]] === ARROW;
  return {
    colliders: inner.filter((_node, step) => isCollider(step)),
    noncolliders: inner.filter((_node, step) => !isCollider(step)),
  };
}

/** For each collider, the nearest of `among` that opens it. */
function openersOf(graph: MixedGraph, colliders: readonly number[], among: readonly number[]): number[] {
  const isAmong = flags(graph.size, among);
  const nearest = (collider: number): number => present(descendants(graph, [collider]).nodes.find((n) => isAmong[n]));
  return [...new Set(colliders.map(nearest))];
}

interface Passage {
  opensCollider: Reach;
  isBlocker: Uint8Array;
  takes?(node: number, slot: number): boolean;
}

function shortestPath(graph: MixedGraph, { xs, ys }: Sides, passage: Passage): Walk | undefined {
  const reach = new Reach(graph, xs, (node, arrived, slot) => {
    if (passage.takes && !passage.takes(node, slot)) return false;
    if (arrived === START) return true;
    const isCollider = arrived === ARROW && graph.near[slot] === ARROW;
    return isCollider ? passage.opensCollider.has(node) : !passage.isBlocker[node];
  });
  const isTarget = flags(graph.size, ys);
  const end = reach.nodes.find((node) => isTarget[node]);
  return end === undefined ? undefined : reach.walkTo(end);
}

function unblockable(graph: MixedGraph, sides: Sides): Unblockable | undefined {
  const { selected, candidates } = sides;
  const path = shortestPath(graph, sides, {
    opensCollider: ancestors(graph, selected),
    isBlocker: flags(graph.size, [...candidates, ...selected]),
  });
  if (!path) return undefined;
  const { colliders, noncolliders } = innerNodes(graph, path);
  return { kind: 'unblockable', path, blockers: noncolliders, openers: openersOf(graph, colliders, selected) };
}

/** Each closed collider is an ancestor of a side, so an open path can leave `path` there and follow the arrows. */
function dilemma(graph: MixedGraph, sides: Sides, path: Walk, given: readonly number[]): Dilemma {
  const opensCollider = ancestors(graph, given);
  const closed = innerNodes(graph, path).colliders.filter((node) => !opensCollider.has(node));
  const belowClosed = descendants(graph, closed);
  const ownEdges = new Set(path.slots.map((slot) => graph.edgeIndex(slot)));
  const takes = (node: number, slot: number): boolean => {
    const tail = graph.pointsOut(slot) ? node : graph.pointsIn(slot) ? graph.adjacency.neighbors[slot] : undefined;
    return ownEdges.has(graph.edgeIndex(slot)) || (tail !== undefined && belowClosed.has(tail));
  };
  const detour = present(shortestPath(graph, sides, { opensCollider, isBlocker: flags(graph.size, given), takes }));
  return { kind: 'dilemma', path, openers: openersOf(graph, closed, sides.candidates), detour };
}

/**
 * Nothing if some allowed set separates the sides. The path does not depend on `set`, which holds allowed nodes only.
 * A dilemma's detour is open given `set` if that closes the path, and otherwise given the selected nodes alone.
 */
export function obstacleBetween(graph: MixedGraph, sides: Sides, set: readonly number[]): Obstacle | undefined {
  const { xs, ys, selected, candidates } = sides;
  const inducing = openPath(graph, xs, ys, [...candidates, ...selected]);
  if (!inducing) return undefined;
  const given = [...set, ...selected];
  const isClosed = blockerOf(graph, inducing, given) !== undefined;
  return unblockable(graph, sides) ?? dilemma(graph, sides, inducing, isClosed ? given : selected);
}
