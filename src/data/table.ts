import { present } from '../base/collections';
import { Fault } from '../base/fault';
import type { Notice } from '../base/notice';
import type { Matrix } from '../numeric/matrix';
import type { DataNotice } from './notice';
import type { Series } from './series';

export const MISSING_CODE = 255;

export interface ContinuousColumn {
  type: 'continuous';
  name: string;
  /** NaN where a value is missing. */
  values: Float64Array;
  missing: number;
}

export interface DiscreteColumn {
  type: 'discrete';
  name: string;
  levels: readonly string[];
  /** What each level is worth, if all are numbers. */
  numbers?: readonly number[];
  /** Whether the order of `levels` means something, as that of a rating does. */
  ordered?: boolean;
  /** The order of its words was recognised, and no option gave it. */
  isOrderGuessed?: boolean;
  /** Positions in `levels`, or `MISSING_CODE`. */
  codes: Uint8Array;
  missing: number;
}

export type Column = ContinuousColumn | DiscreteColumn;

export interface Table {
  kind: 'table';
  rows: number;
  columns: readonly Column[];
  /** Under the unit option, each row's unit from 0, or -1. */
  units?: Int32Array;
}

/** A covariance or correlation matrix that stands in for the rows. */
export interface Moments {
  kind: 'matrix';
  rows: number;
  names: readonly string[];
  correlations: Matrix;
  deviations: readonly number[];
}

export type Data = Table | Moments;

/** What lags go by. */
export interface Timeline {
  /** Absent if the rows are taken as the steps of one series, as they come. */
  series?: Series;
  /** With a series, a sentence on what a lag is. */
  meaning?: string;
  /** What speaks against that, with the remedy. */
  doubts?: Notice[];
}

/** What a file gave. */
export interface Dataset {
  data: Data;
  /** Columns of the file that `data` does not hold, each with the reason. */
  leftOut: Map<string, string>;
  /** Columns that a search leaves out, each with the reason. */
  unsearchable: Map<string, string>;
  notices: DataNotice[];
  /** The column that says how often each row occurs, and for each row of `data` the row of the file that it repeats. */
  counts?: { column: string; origins?: Int32Array };
  /** The unit and the time, where they are columns of `data` only for those who name them. */
  rowColumns?: readonly string[];
  /** The columns that the user named, which a search keeps however many values they lack. */
  named?: ReadonlySet<string>;
  /** It is worked out when a lag first needs it. */
  timeline?(): Timeline;
}

export function namesOf(data: Data): readonly string[] {
  return data.kind === 'matrix' ? data.names : data.columns.map((column) => column.name);
}

export function tableOf({ data }: Dataset, user: string): Table {
  if (data.kind === 'matrix') throw new Fault('needs-rows', `${user} needs a table of rows, and the data is a matrix.`);
  return data;
}

/** For data that is known to be a table. */
export function columnsIn(data: Data): readonly Column[] {
  return present(data.kind === 'table' ? data.columns : undefined);
}

/** For a table whose columns are known to be discrete. */
export function categoriesIn(data: Data): DiscreteColumn[] {
  return columnsIn(data).map((column) => present(column.type === 'discrete' ? column : undefined));
}

/** For a table that is known to hold no words. */
export function numbersIn(data: Data): Float64Array[] {
  return columnsIn(data).map((column) => present(numbersOf(column)));
}

export function hasGaps(data: Data): boolean {
  return data.kind === 'table' && data.columns.some((column) => column.missing > 0);
}

export function isMissing(column: Column, row: number): boolean {
  return column.type === 'continuous' ? Number.isNaN(column.values[row]) : column.codes[row] === MISSING_CODE;
}

/** A column as numbers, unless it holds words. */
export function numbersOf(column: Column): Float64Array | undefined {
  if (column.type === 'continuous') return column.values;
  if (!column.numbers) return undefined;
  const worth = new Float64Array(MISSING_CODE + 1).fill(NaN);
  worth.set(column.numbers);
  const values = new Float64Array(column.codes.length);
  for (let row = 0; row < values.length; row++) values[row] = worth[column.codes[row]];
  return values;
}

/** The distinct values in rising order, unless there are more than `most`. */
export function distinctValues(values: Float64Array, most: number): number[] | undefined {
  const seen = new Set<number>();
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row]) && seen.add(values[row]).size > most) return undefined;
  }
  return [...seen].sort((a, b) => a - b);
}

/** A column as categories, unless it has more than `most` values. */
export function categoriesOf(column: Column, most = MISSING_CODE - 1): DiscreteColumn | undefined {
  if (column.type === 'discrete') return column.levels.length <= most ? column : undefined;
  const { name, values, missing } = column;
  const numbers = distinctValues(values, most);
  if (!numbers) return undefined;
  const codeOf = new Map(numbers.map((value, code) => [value, code]));
  const codes = new Uint8Array(values.length);
  for (let row = 0; row < codes.length; row++) codes[row] = codeOf.get(values[row]) ?? MISSING_CODE;
  return { type: 'discrete', name, levels: numbers.map(String), numbers, codes, missing };
}

/** The given rows, in the given order. Levels that no longer occur are dropped. */
export function pickRows(column: Column, rows: ArrayLike<number>): Column {
  let missing = 0;
  if (column.type === 'continuous') {
    const values = new Float64Array(rows.length);
    for (let row = 0; row < rows.length; row++) {
      values[row] = column.values[rows[row]];
      if (Number.isNaN(values[row])) missing++;
    }
    return { ...column, values, missing };
  }
  const codes = new Uint8Array(rows.length);
  const counts = new Int32Array(MISSING_CODE + 1);
  for (let row = 0; row < rows.length; row++) {
    codes[row] = column.codes[rows[row]];
    counts[codes[row]]++;
  }
  const kept = [...column.levels.keys()].filter((code) => counts[code] > 0);
  if (kept.length < column.levels.length) recode(codes, kept);
  const levels = kept.map((code) => column.levels[code]);
  const numbers = column.numbers?.filter((_, code) => counts[code] > 0);
  return { ...column, levels, numbers, codes, missing: counts[MISSING_CODE] };
}

/** Replaces each code by its position in `kept`; any other becomes missing. */
export function recode(codes: Uint8Array, kept: readonly number[]): void {
  const positions = new Uint8Array(MISSING_CODE + 1).fill(MISSING_CODE);
  kept.forEach((code, position) => {
    positions[code] = position;
  });
  for (let row = 0; row < codes.length; row++) codes[row] = positions[codes[row]];
}

export function withRows(table: Table, rows: ArrayLike<number>): Table {
  const { units } = table;
  const columns = table.columns.map((column) => pickRows(column, rows));
  return {
    kind: 'table',
    rows: rows.length,
    columns,
    ...(units && { units: Int32Array.from(rows, (row) => units[row]) }),
  };
}

/** The rows in which none of the columns is missing. */
export function completeRows(columns: readonly Column[], rows: number): number[] {
  const gappy = columns.filter((column) => column.missing > 0);
  const complete: number[] = [];
  for (let row = 0; row < rows; row++) if (!gappy.some((column) => isMissing(column, row))) complete.push(row);
  return complete;
}
