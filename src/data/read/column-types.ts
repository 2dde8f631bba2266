// Decides what each column is: continuous, discrete, or no measurement at all.

import { getOrAdd, range } from '../../base/collections';
import { byName, spell, spellList } from '../../base/names';
import { counted } from '../../base/wording';
import { type Column, type ContinuousColumn, categoriesOf, type DiscreteColumn, MISSING_CODE, recode } from '../table';
import { boundIn } from './bands';
import { meansNoValue } from './cells';
import { type ColumnRequest, MOST_CODES } from './column-request';
import { DATES, EMPTY, identifierKind, isNamedAsLabel, textKind } from './identifiers';
import { readMarkedNumbers } from './marked-numbers';
import { type RawColumn, widened } from './raw-column';
import { LARGEST, TOO_LARGE } from './row-block';

const STRAY_SHARE = 0.05;
/** So many different words among measurements may all be marks for "missing". */
const MOST_MARKS = 3;
const ROW_NAMES = /^\.?row[ _.-]?(names?|labels?)$/i;
const DATE =
  /^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?!\d*\.\d)|\d{1,2}[- ]\p{L}{3,9}[- ,]+\d{2,4}|\p{L}{3,9}\.? \d{1,2},? \d{4}|\d{1,2}:\d{2})/u;

/** The column, or the reason why it is left out. */
export function typeColumn(raw: RawColumn, request: ColumnRequest): Column | string {
  if (!request.declared && !request.wanted && ROW_NAMES.test(request.name)) return 'it labels the rows';
  readMarkedNumbers(raw, request);
  const numeric = numericPart(raw, request);
  const rows = raw.numbers.length;
  let words = 0;
  for (const code of raw.wordCodes ?? []) if (code > 0) words++;
  const numbers = rows - numeric.missing;
  if (numbers === 0 && !request.declared && [...raw.words.keys()].every(isSignOfNoValue)) return EMPTY;
  if (numbers + words === 0) return EMPTY;
  if (raw.tallies[TOO_LARGE] > 0 && reportInfinite(numeric, request)) return 'it has an infinite value';
  if (words > 0) {
    if (
      request.declared === 'discrete' ||
      (request.declared !== 'continuous' && !areStray(raw, numeric, words, request))
    )
      return textColumn(raw, numeric, request);
    reportStrayWords(raw, words, numbers, request);
  }
  if (request.declared === 'continuous') return asContinuous(numeric);
  if (request.declared === 'discrete') return categoriesOf(numeric) ?? tooManyLevels(request);
  return (!request.wanted && identifierKind(numeric, request)) || inferred(numeric, numbers);
}

/** ".." and "n.d.", but not "refused", which may be a level. */
function isSignOfNoValue(word: string): boolean {
  return meansNoValue(word) && !/\p{Ll}{3}/u.test(word);
}

/** Whether the `count` words of a column stand where numbers are missing, and are no levels. */
function areStray(raw: RawColumn, numeric: Column, count: number, request: ColumnRequest): boolean {
  const numbers = raw.numbers.length - numeric.missing;
  if (numbers === 0) return false;
  const words = [...raw.words.keys()];
  if (request.isOnScale(words)) return false;
  // Among ids, "207a" is one more.
  if (isNamedAsLabel(request.name) && words.some((word) => /\d/.test(word))) return false;
  const few = categoriesOf(numeric, MOST_CODES)?.numbers;
  if (!few) return numbers > count || words.length <= MOST_MARKS || words.every(meansNoValue);
  if (words.some((word) => extendsRange(word, few))) return false;
  const areSigns = words.every(isSignOfNoValue);
  const areMeasured = few.length > 2 && !few.every(Number.isInteger);
  if (few.length > 1 && (areSigns || (areMeasured && words.every(meansNoValue)))) return true;
  return numbers > count && (count === 1 || count <= STRAY_SHARE * numbers);
}

/** Whether a word such as "3+", "3-5" or "none" is a level beyond the numbers, which are in rising order. */
function extendsRange(word: string, numbers: readonly number[]): boolean {
  const bound = /^none$/i.test(word) ? 0 : boundIn(word.replace(/(?<=^\d+)\s?(-|–|to)\s?\d+$/, '+'), 'point');
  return bound !== undefined && (bound <= numbers[0] || bound >= numbers[numbers.length - 1]);
}

/** Whole numbers below 255 come back as discrete, to be widened only if they turn out to be measurements. */
function numericPart({ numbers: cells, tallies }: RawColumn, { name, missingNumbers }: ColumnRequest): Column {
  if (cells instanceof Float64Array) {
    let missing = tallies[MISSING_CODE];
    for (let row = 0; missingNumbers.length > 0 && row < cells.length; row++) {
      if (!missingNumbers.includes(cells[row])) continue;
      cells[row] = NaN;
      missing++;
    }
    return { type: 'continuous', name, values: cells, missing };
  }
  const occurring = range(MISSING_CODE).filter((value) => tallies[value] > 0);
  const numbers = occurring.filter((value) => !missingNumbers.includes(value));
  const hasMarks = numbers.length < occurring.length;
  const missing = hasMarks ? cells.filter((byte) => !numbers.includes(byte)).length : tallies[MISSING_CODE];
  if (numbers.length > MOST_CODES) {
    const values = widened(cells, cells.length);
    return {
      type: 'continuous',
      name,
      values: hasMarks ? values.map((value) => (missingNumbers.includes(value) ? NaN : value)) : values,
      missing,
    };
  }
  if (hasMarks || numbers.at(-1) !== numbers.length - 1) recode(cells, numbers);
  return { type: 'discrete', name, levels: numbers.map(String), numbers, codes: cells, missing };
}

function asContinuous(column: Column): ContinuousColumn {
  if (column.type === 'continuous') return column;
  const { name, codes, numbers = [], missing } = column;
  const values = widened(codes, codes.length).map((code) => numbers[code] ?? NaN);
  return { type: 'continuous', name, values, missing };
}

/** Three different fractions rule out codes, and most measurements start with them. */
function startsAsMeasurement({ values }: ContinuousColumn): boolean {
  const isFraction = (value: number): boolean => Math.abs(value % 1) > 0;
  const [a, b, c] = [values[0], values[1], values[2]];
  return isFraction(a) && isFraction(b) && isFraction(c) && a !== b && b !== c && a !== c;
}

function inferred(numeric: Column, count: number): Column {
  if (numeric.type === 'continuous' && startsAsMeasurement(numeric)) return numeric;
  const codes = categoriesOf(numeric, MOST_CODES);
  const numbers = codes?.numbers ?? [];
  const repeated = 2 * numbers.length <= count;
  return codes && repeated && (numbers.length <= 2 || numbers.every(Number.isInteger)) ? codes : asContinuous(numeric);
}

function reportStrayWords(
  { wordCodes = new Uint8Array(0), words }: RawColumn,
  count: number,
  numbers: number,
  request: ColumnRequest,
): void {
  const row = wordCodes.findIndex((code) => code > 0);
  const word = JSON.stringify([...words.keys()][wordCodes[row] - 1]);
  const name = spell(request.name);
  if (numbers === 0) {
    const message = `${name} is declared continuous, but holds words such as ${word}. Take it out of that option.`;
    request.report({ code: 'not-numbers', severity: 'error', message });
    return;
  }
  const others = count > 1 ? `, as ${count > 2 ? 'are' : 'is'} ${counted(count - 1, 'more cell')} with words` : '';
  const marks =
    words.size <= MOST_MARKS
      ? [...words.keys()]
          .sort()
          .map((each) => JSON.stringify(each))
          .join(', ')
      : word;
  request.reportOnce(`stray ${marks}`, ([, ...more]) => {
    const likewise = more.length > 0 ? ` So it is in ${spellList(more)}.` : '';
    return {
      code: 'stray-word',
      severity: 'warning',
      message: `${name} holds numbers, but ${request.place(row)} has ${word}. It is read as missing${others}.${likewise} Correct it, or add it to the missing option; if all are labels, use the discrete option.`,
      fixes: [{ key: 'missing', value: marks }],
    };
  });
}

function reportInfinite(numeric: Column, { name, place, report }: ColumnRequest): boolean {
  const { values } = asContinuous(numeric);
  const row = values.findIndex((value) => Math.abs(value) > LARGEST);
  if (row < 0) return false;
  const message = `${spell(name)} is infinite, or too large to square, in ${place(row)}. Correct the value, or add it to the missing option.`;
  report({
    code: 'infinite-value',
    severity: 'error',
    message,
    fixes: [{ key: 'missing', value: String(values[row]).replace('Infinity', 'inf') }],
  });
  return true;
}

function tooManyLevels({ name, report }: ColumnRequest): string {
  const message = `${spell(name)} has more than ${MISSING_CODE - 1} different values, too many to be discrete. Group them, or ignore it.`;
  report({ code: 'too-many-levels', severity: 'error', message, fixes: [{ key: 'ignore', value: spell(name) }] });
  return 'it has too many levels';
}

function textColumn(raw: RawColumn, numeric: Column, request: ColumnRequest): Column | string {
  const words = [...raw.words.keys()];
  const numbers = categoriesOf(numeric, MISSING_CODE - 1 - words.length);
  const wanted = request.wanted || request.declared !== undefined;
  if (!wanted && words.filter((word) => DATE.test(word)).length > 0.9 * words.length) return DATES;
  if (words.length >= MISSING_CODE || !numbers) {
    if (wanted) return tooManyLevels(request);
    return textKind(request, words.length, raw.wordCodes?.filter((code) => code > 0).length ?? 0);
  }

  const unsorted = [...numbers.levels, ...words];
  const codes = numbers.codes.slice();
  let missing = 0;
  raw.wordCodes?.forEach((code, row) => {
    if (code > 0) codes[row] = numbers.levels.length + code - 1;
    else if (codes[row] === MISSING_CODE) missing++;
  });
  const present = codes.length - missing;
  const rarelyRepeats =
    unsorted.length > 20 ? 2 * unsorted.length > present : unsorted.length === present && present >= 8;
  if (!wanted && rarelyRepeats) return textKind(request, unsorted.length, present);

  const order = [...unsorted.keys()].sort((a, b) => byName(unsorted[a], unsorted[b]));
  recode(codes, order);
  const column: DiscreteColumn = {
    type: 'discrete',
    name: request.name,
    levels: order.map((code) => unsorted[code]),
    codes,
    missing,
  };
  reportSimilarLevels(column, request);
  return column;
}

function reportSimilarLevels({ name, levels, codes }: DiscreteColumn, { place, report }: ColumnRequest): void {
  const groups = new Map<string, number[]>();
  levels.forEach((level, code) => {
    getOrAdd(
      groups,
      level
        .normalize('NFKC')
        .toLowerCase()
        .replace(/\s+|(?<=\p{L})\.$/gu, ''),
      () => [],
    ).push(code);
  });
  const [group, ...others] = [...groups.values()].filter(({ length }) => length > 1);
  if (!group) return;
  const shown = (level: string): string => JSON.stringify(level).replaceAll('\u00a0', '<no-break space>');
  const spellings = group.map((code) => `${shown(levels[code])} in ${place(codes.indexOf(code))}`).join(' and ');
  const more = others.length > 0 ? `, and ${counted(others.length, 'more such group')}` : '';
  const message = `${spell(name)} has levels that differ only in case, spaces or a full stop: ${spellings}${more}. They count as different; if they are one, spell them alike.`;
  report({ code: 'similar-levels', severity: 'warning', message });
}
