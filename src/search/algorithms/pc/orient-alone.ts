import { valuesOf } from '../../../base/options';
import type { KnowledgeRule } from '../../../graph/knowledge';
import { pairKey, TAIL } from '../../../graph/marks';
import type { MixedGraph } from '../../../graph/mixed-graph';
import { bindKnowledge } from '../../knowledge';
import { type SearchReport, type Separation, validityOf } from '../../report';
import { Explainer, nodesInConflict } from './explain';
import { ORIENTATION_OPTIONS } from './options';
import { Orientation } from './orientation';
import { UnshieldedTriples } from './unshielded';
import { Verdicts } from './verdicts';
import { UNKNOWN } from './witnesses';

export type OrientationReport = Pick<SearchReport, 'graph' | 'ambiguous' | 'validity' | 'conflicts' | 'conflictCount'>;

function judgedBy(listed: ReadonlyMap<string, Separation>, skeleton: MixedGraph): Verdicts {
  const { names } = skeleton;
  const verdicts = new Verdicts(new UnshieldedTriples(skeleton.adjacency));
  const { ends, pairCount } = verdicts.triples;
  for (let pair = 0; pair < pairCount; pair++) {
    const { set, p = UNKNOWN } = listed.get(pairKey(names[ends[2 * pair]], names[ends[2 * pair + 1]])) ?? { set: [] };
    if (set) verdicts.judgeBySet(pair, verdicts.sets.add(skeleton.indicesOf(set), 0, set.length, p));
  }
  return verdicts;
}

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
  const verdicts = judgedBy(listed, skeleton);
  const knowledge = bindKnowledge(names, rules);
  const settings = valuesOf(ORIENTATION_OPTIONS, { colliders: 'sepsets', bidirected });
  const orientation = new Orientation(verdicts, knowledge, settings);
  const graph = orientation.graph.toGraph(names);
  const explainer = new Explainer(names, verdicts);
  return {
    graph: graph.toJSON(),
    ambiguous: verdicts.ambiguous(names),
    validity: validityOf(graph, knowledge),
    conflicts: Array.from(orientation.conflicts, (conflict) => ({
      nodes: graph.namesOf(nodesInConflict(conflict)),
      message: explainer.conflict(conflict),
    })),
    conflictCount: orientation.conflicts.length,
  };
}
