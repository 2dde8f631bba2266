// What the readers of Stata, SPSS and Parquet files give, and how they fail.
import { LIMITS } from '../../../base/limits';
import { grouped, megabytes } from '../../../base/wording';
import { DataFault, type DataNotice } from '../../notice';

export type Value = number | string;

export interface StoredColumn {
  name: string;
  /** Nothing where the file marks the value as missing. */
  cell(row: number): Value | undefined;
  holdsText: boolean;
  labels?: ReadonlyMap<Value, string>;
  /** For numbers that stand for dates or times. */
  dateText?(value: number): string;
  /** Whether the file calls the column ordinal. */
  isOrdinal?: boolean;
  /** The words of an ordinal column, from lowest to highest. */
  order?: readonly string[];
}

export interface StoredTable {
  rows: number;
  columns: StoredColumn[];
  /** Set while the text is not decoded, and has a character for each byte. */
  undecoded?: { declared?: string };
  /** The position of the column that weights the rows. */
  weight?: number;
  /** Columns that were not read, each with the reason. */
  leftOut?: Map<string, string>;
  notices?: DataNotice[];
}

/** Its message says what does not fit, and ends without a full stop. */
export class Damage extends Error {}

export function requireThat(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new Damage(otherwise);
}

export function requireRoom(unpackedBytes: number): void {
  if (unpackedBytes <= LIMITS.binaryBytes) return;
  throw new DataFault(
    'too-large',
    `Unpacked, the data would take ${megabytes(unpackedBytes)} or more; the most is ${megabytes(LIMITS.binaryBytes)}. Save a part of it, or save it as CSV.`,
  );
}

export function requireWidth(columns: number): void {
  if (columns <= LIMITS.columns) return;
  throw new DataFault(
    'too-large',
    `The table has ${grouped(columns)} columns; the most is ${grouped(LIMITS.columns)}. Save a part of it.`,
  );
}

export const DAY = 86_400_000;

/** Of milliseconds since 1970, without a zone, and without the time at midnight. */
export function dateText(milliseconds: number): string {
  const date = new Date(Math.round(milliseconds));
  return Number.isNaN(date.getTime()) ? 'no date' : date.toISOString().replace(/(T00:00:00\.000|\.000)?Z$/, '');
}

/** The shortest decimal that a 32-bit float stands for: 0.1, and not 0.10000000149. */
export function shortFloat(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
  for (let scale = 10 ** Math.max(0, 6 - wholeDigits), tries = 0; tries < 4; scale *= 10, tries++) {
    const short = Math.round(value * scale) / scale;
    if (Math.fround(short) === value) return short;
  }
  return value;
}
