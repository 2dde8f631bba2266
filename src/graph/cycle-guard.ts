// A topological order that is mended as arrows are added, by the two-way search of Haeupler, Kavitha, Mathew, Sen and
// Tarjan (2012), "Incremental cycle detection, topological ordering, and strong component maintenance".
import type { Pdag } from './pdag';

const DOWN = 0;
const UP = 1;

/** Says which arrows would close a cycle, in a graph that starts with none and gains only those that were admitted. */
export class CycleGuard {
  /** No arrow leads to a lower rank. Ties cost time but never a wrong answer, so rounding does no harm. */
  private readonly ranks: Float64Array;
  /** For each node, the search and the side that last met it. */
  private readonly stamps: Int32Array;
  private stamp = 0;
  /** By side: the nodes met, how many they are, and how far past the searched ranks the nearest other node lies. */
  private readonly met: Int32Array[];
  private readonly counts = new Int32Array(2);
  private readonly room = new Float64Array(2);

  constructor(private readonly graph: Pdag) {
    const { size } = graph.skeleton;
    this.ranks = new Float64Array(size);
    this.stamps = new Int32Array(size);
    this.met = [new Int32Array(size), new Int32Array(size)];
  }

  /** Whether `from -> to` closes no cycle. It may then be drawn, now or after asking about another arrow into `to`. */
  admits(from: number, to: number): boolean {
    const { ranks, counts } = this;
    if (ranks[from] < ranks[to]) return true;
    this.stamp += 2;
    this.start(DOWN, to);
    this.start(UP, from);
    // Only the ranks between the two can hold a path, and the side that runs out first is the one to move.
    for (let step = 0; ; step++) {
      for (let side = DOWN; side <= UP; side++) {
        const goal = side === DOWN ? from : to;
        if (step === counts[side]) {
          this.movePast(side, goal);
          return true;
        }
        if (this.meetsOtherSide(side, this.met[side][step], goal)) return false;
      }
    }
  }

  private start(side: number, node: number): void {
    this.stamps[node] = this.stamp + side;
    this.met[side][0] = node;
    this.counts[side] = 1;
    this.room[side] = Infinity;
  }

  /** Goes on from a node to its children, or on the upward side to its parents. */
  private meetsOtherSide(side: number, node: number, goal: number): boolean {
    const { ranks, stamps, stamp, room } = this;
    const { heads } = this.graph;
    const { offsets, neighbors, twins } = this.graph.skeleton;
    const direction = side === DOWN ? 1 : -1;
    for (let slot = offsets[node], end = offsets[node + 1]; slot < end; slot++) {
      const next = neighbors[slot];
      if (heads[slot] - heads[twins[slot]] !== direction || stamps[next] === stamp + side) continue;
      if (stamps[next] >= stamp) return true;
      const beyond = direction * (ranks[next] - ranks[goal]);
      if (beyond > 0) room[side] = Math.min(room[side], beyond);
      else {
        stamps[next] = stamp + side;
        this.met[side][this.counts[side]++] = next;
      }
    }
    return false;
  }

  /** Moves all that a side has met, in its order, into the middle third of the room past its goal. */
  private movePast(side: number, goal: number): void {
    const { ranks } = this;
    const met = this.met[side];
    const first = ranks[met[0]];
    const span = ranks[goal] - first;
    const third = (side === DOWN ? 1 : -1) * Math.min(1, this.room[side] / 3);
    for (let index = 0; index < this.counts[side]; index++) {
      const share = span === 0 ? 0 : (ranks[met[index]] - first) / span;
      ranks[met[index]] = ranks[goal] + third * (1 + share);
    }
  }
}
