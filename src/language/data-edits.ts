// Changes to how the data is read, each as one edit of the `data` line.
import { isOneOf } from '../base/collections';
import { Fault } from '../base/fault';
import { spell, spellList } from '../base/names';
import type { TextEdit } from '../base/text';
import type { OptionFix } from '../data/notice';
import type { ColumnChoice } from '../data/profile';
import { givenScales, orderInScales, plainWord, STEP } from '../data/read/scales';
import { ROW_ROLES, VARIABLE_TYPES } from '../data/summary';
import { DATA_OPTIONS } from '../model/statement-options';
import { type DataKey, DataLine } from './data-line';
import { statementAt } from './edits';
import { parse } from './parse';
import type { Parsed } from './parsed';

export type DataAction =
  /** `withoutScale` is the position of a scale that goes too, as it served only this column. */
  | { type: 'setColumnType'; name: string; to: ColumnChoice; withoutScale?: number }
  /** The column's words, from lowest to highest. */
  | { type: 'orderWords'; name: string; words: readonly string[] }
  | { type: 'fixData'; fix: OptionFix };

/** A column stands in at most one of these. */
const PLACES = [...VARIABLE_TYPES, 'ignore', ...ROW_ROLES] as const;
type Place = (typeof PLACES)[number];

const LONGEST_TITLE = 60;
const ITEMS_IN_TITLE = 3;

function isList(key: DataKey): boolean {
  return ['list', 'names'].includes(DATA_OPTIONS[key].type);
}

/** The items that a fix adds, or the value that it sets. */
function valuesIn({ key, value }: OptionFix): string[] {
  return new DataLine(`data "x" (${key} = ${isList(key) ? `{${value}}` : value})`).valuesOf(key);
}

/** In `missing`, a column's name with a colon and no code says that its values are all real. */
function columnsWithoutCodes(fix: OptionFix): string[] {
  const items = fix.key === 'missing' && fix.value.endsWith(':"') ? valuesIn(fix) : [];
  return items.every((item) => item.endsWith(':')) ? items.map((item) => item.slice(0, -1)) : [];
}

/** The columns that a fix names. */
export function columnsIn(fix: OptionFix): string[] {
  return isOneOf(PLACES, fix.key) ? valuesIn(fix) : columnsWithoutCodes(fix);
}

export function fixTitle(fix: OptionFix): string {
  const { key, value } = fix;
  if (!isList(key)) return `Set ${key} = ${value}`;
  const real = columnsWithoutCodes(fix);
  if (real.length > 0) return `Take the values of ${spellList(real, ITEMS_IN_TITLE)} as real`;
  const items = value.length > LONGEST_TITLE ? valuesIn(fix) : [];
  if (items.length <= ITEMS_IN_TITLE) return `Add ${value} to ${key}`;
  return `Add ${spellList(items, ITEMS_IN_TITLE)} to ${key}`;
}

function moveTo(line: DataLine, names: readonly string[], place: Place | undefined): void {
  const others = PLACES.filter((other) => other !== place);
  const moved = new Set(names);
  const movesWhole = (key: Place): boolean =>
    isList(key) && line.valuesOf(key).length > 0 && line.valuesOf(key).every((name) => moved.has(name));
  const emptied = others.find(movesWhole);
  if (place && emptied && isList(place) && line.options[place] === undefined) line.renameOption(emptied, place);
  const there = new Set(place && line.valuesOf(place));
  const absent = names.filter((name) => !there.has(name));
  if (place && absent.length > 0) {
    if (isList(place)) line.add(place, absent.map(spell).join(', '));
    else line.set(place, spell(absent[0]));
  }
  for (const other of others) line.remove(other, names);
}

/** Where a `columns` option lists what is used, a column is left out by not being in it. */
function setType(line: DataLine, name: string, to: ColumnChoice): void {
  const chosen = line.options.columns;
  if (to === 'left out') {
    const leavesOthers = chosen?.some((other) => other !== name);
    if (leavesOthers) line.remove('columns', [name]);
    moveTo(line, [name], leavesOthers ? undefined : 'ignore');
    return;
  }
  moveTo(line, [name], to === 'automatic' ? undefined : to);
  if (chosen && !chosen.includes(name) && !isOneOf(ROW_ROLES, to)) line.add('columns', spell(name));
}

function requireWritable(words: readonly string[]): void {
  const scale = givenScales({ scales: [words.join(STEP)] });
  if (orderInScales(words, scale)) return;
  throw new Fault(
    'unsupported',
    `No scale can hold these words: two differ only in case, spaces or hyphens, or one has "${STEP}" in it. Spell them otherwise in the data.`,
  );
}

/** A scale that has the words already is put in the new order. Its other words keep their places. */
function orderWords(line: DataLine, name: string, words: readonly string[]): void {
  requireWritable(words);
  const index = givenScales(line.options).findIndex((scale) => orderInScales(words, [scale]));
  if (index < 0) line.add('scales', JSON.stringify(words.join(STEP)));
  else {
    const own = new Set(words.map(plainWord));
    const waiting = [...words];
    const steps = line.valuesOf('scales')[index].split(STEP);
    const reordered = steps.map((step) => (own.delete(plainWord(step)) ? waiting.shift() : step));
    line.replaceItem('scales', index, JSON.stringify(reordered.join(STEP)));
  }
  line.remove('discrete', [name]);
}

function applyFix(line: DataLine, fix: OptionFix): void {
  const { key, value } = fix;
  if (isOneOf(PLACES, key)) moveTo(line, valuesIn(fix), key);
  else if (isList(key)) line.add(key, value);
  else line.set(key, value);
}

function apply(line: DataLine, action: DataAction): void {
  if (action.type === 'fixData') applyFix(line, action.fix);
  else if (action.type === 'orderWords') orderWords(line, action.name, action.words);
  else {
    const { name, to, withoutScale } = action;
    setType(line, name, to);
    if (withoutScale !== undefined && withoutScale < line.valuesOf('scales').length)
      line.removeItem('scales', withoutScale);
  }
}

/** The one edit that makes `after` of `before`, which stands at `offset`. */
function difference(before: string, after: string, offset: number): TextEdit[] {
  if (before === after) return [];
  const [old, wanted] = [[...before], [...after]];
  const shortest = Math.min(old.length, wanted.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === wanted[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
  const start = offset + old.slice(0, head).join('').length;
  const end = offset + old.slice(0, old.length - tail).join('').length;
  return [{ span: { start, end }, text: wanted.slice(head, wanted.length - tail).join('') }];
}

/** Nothing if the file has no `data` line, or one with a mistake. */
function dataStatementOf(parsed: Parsed): { text: string; start: number } | undefined {
  const statement = parsed.model.data && statementAt(parsed, parsed.model.data.span.start);
  if (!statement) return undefined;
  const text = parsed.text.slice(statement.start, statement.end);
  const hasError = parse(text, []).problems.some(({ severity }) => severity === 'error');
  return hasError ? undefined : { text, start: statement.start };
}

export function canEditData(parsed: Parsed): boolean {
  return dataStatementOf(parsed) !== undefined;
}

/** Throws a `Fault` if the change cannot be made. */
export function dataEdits(parsed: Parsed, action: DataAction): TextEdit[] {
  const statement = dataStatementOf(parsed);
  if (!statement) throw new Fault('unsupported', 'The data line has a mistake. Correct it first.');
  const line = new DataLine(statement.text);
  apply(line, action);
  return difference(statement.text, line.text, statement.start);
}
