import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { grouped } from '../base/wording';
import { ARROW, CIRCLE, type Edge, type End, edgeBetween, endOf, TAIL } from './marks';
import { MixedGraph } from './mixed-graph';
import { NeighborSets, type Subsets } from './neighbor-sets';

/** A few seconds of work. */
const MOST_STEPS = 3e8;

/** Says whether the mark at `node`, on its edge with `other`, is the same in the whole class. `slot` is that of `node`. */
export type MarkRule = (node: number, other: number, slot: number) => boolean;

/** Which marks of a MAG are known to hold in its whole class. A mark goes by the slot of the node that it is at. */
export class SettledMarks {
  readonly sets: NeighborSets;
  /** For each node, the neighbours by the known mark at the node itself. */
  readonly circles: Subsets;
  readonly heads: Subsets;
  readonly tails: Subsets;
  /** The neighbours that have a known arrowhead at their own end. */
  readonly headsAway: Subsets;
  /** Those that have a known tail there, which faces no known arrowhead. */
  readonly bareTailsAway: Subsets;
  readonly parents: Subsets;
  readonly children: Subsets;
  readonly spouses: Subsets;
  count = 0;
  private readonly ends: Uint8Array;

  constructor(readonly mag: MixedGraph) {
    const sets = new NeighborSets(mag.adjacency);
    this.sets = sets;
    this.ends = new Uint8Array(mag.near.length).fill(CIRCLE);
    this.circles = sets.where(() => true);
    this.heads = sets.empty();
    this.tails = sets.empty();
    this.headsAway = sets.empty();
    this.bareTailsAway = sets.empty();
    this.parents = sets.empty();
    this.children = sets.empty();
    this.spouses = sets.empty();
  }

  near(slot: number): End {
    return endOf(this.ends[slot]);
  }

  far(slot: number): End {
    return endOf(this.ends[this.mag.adjacency.twins[slot]]);
  }

  settle(slot: number): void {
    if (this.ends[slot] !== CIRCLE) return;
    this.ends[slot] = this.mag.near[slot];
    this.count++;
    this.sets.remove(this.circles, slot);
    this.file(slot);
    this.file(this.mag.adjacency.twins[slot]);
  }

  private file(slot: number): void {
    const { sets } = this;
    const [near, far] = [this.near(slot), this.far(slot)];
    if (near !== CIRCLE) sets.add(near === ARROW ? this.heads : this.tails, slot);
    if (far === ARROW) sets.add(this.headsAway, slot);
    if (far === TAIL && near !== ARROW) sets.add(this.bareTailsAway, slot);
    else sets.remove(this.bareTailsAway, slot);
    if (near === ARROW && far !== CIRCLE) sets.add(far === TAIL ? this.parents : this.spouses, slot);
    if (near === TAIL && far === ARROW) sets.add(this.children, slot);
  }

  /** Counts work, and refuses a graph that takes too much. */
  spend(steps: number): void {
    this.sets.steps += steps;
    if (this.sets.steps <= MOST_STEPS) return;
    const { adjacency, names } = this.mag;
    const hub = names.reduce((top, _name, node) => (adjacency.degree(node) > adjacency.degree(top) ? node : top), 0);
    const finding = `The graph is too dense for the marks of its PAG to be worked out: ${spell(names[hub])} has ${grouped(adjacency.degree(hub))} edges.`;
    throw new Fault('too-large', finding, [names[hub]]).withRemedy('Ask about a part of it.');
  }

  /** Whether two of the nodes have no edge. */
  hasStrangers(nodes: readonly number[]): boolean {
    return nodes.some((node, index) => {
      this.spend(index);
      for (let earlier = 0; earlier < index; earlier++)
        if (!this.mag.adjacency.adjacent(node, nodes[earlier])) return true;
      return false;
    });
  }

  /** Tries a rule once on each circle, and says whether it settled any. */
  sweep(rule: MarkRule): boolean {
    const before = this.count;
    this.mag.adjacency.forEachSlot((node, other, slot) => {
      if (this.ends[slot] === CIRCLE && rule(node, other, slot)) this.settle(slot);
      this.spend(1);
    });
    return this.count > before;
  }

  /** Exhausts a rule that looks only at the edges that meet the circle's own. */
  spread(rule: MarkRule): void {
    const { offsets, neighbors, twins } = this.mag.adjacency;
    const pending = new Set(this.mag.names.keys());
    const attempt = (node: number, other: number, slot: number): void => {
      if (this.ends[slot] !== CIRCLE || !rule(node, other, slot)) return;
      this.settle(slot);
      pending.add(node).add(other);
    };
    for (const node of pending) {
      pending.delete(node);
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        attempt(node, neighbors[slot], slot);
        attempt(neighbors[slot], node, twins[slot]);
        this.spend(1);
      }
    }
  }

  toGraph(): MixedGraph {
    const { adjacency, names } = this.mag;
    const edges: Edge[] = [];
    adjacency.forEachSlot((a, b, slot) => {
      if (a < b) edges.push(edgeBetween(names[a], this.near(slot), this.far(slot), names[b]));
    });
    return new MixedGraph({ nodes: names, edges });
  }
}
