// What the orientation drew and what it skipped, kept as numbers until somebody asks.
import { present } from '../../../base/collections';
import { IntList } from '../../../base/int-list';
import type { Knowledge, KnowledgeRule } from '../../../graph/knowledge';
import type { MeekStep } from '../../../graph/meek';
import type { Triple } from './triples';
import type { Verdicts } from './verdicts';

/** What put an arrowhead on an edge. */
export type Cause =
  { by: 'knowledge'; rule: KnowledgeRule } | { by: 'collider'; triple: Triple } | { by: 'meek'; step: MeekStep };

/** Why an arrow `from -> to` could not be drawn. */
type Obstacle = { from: number; to: number } & (
  | { is: 'knowledge'; rule: KnowledgeRule }
  | { is: 'reversed' }
  | { is: 'cycle' }
);

/** Either a step that was skipped, or a triple that other steps made a collider against its tests. */
export type Conflict = { skipped: Cause; obstacle: Obstacle } | { overruled: Triple };

/** As a number, a cause is the triple of a collider, or one of these. */
export const BY_KNOWLEDGE = -1;
export const BY_MEEK = -2;
const NOT_DRAWN = -3;

/** Obstacles as numbers. */
export const FREE = 0;
export const FORBIDDEN = 1;
export const REVERSED = 2;
export const CYCLE = 3;
const OVERRULED = 4;

const CONFLICT_FIELDS = 3;

/** What drew each arrowhead, in the order of drawing. An arrow is known by the slot that points at its head. */
export class Causes implements Iterable<[slot: number, cause: Cause]> {
  private readonly drawn = new IntList();
  private readonly bySlot: Int32Array;
  /** For each slot, the one step of Meek's rules that was taken or skipped. */
  readonly meekSteps = new Map<number, MeekStep>();

  constructor(
    readonly verdicts: Verdicts,
    readonly knowledge: Knowledge,
  ) {
    this.bySlot = new Int32Array(verdicts.triples.graph.neighbors.length).fill(NOT_DRAWN);
  }

  add(slot: number, cause: number): void {
    this.drawn.push(slot);
    this.bySlot[slot] = cause;
  }

  endsOf(slot: number): { from: number; to: number } {
    const { neighbors, twins } = this.verdicts.triples.graph;
    return { from: neighbors[twins[slot]], to: neighbors[slot] };
  }

  decode(slot: number, cause: number): Cause {
    if (cause === BY_MEEK) return { by: 'meek', step: present(this.meekSteps.get(slot)) };
    if (cause !== BY_KNOWLEDGE) return { by: 'collider', triple: this.verdicts.at(cause) };
    const { from, to } = this.endsOf(slot);
    return { by: 'knowledge', rule: present(this.knowledge.opposes(to, from)) };
  }

  get(slot: number): Cause | undefined {
    return slot < 0 || this.bySlot[slot] === NOT_DRAWN ? undefined : this.decode(slot, this.bySlot[slot]);
  }

  *[Symbol.iterator](): Generator<[slot: number, cause: Cause]> {
    for (const slot of this.drawn.toArray()) yield [slot, this.decode(slot, this.bySlot[slot])];
  }
}

/** The conflicts, in the order in which they arose. */
export class Conflicts implements Iterable<Conflict> {
  /** A slot, a cause and an obstacle for each. */
  private readonly fields = new IntList();

  constructor(private readonly causes: Causes) {}

  addSkipped(slot: number, cause: number, obstacle: number): void {
    this.fields.push(slot);
    this.fields.push(cause);
    this.fields.push(obstacle);
  }

  addOverruled(triple: number): void {
    this.addSkipped(-1, triple, OVERRULED);
  }

  get length(): number {
    return this.fields.length / CONFLICT_FIELDS;
  }

  private decode(slot: number, cause: number, obstacle: number): Conflict {
    const { causes } = this;
    if (obstacle === OVERRULED) return { overruled: causes.verdicts.at(cause) };
    const skipped = causes.decode(slot, cause);
    const { from, to } = causes.endsOf(slot);
    if (obstacle !== FORBIDDEN)
      return { skipped, obstacle: { from, to, is: obstacle === CYCLE ? 'cycle' : 'reversed' } };
    return { skipped, obstacle: { from, to, is: 'knowledge', rule: present(causes.knowledge.opposes(from, to)) } };
  }

  *[Symbol.iterator](): Generator<Conflict> {
    const { values, length } = this.fields;
    for (let at = 0; at < length; at += CONFLICT_FIELDS) yield this.decode(values[at], values[at + 1], values[at + 2]);
  }

  filter(wanted: (conflict: Conflict) => boolean): Conflict[] {
    const found: Conflict[] = [];
    for (const conflict of this) if (wanted(conflict)) found.push(conflict);
    return found;
  }
}
