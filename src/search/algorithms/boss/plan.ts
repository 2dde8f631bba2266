// How an order search goes about a table: on the kernels for the Gaussian score, and through `Score` for any other.
import type { Climber } from '../../../compute/orders';
import type { LinearScore, ScoreSetup } from '../../scores/definition';
import type { SearchInput } from '../definition';
import type { BOSS_OPTIONS } from './options';
import type { Plan } from './order-search';
import type { ParentRules } from './rules';
import { ScoreClimber } from './score-climber';
import { defaultRestarts, startsOf } from './start';

export type BossInput = SearchInput<typeof BOSS_OPTIONS, ScoreSetup>;

/** In parents' prices. A slide that has cost this much seldom ends in a gain, and its families are the dearest to value. */
const PATIENCE = 3;
const MOST_RESTARTS = 50;
/** Both a restart's kicks and a kick's time grow with the columns, so past 2,000 of them the restarts fall. */
const RESTARTS_TIMES_COLUMNS = 100_000;
/** A kick mends only the part of the graph that it lands in. */
const COLUMNS_PER_KICK = 12;

export async function planOf(input: BossInput, rules: ParentRules): Promise<Plan> {
  const { setup, settings, control } = input;
  const { seed, restarts } = settings;
  const movable = rules.size - rules.past.length;
  const kicks = Math.max(1, Math.round(Math.log(movable)));
  if (!setup.linear)
    return { starts: await startsOf(input, rules), restarts: restarts ?? defaultRestarts(setup), kicks, seed };
  const order = rules.byTiers(await setup.linear.kernels.firstOrder(control));
  return {
    starts: [{ order, parents: order.map(() => []) }],
    restarts: restarts ?? Math.min(MOST_RESTARTS, Math.ceil(RESTARTS_TIMES_COLUMNS / rules.size)),
    kicks: Math.max(kicks, Math.round(movable / COLUMNS_PER_KICK)),
    seed,
  };
}

function linearClimber({ kernels, price }: LinearScore, rules: ParentRules, { control }: BossInput): Climber {
  const { table, past, mostParents, mostRequired } = rules;
  const problem = { table, firstMovable: past.length, mostParents, mostRequired, price, patience: PATIENCE * price };
  return kernels.climber(problem, control);
}

/** The caller must dispose of it. */
export function climberOf(input: BossInput, rules: ParentRules): Climber {
  const { score, linear } = input.setup;
  return linear ? linearClimber(linear, rules, input) : new ScoreClimber(score, rules, input.control);
}
