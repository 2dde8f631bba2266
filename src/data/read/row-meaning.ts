// What a row stands for: how many cases, of which unit, and at what time.
import { range } from '../../base/collections';
import type { DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { type Table, withRows } from '../table';
import type { RawColumn } from './raw-column';

export interface RowContext {
  options: DataOptions;
  /** The cells of the columns that are no variables, such as counts, ids and dates. */
  unused: ReadonlyMap<string, RawColumn>;
  leftOut: Map<string, string>;
  /** Says where a row is in the file. */
  place(row: number): string;
  report(notice: DataNotice): void;
}

/** The columns that describe the rows, and so are no variables. */
export function rowColumnsOf({ count }: DataOptions): string[] {
  return count === undefined ? [] : [count];
}

export function withRowMeaning(table: Table, { options, unused, leftOut }: RowContext): Table {
  const counts = unused.get(options.count ?? '')?.numbers;
  if (!counts || options.count === undefined) return table;
  leftOut.set(options.count, 'it says how often each row occurs');
  return withRows(
    table,
    range(table.rows).flatMap((row) => range(counts[row]).map(() => row)),
  );
}
