// What a hedge stands for in the graph as it is drawn, and what could be measured to be rid of it.
import { claimName } from '../../base/names';
import { topologicalOrder } from '../cycles';
import type { Edge } from '../marks';
import { MixedGraph } from '../mixed-graph';
import { flags, Reach } from '../reach';
import { type Hedge, hedgeOf, type IdentifyQuery, isIdentifiable } from './identify';

/** A latent node, or the common causes that a <-> stands for. */
export type Unmeasured = string | Edge;

export interface DrawnHedge {
  /** The latent nodes on the paths that its edges stand for. */
  hidden: string[];
  edges: Edge[];
  /** What confounds two of its nodes. */
  culprits: Unmeasured[];
}

export function drawnHedge(graph: MixedGraph, isObserved: (node: number) => boolean, { outer }: Hedge): DrawnHedge {
  const members = graph.indicesOf(outer);
  const { neighbors } = graph.adjacency;
  const above = new Reach(
    graph,
    members,
    (_node, _arrived, slot) => graph.pointsIn(slot) && !isObserved(neighbors[slot]),
  );
  const isKept = flags(graph.size, above.nodes);
  const hidden = topologicalOrder(graph).filter((node) => isKept[node] && !isObserved(node));
  // With one neighbour, a node joins nothing.
  for (const node of hidden) if (graph.neighbors(node).filter((other) => isKept[other]).length < 2) isKept[node] = 0;
  const kept = hidden.filter((node) => isKept[node]);

  // Up to two of the members that each node leads to.
  const leadsTo = new Map(members.map((node) => [node, [node]]));
  for (const node of kept.toReversed())
    leadsTo.set(node, [...new Set(graph.children(node).flatMap((child) => leadsTo.get(child) ?? []))].slice(0, 2));
  const forks = kept.filter((node) => leadsTo.get(node)?.length === 2);
  const edges = graph.edges.filter(([from, , to]) => isKept[graph.index(from)] && isKept[graph.index(to)]);
  const confounds = ([from, mark, to]: Edge): boolean =>
    mark === '<->' && new Set(graph.indicesOf([from, to]).flatMap((end) => leadsTo.get(end))).size > 1;
  const culprits = [...graph.namesOf(forks).sort(), ...edges.filter(confounds)];
  return { hidden: graph.namesOf(kept).sort(), edges, culprits };
}

/** The same question, had some hidden things been measured. */
function measuring(
  graph: MixedGraph,
  query: IdentifyQuery,
  measured: readonly Unmeasured[],
): [MixedGraph, IdentifyQuery] {
  const taken = new Set(graph.names);
  const edges = graph.edges.flatMap((edge): Edge[] => {
    if (!measured.includes(edge)) return [edge];
    const cause = claimName('cause', taken);
    return [
      [cause, '->', edge[0]],
      [cause, '->', edge[2]],
    ];
  });
  const fuller = taken.size === graph.size ? graph : new MixedGraph({ nodes: [...taken], edges });
  const [exposures, outcomes, given] = [query.exposures, query.outcomes, query.given].map((nodes) =>
    fuller.indicesOf(graph.namesOf(nodes)),
  );
  const isHidden = (name: string): boolean =>
    graph.has(name) && !query.isObserved(graph.index(name)) && !measured.includes(name);
  return [fuller, { exposures, outcomes, given, isObserved: (node) => !isHidden(fuller.names[node]) }];
}

/**
 * Sets of hidden things whose measurement would identify the effect: each single one of the hedge that would do, or
 * else one larger set. No more than `tries` sets are tried for each.
 */
export function curesOf(
  graph: MixedGraph,
  query: IdentifyQuery,
  { hidden, culprits }: DrawnHedge,
  tries: number,
): Unmeasured[][] {
  const isCure = (measured: readonly Unmeasured[]): boolean => isIdentifiable(...measuring(graph, query, measured));
  const singles = [...new Set([...culprits, ...hidden])].slice(0, tries).filter((one) => isCure([one]));
  if (singles.length > 0) return singles.map((one) => [one]);
  let cure: Unmeasured[] = [];
  while (cure.length <= tries / 2) {
    const [fuller, asked] = measuring(graph, query, cure);
    const hedge = hedgeOf(fuller, asked);
    if (hedge) {
      cure.push(drawnHedge(fuller, asked.isObserved, hedge).culprits[0]);
      continue;
    }
    for (const member of cure) {
      const others = cure.filter((other) => other !== member);
      if (isCure(others)) cure = others;
    }
    return [cure];
  }
  return [];
}
