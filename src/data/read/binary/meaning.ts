// What a Stata, SPSS or Parquet file knows of its columns and text cannot say: order, doubtful codes and weights.
import { getOrAdd, range } from '../../../base/collections';
import { LIMITS } from '../../../base/limits';
import { spell, spellList } from '../../../base/names';
import type { DataNotice } from '../../notice';
import type { DataOptions } from '../../options';
import { type Column, type Dataset, type DiscreteColumn, recode } from '../../table';
import { cellText, looksNumeric } from '../cells';
import { givenScales, orderInScales } from '../scales';
import type { BinaryFormat } from '../signatures';
import { hasManyValues, type LabelledValue, type Spelling } from './labels';
import type { StoredColumn, StoredTable } from './stored-table';

export interface SpelledFile {
  format: BinaryFormat;
  table: StoredTable;
  /** One for each column. */
  spellings: readonly Spelling[];
  /** As the user gave them. */
  options: DataOptions;
}

/** A column of numbers that the file calls ordinal stays a measurement if it has more values. */
const MOST_STEPS = 11;

interface Described {
  column: StoredColumn;
  spelling: Spelling;
  /** Its words, from lowest to highest. */
  order: readonly string[] | undefined;
  orderedBy: 'option' | 'file' | undefined;
  /** Whether an option other than `ordinal` says what it is. */
  isSpokenFor: boolean;
}

function described({ table, spellings, options }: SpelledFile): Described[] {
  const { discrete = [], continuous = [], count, unit, time } = options;
  const spokenFor = new Set([...discrete, ...continuous, count, unit, time]);
  const ordinal = new Set(options.ordinal);
  return table.columns.map((column, index) => {
    const spelling = spellings[index];
    const order = spelling.words ? [...spelling.words.values()] : column.order;
    const isRating = (): boolean => !column.holdsText && !hasManyValues(column, table.rows, MOST_STEPS);
    const isOrdinal = column.isOrdinal && !column.dateText && (order ? order.length <= LIMITS.levels : isRating());
    const by = ordinal.has(column.name) ? 'option' : isOrdinal ? 'file' : undefined;
    const isSpokenFor = spokenFor.has(column.name);
    return { column, spelling, order, orderedBy: isSpokenFor ? undefined : by, isSpokenFor };
  });
}

/** Among "1", "2" and "more", the last would be taken for a stray word. "3+" is understood. */
function mixesNumbersAndWords(labels: readonly string[]): boolean {
  return labels.length <= LIMITS.levels && labels.some(looksNumeric) && labels.some((label) => /\p{L}/u.test(label));
}

/** Words that have an order are read as plain categories, and put in order afterwards. */
export function impliedOptions(file: SpelledFile): Pick<DataOptions, 'discrete' | 'ordinal' | 'missing'> {
  const { options } = file;
  if (options.transpose) return {};
  const [discrete, ordinal] = [new Set(options.discrete), new Set(options.ordinal)];
  const entries = described(file).filter(({ column }) => column.name !== '');
  for (const { column, order, orderedBy } of entries.filter(({ isSpokenFor }) => !isSpokenFor)) {
    if (order && (orderedBy || mixesNumbersAndWords(order))) {
      discrete.add(column.name);
      ordinal.delete(column.name);
    } else if (orderedBy) ordinal.add(column.name);
  }
  // A code is warned of once, by its label.
  const warnedOf = entries.filter((entry) => doubtsOf(entry).length > 0).map(({ column }) => settledItem(column.name));
  return { discrete: [...discrete], ordinal: [...ordinal], missing: [...(options.missing ?? []), ...warnedOf] };
}

/** The user's own scale comes before the order of the codes. */
function inOrder(column: DiscreteColumn, words: readonly string[], options: DataOptions): DiscreteColumn {
  const { levels, numbers } = column;
  if (numbers) return { ...column, ordered: true };
  const ranks = new Map(words.map((word, rank) => [cellText(Buffer.from(word)), rank]));
  const rankOf = (code: number): number =>
    ranks.get(levels[code]) ?? words.findIndex((word) => Number(word) === Number(levels[code]));
  const order =
    orderInScales(levels, givenScales(options)) ?? range(levels.length).sort((a, b) => rankOf(a) - rankOf(b));
  recode(column.codes, order);
  return { ...column, levels: order.map((code) => levels[code]), ordered: true };
}

/** In the missing option, this ends the warnings about a column's codes. */
function settledItem(name: string): string {
  return `${name}:`;
}

/** Among categories without an order, "refused" is just one more. */
function doubtsOf({ spelling, orderedBy }: Described): LabelledValue[] {
  return spelling.words && !orderedBy ? [] : spelling.doubtful;
}

function doubtNotices(used: readonly Described[]): DataNotice[] {
  const holders = new Map<string, { values: Set<string>; names: string[] }>();
  for (const entry of used) {
    const { column } = entry;
    for (const { value, label } of doubtsOf(entry)) {
      const { values, names } = getOrAdd(holders, label, () => ({ values: new Set<string>(), names: [] }));
      values.add(String(value));
      if (names.at(-1) !== column.name) names.push(column.name);
    }
  }
  return [...holders].map(([label, { values, names }]) => {
    const value = JSON.stringify(label);
    return {
      code: 'missing-code',
      severity: 'warning',
      message: `In ${spellList(names)}, ${[...values].join(' or ')} is labelled ${value}, and is used as a value like the others. If it is no answer, add ${value} to the missing option.`,
      fixes: [
        value,
        names
          .map(settledItem)
          .map((item) => JSON.stringify(item))
          .join(', '),
      ].map((item) => ({ key: 'missing', value: item })),
    };
  });
}

function weightNotices({ table, options }: SpelledFile): DataNotice[] {
  const weight = table.weight === undefined ? undefined : table.columns[table.weight];
  if (!weight || options.count === weight.name) return [];
  const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;
  const isWhole = range(table.rows).every((row) => isCount(weight.cell(row) ?? 0));
  const name = spell(weight.name);
  const isUsed = !options.ignore?.includes(weight.name) && options.columns?.includes(weight.name) !== false;
  const remedy = isWhole
    ? `If it says how often each row occurs, add count = ${name}.`
    : `Results hold for the sample as it is.${isUsed ? ` Add ${name} to the ignore option, or it is a variable.` : ''}`;
  return [
    {
      code: 'looks-like-counts',
      severity: isWhole || isUsed ? 'warning' : 'info',
      message: `The file weights its rows by ${name}, but here each row counts once. ${remedy}`,
      fixes: isWhole || isUsed ? [{ key: isWhole ? 'count' : 'ignore', value: name }] : [],
    },
  ];
}

function orderNotices(names: readonly string[], format: BinaryFormat): DataNotice[] {
  if (names.length === 0) return [];
  const message = `Taken as ordered, as the ${format} file says: ${spellList(names)}. To take a column as plain categories, name it in the discrete option.`;
  return [{ code: 'looks-ordinal', severity: 'info', message }];
}

function lostOrderNotices(columns: readonly Column[], byName: ReadonlyMap<string, Described>): DataNotice[] {
  const names = columns.flatMap((column) => {
    const { column: stored, order } = byName.get(column.name) ?? {};
    const isLost = stored?.isOrdinal && stored.holdsText && !order;
    return isLost && column.type === 'discrete' && !column.ordered && column.levels.length > 2 ? [column.name] : [];
  });
  if (names.length === 0) return [];
  const message = `The file calls ${spellList(names)} ordered, but does not hold the order. Give it in the scales option.`;
  return [{ code: 'looks-ordinal', severity: 'info', message }];
}

export function withStoredMeaning(dataset: Dataset, file: SpelledFile): Dataset {
  const { data } = dataset;
  const { table, options, format } = file;
  const unread = [...(table.leftOut ?? [])];
  const byName = new Map(described(file).map((entry) => [entry.column.name, entry]));
  const read = data.kind === 'table' && !options.transpose ? data.columns : [];
  const columns = read.map((column): Column => {
    const { order, orderedBy } = byName.get(column.name) ?? {};
    return column.type === 'discrete' && order && orderedBy ? inOrder(column, order, options) : column;
  });
  // Two levels give the same tests in either order.
  const orderedByFile = columns.filter(
    (column) => column.type === 'discrete' && column.levels.length > 2 && byName.get(column.name)?.orderedBy === 'file',
  );
  const notices = [
    ...(table.notices ?? []),
    ...weightNotices(file),
    ...unread.map(
      ([name, why]): DataNotice => ({
        code: 'column-left-out',
        severity: 'info',
        message: `${spell(name)} is left out: ${why}.`,
      }),
    ),
    ...doubtNotices(read.flatMap(({ name }) => byName.get(name) ?? [])),
    ...lostOrderNotices(columns, byName),
    ...orderNotices(
      orderedByFile.map(({ name }) => name),
      format,
    ),
  ];
  return {
    ...dataset,
    data: data.kind === 'table' && !options.transpose ? { ...data, columns } : data,
    leftOut: new Map([...dataset.leftOut, ...unread]),
    notices: [...notices, ...dataset.notices],
  };
}
