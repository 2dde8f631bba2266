// Zhang (2008), "Causal reasoning with ancestral graphs", definition 8 and lemma 9.
import { ARROW } from './marks';
import type { MixedGraph } from './mixed-graph';

/**
 * Whether the edge `from -> to` of a MAG or PAG rules out a hidden common cause. It does if a node that has no edge with
 * `to` has an edge into `from`, or a path into it on which every inner node is a collider and a parent of `to`.
 */
export function isVisible(graph: MixedGraph, from: number, to: number): boolean {
  const { adjacency } = graph;
  const { offsets, neighbors } = adjacency;
  const colliders = new Set([from]);
  for (const node of colliders) {
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const before = neighbors[slot];
      if (graph.near[slot] !== ARROW || before === to) continue;
      const onward = adjacency.slot(before, to);
      if (onward < 0) return true;
      if (graph.far[slot] === ARROW && graph.pointsOut(onward)) colliders.add(before);
    }
  }
  return false;
}
