import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted, grouped, rounded } from '../../base/wording';
import { learnByEm } from '../../bayes/em';
import type { Arranged, CaseCount, Learned } from '../../bayes/learning';
import { inRuns, learnByCounting, ONE_CASE } from '../../bayes/learning';
import type { Cases } from '../../data/cases';
import { spellEdge } from '../../graph/mixed-graph';
import { declarationLine, tableLines } from '../../language/print-network';
import { WEIGHT_COLUMN } from '../../model/cases';
import {
  caseOfFindings,
  lacksExperience,
  learnableTable,
  learnedTables,
  learningNodes,
  tableParents,
  withStatesFrom,
} from '../../model/learning';
import type { Model, NodeTable } from '../../model/model';
import { isLagged, requireSoundTables } from '../../model/network';
import { refusePeriod } from '../../model/period';
import { stateNames } from '../../model/states';
import type { Context } from '../context';
import { chosenRows } from '../data/columns';
import { defineQuestion } from '../question';
import type { Lesson } from './learn-notices';
import { countingNotices, emNotices, hasLags, hiddenNodes, lessonNotices } from './learn-notices';
import { LEARN_OPTIONS, type LearnCall, STARTS_WITH_HIDDEN } from './learn-options';
import { lossNotices } from './losses';
import { modelAnswer } from './transform';

interface Outcome {
  learned: Learned;
  /** What the summary and the JSON gain. */
  remark?: string;
  json?: object;
  notices: Notice[];
}

function weightsIn(cases: Cases, options: LearnCall['options']): Float64Array {
  const name = options.weight ?? WEIGHT_COLUMN;
  const column = cases.names.indexOf(name);
  if (column < 0 && options.weight !== undefined)
    throw new Fault('unknown-name', `The cases have no column ${spell(name)} of weights.`);
  const weights = new Float64Array(cases.rows);
  for (const row of chosenRows(options.rows, cases.rows) ?? range(cases.rows)) {
    weights[row] = options.degree * Number((column < 0 ? undefined : cases.cell(row, column)) ?? 1);
    if (!Number.isFinite(weights[row]))
      throw new Fault('bad-cases', `In case ${grouped(row + 1)}, the weight ${cases.cell(row, column)} is no number.`);
  }
  if (!Number.isFinite(weights.reduce((sum, weight) => sum + Math.abs(weight), 0)))
    throw new Fault('bad-cases', 'The weights add up to more than a number can hold. Lower them, or the degree.');
  return weights;
}

/** Netica's weights are counts if all are whole. Any other weight leaves a row one case. */
function caseCountOf({ call: { options }, cases }: Lesson): CaseCount {
  const column = (options.weight ?? WEIGHT_COLUMN) === WEIGHT_COLUMN ? cases.names.indexOf(WEIGHT_COLUMN) : -1;
  if (column < 0) return ONE_CASE;
  const counts = range(cases.rows).map((row) => Number(cases.cell(row, column) ?? 1));
  const areWhole = counts.every((count) => Number.isInteger(count) && count >= 0);
  return areWhole ? (weight) => Math.round(weight / options.degree) : ONE_CASE;
}

/** The chance nodes that the call is about. A function stays as it is, unless the start is fresh. */
function chosenNodes(model: Model, { first, options }: LearnCall): string[] {
  const named = new Set(first.map(({ name }) => splitLag(name).base));
  return [...model.variables.values()]
    .filter(({ name, kind }) => !kind && (named.size === 0 || named.has(name)))
    .filter(({ name }) => options.fresh || learnableTable(model, name)?.kind !== 'function')
    .map(({ name }) => name);
}

/** With lags, the cases go by their unit and time. */
function arranged(lesson: Lesson): Arranged {
  const series = hasLags(lesson) ? lesson.cases.timeline?.().series : undefined;
  return series ? inRuns(lesson, series.runs()) : lesson;
}

function byCounting(lesson: Lesson): Outcome {
  const { model, call } = lesson;
  const { nodes, weights, steps } = arranged(lesson);
  const learned = learnByCounting(nodes, weights, steps, caseCountOf(lesson));
  const names = [...learned.tables.keys()].map((node) => nodes[node].name);
  const bare = call.options.fresh ? undefined : names.find((name) => lacksExperience(model, name));
  if (bare !== undefined)
    throw new Fault(
      'bad-cases',
      `A row of the table of ${spell(bare)} has no experience, so there is no telling how far a case should move it. Add (experience = 10) to each row, or learn with fresh = true.`,
      [bare],
    );
  return { learned, notices: countingNotices(lesson, learned) };
}

async function byEm(lesson: Lesson, context: Context): Promise<Outcome> {
  const cases = arranged(lesson);
  const { seed, iterations, tolerance, memory, starts } = lesson.call.options;
  context.slowIf(true);
  const runs = starts ?? (hiddenNodes(lesson).length > 0 ? STARTS_WITH_HIDDEN : 1);
  const settings = { seed, starts: runs, iterations, tolerance, bytes: memory * 2 ** 20 };
  const learned = await learnByEm(
    cases.nodes,
    cases.weights,
    settings,
    context.control,
    cases.steps,
    caseCountOf(lesson),
  );
  const { logLikelihood, penalized, converged, trace } = learned;
  if (learned.tables.size === 0) return { learned, notices: [] };
  const steps = trace.length - 1;
  return {
    learned,
    remark: `by EM: log-likelihood ${rounded(logLikelihood, 8)} after ${counted(steps, 'iteration')}, seed ${seed}`,
    json: { logLikelihood, penalized, iterations: steps, converged, seed, trace, starts: learned.starts },
    notices: emNotices(lesson, learned),
  };
}

async function lessonOf(call: LearnCall, context: Context): Promise<Lesson> {
  const { options } = call;
  const cases = options.from === 'findings' ? caseOfFindings(context.model) : await context.engine.cases(options.cases);
  const model = withStatesFrom(cases, context.model);
  const subject = await context.subjectNamed(undefined);
  subject.nodes(call.first);
  const other = subject.graph.edges.find(([, mark]) => mark !== '->');
  if (other)
    throw new Fault(
      'unsupported',
      `Tables are learned for a DAG, and the graph has ${spellEdge(other)}. Direct it, or insert a sampled DAG.`,
    );
  refusePeriod(model);
  const isEm = options.method === 'em';
  const wanted = chosenNodes(model, call);
  const statelessIn = (name: string): string[] =>
    [name, ...tableParents(model, name)].filter((member) => stateNames(model, member).length === 0);
  const chosen = new Set(wanted.filter((name) => statelessIn(name).length === 0));
  const [hidden] = [...model.variables.values()].flatMap(({ name, states, kind }) =>
    states && !kind ? statelessIn(name).map((member) => splitLag(member).base) : [],
  );
  if (isEm && hidden !== undefined)
    throw new Fault(
      'bad-states',
      `${spell(hidden)} has no states, and the cases give it none. Add a line such as: node ${spell(hidden)}: a, b`,
      [hidden],
    );
  requireSoundTables({ ...model, tables: model.tables.filter(({ node }) => !(options.fresh && chosen.has(node))) });
  const plan = { chosen, fresh: options.fresh, count: options.prior, byEm: isEm };
  const nodes = learningNodes(model, cases, plan);
  return { call, source: context.model, model, cases, wanted, nodes, weights: weightsIn(cases, options) };
}

export const learn = defineQuestion({
  name: 'learn',
  usage: 'learn',
  help: 'The network with its tables and experience revised from cases, by counting or by EM; for the named nodes only, if there are any.',
  form: 'names',
  optional: true,
  options: LEARN_OPTIONS,
  async run(call, context) {
    const lesson = await lessonOf(call, context);
    const { source, model, nodes } = lesson;
    const { learned, remark, json, notices } =
      call.options.method === 'em' ? await byEm(lesson, context) : byCounting(lesson);
    const tables = learnedTables(nodes, learned.tables);
    const isReplaced = (old: NodeTable): boolean =>
      tables.some((table) => table.node === old.node && isLagged(table) === isLagged(old));
    const result = { ...model, tables: [...model.tables.filter((old) => !isReplaced(old)), ...tables], questions: [] };
    const revision = `${counted(tables.length, 'table')} revised from ${counted(learned.cases, 'case')}`;
    const summary = remark ? `${revision} ${remark}` : revision;
    const answer = modelAnswer(
      result,
      summary,
      [`${summary}.`],
      [...lessonNotices(lesson, learned), ...notices, ...lossNotices(model, result, call)],
    );
    const declared = [...model.variables.values()].filter(
      (variable) => variable !== source.variables.get(variable.name),
    );
    return {
      ...answer,
      json: { ...answer.json, revised: tables.map(({ node }) => node), cases: learned.cases, ...json },
      insert: [
        ...declared.map((variable) => declarationLine({ ...variable, attributes: new Map() })),
        ...tables.flatMap((table) => tableLines(model, table)),
      ].join('\n'),
    };
  },
});
