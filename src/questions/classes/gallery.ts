import { range } from '../../base/collections';
import { repairClass } from '../../equivalence/repair';
import type { Edge, GraphData } from '../../graph/marks';
import { Random } from '../../numeric/random';
import type { Subject } from '../subject';
import { spellCount } from './members';

/** Members of a class, in the form that the panel steps through. */
export interface Gallery {
  pattern: GraphData;
  count: string;
  /** For each draw, a 1 for each undirected edge that points from its first name to its second. */
  draws: string[];
  /** For each undirected edge, the share of members in which it does. */
  shares: number[];
  /** How many draws the shares come from; absent if they are exact. */
  estimatedFrom?: number;
  /** What the repair changed, if one was asked for. */
  changes?: { before: Edge; after: Edge }[];
}

const MOST_LISTED = 5000;
const DRAWS_FOR_SHARES = 1000;

export function galleryOf(subject: Subject, draws: number, seed: number, repair: boolean): Gallery {
  const dags = subject.dagClass(repair);
  const { graph, orders } = dags;
  const edges = dags.pattern.edges(graph.names);
  const undirected = edges.filter(([, mark]) => mark === '--').map(([a, , b]) => graph.indicesOf([a, b]));
  const positions = new Int32Array(graph.size);
  const directions = (order: readonly number[]): string => {
    for (const [position, node] of order.entries()) positions[node] = position;
    return undirected.map(([a, b]) => (positions[a] < positions[b] ? '1' : '0')).join('');
  };
  const random = new Random(seed);
  const drawn = range(Math.max(draws, DRAWS_FOR_SHARES)).map(() => directions(orders.sample(random)));
  const exact = dags.count <= MOST_LISTED;
  const members = exact ? Array.from(orders.list(), directions) : drawn;
  return {
    pattern: { nodes: graph.names, edges },
    count: spellCount(dags.count),
    draws: drawn.slice(0, draws),
    shares: undirected.map((_, edge) => members.filter((member) => member[edge] === '1').length / members.length),
    estimatedFrom: exact ? undefined : members.length,
    changes: repair ? repairClass(subject.classPart.graph, subject.classPart.knowledge).changes : undefined,
  };
}
