// Which columns cost a search its rows, when every row with a missing value is dropped.
import { byName, spell, spellList } from '../base/names';
import { counted, grouped } from '../base/wording';
import type { DataNotice } from './notice';
import { type Column, isMissing } from './table';

/** The columns that lack a value, the emptiest first. */
export function gappyAmong(columns: readonly Column[]): Column[] {
  return columns.filter(({ missing }) => missing > 0).sort((a, b) => b.missing - a.missing || byName(a.name, b.name));
}

export function spellGaps(gappy: readonly Column[], most = 3): string {
  const worst = gappy.slice(0, most).map(({ name, missing }) => `${spell(name)} lacks ${grouped(missing)}`);
  return worst.join(', ');
}

/** Clears the rows that the column lacks, and says how many of them were set. */
function clearGaps(column: Column, isComplete: Uint8Array): number {
  let cleared = 0;
  for (let row = 0; row < isComplete.length; row++) {
    if (isComplete[row] === 0 || !isMissing(column, row)) continue;
    isComplete[row] = 0;
    cleared++;
  }
  return cleared;
}

function countComplete(columns: readonly Column[], rows: number): number {
  const isComplete = new Uint8Array(rows).fill(1);
  return gappyAmong(columns).reduce((left, column) => left - clearGaps(column, isComplete), rows);
}

function variesBeside(values: Float64Array, other: Float64Array): boolean {
  let first = NaN;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row]) || Number.isNaN(other[row])) continue;
    if (Number.isNaN(first)) first = values[row];
    else if (values[row] !== first) return true;
  }
  return false;
}

/** False if a column has one value wherever another has any, as `smoker` has beside `cigarettes per day`. */
export function allVaryInPairs(columns: readonly Float64Array[]): boolean {
  const gappy = columns.filter((values) => values.includes(NaN));
  return gappy.every((other) => columns.every((values) => variesBeside(values, other)));
}

/** Where most columns lack a fifth, that is how the table is, and no fault of a few. */
function suspectsAmong(columns: readonly Column[], rows: number): Column[] {
  const gappy = gappyAmong(columns);
  const suspects = gappy.filter(({ missing }) => 5 * missing >= rows);
  return 2 * suspects.length <= columns.length ? suspects : gappy.filter(({ missing }) => 2 * missing > rows);
}

/**
 * The columns to leave out, the emptiest first. Of those that lack a fifth of their values, the fullest stay for as long
 * as they together cost no more than half of the rows that are complete without them.
 */
export function sparseColumns(columns: readonly Column[], rows: number, kept?: ReadonlySet<string>): Column[] {
  const suspects = suspectsAmong(columns, rows).filter(({ name }) => !kept?.has(name));
  if (suspects.length === 0) return [];
  const isComplete = new Uint8Array(rows).fill(1);
  let left = rows;
  const suspected = new Set(suspects);
  for (const column of gappyAmong(columns)) if (!suspected.has(column)) left -= clearGaps(column, isComplete);
  const enough = left / 2;
  for (let count = suspects.length; count > 0; count--) {
    left -= clearGaps(suspects[count - 1], isComplete);
    if (left < enough) return columns.length - count >= 2 ? suspects.slice(0, count) : [];
  }
  return [];
}

/** For the columns that a search could use, if fewer than half of the rows have them all. */
export function gapNotices(columns: readonly Column[], rows: number, kept?: ReadonlySet<string>): DataNotice[] {
  const gappy = gappyAmong(columns);
  if (2 * gappy.reduce((sum, { missing }) => sum + missing, 0) <= rows) return [];
  const complete = countComplete(gappy, rows);
  if (2 * complete >= rows) return [];
  const sparse = sparseColumns(columns, rows, kept).map(({ name }) => name);
  const outcome =
    sparse.length > 0
      ? `So a search leaves out ${spellList(sparse)}, unless knowledge or the columns option names ${sparse.length === 1 ? 'it' : 'them'}.`
      : 'A search drops all the others.';
  const few =
    complete === 0
      ? `None of the ${counted(rows, 'row')} has`
      : `Only ${grouped(complete)} of ${counted(rows, 'row')} ${complete === 1 ? 'has' : 'have'}`;
  return [
    {
      code: 'sparse-column',
      severity: 'warning',
      message: `${few} every value (${spellGaps(gappy)}). ${outcome} Ignore the emptiest columns, or search with missing-rows = testwise.`,
      fixes: gappy.slice(0, 3).map(({ name }) => ({ key: 'ignore', value: spell(name) })),
    },
  ];
}
