// What the bytes of a Stata file's rows mean.
import { beforeNul } from './cursor';
import { isWide, longTextKey, readStataFile, rowWidth, type StataFile, type Storage } from './stata-file';
import {
  DAY,
  dateText,
  requireThat,
  type StoredColumn,
  type StoredTable,
  shortFloat,
  type Value,
} from './stored-table';

const EPOCH = Date.UTC(1960, 0, 1);
const MONTHS_IN: Readonly<Record<string, number>> = { m: 1, q: 3, h: 6 };

/** A month, quarter or half-year is given as its first day. Years stay numbers, and so do weeks, which are uneven. */
function dateTextFor(format: string): StoredColumn['dateText'] {
  const unit = /^%-?t?((?<=t)[cCmqh]|d)/.exec(format)?.[1];
  if (unit === undefined) return undefined;
  if (unit in MONTHS_IN) return (value) => dateText(Date.UTC(1960, value * MONTHS_IN[unit], 1));
  return (value) => dateText(EPOCH + value * (unit === 'd' ? DAY : 1));
}

function longTextAt({ release, data, longTexts }: StataFile, at: number): string {
  const split = release === 117 ? 4 : isWide(release) ? 3 : 2;
  const [variable, row] = [data.unsignedAt(at, split), data.unsignedAt(at + split, 8 - split)];
  const text = variable === 0 && row === 0 ? '' : longTexts.get(longTextKey(variable, row));
  requireThat(text !== undefined, 'a long string is not there');
  return text;
}

/** The highest values of each type stand for `.`, and from release 113 on for `.a` to `.z` too. */
function valueReader(file: StataFile, { type, width }: Storage): (at: number) => Value | undefined {
  const { view, bytes, isLittleEndian } = file.data;
  const below = (limit: number, value: number): number | undefined => (value < limit ? value : undefined);
  const wholeLimit = 2 ** (8 * width - 1) - (file.release >= 113 ? 27 : 1);
  const doubleLimit = file.release <= 105 ? 2 ** 333 : 2 ** 1023;
  switch (type) {
    case 'byte':
      return (at) => below(wholeLimit, view.getInt8(at));
    case 'int':
      return (at) => below(wholeLimit, view.getInt16(at, isLittleEndian));
    case 'long':
      return (at) => below(wholeLimit, view.getInt32(at, isLittleEndian));
    case 'float':
      return (at) => below(2 ** 127, shortFloat(view.getFloat32(at, isLittleEndian)));
    case 'double':
      return (at) => below(doubleLimit, view.getFloat64(at, isLittleEndian));
    case 'strL':
      return (at) => longTextAt(file, at) || undefined;
    default:
      return (at) => beforeNul(bytes.toString('latin1', at, at + width)) || undefined;
  }
}

export function readStata(bytes: Uint8Array): StoredTable {
  const file = readStataFile(bytes);
  const stride = rowWidth(file.variables);
  const columns: StoredColumn[] = [];
  const leftOut = new Map<string, string>();
  let offset = 0;
  for (const variable of file.variables) {
    const { name, type, format, labelName } = variable;
    const [start, read] = [offset, valueReader(file, variable)];
    offset += variable.width;
    // A long string that is not there must show now, and not when its row is used.
    if (type === 'strL') for (let row = 0; row < file.rows; row++) read(start + row * stride);
    if (type === 'alias') leftOut.set(name, 'its values are in another file');
    else
      columns.push({
        name,
        cell: (row) => read(start + row * stride),
        holdsText: type === 'str' || type === 'strL',
        labels: file.labels.get(labelName),
        dateText: dateTextFor(format),
      });
  }
  return { rows: file.rows, columns, leftOut, undecoded: { declared: file.release >= 118 ? 'utf-8' : undefined } };
}
