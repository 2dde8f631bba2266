import { laggedName } from '../base/names';
import { messagesOf, type Notice, noticeOn } from '../base/notice';
import { counted, grouped } from '../base/wording';
import { casesOfTable } from './cases';
import { Series } from './series';
import { type Column, type Dataset, isMissing, pickRows, type Table } from './table';

/**
 * Each column at each of the lags, in order of unit and time. A row that lacks one of these pasts gives no row of its
 * own. Without a series, the rows are the steps of one.
 */
export function laggedTable(table: Table, lags: readonly number[], series?: Series): Table {
  const steps = series ?? Series.inRowOrder(new Int32Array(table.rows));
  const pasts = lags.map((lag) => steps.earlier(lag));
  const rows = steps.order.filter((row) => pasts.every((past) => past[row] >= 0));
  const columns = lags.flatMap((lag, index) => {
    const earlier = rows.map((row) => pasts[index][row]);
    return table.columns.map((column) => ({ ...pickRows(column, earlier), name: laggedName(column.name, lag) }));
  });
  const { units } = table;
  return { kind: 'table', rows: rows.length, columns, ...(units && { units: rows.map((row) => units[row]) }) };
}

/** What a lag means in this data, and what speaks against that. `withPast` rows had every lag that was needed. */
export function lagNotices({ data, timeline }: Dataset, withPast: number): Notice[] {
  const { meaning, doubts = [] } = timeline?.() ?? {};
  if (meaning === undefined) return doubts;
  const lost = `${grouped(data.rows - withPast)} of ${counted(data.rows, 'row')}`;
  return [{ code: 'assumed', message: `${meaning} The data has no such past for ${lost}.` }, ...doubts];
}

/** The same, to go after the refusal of too few rows. */
export function lagRemark(dataset: Dataset, withPast: number): string {
  return ['', ...messagesOf(lagNotices(dataset, withPast))].join(' ');
}

function agreeWhereKnown(a: Column, b: Column, rows: number): boolean {
  const { cell } = casesOfTable({ kind: 'table', rows, columns: [a, b] });
  for (let row = 0; row < rows; row++)
    if (!isMissing(a, row) && !isMissing(b, row) && cell(row, 0) !== cell(row, 1)) return false;
  return true;
}

/** For the columns of a lagged table that describe a unit, such as its sex or its group. */
export function unchangingNotices({ columns, rows, units }: Table): Notice[] {
  const pasts = new Map(columns.map((column) => [column.name, column]));
  const isUnchanging = (column: Column): boolean => {
    const past = pasts.get(laggedName(column.name, 1));
    return past !== undefined && agreeWhereKnown(column, past, rows);
  };
  const names = units ? columns.filter(isUnchanging).map(({ name }) => name) : [];
  return noticeOn(
    'repeated-column',
    names,
    (list) =>
      `Within a unit, ${list} never ${names.length === 1 ? 'changes' : 'change'}. Such a column equals its own lags, which spoils tests and scores: ignore it, or search each of its groups apart.`,
  );
}
