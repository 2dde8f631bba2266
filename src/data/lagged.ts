import { laggedName } from '../base/names';
import { messagesOf, type Notice, noticeOn } from '../base/notice';
import { counted, grouped } from '../base/wording';
import { casesOfTable } from './cases';
import { Series } from './series';
import { type Column, type Dataset, isMissing, numbersOf, pickRows, type Table } from './table';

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

/** Decimal steps such as 0.1, or a twelfth to three places, differ by their rounding. */
const STEP_TOLERANCE = 0.02;
const FEWEST_STEPS = 4;

function hasConstantStep(column: Column, past: Int32Array): boolean {
  const values = numbersOf(column) ?? [];
  let [first, steps] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    const step = past[row] < 0 ? NaN : values[row] - values[past[row]];
    if (Number.isNaN(step)) continue;
    if (steps++ === 0) first = step;
    if (!(Math.abs(step - first) < STEP_TOLERANCE * Math.abs(first))) return false;
  }
  return steps >= FEWEST_STEPS;
}

/** The columns that change by the same amount at each step, as a year does, and so follow from their own lags. */
export function clocksAmong(columns: readonly Column[], { data, timeline }: Dataset): Column[] {
  const past = (timeline?.().series ?? Series.inRowOrder(new Int32Array(data.rows))).earlier(1);
  return columns.filter((column) => hasConstantStep(column, past));
}

export function clockNotices(leftOut: readonly Column[], kept: readonly Column[]): Notice[] {
  const on = (columns: readonly Column[], outcome: string): Notice[] =>
    noticeOn(
      'collinear-columns',
      columns.map(({ name }) => name),
      (list) =>
        `${list} ${columns.length === 1 ? 'changes' : 'change'} by the same amount at each step. Such a column follows from its own lags, ${outcome}`,
    );
  return [
    ...on(leftOut, 'so the search leaves it out. If other columns have a trend, take that out of them first.'),
    ...on(kept, 'so its edges mean nothing. Ignore it, and take any trend out of the other columns.'),
  ];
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
