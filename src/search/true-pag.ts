// The PAG that perfect tests give, with the marks that knowledge adds to it.
import { AncestralKnowledge } from '../graph/ancestral-knowledge';
import { Knowledge, type KnowledgeRule } from '../graph/knowledge';
import { ARROW, CIRCLE, endOf, type GraphData } from '../graph/marks';
import type { MixedGraph } from '../graph/mixed-graph';
import { pagOfMag } from '../graph/pag';
import { Marking } from '../graph/pag-rules/marking';
import { applyRules } from '../graph/pag-rules/rules';

/** Knowledge that the MAG contradicts adds nothing, so the search's wrong mark counts against it. */
export function truePag(mag: MixedGraph, rules: readonly KnowledgeRule[]): GraphData {
  const pag = pagOfMag(mag);
  if (rules.length === 0) return pag.toJSON();
  const { adjacency, names, far } = mag;
  const knowledge = new AncestralKnowledge(new Knowledge(names, rules));
  const marking = new Marking<'known'>(adjacency);
  adjacency.forEachSlot((other, node, slot) => {
    const rule = far[slot] === ARROW ? knowledge.opposes(node, other) : knowledge.requires(node, other);
    const isSettled = pag.far[pag.adjacency.slot(other, node)] !== CIRCLE;
    if (rule || isSettled) marking.putAt(slot, endOf(far[slot]), 'known');
  });
  const isCollider = ([a, middle, b]: readonly number[]): boolean =>
    far[adjacency.slot(a, middle)] === ARROW && far[adjacency.slot(b, middle)] === ARROW;
  const steps = applyRules(marking, {
    isNoncollider: (...triple) => !isCollider(triple),
    endsInCollider: (path) => isCollider(path.slice(-3)),
  });
  while (!steps.next().done);
  return { nodes: names, edges: marking.edges(names) };
}
