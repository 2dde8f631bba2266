// The maximal ancestral graph that hidden and selected nodes leave: Richardson and Spirtes (2002), "Ancestral graph
// Markov models", section 4. Two nodes are joined if an inducing path joins them: one whose seen inner nodes are all
// colliders, and whose colliders are all ancestors of an end or of the selection.
import { LIMITS } from '../base/limits';
import { Ancestry, MOST_ANCESTRY_NODES } from './ancestry';
import { ARROW, type Edge, edgeBetween, TAIL } from './marks';
import { MixedGraph } from './mixed-graph';
import { ancestors, flags } from './reach';

export interface Margin {
  /** The nodes that remain. */
  seen: readonly number[];
  /** Those that every row is conditioned on. Any other node is hidden. */
  selected: readonly number[];
}

/** A few seconds of work. */
const MOST_STEPS = 3e8;

interface Reached {
  /** The seen nodes at which an inducing path ends. */
  ends: number[];
  /** The colliders at which a path stopped, as they are ancestors of nothing that counts. */
  stops: number[];
}

class InducingPaths {
  readonly ancestry: Ancestry;
  /** The ancestors of the selection. A `--` stands for a selected child of its two ends. */
  readonly isSelecting: Uint8Array;
  steps = 0;
  private readonly isSeen: Uint8Array;
  private readonly isSelected: Uint8Array;
  /** The number of the last search that met each (node, whether by an arrowhead), so that none has to clear it. */
  private readonly met: Int32Array;
  private search = 0;

  constructor(
    private readonly graph: MixedGraph,
    { seen, selected }: Margin,
  ) {
    const undirected = graph.edges.flatMap(([a, mark, b]) => (mark === '--' ? graph.indicesOf([a, b]) : []));
    this.ancestry = new Ancestry(graph);
    this.isSelecting = flags(graph.size, ancestors(graph, [...selected, ...undirected]).nodes);
    this.isSeen = flags(graph.size, seen);
    this.isSelected = flags(graph.size, selected);
    this.met = new Int32Array(2 * graph.size);
  }

  /** A number for each node, shared by those that a chain of hidden common causes joins. */
  districts(): Int32Array {
    const { graph, isSeen, isSelected } = this;
    const { neighbors, twins } = graph.adjacency;
    const isHiddenOrHead = (slot: number): boolean =>
      graph.far[slot] === ARROW || !(isSeen[neighbors[slot]] || isSelected[neighbors[slot]]);
    return graph.adjacency.components((slot) => isHiddenOrHead(slot) && isHiddenOrHead(twins[slot]));
  }

  /**
   * The paths from `x` whose colliders are ancestors of `x`, `y` or the selection. Those that start with a tail are
   * left to their other end, unless `x` is an ancestor of the selection.
   */
  from(x: number, y: number): Reached {
    const { graph, ancestry, isSelecting, isSeen, isSelected, met } = this;
    const { offsets, neighbors } = graph.adjacency;
    const search = ++this.search;
    const reached: Reached = { ends: [], stops: [] };
    const queue: number[] = [];
    const leave = (node: number, byArrowhead: boolean, byTail: boolean): void => {
      if (!byArrowhead && !byTail) return;
      this.steps += offsets[node + 1] - offsets[node];
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const next = neighbors[slot];
        const state = 2 * next + graph.far[slot];
        if (met[state] === search || next === x || !(graph.near[slot] === ARROW ? byArrowhead : byTail)) continue;
        if (isSeen[next] && met[state ^ 1] !== search) reached.ends.push(next);
        met[state] = search;
        queue.push(state);
      }
    };
    leave(x, true, isSelecting[x] === 1);
    for (const state of queue) {
      const node = state >> 1;
      const isHidden = !isSeen[node] && !isSelected[node];
      if ((state & 1) === TAIL) {
        leave(node, isHidden, isHidden);
        continue;
      }
      const opens = isSelecting[node] === 1 || ancestry.leads(node, x) || ancestry.leads(node, y);
      if (!opens) reached.stops.push(node);
      leave(node, opens, isHidden);
    }
    return reached;
  }
}

/** The pairs that are joined, each once. Nothing if there are too many, or too many to try. */
function joinedPairs(graph: MixedGraph, seen: readonly number[], paths: InducingPaths): number[] | undefined {
  const { ancestry, isSelecting } = paths;
  const isAbove = (a: number, b: number): boolean => isSelecting[a] === 1 || ancestry.leads(a, b);
  /** Which end answers for a pair: the lower one, or the first of two that are level. */
  const answers = (x: number, y: number): boolean => (isAbove(x, y) === isAbove(y, x) ? x < y : isAbove(y, x));
  const pairs: number[] = [];
  const joinedTo = new Int32Array(graph.size).fill(-1);
  const hasChildren = graph.names.map((_name, node) => graph.children(node).length > 0);
  const districts = paths.districts();
  for (const x of seen) {
    const reached = paths.from(x, x);
    for (const y of reached.ends) {
      joinedTo[y] = x;
      if (answers(x, y)) pairs.push(x, y);
    }
    // A path between level ends may need the ancestors of both. Without those of `y`, it stops at one of them.
    const stops = isSelecting[x] ? [] : reached.stops.filter((node) => hasChildren[node]);
    for (const y of stops.length > 0 ? seen : []) {
      if (y <= x || joinedTo[y] === x || districts[x] !== districts[y] || isAbove(x, y) || isAbove(y, x)) continue;
      paths.steps += stops.length;
      if (stops.some((node) => ancestry.leads(node, y)) && paths.from(x, y).ends.includes(y)) pairs.push(x, y);
      if (paths.steps > MOST_STEPS) return undefined;
    }
    if (paths.steps > MOST_STEPS || pairs.length > 2 * LIMITS.edges) return undefined;
  }
  return pairs;
}

/**
 * The MAG over the seen nodes of a DAG, an ADMG or an ancestral graph. An arrowhead says "no ancestor of the other
 * end, nor of the selection". Gives nothing if the graph is too large for it.
 */
export function magOf(graph: MixedGraph, margin: Margin): MixedGraph | undefined {
  if (margin.seen.length === graph.size && graph.hasOnly('->')) return graph;
  if (graph.size > MOST_ANCESTRY_NODES) return undefined;
  const paths = new InducingPaths(graph, margin);
  const pairs = joinedPairs(graph, margin.seen, paths);
  if (!pairs) return undefined;
  const endAt = (a: number, b: number) => (paths.isSelecting[a] || paths.ancestry.leads(a, b) ? TAIL : ARROW);
  const edges: Edge[] = [];
  for (let index = 0; index < pairs.length; index += 2) {
    const [a, b] = [pairs[index], pairs[index + 1]];
    edges.push(edgeBetween(graph.names[a], endAt(a, b), endAt(b, a), graph.names[b]));
  }
  return new MixedGraph({ nodes: graph.namesOf(margin.seen), edges });
}
