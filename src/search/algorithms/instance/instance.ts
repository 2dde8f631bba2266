// Jabbari, Visweswaran and Cooper (2018), "Instance-specific Bayesian network structure learning".
import { present } from '../../../base/collections';
import { valuesOf } from '../../../base/options';
import { casesOfTable } from '../../../data/cases';
import { categoriesIn, tableOf } from '../../../data/table';
import type { Need } from '../../job';
import type { ScoreSetup } from '../../scores/definition';
import type { InstanceValues } from '../../scores/instance';
import {
  INSTANCE_CHOICE,
  instanceAt,
  instanceSettings,
  instanceShares,
  PRIOR_OPTIONS,
  populationSample,
} from '../../scores/instance';
import { InstanceSearchScore } from '../../scores/instance-search-score';
import { cached } from '../../scores/score';
import { A_SCORE, setUpScore } from '../../scores/setup';
import { defineAlgorithm } from '../definition';
import type { ClassGraph } from '../ges/class-graph';
import { StepEvidence } from '../ges/evidence';
import { GES_OPTIONS, mostParents, patternFound, searchGreedily, timeoutNotices } from '../ges/ges';
import { GreedySearch } from '../ges/greedy-search';

/** The score is the population's. */
interface InstanceSetup extends ScoreSetup {
  values: InstanceValues;
}

const A_SCORE_AND_AN_INSTANCE: Need<InstanceSetup> = {
  kind: 'score',
  options: { ...A_SCORE.options, ...INSTANCE_CHOICE },
  sample: populationSample,
  async setUp(job, control) {
    const { settings, backends } = job;
    const dataset = present(job.dataset);
    const table = tableOf(dataset, 'A search for one instance');
    const { instance: path, row = path === undefined ? 0 : 1 } = valuesOf(INSTANCE_CHOICE, settings);
    const values = instanceAt(path === undefined ? casesOfTable(table) : await job.cases(path), row);
    const sample = populationSample({ ...job, dataset });
    return {
      ...(await setUpScore(sample, settings, backends, control)),
      values,
      on: async (data, quiet) => ({ ...(await setUpScore({ ...sample, data }, settings, backends, quiet)), values }),
    };
  },
};

export const instance = defineAlgorithm({
  name: 'instance',
  title: 'The search for one instance',
  help: "Runs GES on a discrete table, and then changes the graph to suit one case's own values.",
  advice: 'The graph for one row of a discrete table, such as one patient.',
  citation: 'Jabbari, Visweswaran and Cooper 2018',
  needs: A_SCORE_AND_AN_INSTANCE,
  options: { ...GES_OPTIONS, ...PRIOR_OPTIONS },
  asks: ['row'],
  supports: ['knowledge'],
  gives: 'cpdag',
  async search(input) {
    const { setup, knowledge, settings, control } = input;
    const population = await searchGreedily(input);
    const columns = categoriesIn(setup.sample.data);
    const own = instanceSettings(columns, population.graph, setup.values, settings);
    const score = cached(new InstanceSearchScore(columns, own));
    const totalOf = (graph: ClassGraph): number =>
      instanceShares(score, patternFound(graph, knowledge), own).reduce((sum, { share }) => sum + share, 0);
    const run = await new GreedySearch(score, knowledge, own.parents, mostParents(settings), control, totalOf).run();
    const graph = patternFound(run.graph, knowledge);
    const steps = [...population.run.steps, ...run.steps.map((step) => ({ ...step, scoreName: "instance's score" }))];
    return {
      graph,
      ending: run.cutShort ? 'timeout' : 'complete',
      explain: () => ({
        reasons: new StepEvidence(graph, knowledge, steps),
        facts: { population: population.graph.toJSON(), score: population.total, instanceScore: totalOf(run.graph) },
        notices: timeoutNotices(run, settings),
      }),
    };
  },
});
