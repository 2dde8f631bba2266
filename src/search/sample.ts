// From a file's data to the columns and rows that a test or a score will see.
import { present } from '../base/collections';
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { byName, spell, splitLag } from '../base/names';
import type { Notice } from '../base/notice';
import { counted, grouped } from '../base/wording';
import { isConstant } from '../data/checks';
import { laggedTable } from '../data/lagged';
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
import { bestFor, type Method, type MethodChoice, methodNotices, mixOf } from './method';

export interface Sample<Chosen extends Method = Method> {
  /** Variables in name order, and of the types that the method takes. */
  data: Data;
  method: Chosen;
  /** Why this method. */
  reason: string;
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
  const forBoth = bestFor('mixed', among);
  const otherwise = forBoth && forBoth !== method ? `, or use ${kind} = ${forBoth.name}` : '';
  if (method.takes === 'numbers' && column.type === 'discrete' && !column.numbers) {
    const example = JSON.stringify(column.levels[0]);
    const message = `${spell(column.name)} holds words such as ${example}, and the ${method.name} ${kind} needs numbers. Ignore the column${otherwise}.`;
    throw new Fault('not-numbers', message, [column.name]);
  }
  const staysAsItIs = method.takes === 'numbers' || (method.takes === 'both' && column.type === 'continuous');
  if (staysAsItIs) return column;
  return asCategories(column, rows, `the ${method.name} ${kind}`, `Group them or ignore the column${otherwise}.`);
}

function withoutGaps(table: Table, { takesGaps }: Method): { table: Table; notices: Notice[] } {
  const gappy = table.columns.filter((column) => column.missing > 0).sort((a, b) => b.missing - a.missing);
  if (gappy.length === 0) return { table, notices: [] };
  const rows = completeRows(gappy, table.rows);
  const worst = gappy.slice(0, 3).map(({ name, missing }) => `${spell(name)} lacks ${grouped(missing)}`);
  const ofAll = `of ${counted(table.rows, 'row')}`;
  if (rows.length < FEWEST_ROWS) {
    const remedy = takesGaps ? 'Set missing-rows = testwise, or ignore those columns.' : 'Ignore those columns.';
    const message = `Only ${grouped(rows.length)} ${ofAll} have every value (${worst.join(', ')}). ${remedy}`;
    throw new Fault('too-few-rows', message, [gappy[0].name]);
  }
  const advice = takesGaps ? ' missing-rows = testwise would keep them.' : '';
  const message = `Dropped ${grouped(table.rows - rows.length)} ${ofAll} with missing values (${worst.join(', ')}).${advice}`;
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

function tableSample<Chosen extends Method>(
  source: Table,
  names: readonly string[],
  request: SampleRequest<Chosen>,
): Sample<Chosen> {
  const { asked, among, lags, keepsGaps, only } = request;
  const bases = new Set(lags > 0 ? names.map((name) => splitLag(name).base) : names);
  const columns = source.columns.filter((column) => bases.has(column.name));
  const { mix, reason } = mixOf(columns);
  const method = present(asked ?? bestFor(mix, among));

  const typed = { ...source, columns: columns.map((column) => fitted(column, source.rows, method, request)) };
  const lagged = lags > 0 ? laggedTable(typed, lags) : typed;
  const wanted = only && new Set(only);
  const chosen = lagged.columns.filter(({ name }) => wanted?.has(name) ?? true);
  const sorted = { ...lagged, columns: chosen.sort((a, b) => byName(a.name, b.name)) };
  const { table, notices } =
    keepsGaps && method.takesGaps ? { table: sorted, notices: [] } : withoutGaps(sorted, method);

  // The columns that are constant in the whole table were left out when it was read.
  const mayHaveConstants = table.rows < source.rows && !only && lags === 0;
  const constant = mayHaveConstants ? table.columns.filter(isConstant) : [];
  const constantNotices = constant.map(({ name }): Notice => {
    const message = `The search leaves out ${spell(name)}: it has the same value in every complete row.`;
    return { code: 'constant-column', message };
  });
  return {
    data: { ...table, columns: table.columns.filter((column) => !constant.includes(column)) },
    method,
    reason: asked ? 'it was asked for' : reason,
    notices: [...notices, ...constantNotices, ...methodNotices(method, columns, request)],
  };
}

export function prepareSample<Chosen extends Method>(dataset: Dataset, request: SampleRequest<Chosen>): Sample<Chosen> {
  const { data, unsearchable } = dataset;
  const names = request.only ?? namesOf(data).filter((name) => !unsearchable.has(name));
  const sample = data.kind === 'matrix' ? matrixSample(data, names, request) : tableSample(data, names, request);
  const usable = namesOf(sample.data).length;
  if (usable < 2 && !request.only) {
    throw new Fault(
      'too-few-columns',
      `A search needs two variables, and the data has ${counted(usable, 'usable column')}. Check the separator and the columns left out.`,
    );
  }
  if (sample.data.rows < FEWEST_ROWS) {
    throw new Fault(
      'too-few-rows',
      `The data has ${counted(sample.data.rows, 'row')}; a ${request.kind} needs at least ${FEWEST_ROWS}.`,
    );
  }
  return sample;
}
