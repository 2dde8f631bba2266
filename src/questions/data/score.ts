import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { noticeIf } from '../../base/notice';
import { type OptionSpecs, type OptionValues, valuesOf } from '../../base/options';
import { separationGraph } from '../../graph/kinds';
import { lagsIn } from '../../graph/lags';
import { keysOfOthers } from '../../search/method';
import { INSTANCE_CHOICE, PRIOR_OPTIONS } from '../../search/scores/instance';
import { SCORES } from '../../search/scores/scores';
import { SCORE_CHOICE, SCORES_OPTIONS, scoreSample, setUpScore } from '../../search/scores/setup';
import type { Context } from '../context';
import { ON } from '../context';
import type { Answer } from '../question';
import { aligned, defineQuestion } from '../question';
import type { Subject } from '../subject';
import { requireColumns } from './columns';
import { POPULATION, scoreForInstance } from './instance-score';

const SHARED = { ...SCORE_CHOICE, ...SCORES_OPTIONS, ...PRIOR_OPTIONS };

/** They have no default of their own, so that those that are not given can come from a search. */
const SHARED_OPTIONS: OptionSpecs = Object.fromEntries(
  Object.entries(SHARED).map(([key, { default: fallback, help, ...type }]) => [
    key,
    { ...type, help: `${help} By default ${fallback}; for one instance on its search, as in that search.` },
  ]),
);

async function scoreForAll({ graph }: Subject, settings: OptionValues, context: Context): Promise<Answer> {
  const dag = separationGraph(graph, 'pdag');
  const sample = scoreSample(await context.engine.dataset(), settings, lagsIn(graph.names), graph.names);
  const setup = await setUpScore(sample, settings, context.engine.backends, context.control);
  const shares = range(dag.size)
    .filter((node) => splitLag(dag.names[node]).lag === 0)
    .map((node): [string, number] => [dag.names[node], setup.score.local(node, dag.parents(node))]);
  setup.dispose();
  const [flawed] = shares.find(([, share]) => !Number.isFinite(share)) ?? [];
  if (flawed !== undefined)
    throw new Fault(
      'too-few-rows',
      `${spell(flawed)} cannot be scored: it is constant, or has more parents than the rows allow.`,
      [flawed],
    );
  const total = shares.reduce((sum, [, share]) => sum + share, 0);
  const note = graph.marks.has('--') ? ['The shares are those of one DAG of the class; all have the same total.'] : [];
  return {
    json: { score: total, local: Object.fromEntries(shares), kind: setup.name, rows: sample.data.rows },
    value: total,
    summary: `${total.toFixed(2)} (${setup.name})`,
    details: () => [
      ...aligned([['total', total.toFixed(2)], ...shares.map(([name, share]) => [spell(name), share.toFixed(2)])]),
      `Score: ${setup.name}.`,
      ...note,
    ],
    notices: sample.notices,
  };
}

function ignoredOptions(given: object, isForInstance: boolean, { json }: Answer): Notice[] {
  const used = SCORES.find(({ name }) => 'kind' in json && name === json.kind);
  const ofOtherScores = used ? keysOfOthers(used, SCORES) : [];
  const ofInstance = isForInstance ? [] : [...Object.keys(PRIOR_OPTIONS), 'population'];
  return Object.keys(given).flatMap((key) => {
    const start = `The option ${key} is ignored`;
    return [
      ...noticeIf(ofOtherScores.includes(key), 'ignored-option', `${start}: the ${used?.name} score does not use it.`),
      ...noticeIf(
        ofInstance.includes(key),
        'ignored-option',
        `${start}: it is for one instance, which row or instance names.`,
      ),
    ];
  });
}

export const score = defineQuestion({
  name: 'score',
  usage: 'score',
  help: "The graph's score on the data, and each node's share. Higher is better. With row or instance, the graph is that instance's, and its score has a prior for what it changes in the population's graph.",
  form: 'nothing',
  yields: 'number',
  options: {
    ...SHARED_OPTIONS,
    ...INSTANCE_CHOICE,
    ...POPULATION,
    ...ON,
  },
  async run(call, context) {
    const dataset = await context.engine.dataset();
    const subject = await context.subject(call);
    const { graph, result, drawn } = subject;
    subject.refuseAncestral('A score is for a DAG or a CPDAG', 'To hold it to the data, ask `test`.');
    if (graph.size === 0 || !graph.hasOnly('->', '--') || subject.withRole('latent').length > 0)
      throw new Fault(
        'unsupported',
        'A score is for a DAG or a CPDAG of measured variables. Draw one, or add (on = result).',
      );
    if (drawn.window && drawn.window.initial > 1)
      throw new Fault(
        'unsupported',
        `A score takes every step alike, and the edges repeat with a period of ${drawn.window.initial}. Drop initial.`,
      );
    requireColumns(dataset, graph.names);
    const isForInstance = 'row' in call.options || 'instance' in call.options;
    const search = result?.report.population ? result.report.settings : undefined;
    const inherited = isForInstance && search ? valuesOf(SHARED, search) : {};
    const settings = { ...inherited, ...call.options };
    const answer = await (isForInstance ? scoreForInstance : scoreForAll)(subject, settings, context);
    const notices = [...(answer.notices ?? []), ...ignoredOptions(call.options, isForInstance, answer)];
    if (search && !isForInstance)
      notices.push({
        code: 'assumed',
        message:
          "The instance's graph is scored as if it were the population's. For the instance's own score, give its row or instance.",
      });
    return { ...answer, notices: notices.length > 0 ? notices : undefined };
  },
});
