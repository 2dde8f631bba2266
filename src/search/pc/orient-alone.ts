import type { KnowledgeRule } from '../../graph/knowledge';
import { pairKey, TAIL } from '../../graph/marks';
import type { MixedGraph } from '../../graph/mixed-graph';
import { type SearchReport, type Separation, validityOf } from '../report';
import { DEFAULT_SETTINGS } from '../settings';
import { Explainer, nodesInConflict } from './explain';
import { Orientation } from './orientation';
import { bindKnowledge } from './pc';
import { byNodes, judgeBySet, unshieldedEnds } from './triples';

export type OrientationReport = Pick<SearchReport, 'graph' | 'ambiguous' | 'validity' | 'conflicts' | 'conflictCount'>;

/** Directs a skeleton from given separating sets. A pair that is not listed has the empty set; one listed without a set is unknown. */
export function orientAlone(
  drawn: MixedGraph,
  separations: Iterable<Separation>,
  rules: readonly KnowledgeRule[],
  bidirected: boolean,
): OrientationReport {
  const skeleton = drawn.remarked(TAIL);
  const { names } = skeleton;
  const listed = new Map(Array.from(separations, (separation) => [pairKey(separation.x, separation.y), separation]));
  const triples = unshieldedEnds(skeleton.adjacency).flatMap((ends) => {
    const { set, p } = listed.get(pairKey(names[ends.x], names[ends.y])) ?? { set: [] };
    return judgeBySet(ends, set && { set: skeleton.indicesOf(set), p });
  });
  const knowledge = bindKnowledge(names, rules);
  const orientation = new Orientation(skeleton.adjacency, triples.sort(byNodes), knowledge, {
    ...DEFAULT_SETTINGS,
    colliders: 'sepsets',
    bidirected,
  });
  const graph = orientation.graph.toGraph(names);
  const explainer = new Explainer(names, triples);
  return {
    graph: graph.toJSON(),
    ambiguous: triples
      .filter(({ verdict }) => verdict === 'ambiguous')
      .map(({ x, middle, y }) => [names[x], names[middle], names[y]]),
    validity: validityOf(graph, knowledge),
    conflicts: orientation.conflicts.map((conflict) => ({
      nodes: graph.namesOf(nodesInConflict(conflict)),
      message: explainer.conflict(conflict),
    })),
    conflictCount: orientation.conflicts.length,
  };
}
