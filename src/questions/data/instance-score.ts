// `score` for one instance. The graph that is asked about is the instance's, and is held against the population's.

import { Fault } from '../../base/fault';
import { spell, spellList } from '../../base/names';
import { type OptionValues, options, valuesOf } from '../../base/options';
import { counted } from '../../base/wording';
import { casesOfTable } from '../../data/cases';
import { categoriesIn, tableOf } from '../../data/table';
import { lagsIn } from '../../graph/lags';
import { MixedGraph } from '../../graph/mixed-graph';
import { instanceScore } from '../../search/scores/discrete';
import {
  INSTANCE_CHOICE,
  instanceAt,
  instanceSample,
  instanceSettings,
  instanceShares,
  withoutRow,
} from '../../search/scores/instance';
import type { Context } from '../context';
import { ON } from '../context';
import type { Answer } from '../question';
import { aligned } from '../question';
import type { Subject } from '../subject';

export const POPULATION = options({
  population: {
    type: 'text',
    help: "For one instance: the population's graph, as an attached graph or a search. By default the one that an instance's search started from, and else the graph itself.",
  },
});

/** A search for one instance stands for the population's graph that it started from. */
async function populationOf(
  subject: Subject,
  name: string | undefined,
  context: Context,
): Promise<{ graph: MixedGraph; source: string; isOwn: boolean }> {
  const named = name === undefined ? subject : await context.subjectNamed(name);
  const found = named.result?.report.population;
  const graph = found ? new MixedGraph(found) : named.graph;
  const strangers = [...graph.names, ...subject.graph.names].filter(
    (node) => !graph.has(node) || !subject.graph.has(node),
  );
  if (strangers.length > 0)
    throw new Fault(
      'bad-question',
      `Only one of the instance's graph and the population's has ${spellList(strangers)}. Give both the same variables.`,
    );
  if (named.isAncestral || !graph.hasOnly('->', '--'))
    throw new Fault('unsupported', "The population's graph must be a DAG or a CPDAG. Name another with population.");
  const source = found ? 'the one that the search started from' : name === undefined ? 'the same' : spell(name);
  return { graph, source, isOwn: !found && name === undefined };
}

export async function scoreForInstance(subject: Subject, given: OptionValues, context: Context): Promise<Answer> {
  if (lagsIn(subject.graph.names) > 0)
    throw new Fault('unsupported', 'A score for one instance takes no lags. Drop row and instance.');
  const dataset = await context.engine.dataset();
  const table = tableOf(dataset, 'A score for one instance');
  const { graph } = subject;
  const {
    instance: path,
    row = 1,
    on,
    population: named,
  } = valuesOf({ ...INSTANCE_CHOICE, ...POPULATION, ...ON }, given);
  const values = instanceAt(path === undefined ? casesOfTable(table) : await context.engine.cases(path), row);
  const sample = instanceSample(path === undefined ? withoutRow(dataset, table, row) : dataset, given, graph.names);
  const columns = categoriesIn(sample.data);
  const population = await populationOf(subject, named, context);
  const settings = instanceSettings(columns, population.graph, values, given);
  const score = instanceScore(columns, settings);
  const shares = instanceShares(score, graph, settings);
  const sumOf = (parts: typeof shares, key: 'share' | 'prior'): number =>
    parts.reduce((sum, part) => sum + part[key], 0);
  const byNode = (key: 'share' | 'prior'): object =>
    Object.fromEntries(shares.map((part, node) => [graph.names[node], part[key]]));
  const [total, prior] = [sumOf(shares, 'share'), sumOf(shares, 'prior')];
  const populationScore = sumOf(instanceShares(score, population.graph, settings), 'share');
  const kind = sample.method.name;
  const notices = [...sample.notices];
  if (population.isOwn)
    notices.push({
      code: 'assumed',
      message:
        "The graph is taken as the population's too, so the instance changes nothing. Name the population's graph with population = an attached graph or a search.",
    });
  else if (graph.marks.has('--') || population.graph.marks.has('--'))
    notices.push({
      code: 'assumed',
      message:
        "DAGs of one class can differ in this score. The population's is the one that the search takes, and the instance's follows it where it can.",
    });
  const whose = path === undefined ? 'the data, which is left out of the counts' : JSON.stringify(path);
  const own = on === undefined ? (subject.result ? "the search's" : 'the drawn one') : spell(on);
  return {
    json: {
      score: total,
      local: byNode('share'),
      kind,
      rows: sample.data.rows,
      prior,
      localPrior: byNode('prior'),
      populationScore,
      instance: Object.fromEntries(columns.map(({ name, levels }, node) => [name, levels[settings.instance[node]]])),
    },
    value: total,
    summary: `${total.toFixed(2)} (${kind}, for one instance)`,
    details: () => [
      ...aligned([
        ['', 'score', 'of which prior'],
        ['total', total.toFixed(2), prior.toFixed(2)],
        ...shares.map((part, node) => [spell(graph.names[node]), part.share.toFixed(2), part.prior.toFixed(2)]),
      ]),
      `Score: ${kind} on ${counted(sample.data.rows, 'row')}, for row ${row} of ${whose}.`,
      `The instance's graph is ${own}. The population's is ${population.source}, and scores ${populationScore.toFixed(2)}.`,
    ],
    notices,
  };
}
