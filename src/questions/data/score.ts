import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell, splitLag } from '../../base/names';
import { separationGraph } from '../../graph/kinds';
import { pick } from '../../model/options';
import { SEARCH_OPTIONS } from '../../model/statement-options';
import type { ScoreSettings } from '../../search/scores/score-setup';
import { scoreSample, setUpScore } from '../../search/scores/score-setup';
import type { Question } from '../question';
import { aligned, ON } from '../question';
import { lagsIn, requireColumns } from './columns';

export const score: Question = {
  name: 'score',
  usage: 'score',
  help: "The graph's score on the data, and each node's share. Higher is better.",
  form: 'nothing',
  yields: 'number',
  options: { ...pick(SEARCH_OPTIONS, 'score', 'penalty', 'prior-size'), ...ON },
  async run(call, context) {
    const dataset = await context.engine.dataset();
    const subject = await context.subject(call);
    const { graph } = subject;
    if (graph.size === 0 || !graph.hasOnly('->', '--') || subject.withRole('latent').length > 0)
      throw new Fault(
        'unsupported',
        'A score is for a DAG or a CPDAG of measured variables. Draw one, or add (on = result).',
      );
    const dag = separationGraph(graph, 'pdag');
    requireColumns(dataset, graph.names);
    const settings = { ...call.options, lags: lagsIn(graph.names) } as ScoreSettings;
    const sample = scoreSample(dataset, settings, graph.names);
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
    const summary = `${total.toFixed(2)} (${setup.name})`;
    const note = graph.marks.has('--')
      ? ['The shares are those of one DAG of the class; all have the same total.']
      : [];
    return {
      json: { score: total, local: Object.fromEntries(shares), kind: setup.name, rows: sample.data.rows },
      value: total,
      summary,
      details: () => [
        ...aligned([['total', total.toFixed(2)], ...shares.map(([name, share]) => [spell(name), share.toFixed(2)])]),
        `Score: ${setup.name}.`,
        ...note,
        ...sample.warnings,
      ],
    };
  },
};
