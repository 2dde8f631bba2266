// The records before the rows of an SPSS file. See "System File Format" in the PSPP Developers' Guide.
import type { Cursor } from './cursor';
import { Damage, requireThat, requireWidth, type Value } from './stored-table';

export interface SpssVariable {
  name: string;
  /** The bytes of a string; 0 for a number. */
  width: number;
  /** The first of its slots of eight bytes in a row. */
  slot: number;
  formatType: number;
  missingValues: Value[];
  missingRange?: [low: number, high: number];
  labels?: Map<Value, string>;
  isOrdinal?: boolean;
}

export interface SpssDictionary {
  variables: SpssVariable[];
  slots: number;
  encoding?: string;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const EXTENSION = {
  machine: 3,
  display: 11,
  longNames: 13,
  veryLongStrings: 14,
  encoding: 20,
  stringLabels: 21,
  stringMissing: 22,
};
const CONTINUATION = -1;
const ORDINAL = 2;
export const SLOT_BYTES = 8;

export function unpadded(text: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === ' ' || text[end - 1] === '\0')) end--;
  return text.slice(0, end);
}

function readValue(file: Cursor, width: number): Value {
  return width === 0 ? file.double() : unpadded(file.text(SLOT_BYTES));
}

function readVariable(file: Cursor, slot: number): SpssVariable {
  const [width, hasLabel, missing, format] = file.list(5, 4, () => file.int32());
  const isSound = width >= CONTINUATION && width <= 255 && (hasLabel === 0 || hasLabel === 1) && Math.abs(missing) <= 3;
  requireThat(isSound && missing !== -1, 'a variable is described wrongly');
  const name = unpadded(file.text(8));
  if (hasLabel) file.skip(4 * Math.ceil(file.int32() / 4));
  // A count below zero starts with a range.
  const missingRange: SpssVariable['missingRange'] = missing < 0 ? [file.double(), file.double()] : undefined;
  const missingValues = file.list(missing < 0 ? -missing - 2 : missing, SLOT_BYTES, () => readValue(file, width));
  return { name, width, slot, formatType: (format >> 16) & 0xff, missingValues, missingRange };
}

function readLabels(file: Cursor, bySlot: readonly SpssVariable[]): void {
  const entries = file.list(file.int32(), 2 * SLOT_BYTES, () => {
    const value = file.part(SLOT_BYTES);
    const length = file.unsigned(1);
    const padded = file.text(SLOT_BYTES * Math.ceil((length + 1) / SLOT_BYTES) - 1);
    return { value, label: padded.slice(0, length) };
  });
  requireThat(file.int32() === RECORD.labelled, 'value labels belong to no variable');
  const labelled = file.list(file.int32(), 4, () => bySlot[file.int32() - 1]);
  requireThat(labelled.every(Boolean), 'value labels belong to no variable');
  const labels = new Map(entries.map(({ value, label }) => [readValue(value, labelled[0]?.width), label]));
  for (const variable of labelled) {
    for (const [value, label] of variable.labels ?? []) if (!labels.has(value)) labels.set(value, label);
    variable.labels = labels;
  }
}

/** Of a record such as `AGE=Age<tab>INCOME=Income`. */
function pairsIn(record: Cursor | undefined): Map<string, string> {
  const pairs = (record?.text(record.left) ?? '').split('\t').map((pair) => pair.replaceAll('\0', '').split('='));
  return new Map(pairs.map(([key, value]) => [key, value]));
}

function markOrdinal(record: Cursor | undefined, variables: readonly SpssVariable[]): void {
  const each = (record?.left ?? 0) / variables.length;
  if (!record || (each !== 8 && each !== 12)) return;
  for (const variable of variables) variable.isOrdinal = record.part(each).int32() === ORDINAL;
}

/** A string of more than 255 bytes is stored as one variable for each 252. */
function withStringsJoined(record: Cursor | undefined, segments: readonly SpssVariable[]): SpssVariable[] {
  const widths = pairsIn(record);
  const variables: SpssVariable[] = [];
  for (let index = 0; index < segments.length; ) {
    const first = segments[index];
    const width = Number(widths.get(first.name));
    const count = width > 255 ? Math.ceil(width / 252) : 1;
    const parts = segments.slice(index, index + count);
    const isWhole = parts.length === count && parts.slice(0, -1).every((part) => part.width === 255);
    requireThat(isWhole, 'a long string lacks some of its parts');
    variables.push(count > 1 ? { ...first, width } : first);
    index += count;
  }
  return variables;
}

function addStringLabels(record: Cursor | undefined, named: ReadonlyMap<string, SpssVariable>): void {
  while (record && record.left > 0) {
    const text = (): string => unpadded(record.text(record.int32()));
    const variable = named.get(text());
    record.skip(4);
    const labels = new Map(record.list(record.int32(), 8, (): [Value, string] => [text(), text()]));
    if (variable) variable.labels = labels;
  }
}

function addStringMissing(record: Cursor | undefined, named: ReadonlyMap<string, SpssVariable>): void {
  while (record && record.left > 0) {
    const variable = named.get(record.text(record.int32()));
    const [count, width] = [record.unsigned(1), record.int32()];
    const values = record.list(count, width, () => unpadded(record.text(width)));
    if (variable) variable.missingValues = values;
  }
}

function encodingIn(extensions: ReadonlyMap<number, Cursor>): string | undefined {
  const [named, machine] = [extensions.get(EXTENSION.encoding), extensions.get(EXTENSION.machine)];
  if (named) return unpadded(named.text(named.left));
  // Old versions write 2 or 3, for ASCII, whatever the text is.
  const codePage = machine?.left === 32 ? machine.unsignedAt(28, 4) : 0;
  return codePage > 4 ? `cp${codePage}` : undefined;
}

function variablesOf(bySlot: readonly SpssVariable[], extensions: ReadonlyMap<number, Cursor>): SpssVariable[] {
  const segments = bySlot.filter(({ width }) => width !== CONTINUATION);
  const fits = ({ slot, width }: SpssVariable, index: number): boolean =>
    slot + (Math.ceil(width / SLOT_BYTES) || 1) === (segments[index + 1]?.slot ?? bySlot.length);
  requireThat(segments[0]?.slot === 0 && segments.every(fits), 'its variables do not add up to a row');
  markOrdinal(extensions.get(EXTENSION.display), segments);
  const variables = withStringsJoined(extensions.get(EXTENSION.veryLongStrings), segments);
  requireWidth(variables.length);
  const longNames = pairsIn(extensions.get(EXTENSION.longNames));
  const named = new Map(variables.map((variable) => [variable.name, variable]));
  for (const variable of variables) {
    variable.name = longNames.get(variable.name) || variable.name;
    named.set(variable.name, variable);
  }
  addStringLabels(extensions.get(EXTENSION.stringLabels), named);
  addStringMissing(extensions.get(EXTENSION.stringMissing), named);
  return variables;
}

/** The cursor stands after the header, and is left before the rows. */
export function readDictionary(file: Cursor): SpssDictionary {
  const bySlot: SpssVariable[] = [];
  const extensions = new Map<number, Cursor>();
  for (let kind = file.int32(); kind !== RECORD.end; kind = file.int32()) {
    if (kind === RECORD.variable) bySlot.push(readVariable(file, bySlot.length));
    else if (kind === RECORD.labels) readLabels(file, bySlot);
    else if (kind === RECORD.document) file.skip(80 * file.int32());
    else if (kind === RECORD.extension) extensions.set(file.int32(), file.part(file.unsigned(4) * file.unsigned(4)));
    else throw new Damage('a record is of no known kind');
  }
  file.skip(4);
  return { variables: variablesOf(bySlot, extensions), slots: bySlot.length, encoding: encodingIn(extensions) };
}
