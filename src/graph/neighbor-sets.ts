import { findSorted } from '../base/collections';
import type { Adjacency } from './adjacency';

/** A subset of each node's neighbours. Only the `NeighborSets` that made it can read it. */
export type Subsets = Int32Array;

/**
 * Subsets of neighbours as bits, so that a question about two nodes of a clique takes a 32nd of their degree.
 * A node keeps only the words in which it has a neighbour, so memory grows with the edges.
 */
export class NeighborSets {
  /** Words looked at so far. */
  steps = 0;
  private readonly offsets: Int32Array;
  /** For each kept word, the first node that it holds, over 32. */
  private readonly words: Int32Array;
  /** For each slot, the position of its word. */
  private readonly places: Int32Array;
  private readonly everyone: Subsets;

  constructor(private readonly adjacency: Adjacency) {
    const { offsets, neighbors, size } = adjacency;
    const words: number[] = [];
    this.offsets = new Int32Array(size + 1);
    this.places = new Int32Array(neighbors.length);
    for (let node = 0; node < size; node++) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        if (slot === offsets[node] || neighbors[slot] >> 5 !== words.at(-1)) words.push(neighbors[slot] >> 5);
        this.places[slot] = words.length - 1;
      }
      this.offsets[node + 1] = words.length;
    }
    this.words = Int32Array.from(words);
    this.everyone = this.where(() => true);
  }

  empty(): Subsets {
    return new Int32Array(this.words.length);
  }

  where(passes: (slot: number) => boolean): Subsets {
    const subsets = this.empty();
    for (let slot = 0; slot < this.places.length; slot++) if (passes(slot)) this.add(subsets, slot);
    return subsets;
  }

  /** Puts the slot's neighbour into the subset of the slot's own node. */
  add(subsets: Subsets, slot: number): void {
    subsets[this.places[slot]] |= 1 << (this.adjacency.neighbors[slot] & 31);
  }

  remove(subsets: Subsets, slot: number): void {
    subsets[this.places[slot]] &= ~(1 << (this.adjacency.neighbors[slot] & 31));
  }

  has(subsets: Subsets, slot: number): boolean {
    return (subsets[this.places[slot]] & (1 << (this.adjacency.neighbors[slot] & 31))) !== 0;
  }

  private bitsOf(subsets: Subsets, node: number, word: number): number {
    const place = findSorted(this.words, word, this.offsets[node], this.offsets[node + 1]);
    return place < 0 ? 0 : subsets[place];
  }

  /** Whether the subset of `node` holds a third node that has no edge with `other`. */
  holdsStranger(subsets: Subsets, node: number, other: number): boolean {
    for (let place = this.offsets[node]; place < this.offsets[node + 1]; place++) {
      this.steps++;
      if (subsets[place] === 0) continue;
      const word = this.words[place];
      const itself = word === other >> 5 ? 1 << (other & 31) : 0;
      if (subsets[place] & ~itself & ~this.bitsOf(this.everyone, other, word)) return true;
    }
    return false;
  }

  /** The nodes that are in a subset of `a` and in one of `b`, or the first `most` of them. */
  shared(ofA: Subsets, a: number, ofB: Subsets, b: number, most = Infinity): number[] {
    const { offsets } = this;
    if (offsets[a + 1] - offsets[a] > offsets[b + 1] - offsets[b]) return this.shared(ofB, b, ofA, a, most);
    const nodes: number[] = [];
    for (let place = offsets[a]; place < offsets[a + 1] && nodes.length < most; place++) {
      this.steps++;
      let bits = ofA[place] && ofA[place] & this.bitsOf(ofB, b, this.words[place]);
      for (; bits !== 0 && nodes.length < most; bits &= bits - 1)
        nodes.push(32 * this.words[place] + 31 - Math.clz32(bits & -bits));
    }
    this.steps += nodes.length;
    return nodes;
  }

  meet(ofA: Subsets, a: number, ofB: Subsets, b: number): boolean {
    return this.shared(ofA, a, ofB, b, 1).length > 0;
  }
}
