// Hopcroft and Tarjan (1973), "Efficient algorithms for graph manipulation".
import type { Adjacency } from './adjacency';

export const NO_COMPONENT = -1;

/**
 * For each slot that passes, the number of its biconnected component: two edges share one if a cycle runs through both.
 * An edge on no cycle has `NO_COMPONENT`. A component is numbered after those that hang from it.
 */
export function biconnectedComponents(graph: Adjacency, passes: (slot: number) => boolean = () => true): Int32Array {
  const { offsets, neighbors, twins, size } = graph;
  const labels = new Int32Array(neighbors.length).fill(NO_COMPONENT);
  const depths = new Int32Array(size).fill(-1);
  /** The least depth that an edge reaches from each node's subtree. */
  const lows = new Int32Array(size);
  const nextSlots = offsets.slice();
  const unlabelled: number[] = [];
  let count = 0;

  const closeComponent = (entry: number): void => {
    const slots = unlabelled.splice(unlabelled.lastIndexOf(entry));
    if (slots.length === 1) return;
    for (const slot of slots) labels[slot] = labels[twins[slot]] = count;
    count++;
  };

  for (let root = 0; root < size; root++) {
    if (depths[root] >= 0) continue;
    depths[root] = 0;
    const entries: number[] = [];
    for (let node = root; entries.length > 0 || nextSlots[node] < offsets[node + 1]; ) {
      if (nextSlots[node] === offsets[node + 1]) {
        const [entry] = entries.splice(-1);
        const parent = neighbors[twins[entry]];
        if (lows[node] >= depths[parent]) closeComponent(entry);
        lows[parent] = Math.min(lows[parent], lows[node]);
        node = parent;
        continue;
      }
      const slot = nextSlots[node]++;
      const next = neighbors[slot];
      if (!passes(slot)) continue;
      if (depths[next] < 0) {
        depths[next] = lows[next] = depths[node] + 1;
        unlabelled.push(slot);
        entries.push(slot);
        node = next;
      } else if (depths[next] < depths[node] - 1) {
        unlabelled.push(slot);
        lows[node] = Math.min(lows[node], depths[next]);
      }
    }
  }
  return labels;
}
