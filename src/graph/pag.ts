// The marks that all MAGs equivalent to a given one share: the rules R0 to R10 of Zhang (2008), "On the completeness of
// orientation rules for causal discovery in the presence of latent confounders and selection bias". With the MAG at
// hand, a rule need only say that a mark is settled, and is tried only where the MAG has the mark that it would give.
import { ARROW, TAIL } from './marks';
import type { MixedGraph } from './mixed-graph';
import { settleCauses, settleSelection } from './pag-tails';
import { type MarkRule, SettledMarks } from './settled-marks';

/** R0: the unshielded colliders. */
function settleColliders(marks: SettledMarks): void {
  const { mag, sets } = marks;
  const trueHeads = sets.where((slot) => mag.near[slot] === ARROW);
  marks.sweep((node, other, slot) => mag.near[slot] === ARROW && sets.holdsStranger(trueHeads, node, other));
}

/** R1 to R3. */
function localRules(marks: SettledMarks): MarkRule {
  const { mag, sets, heads, headsAway, parents, children, circles } = marks;
  return (node, other, slot) => {
    if (mag.near[slot] === TAIL) return sets.holdsStranger(heads, node, other);
    return (
      (mag.far[slot] === TAIL && sets.holdsStranger(heads, other, node)) ||
      sets.meet(heads, node, children, other) ||
      sets.meet(parents, node, headsAway, other) ||
      marks.hasStrangers(sets.shared(heads, node, circles, other))
    );
  };
}

/** R4: whether a discriminating path for `middle` ends `…, middle, last`. R2 then gives the path's other marks. */
function isDiscriminated(marks: SettledMarks, middle: number, last: number): boolean {
  const { sets, heads, headsAway, parents, spouses } = marks;
  const colliders = new Set(sets.shared(headsAway, middle, parents, last));
  for (const node of colliders) {
    if (sets.holdsStranger(heads, node, last)) return true;
    for (const before of sets.shared(spouses, node, parents, last)) if (before !== middle) colliders.add(before);
  }
  return false;
}

/** R1 to R4. Gives the slots of the marks that a discriminating path settled. */
function settleArrows(marks: SettledMarks): number[] {
  const discriminated: number[] = [];
  const byPath: MarkRule = (node, other, slot) => {
    if (marks.mag.far[slot] !== ARROW || !isDiscriminated(marks, node, other)) return false;
    discriminated.push(slot);
    return true;
  };
  do marks.spread(localRules(marks));
  while (marks.sweep(byPath));
  return discriminated;
}

/** The slots of the marks that tell a MAG's class from others with the same edges and unshielded colliders. */
export function discriminatedSlots(mag: MixedGraph): number[] {
  const marks = new SettledMarks(mag);
  settleColliders(marks);
  return settleArrows(marks);
}

/**
 * `isKnown` tells of marks of the MAG that are known beforehand, by their slots. The marks that follow from them are
 * sound, but some circles may remain that they decide. Throws a `Fault` if the graph is too dense.
 */
export function pagOfMag(mag: MixedGraph, isKnown?: MarkRule): MixedGraph {
  const marks = new SettledMarks(mag);
  settleColliders(marks);
  const isNarrowed = isKnown !== undefined && marks.sweep(isKnown);
  let before: number;
  // Without knowledge, no tail from the later rules lets an earlier one fire.
  do {
    settleArrows(marks);
    before = marks.count;
    settleSelection(marks);
    settleCauses(marks);
  } while (isNarrowed && marks.count > before);
  return marks.toGraph();
}
