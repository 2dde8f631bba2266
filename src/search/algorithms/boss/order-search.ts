// Iterated local search over orders, after Wienöbst, Henckel and Weichwald (2025), arXiv:2510.04970.
import { range } from '../../../base/collections';
import type { Control } from '../../../base/control';
import { grouped } from '../../../base/wording';
import type { Climber, Kick, OrderedDag, ScoredDag } from '../../../compute/orders';
import { Random } from '../../../numeric/random';
import { LEAST_GAIN } from './families';
import type { ParentRules } from './rules';

export interface Plan {
  starts: readonly OrderedDag[];
  restarts: number;
  /** In each restart. */
  kicks: number;
  seed: number;
}

export interface Outcome {
  best: ScoredDag;
  /** The restarts that raised the score, counted from 1. */
  improvements: { restart: number; gain: number }[];
}

function kicksOf(movable: readonly number[], count: number, random: Random): Kick[] {
  const draw = (): number => movable[random.below(movable.length)];
  return range(count).map(() => [draw(), draw()]);
}

export async function searchOrders(
  climber: Climber,
  rules: ParentRules,
  { starts, restarts, kicks, seed }: Plan,
  control: Control,
): Promise<Outcome> {
  control.report({ message: 'Improving the first order' });
  const climbed: ScoredDag[] = [];
  for (const start of starts) climbed.push(await climber.climb(rules.legal(start)));
  let best = climbed.reduce((a, b) => (b.score > a.score + LEAST_GAIN ? b : a));
  const movable = best.order.slice(rules.past.length);
  const improvements: Outcome['improvements'] = [];
  for (let restart = 1; restart <= restarts && !control.expired; restart++) {
    control.report({
      message: `Restart ${grouped(restart)} of ${grouped(restarts)}`,
      fraction: (restart - 1) / restarts,
    });
    const next = await climber.kick(best, kicksOf(movable, kicks, Random.named(seed, `restart ${restart}`)));
    if (next.score > best.score + LEAST_GAIN) improvements.push({ restart, gain: next.score - best.score });
    best = next;
  }
  if (restarts > 0 && !control.expired) best = await climber.climb(best);
  return { best, improvements };
}
