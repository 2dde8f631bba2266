import { CIRCLE, TAIL } from './marks';
import type { MixedGraph, Walk } from './mixed-graph';
import { flags, Reach, START } from './reach';

/** Every path from one of `xs` to one of `ys` that meets no other of them, lazily. Dead ends are not explored. */
export function* simplePaths(graph: MixedGraph, xs: readonly number[], ys: readonly number[]): Generator<Walk> {
  const { offsets, neighbors } = graph.adjacency;
  const isEnd = flags(graph.size, ys);
  const isUsed = flags(graph.size, xs);
  const onward = (node: number): number[] => {
    const slots: number[] = [];
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) if (!isUsed[neighbors[slot]]) slots.push(slot);
    if (slots.length < 2) return slots;
    const live = new Reach(
      graph,
      ys,
      (from, arrived, slot) => !isUsed[neighbors[slot]] && (arrived === START || !isEnd[from]),
    );
    const distances = new Map(live.nodes.map((near, rank) => [near, rank]));
    const distance = (slot: number): number => distances.get(neighbors[slot]) ?? Infinity;
    return slots.filter((slot) => live.has(neighbors[slot])).sort((a, b) => distance(b) - distance(a));
  };
  for (const start of xs) {
    const choices = [onward(start)];
    const slots: number[] = [];
    while (choices.length > 0) {
      const slot = choices[choices.length - 1].pop();
      if (slot === undefined) {
        choices.pop();
        const undone = slots.pop();
        if (undone !== undefined) isUsed[neighbors[undone]] = 0;
      } else if (isEnd[neighbors[slot]]) yield { start, slots: [...slots, slot] };
      else {
        isUsed[neighbors[slot]] = 1;
        slots.push(slot);
        choices.push(onward(neighbors[slot]));
      }
    }
  }
}

export function isCausal(graph: MixedGraph, path: Walk): boolean {
  return path.slots.every((slot) => graph.pointsOut(slot));
}

/** In a graph that stands for a class: whether each inner node is a collider in all members, or in none. */
export function hasDefiniteStatus(graph: MixedGraph, path: Walk): boolean {
  const nodes = graph.nodesOf(path);
  return nodes.slice(2).every((end, step) => {
    const triple = [nodes[step], nodes[step + 1], end] as const;
    return graph.isDefiniteCollider(...triple) || graph.isDefiniteNoncollider(...triple);
  });
}

/** The same in a PAG, where any tail makes a noncollider. */
export function hasDefiniteStatusInPag(pag: MixedGraph, path: Walk): boolean {
  const nodes = pag.nodesOf(path);
  return path.slots.slice(1).every((slot, step) => {
    const ends = [pag.far[path.slots[step]], pag.near[slot]];
    return ends.includes(TAIL) || !ends.includes(CIRCLE) || !pag.adjacency.adjacent(nodes[step], nodes[step + 2]);
  });
}
