// The tails of a PAG that no arrowhead calls for: Zhang's (2008) rules R5 to R10. They speak of uncovered paths, on
// which every three nodes in a row are unshielded. One arrow along such a path directs all the rest of it. That holds
// for a walk too, so walks are searched, which takes polynomial time.
import { getOrAdd } from '../base/collections';
import { topologicalOrder } from './cycles';
import { ARROW, CIRCLE, TAIL } from './marks';
import type { SettledMarks } from './settled-marks';

/** R5: an arrowhead at the start of an endless uncovered walk would make a cycle. */
function settleEndlessWalks(marks: SettledMarks): void {
  const { mag, sets } = marks;
  const { offsets, neighbors, twins } = mag.adjacency;
  const onward = sets.where((slot) => mag.near[slot] === TAIL && mag.far[slot] === TAIL);
  const pending = new Set(mag.names.keys());
  for (const node of pending) {
    pending.delete(node);
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      marks.spend(1);
      if (!sets.has(onward, twins[slot]) || sets.holdsStranger(onward, node, neighbors[slot])) continue;
      sets.remove(onward, twins[slot]);
      pending.add(neighbors[slot]);
    }
  }
  marks.sweep((_node, _other, slot) => sets.has(onward, twins[slot]));
}

/** R5 to R7. */
export function settleSelection(marks: SettledMarks): void {
  const { mag, sets, tails, bareTailsAway } = marks;
  if (!mag.marks.has('--')) return;
  settleEndlessWalks(marks);
  marks.spread(
    (node, other, slot) =>
      mag.near[slot] === TAIL &&
      (sets.meet(tails, node, bareTailsAway, node) || sets.holdsStranger(bareTailsAway, node, other)),
  );
}

/** The steps that start an uncovered, possibly directed walk to one of some goals. */
class Approaches {
  /** By the slot that a step leaves by. */
  private readonly found = new Set<number>();
  /** For each node, its slots whose edges may point at it, and are not yet found. */
  private readonly waiting = new Map<number, number[]>();

  constructor(private readonly marks: SettledMarks) {}

  has(slot: number): boolean {
    return this.found.has(slot);
  }

  private waitingAt(node: number): number[] {
    const { marks } = this;
    const { offsets } = marks.mag.adjacency;
    return getOrAdd(this.waiting, node, () => {
      const slots: number[] = [];
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++)
        if (marks.near(slot) !== TAIL && marks.far(slot) !== ARROW) slots.push(slot);
      marks.spend(offsets[node + 1] - offsets[node]);
      return slots;
    });
  }

  addGoal(goal: number): void {
    const { adjacency } = this.marks.mag;
    const { neighbors, twins } = adjacency;
    const steps = this.waitingAt(goal).map((slot) => twins[slot]);
    this.waiting.set(goal, []);
    for (const step of steps) {
      this.found.add(step);
      const [node, next] = [neighbors[twins[step]], neighbors[step]];
      const slots = this.waitingAt(node);
      this.marks.spend(10 + slots.length);
      let kept = 0;
      for (const slot of slots) {
        if (neighbors[slot] === next || adjacency.adjacent(next, neighbors[slot])) slots[kept++] = slot;
        else steps.push(twins[slot]);
      }
      slots.length = kept;
    }
  }
}

/** The slots of `node` by which it may cause another node than `effect`. */
function otherWaysOut(marks: SettledMarks, node: number, effect: number): number[] {
  const { offsets, neighbors } = marks.mag.adjacency;
  const slots: number[] = [];
  for (let slot = offsets[node]; slot < offsets[node + 1]; slot++)
    if (neighbors[slot] !== effect && marks.near(slot) !== ARROW && marks.far(slot) !== TAIL) slots.push(slot);
  marks.spend(offsets[node + 1] - offsets[node]);
  return slots;
}

/** Whether an arrowhead at `cause` would force a directed path from there to `effect` all the same. */
function isForcedCause(marks: SettledMarks, approaches: Approaches, cause: number, effect: number): boolean {
  const { adjacency } = marks.mag;
  const firsts = otherWaysOut(marks, cause, effect).filter((slot) => approaches.has(slot));
  const seconds = firsts.map((slot) => adjacency.neighbors[slot]);
  const r8 = firsts.some((slot) => marks.near(slot) === TAIL);
  const r9 = seconds.some((second) => !adjacency.adjacent(second, effect));
  return r8 || r9 || marks.hasStrangers(seconds);
}

/** R8 to R10, for the edges `o->` into each node in turn. Causes come first, as R8 needs their tails. */
export function settleCauses(marks: SettledMarks): void {
  const { mag } = marks;
  const { adjacency } = mag;
  for (const effect of topologicalOrder(mag)) {
    const parents = mag.parents(effect).filter((parent) => marks.far(adjacency.slot(parent, effect)) === ARROW);
    const isOpen = (parent: number): boolean => marks.near(adjacency.slot(parent, effect)) === CIRCLE;
    let open = parents.filter((parent) => isOpen(parent) && otherWaysOut(marks, parent, effect).length > 0);
    if (open.length === 0) continue;
    const approaches = new Approaches(marks);
    let goals = [effect, ...parents.filter((parent) => !isOpen(parent))];
    while (goals.length > 0) {
      for (const goal of goals) approaches.addGoal(goal);
      goals = open.filter((cause) => isForcedCause(marks, approaches, cause, effect));
      for (const cause of goals) marks.settle(adjacency.slot(cause, effect));
      open = open.filter(isOpen);
    }
  }
}
