import { counted, rounded } from '../base/wording';
import type { DataNotice } from './notice';
import type { DataOptions } from './options';
import type { Column, Dataset } from './table';

export const VARIABLE_TYPES = ['discrete', 'ordinal', 'continuous'] as const;
export type VariableType = (typeof VARIABLE_TYPES)[number];

/** The options that name a column which describes the rows. */
export const ROW_ROLES = ['count', 'unit', 'time'] as const;
export type RowRole = (typeof ROW_ROLES)[number];

export interface ColumnSummary {
  name: string;
  type: Column['type'] | 'left out';
  /** Of a discrete column: its levels are in order. */
  ordered?: boolean;
  /** Its range or levels and its missing count, or why it is left out. */
  detail: string;
}

/** What the editor may know of a table: small enough to send between processes. */
export interface DataSummary {
  rows: number;
  /** Absent if the file could not be read. */
  columns?: ColumnSummary[];
  notices: DataNotice[];
}

const LEVELS_SHOWN = 12;

export function typeOf(column: Column): VariableType {
  return column.type === 'discrete' && column.ordered ? 'ordinal' : column.type;
}

export function rowRoleOf(name: string, options: DataOptions = {}): RowRole | undefined {
  return ROW_ROLES.find((role) => options[role] === name);
}

/** The word for a column's type, as a user is told it. */
export function spellType({ name, type, ordered }: ColumnSummary, options?: DataOptions): string {
  return rowRoleOf(name, options) ?? (ordered ? 'ordinal' : type);
}

/** The least and the greatest, unless every value is missing. */
export function rangeOf(values: Float64Array): [least: number, most: number] | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
  }
  return least > most ? undefined : [least, most];
}

/** Whole numbers keep every digit, so that a year or a code such as -9999 is shown as it is. */
export function spellRange(range: readonly [number, number]): string {
  const [least, most] = range.map((end) => (Number.isSafeInteger(end) ? String(end) : rounded(end, 4)));
  return `from ${least} to ${most}`;
}

function detailOf(column: Column): string {
  const missing = column.missing > 0 ? `${counted(column.missing, 'value')} missing` : 'none missing';
  if (column.type === 'discrete') {
    const { levels, ordered } = column;
    const shown = levels.length > LEVELS_SHOWN ? [...levels.slice(0, LEVELS_SHOWN), '…'] : levels;
    return `${counted(levels.length, 'level')} (${shown.join(ordered ? ' < ' : ', ')}), ${missing}`;
  }
  const range = rangeOf(column.values);
  return range ? `${spellRange(range)}, ${missing}` : missing;
}

/** Without `detailed` the ranges are left out, which spares a pass over the table. */
export function summarize({ data, leftOut, notices }: Dataset, detailed = true): DataSummary {
  const columns: ColumnSummary[] =
    data.kind === 'table'
      ? data.columns.map((column) => ({
          name: column.name,
          type: column.type,
          ...(typeOf(column) === 'ordinal' && { ordered: true }),
          detail: detailed ? detailOf(column) : '',
        }))
      : data.names.map((name, index) => ({
          name,
          type: 'continuous',
          detail: `standard deviation ${rounded(data.deviations[index])}`,
        }));
  for (const [name, detail] of leftOut) columns.push({ name, type: 'left out', detail });
  return { rows: data.rows, columns, notices };
}
