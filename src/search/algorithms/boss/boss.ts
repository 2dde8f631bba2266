// Andrews, Ramsey, Sanchez-Romero, Camchong and Kummerfeld (2023), "Fast scalable and accurate discovery of DAGs using
// the best order score search and grow-shrink trees".
import { noticeIf } from '../../../base/notice';
import type { OrderedDag } from '../../../compute/orders';
import type { Edge } from '../../../graph/marks';
import { MixedGraph } from '../../../graph/mixed-graph';
import { patternOf } from '../../../graph/pattern';
import { defineAlgorithm, type Finding } from '../definition';
import { OrderEvidence } from './evidence';
import { parentsBorneBy, tableNotices } from './notices';
import { A_SCORE_WITH_GROWING_PENALTY, BOSS_OPTIONS } from './options';
import { type Outcome, searchOrders } from './order-search';
import { type BossInput, climberOf, planOf } from './plan';
import { ParentRules } from './rules';

function graphOf({ parents }: OrderedDag, names: readonly string[]): MixedGraph {
  const edges = parents.flatMap((own, node) => own.map((parent): Edge => [names[parent], '->', names[node]]));
  return new MixedGraph({ nodes: names, edges });
}

async function search(input: BossInput): Promise<Finding> {
  const { setup, knowledge, settings, control } = input;
  const { score, variables, sample } = setup;
  const { depth, lags, timeout } = settings;
  const mostParents = Math.min(depth < 0 ? Infinity : depth, parentsBorneBy(sample.data.rows));
  const rules = new ParentRules(knowledge, lags, mostParents);
  const plan = await planOf(input, rules);
  const climber = climberOf(input, rules);
  const climb = (): Promise<Outcome> => searchOrders(climber, rules, plan, control);
  // The kernels' own climber needs the threads for itself.
  const outcome = await (setup.linear ? climb() : score.helpers.during(climb)).finally(() => climber.dispose());
  const cutShort = control.expired;

  const dag = graphOf(outcome.best, variables);
  const graph = patternOf(dag, 'dag', rules.knowledge).toGraph(variables);
  return {
    graph,
    ending: cutShort ? 'timeout' : 'complete',
    explain: () => ({
      reasons: new OrderEvidence(dag, graph, score, rules, lags, outcome),
      facts: {
        score: outcome.best.parents.reduce((sum, parents, node) => sum + score.local(node, parents), 0),
        settings: { ...settings, ...setup.options, restarts: plan.restarts },
        ...(setup.linear && { backendReason: 'WebAssembly: the restarts of a wide table share the threads.' }),
      },
      notices: [
        ...tableNotices(setup, outcome.best),
        ...noticeIf(cutShort, 'timed-out', `The search timed out after ${timeout} s; this is its best graph so far.`),
      ],
    }),
  };
}

export const boss = defineAlgorithm({
  name: 'boss',
  title: 'BOSS',
  help: 'Looks for the order of the variables in which the best parents among earlier ones give the highest score.',
  advice: 'Usually the most accurate. Choose it unless you have a reason not to.',
  isRecommended: true,
  citation: 'Andrews, Ramsey, Sanchez-Romero, Camchong and Kummerfeld 2023; Wienöbst, Henckel and Weichwald 2025',
  needs: A_SCORE_WITH_GROWING_PENALTY,
  options: BOSS_OPTIONS,
  stated: ['penalty', 'restarts'],
  supports: ['knowledge', 'lags'],
  gives: 'cpdag',
  search,
});
