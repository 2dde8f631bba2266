import { getOrAdd, range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { LIMITS } from '../../base/limits';
import { byName, spell, spellList, splitLag } from '../../base/names';
import { counted, grouped } from '../../base/wording';
import { sizeOfAll } from '../../bayes/factor';
import type { Experienced } from '../../bayes/learning';
import { countCases, freshTable, revised } from '../../bayes/learning';
import { combined } from '../../bayes/network';
import { spellEdge } from '../../graph/mixed-graph';
import { declarationLine, findingLines, tableLines } from '../../language/print-network';
import type { Cases } from '../../model/cases';
import { isUncertain, stateOfCell, WEIGHT_COLUMN, weightsOfCell } from '../../model/cases';
import { drawnOf } from '../../model/drawn';
import type { Finding, Model, NodeTable, Variable } from '../../model/model';
import { denseValues, evidenceOf, isLagged, networkOf, tidyNumbers } from '../../model/network';
import type { OptionSpec } from '../../model/options';
import { NOWHERE } from '../../model/problem';
import type { QuestionCall } from '../../model/question-call';
import { spellFinding, stateNames, unknownState } from '../../model/states';
import { chosenRows, ROWS } from '../data/columns';
import type { Question } from '../question';
import { brief, linesAnswer } from '../question';
import { modelAnswer } from './transform';

const CASES: OptionSpec = { type: 'path', help: "A table or a Netica .cas file; by default the file's data." };

function unknownCell(variable: Variable, cell: string, row: number): Fault {
  const { message } = unknownState(variable, { name: cell, span: NOWHERE });
  return new Fault('unknown-state', `In case ${grouped(row + 1)}: ${message}`, [variable.name]);
}

/** The state of a variable in each case, or -1. Counting cannot use an uncertain value, so that is missing too. */
function statesIn(cases: Cases, variable: Variable): Int32Array {
  const column = cases.names.indexOf(variable.name);
  const known = new Map<string, number>();
  return new Int32Array(cases.rows).map((_, row) => {
    const cell = column < 0 ? undefined : cases.cell(row, column);
    const state = cell === undefined ? -1 : getOrAdd(known, cell, () => stateOfCell(variable, cell));
    if (state < 0 && cell !== undefined && !isUncertain(cell)) throw unknownCell(variable, cell, row);
    return state;
  });
}

function weightsIn(cases: Cases, options: QuestionCall['options']): Float64Array {
  const name = (options.weight as string | undefined) ?? WEIGHT_COLUMN;
  const column = cases.names.indexOf(name);
  if (column < 0 && options.weight !== undefined)
    throw new Fault('unknown-name', `The cases have no column ${spell(name)} of weights.`);
  const weights = new Float64Array(cases.rows);
  for (const row of chosenRows(options.rows, cases.rows) ?? range(cases.rows)) {
    weights[row] = (options.degree as number) * Number((column < 0 ? undefined : cases.cell(row, column)) ?? 1);
    if (!Number.isFinite(weights[row]))
      throw new Fault('bad-cases', `In case ${grouped(row + 1)}, the weight ${cases.cell(row, column)} is no number.`);
  }
  return weights;
}

/** The findings as one case. Only those that leave a single state count. */
export function caseOfFindings(model: Model): Cases {
  const network = networkOf(model);
  const { likelihoods } = combined(
    evidenceOf(
      model,
      network,
      model.findings.filter(({ kind }) => kind !== 'do'),
    ),
  );
  const certain = [...likelihoods].filter(([, weights]) => weights.filter((weight) => weight > 0).length === 1);
  const cells = certain.map(([node, weights]) => network.nodes[node].states[weights.indexOf(1)]);
  return { names: network.namesOf(certain.map(([node]) => node)), rows: 1, cell: (_, column) => cells[column] };
}

/** A drawn variable without states takes those of its column. */
function withStatesFrom(cases: Cases, model: Model): Model {
  const variables = [...model.variables.values()].map((variable): Variable => {
    const column = cases.names.indexOf(variable.name);
    if (variable.states || variable.kind || column < 0) return variable;
    const cells = [...new Set(range(cases.rows).flatMap((row) => cases.cell(row, column) ?? []))].filter(
      (cell) => !isUncertain(cell),
    );
    if (cells.length > LIMITS.levels)
      throw new Fault(
        'too-many-levels',
        `${spell(variable.name)} has more than ${LIMITS.levels} different values. Give it states and levels.`,
        [variable.name],
      );
    return cells.length === 0
      ? variable
      : {
          ...variable,
          states: cells.sort((a, b) => Number(a) - Number(b) || byName(a, b)).map((name) => ({ name, span: NOWHERE })),
        };
  });
  return { ...model, variables: new Map(variables.map((variable) => [variable.name, variable])) };
}

function startOf(old: NodeTable | undefined, rows: number, states: number): Experienced {
  const fresh = freshTable(rows, states);
  if (!old) return fresh;
  const values = denseValues(old, states);
  for (const row of range(rows).filter((each) => !Number.isNaN(values[each * states]))) {
    if (Number.isNaN(old.experience?.[row] ?? NaN))
      throw new Fault(
        'bad-cases',
        `A row of the table of ${spell(old.node)} has no experience, so there is no telling how far a case should move it. Add (experience = 10) to each row, or learn with fresh = true.`,
        [old.node],
      );
    fresh.values.set(values.subarray(row * states, (row + 1) * states), row * states);
    fresh.experience[row] = old.experience?.[row] ?? states;
  }
  return fresh;
}

function learnedTables(
  model: Model,
  cases: Cases,
  weights: Float64Array,
  { first, options }: QuestionCall,
): NodeTable[] {
  const { graph } = drawnOf(model);
  const known = new Map<string, Int32Array>();
  // The rows of a lagged network's cases are its steps in time.
  const columnOf = (name: string): Int32Array =>
    getOrAdd(known, name, () => {
      const { base, lag } = splitLag(name);
      return lag === 0
        ? statesIn(cases, model.variables.get(base) as Variable)
        : columnOf(base).map((_, row, states) => states[row - lag] ?? -1);
    });
  const isChosen = (name: string): boolean => first.length === 0 || first.some((asked) => asked.name === name);
  return [...model.variables.values()]
    .filter(({ name, states, kind }) => states && !kind && isChosen(name))
    .flatMap(({ name: node }) => {
      const own = model.tables.filter((table) => table.node === node);
      const old = own.find(isLagged) ?? own[0];
      const parents = old?.parents ?? graph.namesOf(graph.parents(graph.index(node)));
      const sizes = [...parents, node].map((name) => stateNames(model, name).length);
      const entries = sizeOfAll(range(sizes.length), sizes);
      if (entries > LIMITS.tableEntries)
        throw new Fault(
          'too-large',
          `The table of ${spell(node)} would have more than ${grouped(LIMITS.tableEntries)} entries. Give it fewer parents.`,
          [node],
        );
      if (entries === 0 || (old?.kind === 'function' && !options.fresh)) return [];
      const counts = countCases([...parents, node].map(columnOf), sizes, weights);
      if (counts.every((count) => count === 0) && !options.fresh) return [];
      const states = sizes[parents.length];
      const table = revised(startOf(options.fresh ? undefined : old, entries / states, states), counts);
      if (!table)
        throw new Fault(
          'bad-cases',
          `Unlearning these cases would take more from the table of ${spell(node)} than it has learned.`,
          [node],
        );
      return {
        kind: 'P' as const,
        node,
        parents,
        values: tidyNumbers(table.values),
        experience: tidyNumbers(table.experience),
        span: NOWHERE,
      };
    });
}

export const learn: Question = {
  name: 'learn',
  usage: 'learn',
  help: 'The network with its tables and experience revised by counting cases; for the named nodes only, if there are any.',
  form: 'names',
  optional: true,
  options: {
    cases: CASES,
    from: {
      type: 'choice',
      choices: ['cases', 'findings'],
      default: 'cases',
      help: "Learn from the cases, or from the file's findings as one case.",
    },
    rows: ROWS,
    degree: { type: 'number', default: 1, help: 'What each case is worth. A negative degree unlearns.' },
    weight: { type: 'text', help: `The column of case weights; by default ${WEIGHT_COLUMN}, if there is one.` },
    fresh: { type: 'boolean', default: false, help: 'Start from uniform tables, with a count of 1 for each state.' },
  },
  async run(call, context) {
    const { options } = call;
    const cases =
      options.from === 'findings'
        ? caseOfFindings(context.model)
        : await context.engine.cases(options.cases as string | undefined);
    const model = withStatesFrom(cases, context.model);
    const subject = await context.subjectNamed(undefined);
    subject.nodes(call.first);
    const other = subject.graph.edges.find(([, mark]) => mark !== '->');
    if (other)
      throw new Fault(
        'unsupported',
        `Tables are learned for a DAG, and the graph has ${spellEdge(other)}. Direct it, or insert a sampled DAG.`,
      );
    networkOf(model);
    const weights = weightsIn(cases, options);
    const learned = learnedTables(model, cases, weights, call);
    const isReplaced = (old: NodeTable): boolean =>
      learned.some((table) => table.node === old.node && isLagged(table) === isLagged(old));
    const absent = [...model.variables.values()]
      .filter(({ name, kind }) => !kind && !cases.names.includes(name))
      .map(({ name }) => name);
    const summary = `${counted(learned.length, 'table')} revised from ${counted(weights.filter((weight) => weight !== 0).length, 'case')}`;
    const notes = [`${summary}.`, ...(absent.length > 0 ? [`The cases do not give ${spellList(absent)}.`] : [])];
    const answer = modelAnswer(
      { ...model, tables: [...model.tables.filter((old) => !isReplaced(old)), ...learned], questions: [] },
      summary,
      notes,
    );
    const declared = [...model.variables.values()].filter(
      (variable) => variable !== context.model.variables.get(variable.name),
    );
    return {
      ...answer,
      insert: [
        ...declared.map((variable) => declarationLine({ ...variable, attributes: new Map() })),
        ...learned.flatMap((table) => tableLines(model, table)),
      ].join('\n'),
    };
  },
};

export const loadCase: Question = {
  name: 'case',
  usage: 'case 3',
  help: 'One case, counted from 1, as findings.',
  form: 'count',
  options: { cases: CASES },
  async run({ count = 0, options }, context) {
    const cases = await context.engine.cases(options.cases as string | undefined);
    if (count < 1 || count > cases.rows)
      throw new Fault('bad-question', `The cases are numbered from 1 to ${grouped(cases.rows)}.`);
    const findings = cases.names.flatMap((name, column): Finding[] => {
      const [variable, cell] = [context.model.variables.get(name), cases.cell(count - 1, column)];
      if (!variable?.states || cell === undefined) return [];
      const place = { node: { name, span: NOWHERE }, span: NOWHERE };
      const state = variable.states[stateOfCell(variable, cell)];
      if (state) return [{ ...place, kind: 'is', state }];
      const weights = isUncertain(cell) ? weightsOfCell(variable, cell) : undefined;
      if (!weights) throw unknownCell(variable, cell, count - 1);
      return [{ ...place, kind: 'likelihood', weights }];
    });
    return linesAnswer(
      findingLines({ findings }),
      brief(findings.map(spellFinding)) || 'the case gives no node of the network',
    );
  },
};
