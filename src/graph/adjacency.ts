import { findSorted } from '../base/collections';

function countEnds(ends: ArrayLike<number>, counts: Int32Array): void {
  for (let end = 0; end < ends.length; end++) counts[ends[end]]++;
}

/** The entries of `ends` in the order of their nodes. `next` is each node's first free slot. */
function groupEnds(ends: ArrayLike<number>, next: Int32Array): Int32Array {
  const grouped = new Int32Array(ends.length);
  for (let end = 0; end < ends.length; end++) grouped[next[ends[end]]++] = end;
  return grouped;
}

/** Gives the other end of each entry a slot, fills in its neighbour, and returns the entry of each slot. */
function placeOtherEnds(ends: ArrayLike<number>, far: Int32Array, next: Int32Array, neighbors: Int32Array): Int32Array {
  const origins = new Int32Array(ends.length);
  for (let index = 0; index < far.length; index++) {
    const near = far[index] ^ 1;
    const slot = next[ends[near]]++;
    origins[slot] = near;
    neighbors[slot] = ends[far[index]];
  }
  return origins;
}

/**
 * Sorted neighbour lists in flat arrays. A *slot* is one end's view of an edge: the slots of
 * node v run from `offsets[v]` to `offsets[v + 1]`, and `twins` gives the other end's view.
 */
export class Adjacency {
  constructor(
    readonly offsets: Int32Array,
    readonly neighbors: Int32Array,
    /** Found when first needed, unless the maker has them. */
    private twinSlots?: Int32Array,
  ) {}

  /** `ends` holds two nodes for each edge; `origins` says which entry of it each slot came from. */
  static build(size: number, ends: ArrayLike<number>): { adjacency: Adjacency; origins: Int32Array } {
    const offsets = new Int32Array(size + 1);
    countEnds(ends, offsets.subarray(1));
    for (let node = 0; node < size; node++) offsets[node + 1] += offsets[node];
    // Two counting sorts: grouping by one end and then by the other leaves each list in order.
    const neighbors = new Int32Array(ends.length);
    const origins = placeOtherEnds(ends, groupEnds(ends, offsets.slice()), offsets.slice(), neighbors);
    return { adjacency: new Adjacency(offsets, neighbors), origins };
  }

  static ofPairs(size: number, ends: ArrayLike<number>): Adjacency {
    return Adjacency.build(size, ends).adjacency;
  }

  get size(): number {
    return this.offsets.length - 1;
  }

  get edgeCount(): number {
    return this.neighbors.length / 2;
  }

  get twins(): Int32Array {
    if (!this.twinSlots) {
      const next = this.offsets.slice();
      this.twinSlots = new Int32Array(this.neighbors.length);
      for (let slot = 0; slot < this.neighbors.length; slot++) this.twinSlots[slot] = next[this.neighbors[slot]]++;
    }
    return this.twinSlots;
  }

  degree(node: number): number {
    return this.offsets[node + 1] - this.offsets[node];
  }

  around(node: number): Int32Array {
    return this.neighbors.subarray(this.offsets[node], this.offsets[node + 1]);
  }

  /** The first slot of `from` that leads to `to`, or -1. */
  slot(from: number, to: number): number {
    return findSorted(this.neighbors, to, this.offsets[from], this.offsets[from + 1]);
  }

  adjacent(a: number, b: number): boolean {
    return this.slot(a, b) >= 0;
  }

  forEachSlot(visit: (node: number, neighbor: number, slot: number) => void): void {
    const { offsets, neighbors, size } = this;
    for (let node = 0; node < size; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) visit(node, neighbors[slot], slot);
    }
  }

  /** The two nodes of each edge, as `build` takes them. The graph must have no loop. */
  ends(): Int32Array {
    const { offsets, neighbors, size } = this;
    const ends = new Int32Array(neighbors.length);
    for (let node = 0, count = 0; node < size; node++) {
      for (let slot = offsets[node], end = offsets[node + 1]; slot < end && neighbors[slot] < node; slot++) {
        ends[count++] = node;
        ends[count++] = neighbors[slot];
      }
    }
    return ends;
  }

  /** Without the edges that have `flag` at either of their slots. */
  without(flags: Uint8Array, flag = 1): Adjacency {
    const { offsets, neighbors, twins, size } = this;
    const keptOffsets = new Int32Array(size + 1);
    const kept = new Int32Array(neighbors.length);
    const keptTwins = new Int32Array(neighbors.length);
    const moved = new Int32Array(neighbors.length);
    let count = 0;
    for (let node = 0; node < size; node++) {
      for (let slot = offsets[node], end = offsets[node + 1]; slot < end; slot++) {
        const twin = twins[slot];
        if (flags[slot] === flag || flags[twin] === flag) continue;
        moved[slot] = count;
        if (twin <= slot) {
          keptTwins[count] = moved[twin];
          keptTwins[moved[twin]] = count;
        }
        kept[count++] = neighbors[slot];
      }
      keptOffsets[node + 1] = count;
    }
    return new Adjacency(keptOffsets, kept.slice(0, count), keptTwins.slice(0, count));
  }

  /** The subgraph on `nodes`, renumbered by their positions. */
  induced(nodes: readonly number[]): Adjacency {
    const positions = new Map(nodes.map((node, position) => [node, position]));
    const ends: number[] = [];
    nodes.forEach((node, position) => {
      for (const neighbor of this.around(node)) {
        const other = positions.get(neighbor);
        if (other !== undefined && other > position) ends.push(position, other);
      }
    });
    return Adjacency.ofPairs(nodes.length, ends);
  }

  /** Each node's component number, joining along the slots that pass. */
  components(passes: (slot: number) => boolean): Int32Array {
    const { offsets, neighbors, size } = this;
    const labels = new Int32Array(size).fill(-1);
    for (let start = 0, count = 0; start < size; start++) {
      if (labels[start] >= 0) continue;
      labels[start] = count;
      const queue = [start];
      for (const node of queue) {
        for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
          if (labels[neighbors[slot]] >= 0 || !passes(slot)) continue;
          labels[neighbors[slot]] = count;
          queue.push(neighbors[slot]);
        }
      }
      count++;
    }
    return labels;
  }
}
