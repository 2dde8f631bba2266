import type { Knowledge } from '../graph/knowledge';
import type { GraphData } from '../graph/marks';
import type { MixedGraph } from '../graph/mixed-graph';
import { patternOf, type Reading, requireUndirectedClass } from '../graph/pattern';
import { Pdag } from '../graph/pdag';
import { bucketsInOrder } from './buckets';
import { CliquePicking } from './clique-picking';
import { inSequence, type Orientations } from './orientations';
import { SourcePicking } from './source-picking';

/** The DAGs that a graph stands for. Building it counts them; it then serves any number of draws. */
export class DagClass {
  /** The arrows that all members share. */
  readonly pattern: Pdag;
  readonly orders: Orientations;

  /** Throws a `Fault` if the graph is no class. The knowledge must be bound to the graph's names. */
  constructor(
    readonly graph: MixedGraph,
    reading: Reading,
    knowledge?: Knowledge,
  ) {
    if (graph.hasOnly('--') && (knowledge?.isEmpty ?? true)) {
      this.pattern = new Pdag(graph.adjacency);
      this.orders = new CliquePicking(graph.adjacency, requireUndirectedClass(graph));
    } else {
      this.pattern = patternOf(graph, reading, knowledge);
      const parts = new SourcePicking(this.pattern, graph.names);
      this.orders = inSequence(bucketsInOrder(this.pattern).map((bucket) => parts.of(bucket)));
    }
  }

  get count(): bigint {
    return this.orders.count;
  }

  /** The member that an order from `orders` gives. Every member lists its edges in the same sequence. */
  dagOf(order: readonly number[]): GraphData {
    const { names, adjacency } = this.graph;
    return { nodes: names, edges: Pdag.ordered(adjacency, order).edges(names) };
  }
}
