// BDeu has no penalty of its own, and on a wide table lets in many edges by chance. A prior on the graph mends that: as
// in the extended BIC of Chen and Chen (2008), each parent pays a price. Equivalent DAGs have as many edges, and still tie.
import { present } from '../../../base/collections';
import { bdeu } from '../../scores/bdeu';
import type { ScoreSetup } from '../../scores/definition';
import { type CachedScore, cached } from '../../scores/score';

function priced({ local, gains, helpers }: CachedScore, price: number): CachedScore {
  return cached({
    local: (node, parents) => local(node, parents) - price * parents.length,
    gains: (node, parents) => gains(node, parents).map((gain) => gain - price),
    helpers,
  });
}

/** A parent pays what the penalty adds to BIC's price for one parameter, so a penalty of 1 or less leaves BDeu as it is. */
export function withParentPrice(setup: ScoreSetup, penalty: number): ScoreSetup {
  if (setup.name !== bdeu.name) return setup;
  const price = (Math.max(0, penalty - 1) / 2) * Math.log(setup.sample.data.rows);
  return {
    ...setup,
    score: priced(setup.score, price),
    options: { ...setup.options, penalty },
    idle: setup.idle.filter((key) => key !== 'penalty'),
    // A score's set-up gives another of its own kind.
    on: async (rows, control) => withParentPrice(present(await setup.on?.(rows, control)) as ScoreSetup, penalty),
  };
}
