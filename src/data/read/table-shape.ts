// Signs that the rows of a table are no cases: a matrix with named rows, variables in the rows, stacked quantities, or totals among them.
import { spell } from '../../base/names';
import { counted } from '../../base/wording';
import type { DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { TOTAL_LABEL } from './footer';
import { suggests } from './name-hints';
import type { RawColumn } from './raw-column';

/** The first column's words, if each row has its own. */
export function rowLabelsOf([first]: readonly RawColumn[]): string[] | undefined {
  return first.words.size === first.numbers.length ? [...first.words.keys()] : undefined;
}

/** Whether the rows are named as the other columns are, and hold a symmetric matrix or a triangle of one. */
export function isNamedMatrix(names: readonly string[], columns: readonly RawColumn[]): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const size = names.length - 1;
  const labels = columns[0].numbers.length === size && size > 1 ? rowLabelsOf(columns) : undefined;
  if (!labels?.every((label, row) => plain(label) === plain(names[row + 1]))) return false;
  const entries = columns.slice(1).map((column) => column.floats());
  const mirrors = (a: number, b: number): boolean =>
    entries[a][b] === entries[b][a] || Number.isNaN(entries[a][b]) !== Number.isNaN(entries[b][a]);
  return entries.every((column, a) => column[a] > 0 && entries.every((_, b) => mirrors(a, b)));
}

/** Whether the names are numbered, as sample1, sample2 and ctrl_1, ctrl_2 are. */
function areNumbered(names: readonly string[]): boolean {
  const stems = new Set(names.map((name) => name.replace(/\d+/g, '#')));
  return names.every((name) => /\d/.test(name)) && 3 * stems.size <= names.length;
}

export function transposedNotice(names: readonly string[], columns: readonly RawColumn[]): DataNotice | undefined {
  const [corner, ...heads] = names;
  const rows = columns[0].numbers.length;
  const labels = heads.length >= 5 && rows > 2 ? rowLabelsOf(columns) : undefined;
  if (!labels || suggests(corner, 'cases') || suggests(labels[0], 'cases') || /^\d+[-/]/.test(labels[0]))
    return undefined;
  const headsAreCases = areNumbered(heads) && /^(sample|subj|patient|participant|person|case|GSM)/i.test(heads[0]);
  const isWide = heads.length > (areNumbered(heads) ? rows : 3 * rows) && !areNumbered(labels);
  if (!suggests(corner, 'variables') && !headsAreCases && !isWide) return undefined;
  return {
    code: 'looks-transposed',
    severity: 'warning',
    message: `The variables may be in the rows: there are ${counted(rows, 'named row')}, such as ${spell(labels[0])}, and ${counted(heads.length, 'column')}, such as ${spell(heads[0])}. If so, add transpose = true; if not, transpose = false.`,
    fixes: ['true', 'false'].map((value) => ({ key: 'transpose', value })),
  };
}

/** Whether the row's numbers are mostly greater than those round it, as sums are. */
function standsOut(row: number, columns: readonly RawColumn[]): boolean {
  const measured = columns
    .slice(0, 20)
    .map((column) => column.floats())
    .filter((values) => !Number.isNaN(values[row]));
  const topped = measured.filter(
    (values) => !values.subarray(Math.max(0, row - 3), row + 4).some((value) => value > values[row]),
  );
  return 2 * topped.length > measured.length;
}

/** Totals at the end of a table were skipped; those elsewhere are only pointed out. */
export function innerTotalsNotice(
  names: readonly string[],
  columns: readonly RawColumn[],
  place: (row: number) => string,
): DataNotice | undefined {
  for (const [index, { words, wordCodes }] of columns.slice(0, 4).entries()) {
    for (const [word, code] of words) {
      if (!wordCodes || !TOTAL_LABEL.test(word) || !standsOut(wordCodes.indexOf(code), columns)) continue;
      return {
        code: 'assumed',
        severity: 'warning',
        message: `${names[index] ? spell(names[index]) : 'The first column'} has ${JSON.stringify(word)} in ${place(wordCodes.indexOf(code))}. Such rows are taken as cases. If they sum up others, delete them from the file; if not, add kind = table.`,
        fixes: [{ key: 'kind', value: 'table' }],
      };
    }
  }
  return undefined;
}

/** A "long" download, in which one column says what the numbers of each row measure. */
export function stackedNotice(
  names: readonly string[],
  columns: readonly RawColumn[],
  { discrete = [], ignore = [] }: DataOptions,
): DataNotice | undefined {
  const repeats = ({ words, numbers }: RawColumn): boolean => words.size > 1 && 2 * words.size <= numbers.length;
  const keys = names.filter((name, index) => repeats(columns[index]) && suggests(name, 'quantity'));
  if (keys.length === 0 || keys.some((key) => discrete.includes(key) || ignore.includes(key))) return undefined;
  const holder = names.find((name) => suggests(name, 'value'));
  if (holder === undefined) return undefined;
  const [first, second] = columns[names.indexOf(keys[0])].words.keys();
  const key = spell(keys[0]);
  return {
    code: 'assumed',
    severity: 'warning',
    message: `${spell(holder)} seems to hold different quantities, which ${key} names: ${JSON.stringify(first)}, ${JSON.stringify(second)}. To search among those, reshape the table so that each has a column. If ${key} is a variable, name it in the discrete option.`,
    fixes: [{ key: 'discrete', value: key }],
  };
}
