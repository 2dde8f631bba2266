import type { Adjacency } from '../../../graph/adjacency';
import type { AncestralKnowledge } from '../../../graph/ancestral-knowledge';
import type { Ending, LevelSummary } from '../../report';
import {
  type Adjacencies,
  isAny,
  type LevelRecord,
  type Removal,
  type Skeleton,
  untestableCountIn,
  weakestSetsIn,
} from '../pc/skeleton';

/** What led to the test that removed an edge after PC's adjacency search. */
export type Occasion = { is: 'possible-d-sep' } | { is: 'triple' | 'path'; nodes: readonly number[] };

export interface LaterRemoval {
  x: number;
  y: number;
  removal: Removal;
  occasion?: Occasion;
}

/** PC's skeleton, less the edges that FCI or RFCI go on to remove. */
export class PrunedSkeleton implements Adjacencies {
  graph: Adjacency;
  ending: Ending;
  /** On the cost of the Possible-D-SEP tests, if they were begun. */
  advice?: string;
  /** By the size of the sets, with the tests of all stages together. */
  readonly levels: LevelSummary[];
  /** The levels of the Possible-D-SEP tests. */
  readonly records: LevelRecord[] = [];
  private readonly later = new Map<number, LaterRemoval>();

  constructor(
    readonly first: Skeleton,
    readonly knowledge: AncestralKnowledge,
  ) {
    this.graph = first.graph;
    this.ending = first.ending;
    this.levels = first.levels.map((level) => ({ ...level }));
  }

  private levelOf(size: number): LevelSummary {
    while (this.levels.length <= size) this.levels.push({ level: this.levels.length, tests: 0, removed: 0 });
    return this.levels[size];
  }

  countTests(size: number, tests: number): void {
    this.levelOf(size).tests += tests;
  }

  /** The edge stays in `graph` until `update` is called. */
  remove(a: number, b: number, removal: Removal, occasion?: Occasion): void {
    this.later.set(this.first.key(a, b), { x: Math.min(a, b), y: Math.max(a, b), removal, occasion });
    this.levelOf(removal.by === 'test' ? removal.set.length : 0).removed++;
  }

  /** Takes the edges that were removed out of `graph`, and returns them. */
  update(): LaterRemoval[] {
    const { graph } = this;
    const fresh = this.laterRemovals.filter(({ x, y }) => graph.adjacent(x, y));
    const dropped = new Uint8Array(graph.neighbors.length);
    for (const { x, y } of fresh) dropped[graph.slot(x, y)] = 1;
    if (fresh.length > 0) this.graph = graph.without(dropped);
    return fresh;
  }

  /** `forbid a -- b` is applied after the tests, so that a pair which they separate has a set for the rules to read. */
  removeDenied(): void {
    this.graph.forEachSlot((x, y) => {
      const rule = x < y && this.knowledge.denies(x, y);
      if (rule) this.remove(x, y, { by: 'knowledge', rule });
    });
    this.update();
  }

  get laterRemovals(): LaterRemoval[] {
    return [...this.later.values()];
  }

  laterRemoval(a: number, b: number): LaterRemoval | undefined {
    return this.later.get(this.first.key(a, b));
  }

  removal(a: number, b: number): Removal | undefined {
    return this.laterRemoval(a, b)?.removal ?? this.first.removal(a, b);
  }

  /** The set that separated a pair, if a test did. */
  keptSet(a: number, b: number): number[] | undefined {
    const removal = this.removal(a, b);
    return removal?.by === 'test' ? removal.set : undefined;
  }

  *removedPairs(withEmptySets?: boolean): Generator<[x: number, y: number]> {
    for (const { x, y } of this.laterRemovals.reverse()) yield [x, y];
    for (const [x, y] of this.first.removedPairs(withEmptySets)) if (!this.laterRemoval(x, y)) yield [x, y];
  }

  weakestSets(a: number, b: number): number[][] {
    return [...this.first.weakestSets(a, b), ...weakestSetsIn(this.records, a, b)];
  }

  get hasUntestable(): boolean {
    return this.first.hasUntestable || this.records.some(({ untestable }) => isAny(untestable));
  }

  untestableCount(a: number, b: number): number {
    return this.first.untestableCount(a, b) + untestableCountIn(this.records, a, b);
  }
}
