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
    return this.ranks[from] < this.ranks[to] || this.reorder(from, to);
  }

  /**
   * Searches by turns down from `to` and up from `from`, among the ranks between the two, and moves the side that
   * runs out first. False if the sides meet.
   */
  private reorder(from: number, to: number): boolean {
    const { ranks, stamps, met, counts, room } = this;
    const { heads, skeleton } = this.graph;
    const { offsets, neighbors, twins } = skeleton;
    this.stamp += 2;
    const { stamp } = this;
    for (let side = DOWN; side <= UP; side++) {
      met[side][0] = side === DOWN ? to : from;
      stamps[met[side][0]] = stamp + side;
      counts[side] = 1;
      room[side] = Infinity;
    }
    for (let turn = 0; ; turn++) {
      const side = turn % 2;
      const step = turn >> 1;
      const goal = side === DOWN ? from : to;
      if (step === counts[side]) {
        this.movePast(side, goal);
        return true;
      }
      const direction = side === DOWN ? 1 : -1;
      const node = met[side][step];
      for (let slot = offsets[node], end = offsets[node + 1]; slot < end; slot++) {
        const next = neighbors[slot];
        if (heads[slot] - heads[twins[slot]] !== direction || stamps[next] === stamp + side) continue;
        if (stamps[next] >= stamp) return false;
        const beyond = direction * (ranks[next] - ranks[goal]);
        if (beyond > 0) room[side] = Math.min(room[side], beyond);
        else {
          stamps[next] = stamp + side;
          met[side][counts[side]++] = next;
        }
      }
    }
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
