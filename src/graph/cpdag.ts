// Chickering (1995), "A transformational characterization of equivalent Bayesian network structures".
import type { Adjacency } from './adjacency';
import { Pdag } from './pdag';

/** The CPDAG of the DAG whose edges follow `order`: only the compelled edges stay directed. */
export function cpdagOfOrder(skeleton: Adjacency, order: readonly number[]): Pdag {
  const positions = new Int32Array(skeleton.size);
  order.forEach((node, position) => {
    positions[node] = position;
  });
  const cpdag = new Pdag(skeleton);
  for (const node of order) {
    const parents = [...skeleton.around(node)].filter((other) => positions[other] < positions[node]);
    if (parents.length === 0) continue;
    const latest = parents.reduce((a, b) => (positions[a] > positions[b] ? a : b));
    const inherited = cpdag.parents(latest);
    const allCompelled =
      inherited.some((other) => !skeleton.adjacent(other, node)) ||
      parents.some((other) => other !== latest && !skeleton.adjacent(other, latest));
    for (const parent of allCompelled ? parents : inherited) cpdag.addHead(parent, node);
  }
  return cpdag;
}
