// From a skeleton and judged triples to a graph: knowledge first, then colliders, then Meek's rules.
// A step that would reverse an arrow, break the knowledge or close a cycle is skipped and kept as a conflict.
import { IntList } from '../../../base/int-list';
import { sortedByKeys } from '../../../base/radix-sort';
import { CycleGuard } from '../../../graph/cycle-guard';
import type { Knowledge } from '../../../graph/knowledge';
import { applyMeekRules } from '../../../graph/meek';
import { Pdag } from '../../../graph/pdag';
import type { OrientationSettings } from './options';
import { BY_KNOWLEDGE, BY_MEEK, Causes, Conflicts, CYCLE, FORBIDDEN, FREE, REVERSED } from './orientation-log';
import { NONE } from './unshielded';
import { AMBIGUOUS, COLLIDER, NONCOLLIDER, type Verdicts } from './verdicts';

/** The colliders, with the p-value of each one's witness and the size of its set, by triple. */
function listColliders({ kinds, witnesses, sets }: Verdicts): [Int32Array, Float64Array, Uint16Array] {
  const colliders = new IntList(kinds.length);
  const pValues = new Float64Array(kinds.length);
  const depths = new Uint16Array(kinds.length);
  for (let triple = 0; triple < kinds.length; triple++) {
    if (kinds[triple] !== COLLIDER) continue;
    colliders.push(triple);
    if (witnesses[triple] === NONE) continue;
    pValues[triple] = sets.pValues[witnesses[triple]];
    depths[triple] = sets.size(witnesses[triple]);
  }
  return [colliders.toArray(), pValues, depths];
}

function collidersInOrder(verdicts: Verdicts, settings: OrientationSettings): Int32Array {
  const [colliders, pValues, depths] = listColliders(verdicts);
  if (settings.colliders !== 'max-p' || settings['max-p-order'] === 'names') return colliders;
  // Turning the list round before and after puts the largest first, and leaves ties in name order.
  const strongestFirst = sortedByKeys(colliders.reverse(), pValues).reverse();
  return settings['max-p-by-depth'] ? sortedByKeys(strongestFirst, depths) : strongestFirst;
}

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
    for (let index = 0; index < colliders.length; index++) this.applyCollider(colliders[index]);
  }

  private applyCollider(triple: number): void {
    const fromX = this.verdicts.triples.fromX[triple];
    const fromY = this.verdicts.triples.fromY[triple];
    // The end that is plainly reversed, if any, is looked at first: that spares the search for a cycle.
    const first = this.graph.isIn(fromY) ? fromY : fromX;
    if (this.isBlocked(first, triple) || this.isBlocked(fromX + fromY - first, triple)) return;
    this.draw(fromX, triple);
    this.draw(fromY, triple);
  }

  /** If an arrow of a collider cannot be drawn, this logs the conflict. */
  private isBlocked(slot: number, triple: number): boolean {
    const obstacle = this.obstacle(slot, this.settings.bidirected);
    if (obstacle !== FREE) this.conflicts.addSkipped(slot, triple, obstacle);
    return obstacle !== FREE;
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
    const { graph } = this;
    const { kinds } = this.verdicts;
    const { fromX, fromY } = this.verdicts.triples;
    for (let triple = 0; triple < kinds.length; triple++) {
      if (kinds[triple] === NONCOLLIDER && graph.isOut(fromX[triple]) && graph.isOut(fromY[triple]))
        this.conflicts.addOverruled(triple);
    }
  }
}
