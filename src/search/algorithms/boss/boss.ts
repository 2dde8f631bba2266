// Andrews, Ramsey, Sanchez-Romero, Camchong and Kummerfeld (2023), "Fast scalable and accurate discovery of DAGs using
// the best order score search and grow-shrink trees".
import { noticeIf } from '../../../base/notice';
import type { Edge } from '../../../graph/marks';
import { MixedGraph } from '../../../graph/mixed-graph';
import { patternOf } from '../../../graph/pattern';
import type { ScoreSetup } from '../../scores/definition';
import { defineAlgorithm, type Finding, type SearchInput } from '../definition';
import type { OrderedDag } from './climb';
import { OrderEvidence } from './evidence';
import { parentsBorneBy, tableNotices } from './notices';
import { A_SCORE_WITH_GROWING_PENALTY, BOSS_OPTIONS } from './options';
import { searchOrders } from './order-search';
import { ParentRules } from './rules';
import { ScoreClimber } from './score-climber';
import { defaultRestarts, startsOf } from './start';

type Input = SearchInput<typeof BOSS_OPTIONS, ScoreSetup>;

function graphOf({ parents }: OrderedDag, names: readonly string[]): MixedGraph {
  const edges = parents.flatMap((own, node) => own.map((parent): Edge => [names[parent], '->', names[node]]));
  return new MixedGraph({ nodes: names, edges });
}

async function search(input: Input): Promise<Finding> {
  const { setup, knowledge, settings, control } = input;
  const { score, variables, sample } = setup;
  const { depth, lags, seed, timeout, restarts = defaultRestarts(setup) } = settings;
  const mostParents = Math.min(depth < 0 ? Infinity : depth, parentsBorneBy(sample.data.rows));
  const rules = new ParentRules(knowledge, lags, mostParents);
  const starts = await startsOf(input, rules);
  const outcome = await searchOrders(
    new ScoreClimber(score, rules, control),
    rules,
    { starts, restarts, seed },
    control,
  );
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
        settings: { ...settings, ...setup.options, restarts },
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
  citation: 'Andrews, Ramsey, Sanchez-Romero, Camchong and Kummerfeld 2023; Wienöbst, Henckel and Weichwald 2025',
  needs: A_SCORE_WITH_GROWING_PENALTY,
  options: BOSS_OPTIONS,
  stated: ['penalty', 'restarts'],
  supports: ['knowledge', 'lags'],
  gives: 'cpdag',
  search,
});
