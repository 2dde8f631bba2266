import type { MixedGraph } from '../../graph/mixed-graph';
import { connected } from '../../graph/separation';
import { type IndependenceTest, plainTest } from './independence-test';

/** A graph that is taken as the truth. */
export interface Oracle {
  /** One on which m-separation means what it should. */
  graph: MixedGraph;
  observed: readonly string[];
  selected: readonly string[];
}

/** Separation in the graph, with a p-value of 1 or 0. */
export function oracleTest({ graph, selected }: Oracle, names: readonly string[]): IndependenceTest {
  const nodes = graph.indicesOf(names);
  const always = graph.indicesOf(selected);
  return plainTest({
    deepest: Infinity,
    cutoff: 0.5,
    measure(x, y, set) {
      const given = [...always, ...Array.from(set, (variable) => nodes[variable])];
      return { statistic: connected(graph, [nodes[x]], given).has(nodes[y]) ? 1 : 0, df: 0 };
    },
    pValue: (statistic) => 1 - statistic,
  });
}
