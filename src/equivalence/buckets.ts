// Perković (2020), "Identifying causal effects in maximally oriented partially directed acyclic graphs":
// the undirected components ("buckets") of such a graph can be ordered, and are oriented independently.
import type { Pdag } from '../graph/pdag';

/** The undirected components, causes first. Those on a cycle of components are left out. */
export function bucketsInOrder(graph: Pdag): number[][] {
  const { skeleton } = graph;
  const labels = skeleton.components((slot) => graph.isUndirected(slot));
  const buckets: number[][] = [];
  labels.forEach((label, node) => {
    buckets[label] ??= [];
    buckets[label].push(node);
  });
  const waiting = new Int32Array(buckets.length);
  skeleton.forEachSlot((node, neighbor, slot) => {
    if (graph.heads[slot] && labels[node] !== labels[neighbor]) waiting[labels[neighbor]]++;
  });
  const ordered = buckets.filter((_, label) => waiting[label] === 0);
  for (const bucket of ordered) {
    for (const node of bucket) {
      for (let slot = skeleton.offsets[node]; slot < skeleton.offsets[node + 1]; slot++) {
        const label = labels[skeleton.neighbors[slot]];
        if (graph.heads[slot] && label !== labels[node] && --waiting[label] === 0) ordered.push(buckets[label]);
      }
    }
  }
  return ordered;
}
