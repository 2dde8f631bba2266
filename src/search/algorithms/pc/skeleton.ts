import { type LevelOutcome, type PairBits, SEPARATED } from '../../../compute/level';
import type { Adjacency } from '../../../graph/adjacency';
import type { Knowledge, KnowledgeRule } from '../../../graph/knowledge';
import type { Ending, LevelSummary } from '../../report';

/** A level from 1 on: the graph that it started with, and what it found for each slot. */
export interface LevelRecord extends LevelOutcome {
  size: number;
  graph: Adjacency;
}

/** Why two variables have no edge. Only a test gives a separating set. */
export type Removal =
  { by: 'test'; set: number[] } | { by: 'knowledge'; rule: KnowledgeRule } | { by: 'copy'; of: [number, number] };

/** The edges that a search by tests has left, and what it found for every pair. */
export interface Adjacencies {
  readonly graph: Adjacency;
  readonly knowledge: Knowledge;
  readonly hasUntestable: boolean;
  removal(a: number, b: number): Removal | undefined;
  /** The pairs with no edge, those that were removed last coming first. */
  removedPairs(withEmptySets?: boolean): Iterable<[x: number, y: number]>;
  /** For an edge that is left: the sets among which its largest p-value is found. */
  weakestSets(a: number, b: number): number[][];
  /** For an edge that is left: how many of its tests could not be computed. */
  untestableCount(a: number, b: number): number;
}

function setAt({ sets, size }: LevelRecord, slot: number): number[] {
  return Array.from(sets.subarray(slot * size, (slot + 1) * size));
}

/** The set that separated a pair at a level, if one did. */
export function separatingSetIn(record: LevelRecord, x: number, y: number): number[] | undefined {
  const slot = record.graph.slot(x, y);
  const separated = [slot, record.graph.twins[slot]].find((end) => record.outcomes[end] === SEPARATED);
  return separated === undefined ? undefined : setAt(record, separated);
}

/** The two slots that a pair had at each level, that of its earlier end first. */
function* slotsIn(records: readonly LevelRecord[], a: number, b: number): Generator<[LevelRecord, number]> {
  for (const record of records) {
    const slot = record.graph.slot(Math.min(a, b), Math.max(a, b));
    if (slot < 0) continue;
    yield [record, slot];
    yield [record, record.graph.twins[slot]];
  }
}

export function weakestSetsIn(records: readonly LevelRecord[], a: number, b: number): number[][] {
  const sets: number[][] = [];
  for (const [record, slot] of slotsIn(records, a, b)) {
    record.settle?.(slot);
    if (record.outcomes[slot]) sets.push(setAt(record, slot));
  }
  return sets;
}

export function untestableCountIn(records: readonly LevelRecord[], a: number, b: number): number {
  let count = 0;
  for (const [record, slot] of slotsIn(records, a, b)) count += record.untestable[slot];
  return count;
}

export function isAny(counts: ArrayLike<number> = []): boolean {
  for (let index = 0; index < counts.length; index++) if (counts[index] !== 0) return true;
  return false;
}

/** What the adjacency search left. Nothing is kept for a pair that level 0 removed. */
export class Skeleton implements Adjacencies {
  readonly levels: LevelSummary[] = [];
  readonly records: LevelRecord[] = [];
  /** Pairs that went with a shifted copy, by `key`. */
  readonly copies = new Map<number, [number, number]>();
  ending: Ending = 'complete';
  /** On the cost of the last level that was begun. */
  advice?: string;

  constructor(
    public graph: Adjacency,
    /** The pairs that were left after level 0. */
    private readonly dependent: PairBits,
    readonly knowledge: Knowledge,
    /** The pairs whose test at level 0 could not be computed. */
    private readonly untestable?: PairBits,
  ) {}

  key(x: number, y: number): number {
    return Math.min(x, y) * this.graph.size + Math.max(x, y);
  }

  removal(a: number, b: number): Removal | undefined {
    const [x, y] = a < b ? [a, b] : [b, a];
    const original = this.copies.size > 0 ? this.copies.get(this.key(x, y)) : undefined;
    if (original) return { by: 'copy', of: original };
    if (!this.dependent.has(x, y)) {
      const rule = this.knowledge.removes(x, y);
      return rule ? { by: 'knowledge', rule } : { by: 'test', set: [] };
    }
    for (const record of this.records) {
      const set = separatingSetIn(record, x, y);
      if (set) return { by: 'test', set };
    }
    return undefined;
  }

  get hasUntestable(): boolean {
    return isAny(this.untestable?.words) || this.records.some(({ untestable }) => isAny(untestable));
  }

  weakestSets(a: number, b: number): number[][] {
    return [[], ...weakestSetsIn(this.records, a, b)];
  }

  untestableCount(a: number, b: number): number {
    return (this.untestable?.has(a, b) ? 1 : 0) + untestableCountIn(this.records, a, b);
  }

  /** First the pairs that needed a set, the largest sets first, then those of level 0. */
  *removedPairs(withEmptySets = true): Generator<[x: number, y: number]> {
    let later = this.graph;
    for (const { graph } of this.records.toReversed()) {
      for (let x = 0; x < graph.size; x++) {
        for (const y of graph.around(x)) if (x < y && !later.adjacent(x, y)) yield [x, y];
      }
      later = graph;
    }
    const { knowledge, copies } = this;
    if (!withEmptySets && !knowledge.canRemove && copies.size === 0) return;
    const isWanted = (x: number, y: number): boolean =>
      withEmptySets || copies.has(this.key(x, y)) || Boolean(knowledge.removes(x, y));
    for (let x = 0; x < later.size; x++) {
      for (let y = x + 1; y < later.size; y++) if (!this.dependent.has(x, y) && isWanted(x, y)) yield [x, y];
    }
  }
}
