// The rows or the variables of a table, as points for k-means.

import { present, range } from '../base/collections';
import { Fault } from '../base/fault';
import { type Notice, noticeIf, noticeOn } from '../base/notice';
import { counted } from '../base/wording';
import { Cholesky } from '../numeric/matrix';
import { dot, standardize } from './moments';
import { type Column, completeRows, type Data, numbersOf, type Table } from './table';
import { isOrdinal, withOrderAsNumbers } from './trends';

export interface Points {
  points: Float64Array[];
  /** What `clusters` calls each point. */
  ids: (number | string)[];
  /** The columns that were used. */
  names: readonly string[];
  notices: Notice[];
  /** Turns a centre back into the data's units. */
  restore(center: Float64Array): number[];
}

function holdsWords(column: Column): boolean {
  return column.type === 'discrete' && !column.numbers;
}

/** Distances rest on the spacing of the levels, so it takes an option to make numbers of them. */
function hasGivenOrder(column: Column): boolean {
  return column.type === 'discrete' && isOrdinal(column) && !column.isOrderGuessed;
}

function numericColumns(
  table: Table,
  wanted: ReadonlySet<string>,
): { columns: Column[]; rows: number[]; notices: Notice[] } {
  const chosen = table.columns.filter(({ name }) => wanted.has(name));
  const placed = chosen.filter((column) => holdsWords(column) && hasGivenOrder(column));
  const worded = chosen.filter((column) => holdsWords(column) && !hasGivenOrder(column));
  const columns = chosen
    .filter((column) => !worded.includes(column))
    .map((column) => (placed.includes(column) ? withOrderAsNumbers(column) : column));
  const advice = worded.some(isOrdinal) ? ' To use ratings, name them in the data option ordinal.' : '';
  const rows = completeRows(columns, table.rows);
  if (columns.length === 0)
    throw new Fault('not-numbers', `k-means needs columns of numbers, and the data has none.${advice}`);
  const wordedNames = worded.map(({ name }) => name);
  const dropped = table.rows - rows.length;
  const notices = [
    ...noticeOn('left-out', wordedNames, (list) => `Columns of words are left out: ${list}.${advice}`),
    ...noticeOn(
      'assumed',
      placed.map(({ name }) => name),
      (list) => `The words of ${list} count as 0, 1, 2 and so on, in the order of their scale.`,
    ),
    ...noticeIf(
      dropped > 0,
      'left-out',
      `${counted(dropped, 'row')} with missing values ${dropped === 1 ? 'is' : 'are'} left out.`,
    ),
  ];
  return { columns, rows, notices };
}

export function rowPoints(table: Table, wanted: ReadonlySet<string>, scale: boolean): Points {
  const { columns, rows, notices } = numericColumns(table, wanted);
  const values = columns.map((column) => present(numbersOf(column)));
  const units = values.map((column) => (scale && standardize(column, rows).deviation) || 1);
  return {
    points: rows.map((row) => Float64Array.from(values, (column, axis) => column[row] / units[axis])),
    ids: rows.map((row) => row + 1),
    names: columns.map(({ name }) => name),
    notices,
    restore: (center) => units.map((unit, axis) => unit * center[axis]),
  };
}

/** Vectors of length 1 whose products are the correlations. A centre is given as its correlation with each variable. */
export function variablePoints(data: Data, wanted: ReadonlySet<string>): Points {
  const of = (names: string[], points: Float64Array[], notices: Notice[] = []): Points => ({
    points,
    names,
    ids: names,
    notices,
    restore: (center) => points.map((point) => dot(point, center)),
  });
  if (data.kind === 'table') {
    const { columns, rows, notices } = numericColumns(data, wanted);
    return of(
      columns.map(({ name }) => name),
      columns.map((column) => standardize(present(numbersOf(column)), rows).unit),
      notices,
    );
  }
  const chosen = range(data.names.length).filter((index) => wanted.has(data.names[index]));
  const factor = new Cholesky();
  for (const [count, index] of chosen.entries())
    factor.add(chosen.slice(0, count).map((other) => data.correlations.at(index, other)));
  return of(
    chosen.map((index) => data.names[index]),
    chosen.map((index) => factor.forward(chosen.map((other) => data.correlations.at(index, other)))),
  );
}
