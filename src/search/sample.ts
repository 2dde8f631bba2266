// From a file's data to the columns and rows that a test will see, and the choice of that test.
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { byName, spell, spellList, splitLag } from '../base/names';
import { counted, grouped } from '../base/wording';
import { isConstant } from '../data/checks';
import { laggedTable } from '../data/lagged';
import {
  type Column,
  categoriesOf,
  completeRows,
  type Data,
  type Dataset,
  type Moments,
  namesOf,
  type Table,
  withRows,
} from '../data/table';
import type { TestName, TestSettings } from './settings';

export interface Sample {
  /** Variables in name order. */
  data: Data;
  test: Exclude<TestName, 'oracle'>;
  /** Why this test. */
  reason: string;
  warnings: string[];
}

const FEWEST_ROWS = 5;

function chooseTest(columns: readonly Column[]): Pick<Sample, 'test' | 'reason'> {
  const discrete = columns.filter((column) => column.type === 'discrete').map((column) => column.name);
  if (discrete.length === 0) return { test: 'fisher-z', reason: 'every column is continuous' };
  if (discrete.length === columns.length) return { test: 'g2', reason: 'every column is discrete' };
  return {
    test: 'mixed',
    reason: `${spellList(discrete, 5)} ${discrete.length === 1 ? 'is' : 'are'} discrete and the rest continuous`,
  };
}

export function asCategories(column: Column, rows: number, user: string): Column & { type: 'discrete' } {
  const categories = categoriesOf(column, LIMITS.levels);
  const barelyRepeats = column.type === 'continuous' && (categories?.levels.length ?? 0) > Math.max(10, rows / 2);
  if (categories && !barelyRepeats) return categories;
  const count = categories ? grouped(categories.levels.length) : `more than ${LIMITS.levels}`;
  const message = `${spell(column.name)} has ${count} different values, too many levels for ${user}. Group them, ignore the column, or choose another test.`;
  throw new Fault('too-many-levels', message, [column.name]);
}

function fitted(column: Column, test: Sample['test'], rows: number): Column {
  if (test === 'fisher-z' && column.type === 'discrete' && !column.numbers) {
    const message = `${spell(column.name)} holds words such as ${JSON.stringify(column.levels[0])}, and fisher-z needs numbers. Use test = mixed, or ignore the column.`;
    throw new Fault('not-numbers', message, [column.name]);
  }
  return test === 'fisher-z' || (test === 'mixed' && column.type === 'continuous')
    ? column
    : asCategories(column, rows, `the ${test} test`);
}

export function listwise(table: Table, warnings: string[]): Table {
  const gappy = table.columns.filter((column) => column.missing > 0).sort((a, b) => b.missing - a.missing);
  if (gappy.length === 0) return table;
  const rows = completeRows(gappy, table.rows);
  const worst = gappy
    .slice(0, 3)
    .map(({ name, missing }) => `${spell(name)} lacks ${grouped(missing)}`)
    .join(', ');
  if (rows.length < FEWEST_ROWS) {
    const message = `Only ${grouped(rows.length)} of ${counted(table.rows, 'row')} have every value (${worst}). Set missing-rows = testwise, or ignore those columns.`;
    throw new Fault('too-few-rows', message, [gappy[0].name]);
  }
  warnings.push(
    `Dropped ${grouped(table.rows - rows.length)} of ${counted(table.rows, 'row')} with missing values (${worst}). missing-rows = testwise would keep them.`,
  );
  return withRows(table, rows);
}

function matrixSample(data: Moments, names: readonly string[], settings: TestSettings): Sample {
  if (settings.lags > 0)
    throw new Fault('needs-rows', 'Lags need a table of rows in time order, and the data is a matrix.');
  if (settings.test !== 'auto' && settings.test !== 'fisher-z') {
    throw new Fault(
      'needs-rows',
      `The ${settings.test} test needs a table of rows, and the data is a matrix. Use test = fisher-z.`,
    );
  }
  const positions = new Map(data.names.map((name, index) => [name, index]));
  const order = names.toSorted(byName).map((name) => positions.get(name) as number);
  const deviations = order.map((index) => data.deviations[index]);
  const sorted = { ...data, names: names.toSorted(byName), correlations: data.correlations.select(order), deviations };
  return { data: sorted, test: 'fisher-z', reason: 'the data is a matrix', warnings: [] };
}

function tableSample(source: Table, names: readonly string[], settings: TestSettings, forSearch: boolean): Sample {
  const wanted = new Set(names);
  const bases = new Set(settings.lags > 0 ? names.map((name) => splitLag(name).base) : names);
  const columns = source.columns.filter((column) => bases.has(column.name));
  const asked = settings.test === 'auto' || settings.test === 'oracle' ? undefined : settings.test;
  const { test, reason } = asked ? { test: asked, reason: 'it was asked for' } : chooseTest(columns);
  let table: Table = { ...source, columns: columns.map((column) => fitted(column, test, source.rows)) };
  if (settings.lags > 0) table = laggedTable(table, settings.lags);
  table = {
    ...table,
    columns: table.columns
      .filter((column) => forSearch || wanted.has(column.name))
      .sort((a, b) => byName(a.name, b.name)),
  };
  const warnings: string[] = [];
  const complete = settings['missing-rows'] === 'listwise' ? listwise(table, warnings) : table;
  const constant =
    complete.rows < source.rows && forSearch && settings.lags === 0 ? complete.columns.filter(isConstant) : [];
  for (const { name } of constant)
    warnings.push(`The search leaves out ${spell(name)}: it has the same value in every complete row.`);
  return {
    data: { ...complete, columns: complete.columns.filter((column) => !constant.includes(column)) },
    test,
    reason,
    warnings,
  };
}

/** For a search, every usable column; for one question, just the variables in `only`. */
export function prepareSample(dataset: Dataset, settings: TestSettings, only?: readonly string[]): Sample {
  const { data, unsearchable } = dataset;
  const names = only ?? namesOf(data).filter((name) => !unsearchable.has(name));
  const sample =
    data.kind === 'matrix' ? matrixSample(data, names, settings) : tableSample(data, names, settings, !only);
  const usable = namesOf(sample.data).length;
  if (usable < 2 && !only) {
    throw new Fault(
      'too-few-columns',
      `A search needs two variables, and the data has ${counted(usable, 'usable column')}. Check the separator and the columns left out.`,
    );
  }
  if (sample.data.rows < FEWEST_ROWS) {
    throw new Fault(
      'too-few-rows',
      `The data has ${counted(sample.data.rows, 'row')}; a test needs at least ${FEWEST_ROWS}.`,
    );
  }
  return sample;
}
