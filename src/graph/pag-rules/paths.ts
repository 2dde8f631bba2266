// The paths that Zhang's rules look for.
import type { Adjacency } from '../adjacency';
import { ARROW } from '../marks';
import type { Marking } from './marking';

const FIRST_STEP = -1;

/** Whether a triple is unshielded, and known to be no collider. */
export type IsUncovered = (a: number, middle: number, b: number) => boolean;

/**
 * The uncovered walks that start with one slot, and never come back to its node. Whether a step is allowed depends on
 * the step before, so the search is over slots and not over nodes. What the rules conclude of a path holds for a walk.
 */
export class UncoveredWalks {
  /** For each slot that was taken, the slot before it. */
  private readonly before = new Map<number, number>();
  /** For each node that was reached, the last slots of its walks, the shortest first. */
  private readonly arrivals = new Map<number, number[]>();
  private readonly start: number;

  constructor(
    private readonly graph: Adjacency,
    first: number,
    passes: (slot: number) => boolean,
    isUncovered: IsUncovered,
  ) {
    const { offsets, neighbors, twins } = graph;
    this.start = neighbors[twins[first]];
    if (passes(first)) this.before.set(first, FIRST_STEP);
    for (const taken of this.before.keys()) {
      const node = neighbors[taken];
      const previous = neighbors[twins[taken]];
      if (!this.arrivals.get(node)?.push(taken)) this.arrivals.set(node, [taken]);
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        if (neighbors[slot] === this.start || !passes(slot) || this.before.has(slot)) continue;
        if (isUncovered(previous, node, neighbors[slot])) this.before.set(slot, taken);
      }
    }
  }

  reaches(node: number): boolean {
    return this.arrivals.has(node);
  }

  /** The nodes of the shortest walk to `node` whose last node but one is acceptable. */
  to(node: number, mayComeFrom: (previous: number) => boolean = () => true): number[] | undefined {
    const { neighbors, twins } = this.graph;
    const last = this.arrivals.get(node)?.find((slot) => mayComeFrom(neighbors[twins[slot]]));
    if (last === undefined) return undefined;
    const nodes: number[] = [];
    for (let slot = last; slot !== FIRST_STEP; slot = this.before.get(slot) ?? FIRST_STEP) nodes.push(neighbors[slot]);
    return [this.start, ...nodes.reverse()];
  }
}

/**
 * The discriminating paths d, …, a, b, c for b, the shortest first: d and c are not adjacent, and each node between d
 * and b is a collider on the path and a parent of c.
 */
export function* discriminatingPaths(marking: Marking, b: number, c: number): Generator<number[]> {
  const { graph } = marking;
  /** For each collider, the node after it on its path. */
  const after = new Map<number, number>();
  const pathFrom = (d: number, collider: number): number[] => {
    const path = [d];
    for (let node = collider; node !== b; node = after.get(node) ?? b) path.push(node);
    return [...path, b, c];
  };
  const mayPrecede = (node: number, next: number): boolean =>
    node !== b && !after.has(node) && marking.directs(node, c) && marking.at(node, next) === ARROW;

  for (const a of graph.around(b)) if (mayPrecede(a, b)) after.set(a, b);
  for (const collider of after.keys()) {
    for (const earlier of marking.meeting(collider, ARROW)) {
      if (earlier !== c && !graph.adjacent(earlier, c)) yield pathFrom(earlier, collider);
      else if (mayPrecede(earlier, collider)) after.set(earlier, collider);
    }
  }
}
