// The discrete scores of `discrete.ts`, counted by the kernels.
import { present } from '../../base/collections';
import type { OptionSpecs } from '../../base/options';
import type { FamilyFits } from '../../compute/families';
import { categoriesIn, type DiscreteColumn } from '../../data/table';
import type { RunnableScore, ScoreInput } from './definition';
import { configurations, type DiscreteSettings } from './discrete';
import type { SearchScore } from './score';

/** `price` is for each free probability, of which a stratum has one for all of the node's levels but one. */
function countedScore(columns: readonly DiscreteColumn[], families: FamilyFits, price: number): SearchScore {
  const levels = columns.map((column) => column.levels.length);
  const priceOf = (node: number, parents: readonly number[]): number =>
    price === 0 ? 0 : price * configurations(columns, parents) * (levels[node] - 1);
  return {
    helpers: families.helpers,
    local: (node, parents) => families.fit(node, parents) - priceOf(node, parents),
    gains(node, parents) {
      const paid = priceOf(node, parents);
      const gains = families.gainsOfEach(node, parents);
      for (let added = 0; added < gains.length; added++) gains[added] -= paid * (levels[added] - 1);
      return gains;
    },
  };
}

export async function createCountedScore(
  { data, backends, control }: Omit<ScoreInput<OptionSpecs>, 'options'>,
  settings: DiscreteSettings,
): Promise<RunnableScore> {
  const { rows } = data;
  const columns = categoriesIn(data);
  // A half-loaded table is of no use, so a deadline does not cut this short.
  const kernels = await backends
    .cpu('')
    .counts({ rows, columns, statistic: 'g2', df: 'plain' }, control.withoutDeadline());
  try {
    const families = present(kernels.families?.(settings.kind === 'bdeu' ? settings.priorSize : undefined));
    const price = settings.kind === 'bic' ? (settings.penalty / 2) * Math.log(rows) : 0;
    return { score: countedScore(columns, families, price), dispose: () => kernels.dispose() };
  } catch (error) {
    kernels.dispose();
    throw error;
  }
}
