// From a skeleton and judged triples to a graph: knowledge first, then colliders, then Meek's rules.
// A step that would reverse an arrow, break the knowledge or close a cycle is skipped and kept as a conflict.

import { CycleGuard } from '../../../graph/cycle-guard';
import type { Knowledge } from '../../../graph/knowledge';
import { applyMeekRules } from '../../../graph/meek';
import { Pdag } from '../../../graph/pdag';
import { collidersInOrder } from './collider-order';
import type { OrientationSettings } from './options';
import { BY_KNOWLEDGE, BY_MEEK, Causes, Conflicts, CYCLE, FORBIDDEN, FREE, REVERSED } from './orientation-log';
import { NONE } from './unshielded';
import { AMBIGUOUS, NONCOLLIDER, type Verdicts } from './verdicts';

export class Orientation {
  readonly graph: Pdag;
  readonly causes: Causes;
  readonly conflicts: Conflicts;
  private readonly guard: CycleGuard;
  /** For each slot, an obstacle that has been found and cannot go away. */
  private readonly lasting: Uint8Array;

  constructor(
    private readonly verdicts: Verdicts,
    knowledge: Knowledge,
    private readonly settings: OrientationSettings,
    /** False if `verdicts` leaves some triples out; Meek's rules would then rest on triples that nobody judged. */
    allJudged = true,
  ) {
    this.graph = new Pdag(verdicts.triples.graph);
    this.causes = new Causes(verdicts, knowledge);
    this.conflicts = new Conflicts(this.causes);
    this.guard = new CycleGuard(this.graph);
    this.lasting = new Uint8Array(this.graph.heads.length);
    if (!knowledge.isEmpty) this.applyKnowledge(knowledge);
    this.applyColliders(collidersInOrder(verdicts, settings));
    if (allJudged) this.propagate();
    this.noteOverruled();
  }

  get triples(): Verdicts {
    return this.verdicts;
  }

  /** What stands against an arrowhead at a slot's neighbour. */
  private obstacle(slot: number, mayBeBidirected: boolean): number {
    const { heads } = this.graph;
    const { neighbors, twins } = this.graph.skeleton;
    if (heads[slot]) return FREE;
    if (this.lasting[slot] === FORBIDDEN) return FORBIDDEN;
    if (heads[twins[slot]]) return mayBeBidirected ? FREE : REVERSED;
    if (this.lasting[slot] === CYCLE) return CYCLE;
    if (this.guard.admits(neighbors[twins[slot]], neighbors[slot])) return FREE;
    // An arrow that becomes <-> breaks the paths through it.
    if (!this.settings.bidirected) this.lasting[slot] = CYCLE;
    return CYCLE;
  }

  private draw(slot: number, cause: number): void {
    if (!this.graph.heads[slot]) this.causes.add(slot, cause);
    this.graph.heads[slot] = 1;
  }

  /** Returns whether the arrow is drawn. */
  private tryDrawing(slot: number, cause: number): boolean {
    const obstacle = this.obstacle(slot, false);
    if (obstacle === FREE) this.draw(slot, cause);
    else this.conflicts.addSkipped(slot, cause, obstacle);
    return obstacle === FREE;
  }

  private applyKnowledge(knowledge: Knowledge): void {
    const { skeleton } = this.graph;
    skeleton.forEachSlot((from, to, slot) => {
      if (knowledge.opposes(from, to)) this.lasting[slot] = FORBIDDEN;
    });
    for (const required of [true, false]) {
      skeleton.forEachSlot((from, to, slot) => {
        const isDirected = this.lasting[skeleton.twins[slot]] === FORBIDDEN;
        if (isDirected && Boolean(knowledge.keeps(from, to)) === required) this.tryDrawing(slot, BY_KNOWLEDGE);
      });
    }
  }

  private applyColliders(colliders: Int32Array): void {
    const { fromX, fromY } = this.verdicts.triples;
    const { bidirected } = this.settings;
    for (let index = 0; index < colliders.length; index++) {
      const triple = colliders[index];
      // The end that is plainly reversed, if any, is looked at first: that spares the search for a cycle.
      let slot = this.graph.isIn(fromY[triple]) ? fromY[triple] : fromX[triple];
      let obstacle = this.obstacle(slot, bidirected);
      if (obstacle === FREE) {
        slot = fromX[triple] + fromY[triple] - slot;
        obstacle = this.obstacle(slot, bidirected);
      }
      if (obstacle === FREE) {
        this.draw(fromX[triple], triple);
        this.draw(fromY[triple], triple);
      } else this.conflicts.addSkipped(slot, triple, obstacle);
    }
  }

  private propagate(): void {
    const { kinds, triples } = this.verdicts;
    const { meekSteps } = this.causes;
    applyMeekRules(this.graph, {
      isNoncollider(a, middle, b) {
        const triple = triples.find(a, middle, b);
        return triple === NONE || kinds[triple] !== AMBIGUOUS;
      },
      accept: (step) => {
        const slot = this.graph.skeleton.slot(step.from, step.to);
        if (meekSteps.has(slot)) return false;
        meekSteps.set(slot, step);
        return this.tryDrawing(slot, BY_MEEK);
      },
    });
  }

  private noteOverruled(): void {
    const { heads, skeleton } = this.graph;
    const { twins } = skeleton;
    const { kinds } = this.verdicts;
    const { fromX, fromY } = this.verdicts.triples;
    for (let triple = 0; triple < kinds.length; triple++) {
      if (kinds[triple] !== NONCOLLIDER || !heads[fromX[triple]] || !heads[fromY[triple]]) continue;
      if (!heads[twins[fromX[triple]]] && !heads[twins[fromY[triple]]]) this.conflicts.addOverruled(triple);
    }
  }
}
