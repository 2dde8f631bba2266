import type { Adjacency } from '../adjacency';
import { ARROW, CIRCLE, type Edge, type End, edgeBetween, endOf, TAIL } from '../marks';

/** One use of one of Zhang's rules, with the paths that it read. */
export interface RuleStep {
  rule: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10;
  paths: number[][];
}

/** A skeleton whose ends start as circles. A circle may become a tail or an arrowhead, and those never change. */
export class Marking<Cause = unknown> {
  /** For each slot, the mark at its neighbour. */
  readonly ends: Uint8Array;
  /** What drew each mark, by slot, in the order of drawing. */
  readonly causes = new Map<number, Cause | RuleStep>();
  /** By slot, the first step that wanted the opposite of the mark that is there. */
  readonly clashes = new Map<number, Cause | RuleStep>();
  /** The ends of the edges that have changed, for the rules to look at again. */
  readonly touched = new Set<number>();

  constructor(readonly graph: Adjacency) {
    this.ends = new Uint8Array(graph.neighbors.length).fill(CIRCLE);
  }

  /** The mark at `node`, on its edge with `other`. */
  at(node: number, other: number): End {
    return endOf(this.ends[this.graph.slot(other, node)]);
  }

  /** Whether there is an edge `from -> to`. */
  directs(from: number, to: number): boolean {
    const slot = this.graph.slot(from, to);
    return slot >= 0 && this.ends[slot] === ARROW && this.ends[this.graph.twins[slot]] === TAIL;
  }

  /** The neighbours whose edges have this mark at `node`. */
  meeting(node: number, end: End): number[] {
    const { offsets, neighbors, twins } = this.graph;
    const found: number[] = [];
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++)
      if (this.ends[twins[slot]] === end) found.push(neighbors[slot]);
    return found;
  }

  /** Puts a mark at a slot's neighbour, if a circle is there. */
  putAt(slot: number, end: End, cause: Cause | RuleStep): void {
    const { neighbors, twins } = this.graph;
    if (this.ends[slot] === CIRCLE) {
      this.ends[slot] = end;
      this.causes.set(slot, cause);
      this.touched.add(neighbors[slot]).add(neighbors[twins[slot]]);
    } else if (this.ends[slot] !== end && !this.clashes.has(slot)) this.clashes.set(slot, cause);
  }

  put(node: number, other: number, end: End, cause: Cause | RuleStep): void {
    this.putAt(this.graph.slot(other, node), end, cause);
  }

  edges(names: readonly string[]): Edge[] {
    const { ends } = this;
    const { twins } = this.graph;
    const edges: Edge[] = [];
    this.graph.forEachSlot((a, b, slot) => {
      if (a < b) edges.push(edgeBetween(names[a], endOf(ends[twins[slot]]), endOf(ends[slot]), names[b]));
    });
    return edges;
  }
}
