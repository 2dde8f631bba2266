// The score for one instance, as the search and the question about it both use it.

import { addNew, range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell } from '../../base/names';
import { type OptionValues, options, valuesOf } from '../../base/options';
import { grouped } from '../../base/wording';
import type { Cases } from '../../data/cases';
import type { Dataset, DiscreteColumn, Table } from '../../data/table';
import { tableOf, withRows } from '../../data/table';
import { separationGraph } from '../../graph/kinds';
import { applyMeekRules } from '../../graph/meek';
import type { MixedGraph } from '../../graph/mixed-graph';
import { patternOf } from '../../graph/pattern';
import type { SampleJob } from '../job';
import { PRIOR_SIZE } from '../options';
import { prepareSample, type Sample } from '../sample';
import { bdeu } from './bdeu';
import { PENALTY, type ScoreDefinition } from './definition';
import type { DiscreteSettings, InstanceSettings } from './discrete';
import { structurePrior } from './discrete';
import { discreteBic } from './discrete-bic';
import type { Score } from './score';
import { SCORE_CHOICE } from './setup';

export const INSTANCE_CHOICE = options({
  row: {
    type: 'integer',
    least: 1,
    help: "The instance's row, counted from 1, in the data or in the file that `instance` names.",
  },
  instance: { type: 'path', help: 'A table or a .cas file that holds the instance.' },
});

const FACTOR = { type: 'number', least: 0, exclusive: true, default: 0.1 } as const;

export const PRIOR_OPTIONS = options({
  'k-addition': { ...FACTOR, help: "The prior's factor for each edge that the instance adds." },
  'k-deletion': { ...FACTOR, help: "The prior's factor for each edge that the instance deletes." },
  'k-reorientation': { ...FACTOR, help: "The prior's factor for each edge that the instance reverses." },
});

/** A value for each column, as text. */
export type InstanceValues = ReadonlyMap<string, string | undefined>;

/** `row` counts from 1. */
export function instanceAt(candidates: Cases, row: number): InstanceValues {
  if (row < 1 || row > candidates.rows)
    throw new Fault('bad-option', `Choose the instance with the option row, from 1 to ${grouped(candidates.rows)}.`);
  return new Map(candidates.names.map((name, column) => [name, candidates.cell(row - 1, column)]));
}

/** An instance from the data itself is left out of the rows that it is compared with. */
export function withoutRow(dataset: Dataset, table: Table, row: number): Dataset {
  return { ...dataset, data: withRows(table, range(table.rows).toSpliced(row - 1, 1)) };
}

function scoreNamedIn(settings: OptionValues): ScoreDefinition {
  const { score } = valuesOf(SCORE_CHOICE, settings);
  if (score === 'auto' || score === bdeu.name) return bdeu;
  if (score === discreteBic.family || score === discreteBic.name) return discreteBic;
  throw new Fault('bad-option', 'For one instance every column is taken as categories, so its score is bdeu or bic.');
}

function discreteSettings(settings: OptionValues): DiscreteSettings {
  const { penalty, 'prior-size': priorSize } = valuesOf({ ...PENALTY, ...PRIOR_SIZE }, settings);
  return scoreNamedIn(settings) === bdeu ? { kind: 'bdeu', priorSize } : { kind: 'bic', penalty };
}

export function instanceSample(
  dataset: Dataset,
  settings: OptionValues,
  only?: readonly string[],
): Sample<ScoreDefinition> {
  const sample = prepareSample(dataset, { kind: 'score', asked: scoreNamedIn(settings), among: [], lags: 0, only });
  return { ...sample, reason: 'an instance is a level of each column' };
}

/** The rows that a search compares its instance with. */
export function populationSample({ dataset, settings }: SampleJob): Sample<ScoreDefinition> {
  const { instance: path, row = 1 } = valuesOf(INSTANCE_CHOICE, settings);
  const table = tableOf(dataset, 'A search for one instance');
  return instanceSample(path === undefined ? withoutRow(dataset, table, row) : dataset, settings);
}

function levelOf({ name, levels }: DiscreteColumn, value: string | undefined): number {
  const exact = value === undefined ? -1 : levels.indexOf(value);
  const level = exact >= 0 ? exact : levels.findIndex((candidate) => Number(candidate) === Number(value));
  if (level >= 0) return level;
  throw new Fault(
    'unknown-state',
    `The instance ${value === undefined ? `has no value for ${spell(name)}` : `has ${spell(name)} = ${value}, which no other row has`}. Choose another row, or ignore the column.`,
    [name],
  );
}

/** The population's score has no use for a direction that its class leaves open, so one DAG of the class is taken. */
export function instanceSettings(
  columns: readonly DiscreteColumn[],
  population: MixedGraph,
  values: InstanceValues,
  settings: OptionValues,
): InstanceSettings {
  const prior = valuesOf(PRIOR_OPTIONS, settings);
  const dag = separationGraph(population, 'pdag');
  return {
    ...discreteSettings(settings),
    instance: columns.map((column) => levelOf(column, values.get(column.name))),
    parents: range(dag.size).map((node) => dag.parents(node)),
    children: range(dag.size).map((node) => dag.children(node)),
    factors: { added: prior['k-addition'], deleted: prior['k-deletion'], reversed: prior['k-reorientation'] },
  };
}

/** A DAG of the class that directs its open edges as the population does where it can, and so pays for no idle reversal. */
function memberLike(graph: MixedGraph, { parents }: InstanceSettings): MixedGraph {
  if (graph.hasOnly('->')) return separationGraph(graph, 'pdag');
  const pattern = patternOf(graph, 'pdag');
  const { skeleton } = pattern;
  let open: [node: number, slot: number][] = [];
  skeleton.forEachSlot((from, to, slot) => {
    if (pattern.isUndirected(slot) && parents[to].includes(from)) open.push([from, slot]);
  });
  // An arrow settles nothing outside its own undirected component, so a round can add one to each.
  while (open.length > 0) {
    const components = skeleton.components((slot) => pattern.isUndirected(slot));
    const served = new Set<number>();
    for (const [node, slot] of open) if (addNew(served, components[node])) pattern.heads[slot] = 1;
    applyMeekRules(pattern);
    open = open.filter(([, slot]) => pattern.isUndirected(slot));
  }
  return separationGraph(pattern.toGraph(graph.names), 'pdag');
}

/** For each node of the instance's graph: its share of the score, and the part of that share that is the structure prior. */
export function instanceShares(
  score: Score,
  graph: MixedGraph,
  settings: InstanceSettings,
): { share: number; prior: number }[] {
  const dag = memberLike(graph, settings);
  return range(dag.size).map((node) => ({
    share: score.local(node, dag.parents(node)),
    prior: structurePrior(node, dag.parents(node), settings),
  }));
}
