// The rows behind an estimate, and how much each weighs.
import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell } from '../../base/names';
import { rounded } from '../../base/wording';
import type { Design } from '../../data/design';
import { type Column, type Dataset, numbersOf, type Table, tableOf, withRows } from '../../data/table';
import { lagsIn } from '../../graph/lags';
import type { Context } from '../context';
import { requireColumns } from '../data/columns';
import { designOf } from '../data/design';
import type { EffectOptions } from './options';

export interface Rows {
  /** With each row of the file once. */
  dataset: Dataset;
  design: Design;
  /** The columns that weigh the rows, and their values in the rows of `design`. */
  weight?: string;
  count?: string;
  weights?: Float64Array;
  counts?: Float64Array;
}

/** The reader repeats a counted row. This gives it once again, with its count as a column. */
function folded(table: Table, name: string, origins: Int32Array): Table {
  const starts = range(origins.length).filter((row) => origins[row] !== origins[row - 1]);
  const values = Float64Array.from(starts, (start, index) => (starts[index + 1] ?? origins.length) - start);
  const once = withRows(table, starts);
  const counts: Column = { type: 'continuous', name, values, missing: 0 };
  return { ...once, columns: [...once.columns, counts] };
}

function withCounts(dataset: Dataset, names: readonly string[], asked?: string): { dataset: Dataset; count?: string } {
  const { column, origins } = dataset.counts ?? {};
  if (column === undefined || !origins) return { dataset, count: asked };
  if (asked !== undefined && asked !== column)
    throw new Fault(
      'bad-question',
      `The data already counts its rows by ${spell(column)}. Take out count = ${spell(asked)}, or the count of the data line.`,
    );
  // Lags go by the rows as the reader lined them up.
  if (lagsIn(names) > 0) return { dataset };
  return { dataset: { ...dataset, data: folded(tableOf(dataset, 'A count'), column, origins) }, count: column };
}

function checkWeighing(dataset: Dataset, key: 'weight' | 'count', name: string): void {
  const { columns } = tableOf(dataset, `The option ${key}`);
  requireColumns(dataset, [name]);
  const column = columns.find((each) => each.name === name);
  const values = column && numbersOf(column);
  const refusal = (flaw: string): Fault =>
    new Fault('bad-weight', `${spell(name)} ${flaw}. A ${key} is a number from 0: correct it, or name another column.`);
  if (!values) throw refusal('is no column of numbers');
  const negative = values.find((value) => value < 0);
  if (negative !== undefined) throw refusal(`holds ${rounded(negative)}`);
  if (!values.some((value) => value > 0)) throw refusal('is above 0 in no row');
}

function read(context: Context, whole: Dataset, names: readonly string[], options: EffectOptions): Rows {
  const { weight } = options;
  const { dataset, count } = withCounts(whole, names, options.count);
  if (weight !== undefined && weight === count)
    throw new Fault('bad-question', `${spell(weight)} cannot be both the weight and the count. Keep one of them.`);
  if (weight !== undefined) checkWeighing(dataset, 'weight', weight);
  if (count !== undefined) checkWeighing(dataset, 'count', count);
  const design = designOf(context.model, dataset, names, weighingOf({ weight, count }));
  const [weights, counts] = [weight, count].map((name) => (name === undefined ? undefined : design.valuesOf({ name })));
  return { dataset, design, weight, count, weights, counts };
}

export function weighingOf({ weight, count }: Pick<Rows, 'weight' | 'count'>): string[] {
  return [weight, count].filter((name) => name !== undefined);
}

/** Questions that follow each other often differ only in the method. Only the last rows are kept, as they may be many. */
const LATEST = new WeakMap<Context, { key: string; rows: Rows }>();

/** The rows that have a value for each of `names`, and weigh something. */
export function rowsOf(context: Context, dataset: Dataset, names: readonly string[], options: EffectOptions): Rows {
  const key = JSON.stringify([names, options.weight, options.count]);
  const latest = LATEST.get(context);
  if (latest?.key === key) return latest.rows;
  const rows = read(context, dataset, names, options);
  LATEST.set(context, { key, rows });
  return rows;
}
