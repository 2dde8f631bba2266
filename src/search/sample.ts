// From a file's data to the columns and rows that a test or a score will see.
import { present, range } from '../base/collections';
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { byName, spell, spellList, splitLag } from '../base/names';
import { type Notice, noticeIf } from '../base/notice';
import { counted, grouped } from '../base/wording';
import { isConstant } from '../data/checks';
import { gappyAmong, sparseColumns, spellGaps } from '../data/gaps';
import { clockNotices, clocksAmong, laggedTable, lagNotices, lagRemark, unchangingNotices } from '../data/lagged';
import {
  type Column,
  categoriesOf,
  completeRows,
  type Data,
  type Dataset,
  type DiscreteColumn,
  type Moments,
  namesOf,
  type Table,
  withRows,
} from '../data/table';
import { isOrdinal, withOrderAsNumbers } from '../data/trends';
import { bestFor, type Method, type MethodChoice, methodNotices, mixOf } from './method';

export interface Sample<Chosen extends Method = Method> {
  /** Variables in name order, and of the types that the method takes. */
  data: Data;
  method: Chosen;
  /** Why this method. */
  reason: string;
  /** The columns that could have been searched and are not, each with the reason. */
  leftOut?: ReadonlyMap<string, string>;
  notices: Notice[];
}

export interface SampleRequest<Chosen extends Method> extends MethodChoice<Chosen> {
  lags: number;
  /** Keep the rows with gaps, if the method can take them. */
  keepsGaps?: boolean;
  /** For one question, its variables. A search takes every usable column. */
  only?: readonly string[];
}

const FEWEST_ROWS = 5;
const MOST_NAMED = 12;

function tooFewRows(rows: number, kind: string, remark = ''): Fault {
  const message = `The data has ${counted(rows, 'row')}; a ${kind} needs at least ${FEWEST_ROWS}.${remark}`;
  return new Fault('too-few-rows', message);
}

/** `user` is what needs the levels, and `remedy` what can be done if they are too many. */
export function asCategories(column: Column, rows: number, user: string, remedy = 'Group them.'): DiscreteColumn {
  const categories = categoriesOf(column, LIMITS.levels);
  const barelyRepeats = column.type === 'continuous' && (categories?.levels.length ?? 0) > Math.max(10, rows / 2);
  if (categories && !barelyRepeats) return categories;
  const count = categories ? grouped(categories.levels.length) : `more than ${LIMITS.levels}`;
  const message = `${spell(column.name)} has ${count} different values, too many levels for ${user}. ${remedy}`;
  throw new Fault('too-many-levels', message, [column.name]);
}

/** The column in a type that the method takes. */
function fitted(column: Column, rows: number, method: Method, { kind, among }: MethodChoice<Method>): Column {
  const staysAsItIs =
    column.type === 'continuous' ? method.takes !== 'categories' : method.takes === 'numbers' && column.numbers;
  if (staysAsItIs) return column;
  const forBoth = bestFor('mixed', among);
  const otherwise = forBoth && forBoth !== method ? `, or use ${kind} = ${forBoth.name}` : '';
  if (method.takes === 'numbers' && column.type === 'discrete') {
    if (isOrdinal(column)) return withOrderAsNumbers(column);
    const example = JSON.stringify(column.levels[0]);
    const message = `${spell(column.name)} holds words such as ${example}, and the ${method.name} ${kind} needs numbers. Ignore the column${otherwise}.`;
    throw new Fault('not-numbers', message, [column.name]);
  }
  return asCategories(column, rows, `the ${method.name} ${kind}`, `Group them or ignore the column${otherwise}.`);
}

function withoutGaps(table: Table, { takesGaps }: Method): { table: Table; notices: Notice[] } {
  const gappy = gappyAmong(table.columns);
  if (gappy.length === 0) return { table, notices: [] };
  const rows = completeRows(gappy, table.rows);
  const ofAll = `of ${counted(table.rows, 'row')}`;
  if (rows.length < FEWEST_ROWS) {
    const remedy = takesGaps ? 'Set missing-rows = testwise, or ignore those columns.' : 'Ignore those columns.';
    const message = `Only ${grouped(rows.length)} ${ofAll} have every value (${spellGaps(gappy)}). ${remedy}`;
    throw new Fault('too-few-rows', message, [gappy[0].name]);
  }
  const advice = takesGaps ? ' missing-rows = testwise would keep them.' : '';
  const message = `Dropped ${grouped(table.rows - rows.length)} ${ofAll} with missing values (${spellGaps(gappy)}).${advice}`;
  return { table: withRows(table, rows), notices: [{ code: 'rows-dropped', message }] };
}

function matrixSample<Chosen extends Method>(
  data: Moments,
  names: readonly string[],
  { kind, asked, among, lags }: SampleRequest<Chosen>,
): Sample<Chosen> {
  if (lags > 0) throw new Fault('needs-rows', 'Lags need a table of rows in time order, and the data is a matrix.');
  const able = among.filter(({ takesMatrix }) => takesMatrix);
  const best = bestFor('continuous', able);
  const method = present(asked ?? best);
  if (!method.takesMatrix) {
    const remedy = best ? ` Use ${kind} = ${best.name}.` : '';
    throw new Fault(
      'needs-rows',
      `The ${method.name} ${kind} needs a table of rows, and the data is a matrix.${remedy}`,
    );
  }
  const positions = new Map(data.names.map((name, index) => [name, index]));
  const sorted = names.toSorted(byName);
  const order = sorted.map((name) => present(positions.get(name)));
  const deviations = order.map((index) => data.deviations[index]);
  return {
    data: { ...data, names: sorted, correlations: data.correlations.select(order), deviations },
    method,
    reason: 'the data is a matrix',
    notices: [],
  };
}

function sparseNotices(sparse: readonly Column[], rows: number, { takesGaps }: Method): Notice[] {
  if (sparse.length === 0) return [];
  const [subject, pronoun] = sparse.length === 1 ? ['a column that', 'it'] : [`${sparse.length} columns that`, 'them'];
  const more = sparse.length > MOST_NAMED ? ', …' : '';
  const otherwise = takesGaps ? ', or set missing-rows = testwise' : '';
  const message = `The search leaves out ${subject} would cost most of the ${counted(rows, 'row')} (${spellGaps(sparse, MOST_NAMED)}${more}). To keep ${pronoun}, name ${pronoun} in the data option columns or in knowledge${otherwise}.`;
  return [{ code: 'sparse-column', message }];
}

function constantNotices(constant: readonly Column[]): Notice[] {
  const names = constant.map(({ name }) => name);
  const message = `The search leaves out ${spellList(names)}: ${names.length === 1 ? 'it' : 'each'} has the same value in every complete row.`;
  return noticeIf(names.length > 0, 'constant-column', message);
}

function without(columns: readonly Column[], unwanted: readonly Column[]): readonly Column[] {
  const dropped = new Set(unwanted);
  return dropped.size > 0 ? columns.filter((column) => !dropped.has(column)) : columns;
}

function reasonsFor(columns: readonly Column[], reason: string): [string, string][] {
  return columns.map(({ name }) => [name, reason]);
}

/** The method, and the columns less those that would take the rows with them. A question keeps all that it names. */
function chosenColumns<Chosen extends Method>(
  usable: readonly Column[],
  { data: { rows }, named }: Dataset,
  { asked, among, keepsGaps, only }: SampleRequest<Chosen>,
): { columns: readonly Column[]; sparse: Column[]; method: Chosen; reason: string; notices: Notice[] } {
  const choiceFor = (columns: readonly Column[]): { method: Chosen; reason: string } => {
    if (asked) return { method: asked, reason: 'it was asked for' };
    const { mix, reason } = mixOf(columns);
    return { method: present(bestFor(mix, among)), reason };
  };
  const forAll = choiceFor(usable);
  const sparse = only || (keepsGaps && forAll.method.takesGaps) ? [] : sparseColumns(usable, rows, named);
  const columns = without(usable, sparse);
  const choice = sparse.length > 0 ? choiceFor(columns) : forAll;
  return { columns, sparse, ...choice, notices: sparseNotices(sparse, rows, forAll.method) };
}

/** A question needs only the lags that it names, so a gap between them costs it no row. */
function withLags(table: Table, dataset: Dataset, { kind, lags, only }: SampleRequest<Method>): Table {
  const needed = only ? new Set([0, ...only.map((name) => splitLag(name).lag)]) : range(lags + 1);
  const lagged = laggedTable(table, [...needed], dataset.timeline?.().series);
  if (lagged.rows < FEWEST_ROWS) throw tooFewRows(lagged.rows, kind, lagRemark(dataset, lagged.rows));
  return lagged;
}

function tableSample<Chosen extends Method>(
  dataset: Dataset,
  source: Table,
  names: readonly string[],
  request: SampleRequest<Chosen>,
): Sample<Chosen> {
  const { lags, keepsGaps, only } = request;
  const bases = new Set(lags > 0 ? names.map((name) => splitLag(name).base) : names);
  const offered = source.columns.filter((column) => bases.has(column.name));
  const clocks = lags > 0 && !only ? clocksAmong(offered, dataset) : [];
  const isNamed = ({ name }: Column): boolean => dataset.named?.has(name) ?? false;
  const idleClocks = clocks.filter((column) => !isNamed(column));
  const usable = without(offered, idleClocks);
  const { columns, sparse, method, reason, notices: ofGaps } = chosenColumns(usable, dataset, request);
  const ofColumns = [...clockNotices(idleClocks, clocks.filter(isNamed)), ...ofGaps];

  const typed = { ...source, columns: columns.map((column) => fitted(column, source.rows, method, request)) };
  const lagged = lags > 0 ? withLags(typed, dataset, request) : typed;
  const ofLags = lags > 0 ? [...lagNotices(dataset, lagged.rows), ...(only ? [] : unchangingNotices(lagged))] : [];
  const wanted = only && new Set(only);
  const chosen = wanted ? lagged.columns.filter(({ name }) => wanted.has(name)) : lagged.columns;
  const sorted = { ...lagged, columns: chosen.toSorted((a, b) => byName(a.name, b.name)) };
  const { table, notices } =
    keepsGaps && method.takesGaps ? { table: sorted, notices: [] } : withoutGaps(sorted, method);

  // The columns that are constant in the whole table were left out when it was read.
  const mayHaveConstants = table.rows < source.rows && !only && lags === 0;
  const constant = mayHaveConstants ? table.columns.filter(isConstant) : [];
  return {
    data: { ...table, columns: without(table.columns, constant) },
    method,
    reason,
    leftOut: new Map([
      ...reasonsFor(idleClocks, 'it changes by the same amount at each step, and so follows from its own lags'),
      ...reasonsFor(sparse, 'its gaps would cost most of the rows'),
      ...reasonsFor(constant, 'it has the same value in every complete row'),
    ]),
    notices: [
      ...ofColumns,
      ...ofLags,
      ...notices,
      ...constantNotices(constant),
      ...methodNotices(method, columns, request),
    ],
  };
}

/** For a search whose knowledge names these: it has them, though they be nearly empty, or the unit or the time. */
export function withNamedColumns(dataset: Dataset, names: readonly string[]): Dataset {
  const { data, rowColumns = [], named = [] } = dataset;
  if (data.kind === 'matrix') return dataset;
  const gappy = gappyAmong(data.columns).map(({ name }) => name);
  // Only the names that matter are added, so that other knowledge can share a set-up.
  const wanted = new Set(names);
  const added = [...gappy, ...rowColumns].filter((name) => wanted.has(name));
  const unsearchable = [...dataset.unsearchable].filter(([name]) => !(rowColumns.includes(name) && wanted.has(name)));
  return { ...dataset, named: new Set([...named, ...added]), unsearchable: new Map(unsearchable) };
}

export function prepareSample<Chosen extends Method>(dataset: Dataset, request: SampleRequest<Chosen>): Sample<Chosen> {
  const { data, unsearchable } = dataset;
  const names = request.only ?? namesOf(data).filter((name) => !unsearchable.has(name));
  const sample =
    data.kind === 'matrix' ? matrixSample(data, names, request) : tableSample(dataset, data, names, request);
  const usable = namesOf(sample.data).length;
  if (usable < 2 && !request.only) {
    throw new Fault(
      'too-few-columns',
      `A search needs two variables, and the data has ${counted(usable, 'usable column')}. Check the separator and the columns left out.`,
    );
  }
  if (sample.data.rows < FEWEST_ROWS) throw tooFewRows(sample.data.rows, request.kind);
  return sample;
}
