// Dor and Tarsi (1992), "A simple algorithm to construct a consistent extension of a partially oriented graph".
import type { Pdag } from './pdag';

/**
 * An order of the nodes that directs every undirected edge with no cycle and no new unshielded collider.
 * Where there is none, `whenStuck` may choose which of the remaining nodes comes last; without it there is no result.
 */
export function extensionOrder(graph: Pdag, whenStuck?: (remaining: number[]) => number): number[] | undefined {
  const { skeleton } = graph;
  const { offsets, neighbors, size } = skeleton;
  const placed = new Uint8Array(size);
  const children = new Int32Array(size);
  skeleton.forEachSlot((node, _neighbor, slot) => {
    if (graph.isOut(slot)) children[node]++;
  });
  const canComeLast = (node: number): boolean => {
    if (placed[node] || children[node] > 0) return false;
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const beside = neighbors[slot];
      if (placed[beside] || !graph.isUndirected(slot)) continue;
      for (let other = offsets[node]; other < offsets[node + 1]; other++) {
        if (other !== slot && !placed[neighbors[other]] && !skeleton.adjacent(beside, neighbors[other])) return false;
      }
    }
    return true;
  };
  const reversed: number[] = [];
  // A Set is walked in order of insertion, so it serves as a queue without repeats.
  const pending = new Set(Array.from({ length: size }, (_, index) => size - 1 - index));
  const place = (node: number): void => {
    placed[node] = 1;
    reversed.push(node);
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      if (graph.isIn(slot)) children[neighbors[slot]]--;
      if (!placed[neighbors[slot]]) pending.add(neighbors[slot]);
    }
  };
  for (;;) {
    for (const node of pending) {
      pending.delete(node);
      if (canComeLast(node)) place(node);
    }
    if (reversed.length === size) return reversed.reverse();
    if (!whenStuck) return undefined;
    place(whenStuck([...placed.keys()].filter((node) => !placed[node])));
  }
}
