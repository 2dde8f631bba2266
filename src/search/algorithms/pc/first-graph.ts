// From the bits of level 0 to a graph.
import type { PairBits } from '../../../compute/level';
import { Adjacency } from '../../../graph/adjacency';

/** Writes the partners of x that come before it, in rising order, and returns how many they are. */
function partnersBefore({ words, wordsPerRow }: PairBits, x: number, partners: Int32Array): number {
  let count = 0;
  for (let word = 0; word <= x >> 5; word++) {
    for (let bits = words[x * wordsPerRow + word]; bits !== 0; bits &= bits - 1) {
      const y = 32 * word + 31 - Math.clz32(bits & -bits);
      if (y < x) partners[count++] = y;
    }
  }
  return count;
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Takes out the pairs of x with those of `partners` that come before it, and returns how many those are. */
export function clearPartners({ words, wordsPerRow }: PairBits, x: number, partners: Int32Array): number {
  let count = 0;
  for (let word = 0; word <= x >> 5; word++) {
    const bits = word < x >> 5 ? partners[word] : partners[word] & ~(-1 << x);
    words[x * wordsPerRow + word] &= ~bits;
    count += countBits(bits);
  }
  return count;
}

function countRow(x: number, partners: Int32Array, count: number, degrees: Int32Array): void {
  degrees[x] += count;
  for (let index = 0; index < count; index++) degrees[partners[index]]++;
}

/** `next` is each node's first free slot. Rows come in rising order, so each list of neighbours ends up sorted. */
function joinRow(x: number, partners: Int32Array, count: number, next: Int32Array, graph: Adjacency): void {
  const { neighbors, twins } = graph;
  for (let index = 0; index < count; index++) {
    const y = partners[index];
    const here = next[x]++;
    const there = next[y]++;
    neighbors[here] = y;
    neighbors[there] = x;
    twins[here] = there;
    twins[there] = here;
  }
}

/** The graph that level 0 leaves, which is the largest of a search. */
export function graphOfPairs(pairs: PairBits): Adjacency {
  const { size } = pairs;
  const partners = new Int32Array(size);
  const offsets = new Int32Array(size + 1);
  const degrees = offsets.subarray(1);
  for (let x = 0; x < size; x++) countRow(x, partners, partnersBefore(pairs, x, partners), degrees);
  for (let x = 0; x < size; x++) offsets[x + 1] += offsets[x];
  const graph = new Adjacency(offsets, new Int32Array(offsets[size]), new Int32Array(offsets[size]));
  const next = offsets.slice();
  for (let x = 0; x < size; x++) joinRow(x, partners, partnersBefore(pairs, x, partners), next, graph);
  return graph;
}
