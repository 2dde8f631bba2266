// From judged triples to marks: the knowledge first, then the colliders, then Zhang's rules.
import type { Control } from '../../../base/control';
import type { Knowledge, KnowledgeRule } from '../../../graph/knowledge';
import { ARROW, TAIL } from '../../../graph/marks';
import { Marking } from '../../../graph/pag-rules/marking';
import { applyRules } from '../../../graph/pag-rules/rules';
import { NONE } from '../pc/unshielded';
import { COLLIDER, NONCOLLIDER, type Verdicts } from '../pc/verdicts';
import type { PrunedSkeleton } from './pruned-skeleton';

/** Beside a step of the rules, a mark's cause is a rule of the knowledge, or the number of a collider's triple. */
export type FciMarking = Marking<KnowledgeRule | number>;

function markKnowledge(marking: FciMarking, knowledge: Knowledge): void {
  marking.graph.forEachSlot((other, node, slot) => {
    const noCause = knowledge.opposes(node, other);
    const cause = knowledge.requires(node, other);
    if (cause) marking.putAt(slot, TAIL, cause);
    else if (noCause) marking.putAt(slot, ARROW, noCause);
  });
}

/** Colliders only add arrowheads, so two never clash. One that meets a required tail is left out whole. */
export function markColliders({ triples, kinds }: Verdicts, knowledge: Knowledge): FciMarking {
  const marking: FciMarking = new Marking(triples.graph);
  const { fromX, fromY } = triples;
  if (!knowledge.isEmpty) markKnowledge(marking, knowledge);
  for (let triple = kinds.indexOf(COLLIDER); triple >= 0; triple = kinds.indexOf(COLLIDER, triple + 1)) {
    const slots = [fromX[triple], fromY[triple]];
    const barred = slots.filter((slot) => marking.ends[slot] === TAIL);
    for (const slot of barred.length > 0 ? barred : slots) marking.putAt(slot, ARROW, triple);
  }
  return marking;
}

/** `mayUse` can bar a discriminating path, given the set that separates its ends. */
export async function markByRules(
  marking: FciMarking,
  { triples, kinds }: Verdicts,
  skeleton: PrunedSkeleton,
  control: Control,
  mayUse: (path: readonly number[], set: readonly number[]) => boolean = () => true,
): Promise<void> {
  const steps = applyRules(marking, {
    isNoncollider(a, middle, b) {
      const triple = triples.find(a, middle, b);
      return triple !== NONE && kinds[triple] === NONCOLLIDER;
    },
    endsInCollider(path) {
      const set = skeleton.keptSet(path[0], path[path.length - 1]);
      return set && mayUse(path, set) ? !set.includes(path[path.length - 2]) : undefined;
    },
  });
  control.report({ message: 'Applying the orientation rules' });
  for (let count = 1; !steps.next().done; count++) if (count % 64 === 0) await control.pause();
}

/** The triples that have become colliders against their tests. */
export function overruledTriples({ ends }: FciMarking, { triples, kinds }: Verdicts): number[] {
  const { fromX, fromY } = triples;
  const found: number[] = [];
  for (let triple = 0; triple < kinds.length; triple++)
    if (kinds[triple] === NONCOLLIDER && ends[fromX[triple]] === ARROW && ends[fromY[triple]] === ARROW)
      found.push(triple);
  return found;
}
