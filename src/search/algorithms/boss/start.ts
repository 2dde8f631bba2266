// Where an order search begins, and how long it goes on, for scores other than the Gaussian one.

import type { OrderedDag } from '../../../compute/orders';
import { topologicalOrder } from '../../../graph/cycles';
import type { ScoreSetup } from '../../scores/definition';
import type { SearchInput } from '../definition';
import { GreedySearch, requiredDag } from '../ges/greedy-search';
import type { BOSS_OPTIONS } from './options';
import type { ParentRules } from './rules';

export function defaultRestarts({ variables }: ScoreSetup): number {
  return Math.min(20, Math.ceil(1000 / variables.length));
}

/** The search climbs from each, and goes on from the best. It drops the parents that the order or the rules do not allow. */
export async function startsOf(
  { setup, control }: SearchInput<typeof BOSS_OPTIONS, ScoreSetup>,
  { knowledge, mostParents }: ParentRules,
): Promise<OrderedDag[]> {
  const { graph } = await new GreedySearch(setup.score, knowledge, requiredDag(knowledge), mostParents, control).run();
  return [{ order: topologicalOrder(graph.toDag(knowledge.names)), parents: graph.parents }];
}
