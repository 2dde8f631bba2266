import { topologicalOrder } from './cycles';
import type { MixedGraph } from './mixed-graph';

/** The table takes a bit for each pair of nodes: 200 MB at this size. */
export const MOST_ANCESTRY_NODES = 40_000;

/** Who is an ancestor of whom in an acyclic graph, for routines that ask about many pairs. A node is its own. */
export class Ancestry {
  private readonly words: number;
  private readonly bits: Int32Array;

  constructor(graph: MixedGraph) {
    const words = Math.ceil(graph.size / 32);
    const bits = new Int32Array(graph.size * words);
    for (const node of topologicalOrder(graph)) {
      const row = node * words;
      bits[row + (node >> 5)] |= 1 << (node & 31);
      for (const parent of graph.parents(node)) {
        for (let word = 0; word < words; word++) bits[row + word] |= bits[parent * words + word];
      }
    }
    this.words = words;
    this.bits = bits;
  }

  leads(from: number, to: number): boolean {
    return (this.bits[to * this.words + (from >> 5)] & (1 << (from & 31))) !== 0;
  }
}
