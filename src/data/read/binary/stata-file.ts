// The parts of a Stata .dta file, as Stata's `help dta` lays them out. Releases from 117 on put tags round them.
import { DataFault } from '../../notice';
import { beforeNul, Cursor } from './cursor';
import { Damage, requireThat, requireWidth } from './stored-table';

export interface Storage {
  type: 'byte' | 'int' | 'long' | 'float' | 'double' | 'str' | 'strL' | 'alias';
  width: number;
}

export interface StataVariable extends Storage {
  name: string;
  format: string;
  labelName: string;
}

export interface StataFile {
  release: number;
  rows: number;
  variables: StataVariable[];
  /** The rows, one after another. */
  data: Cursor;
  labels: Map<string, Map<number, string>>;
  /** The strLs, each under its `longTextKey`. */
  longTexts: Map<string, string>;
}

const NEWEST_RELEASE = 121;
const NUMBERS: readonly Storage[] = [
  { type: 'byte', width: 1 },
  { type: 'int', width: 2 },
  { type: 'long', width: 4 },
  { type: 'float', width: 4 },
  { type: 'double', width: 8 },
];

function storageOf(code: number, release: number): Storage {
  const text = (width: number, most: number): Storage | undefined =>
    width >= 1 && width <= most ? { type: 'str', width } : undefined;
  let storage: Storage | undefined;
  if (release < 111) storage = NUMBERS['bilfd'.indexOf(String.fromCharCode(code))] ?? text(code - 127, 128);
  else if (release < 117) storage = NUMBERS[code - 251] ?? text(code, 244);
  else if (code === 32768) storage = { type: 'strL', width: 8 };
  else if (code === 65525 && release >= 120) storage = { type: 'alias', width: 0 };
  else storage = NUMBERS[65530 - code] ?? text(code, 2045);
  requireThat(storage, 'a variable is of no known type');
  return storage;
}

export function rowWidth(variables: readonly Storage[]): number {
  return variables.reduce((sum, { width }) => sum + width, 0);
}

export function longTextKey(variable: number, row: number): string {
  return `${variable} ${row}`;
}

/** Releases 119 and 121 may have more than 32,767 variables. */
export function isWide(release: number): boolean {
  return release === 119 || release === 121;
}

function nameWidth(release: number): number {
  return release >= 118 ? 129 : release >= 110 ? 33 : 9;
}

function tagged<Content>(file: Cursor, tag: string, read: () => Content): Content {
  file.expect(`<${tag}>`);
  const content = read();
  file.expect(`</${tag}>`);
  return content;
}

function readVariables(file: Cursor, release: number, count: number): StataVariable[] {
  const hasTags = release >= 117;
  const part = <Content>(tag: string, read: () => Content): Content => (hasTags ? tagged(file, tag, read) : read());
  const texts = (tag: string, width: number): string[] =>
    part(tag, () => file.list(count, width, () => beforeNul(file.text(width))));
  const codeWidth = hasTags ? 2 : 1;
  const codes = part('variable_types', () => file.list(count, codeWidth, () => file.unsigned(codeWidth)));
  requireWidth(count);
  const names = texts('varnames', nameWidth(release));
  part('sortlist', () => file.skip((count + 1) * (isWide(release) ? 4 : 2)));
  const formats = texts('formats', release >= 118 ? 57 : release >= 114 ? 49 : release >= 105 ? 12 : 7);
  const labelNames = texts('value_label_names', nameWidth(release));
  part('variable_labels', () => file.skip(count * (release >= 118 ? 321 : release >= 108 ? 81 : 32)));
  return codes.map((code, index) => ({
    ...storageOf(code, release),
    name: names[index],
    format: formats[index],
    labelName: labelNames[index],
  }));
}

function readLabels(file: Cursor, release: number): [name: string, labels: Map<number, string>] {
  file.skip(4);
  const name = beforeNul(file.text(nameWidth(release)));
  file.skip(3);
  const [count, textLength] = [file.int32(), file.int32()];
  const starts = file.list(count, 4, () => file.unsigned(4));
  const values = file.list(count, 4, () => file.int32());
  const text = file.text(textLength);
  requireThat(
    starts.every((start) => start < textLength),
    'a value label lies outside its table',
  );
  return [name, new Map(values.map((value, index) => [value, beforeNul(text.slice(starts[index]))]))];
}

/** Before release 108, a label has eight characters. */
function readShortLabels(file: Cursor): [name: string, labels: Map<number, string>] {
  const count = file.unsigned(2);
  const name = beforeNul(file.text(10));
  const values = file.list(count, 2, () => file.view.getInt16(file.skip(2), file.isLittleEndian));
  return [name, new Map(values.map((value) => [value, beforeNul(file.text(8))]))];
}

function skipExpansionFields(file: Cursor, release: number): void {
  for (let kind = -1; kind !== 0; ) {
    kind = file.unsigned(1);
    file.skip(file.unsigned(release >= 110 ? 4 : 2));
  }
}

function readUntagged(file: Cursor): StataFile {
  const release = file.unsigned(1);
  file.isLittleEndian = file.unsigned(1) !== 1;
  file.skip(2);
  const count = file.unsigned(2);
  const rows = file.unsigned(release === 102 ? 2 : 4);
  // The title, and the time of saving.
  file.skip((release >= 108 ? 81 : 32) + (release >= 105 ? 18 : 0));
  const variables = readVariables(file, release, count);
  if (release >= 105) skipExpansionFields(file, release);
  const data = file.part(rows * rowWidth(variables));
  const labels: StataFile['labels'] = new Map();
  while (file.left > 0) labels.set(...(release >= 108 ? readLabels(file, release) : readShortLabels(file)));
  return { release, rows, variables, data, labels, longTexts: new Map() };
}

function readLongTexts(file: Cursor, release: number): Map<string, string> {
  const texts = new Map<string, string>();
  while (file.accept('GSO')) {
    const key = longTextKey(file.unsigned(4), file.unsigned(release === 117 ? 4 : 8));
    file.skip(1);
    texts.set(key, beforeNul(file.text(file.unsigned(4))));
  }
  return texts;
}

function readTagged(file: Cursor): StataFile {
  file.expect('<header>');
  const release = Number(tagged(file, 'release', () => file.text(3)));
  if (release > NEWEST_RELEASE)
    throw new DataFault(
      'not-text',
      `The Stata file is of release ${release}, and the newest that is read is ${NEWEST_RELEASE}. In Stata, save it with saveold or export delimited.`,
    );
  if (!(release >= 117)) throw new Damage('it names no release');
  file.isLittleEndian = tagged(file, 'byteorder', () => file.text(3)) !== 'MSF';
  const count = tagged(file, 'K', () => file.unsigned(isWide(release) ? 4 : 2));
  const rows = tagged(file, 'N', () => file.unsigned(release === 117 ? 4 : 8));
  tagged(file, 'label', () => file.skip(file.unsigned(release === 117 ? 1 : 2)));
  tagged(file, 'timestamp', () => file.skip(file.unsigned(1)));
  file.expect('</header>');
  tagged(file, 'map', () => file.skip(14 * 8));
  const variables = readVariables(file, release, count);
  tagged(file, 'characteristics', () => {
    while (file.accept('<ch>')) {
      file.skip(file.unsigned(4));
      file.expect('</ch>');
    }
  });
  const data = tagged(file, 'data', () => file.part(rows * rowWidth(variables)));
  const longTexts = tagged(file, 'strls', () => readLongTexts(file, release));
  const labels: StataFile['labels'] = new Map();
  tagged(file, 'value_labels', () => {
    while (file.accept('<lbl>')) {
      labels.set(...readLabels(file, release));
      file.expect('</lbl>');
    }
  });
  file.expect('</stata_dta>');
  return { release, rows, variables, data, labels, longTexts };
}

export function readStataFile(bytes: Uint8Array): StataFile {
  const file = new Cursor(bytes);
  return file.accept('<stata_dta>') ? readTagged(file) : readUntagged(file);
}
