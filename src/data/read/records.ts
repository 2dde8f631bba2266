// Splits text into cells, as strings. It serves the sample that settles a file's layout, and matrices.
import { DataFault } from '../notice';
import { cellText } from './cells';
import { PlainLines } from './plain-lines';

export interface TextRecord {
  cells: string[];
  /** From 1. */
  line: number;
  /** Byte offset of its beginning. */
  start: number;
  /** Whether it begins with a quote. */
  isQuoted: boolean;
}

const QUOTE = 0x22;
export const SPACE = 0x20;
const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;

/** Finds one cell at a time. `SPACE` as the separator stands for any run of spaces and tabs. */
export class CellScanner {
  /** The content of the last cell, without its quotes or padding. */
  start = 0;
  end = 0;
  hasDoubledQuotes = false;
  /** Line ends inside the last cell. */
  lineEnds = 0;

  constructor(private readonly separator: number) {}

  private isPadding(byte: number): boolean {
    return byte === SPACE || (byte === TAB && this.separator !== TAB);
  }

  /** Returns where the cell's separator or line end stands, or -1 if its quote is still open at `limit`. */
  scan(bytes: Uint8Array, from: number, limit: number): number {
    const { separator } = this;
    let position = from;
    while (position < limit && this.isPadding(bytes[position])) position++;
    this.start = position;
    this.hasDoubledQuotes = false;
    this.lineEnds = 0;
    let closingQuote = -1;
    if (bytes[position] === QUOTE) {
      closingQuote = this.findClosingQuote(bytes, position + 1, limit);
      if (closingQuote < 0) return -1;
      position = closingQuote + 1;
    }
    for (; position < limit; position++) {
      const byte = bytes[position];
      if (byte === separator || byte === LF || byte === CR || (byte === TAB && separator === SPACE)) break;
    }
    this.end = position;
    while (this.end > this.start && this.isPadding(bytes[this.end - 1])) this.end--;
    if (closingQuote >= 0 && this.end === closingQuote + 1) {
      this.start++;
      this.end--;
    }
    if (separator !== SPACE) return position;
    // A run of spaces counts once, and not at all before the line's end.
    let next = position;
    while (next < limit && this.isPadding(bytes[next])) next++;
    return next === position || next === limit || bytes[next] === LF || bytes[next] === CR ? next : next - 1;
  }

  private findClosingQuote(bytes: Uint8Array, from: number, limit: number): number {
    for (let position = from; position < limit; position++) {
      const byte = bytes[position];
      if (byte === LF || (byte === CR && bytes[position + 1] !== LF)) this.lineEnds++;
      if (byte !== QUOTE) continue;
      if (bytes[position + 1] !== QUOTE) return position;
      this.hasDoubledQuotes = true;
      position++;
    }
    return -1;
  }

  text(bytes: Uint8Array): string {
    const text = cellText(bytes.subarray(this.start, this.end));
    return this.hasDoubledQuotes ? text.replaceAll('""', '"') : text;
  }
}

export function afterLineEnd(bytes: Uint8Array, position: number): number {
  return position + (bytes[position] === CR && bytes[position + 1] === LF ? 2 : 1);
}

export function endOfLine(bytes: Uint8Array, from: number): number {
  let position = from;
  while (position < bytes.length && bytes[position] !== LF && bytes[position] !== CR) position++;
  return position;
}

/** Whether the line at `start` begins with `#` or `//`. */
export function startsLikeComment(bytes: Uint8Array, start: number): boolean {
  return bytes[start] === 0x23 || (bytes[start] === 0x2f && bytes[start + 1] === 0x2f);
}

/** `# note` is always a comment, and `"# note"` never; `#N/A,1,2` and `# of kids,age` are rows if they have a row's width. */
export function isComment({ cells, isQuoted }: TextRecord, width: number): boolean {
  if (isQuoted) return false;
  return /^(\/\/|#(?! of )[\s#])/i.test(cells[0]) || (cells[0].startsWith('#') && cells.length !== width);
}

/** Whether the line at `start` is a comment, in a table whose rows have `width` cells. */
export function holdsComment(bytes: Uint8Array, start: number, separator: number, width: number): boolean {
  if (!startsLikeComment(bytes, start)) return false;
  const [record] = splitRecords(bytes.subarray(start, endOfLine(bytes, start)), separator);
  return !record || isComment(record, width);
}

export function openQuote(line: number): DataFault {
  const message = `A quote on line ${line} is never closed. Close it, or write it as "" inside a quoted cell.`;
  return new DataFault('open-quote', message);
}

/** Fills in a record's cells. It ends at -1 if a quote is never closed. */
function scanCells(
  bytes: Uint8Array,
  scanner: CellScanner,
  { start, cells }: TextRecord,
): { end: number; innerLineEnds: number } {
  // A quote in a comment opens nothing.
  const limit = startsLikeComment(bytes, start) ? endOfLine(bytes, start) : bytes.length;
  let end = start - 1;
  let innerLineEnds = 0;
  do {
    end = scanner.scan(bytes, end + 1, limit);
    if (end < 0 && limit === bytes.length) break;
    if (end < 0) end = limit;
    else cells.push(scanner.text(bytes));
    innerLineEnds += scanner.lineEnds;
  } while (end < limit && bytes[end] !== LF && bytes[end] !== CR);
  return { end, innerLineEnds };
}

/** The records that are not blank. It stops at a quote that is never closed, which is a fault if the text `isWhole`. */
export function* splitRecords(
  bytes: Uint8Array,
  separator: number,
  firstLine = 1,
  isWhole = false,
): Generator<TextRecord> {
  const scanner = new CellScanner(separator);
  const plainLines = new PlainLines(bytes, separator);
  for (let start = 0, line = firstLine; start < bytes.length; line++) {
    const plain = plainLines.cellsFrom(start);
    const record: TextRecord = { cells: plain ?? [], line, start, isQuoted: bytes[start] === QUOTE };
    const { end, innerLineEnds } = plain
      ? { end: plainLines.end, innerLineEnds: 0 }
      : scanCells(bytes, scanner, record);
    line += innerLineEnds;
    if (end < 0 && isWhole) throw openQuote(line);
    if (end < 0) return;
    // Spaces as separators would hide what follows the `#`.
    if (separator === SPACE && record.cells[0] === '#') record.cells.splice(0, 2, `# ${record.cells[1] ?? ''}`);
    if (record.cells.some((cell) => cell !== '')) yield record;
    start = afterLineEnd(bytes, end);
  }
}
