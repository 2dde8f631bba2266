// Reads bytes straight into typed columns. A general CSV library makes a string of every cell,
// which is several times slower (`npm run bench -- reading`).
import { LIMITS } from '../../base/limits';
import { grouped } from '../../base/wording';
import { DataFault } from '../notice';
import { type DecimalMark, isMissingMark, markShownBy, parseNumber } from './cells';
import { type Layout, raggedRow } from './layout';
import { RawColumn } from './raw-column';
import {
  afterLineEnd,
  CellScanner,
  CR,
  endOfLine,
  isComment,
  LF,
  SPACE,
  splitRecords,
  startsLikeComment,
} from './records';

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const DECIMAL_BYTES = { point: 0x2e, comma: 0x2c };
const [MINUS, PLUS, ZERO, LOWER_E] = [0x2d, 0x2b, 0x30, 0x65];
const BLOCK_CELLS = 2 ** 15;
const LONGEST_ROW = 64 * 2 ** 20;
const REMEMBERED_CELLS = 2 ** 14;

/** A cell that is no plain number: a word, a missing value, or a number with marks in it. */
interface Spelling {
  bytes: Uint8Array;
  value: number;
  word?: string;
}

/**
 * Stores the plain number at `start` in `into[at]` and returns where it ends, or -1 if there is none.
 * Up to 15 digits the result is exact (Clinger 1990); up to 19 it may be off in the last bits.
 */
function scanNumber(bytes: Uint8Array, start: number, decimal: number, into: Float64Array, at: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let position = first;
  let digit = bytes[position] - ZERO;
  let value = 0;
  for (; digit >>> 0 < 10; digit = bytes[++position] - ZERO) value = value * 10 + digit;
  let digits = position - first;
  let scale = 0;
  if (digit + ZERO === decimal) {
    const point = position;
    for (digit = bytes[++position] - ZERO; digit >>> 0 < 10; digit = bytes[++position] - ZERO)
      value = value * 10 + digit;
    scale = position - point - 1;
    digits += scale;
  }
  if (digits === 0 || value > 1e19) return -1;
  if (((digit + ZERO) | 0x20) === LOWER_E) {
    const sign = bytes[++position];
    if (sign === MINUS || sign === PLUS) position++;
    const exponentStart = position;
    let exponent = 0;
    for (digit = bytes[position] - ZERO; digit >>> 0 < 10; digit = bytes[++position] - ZERO)
      exponent = exponent * 10 + digit;
    if (position === exponentStart || exponent > 99) return -1;
    scale += sign === MINUS ? exponent : -exponent;
  }
  if (scale !== 0) {
    if (scale > 22 || scale < -22) return -1;
    value = scale > 0 ? value / POWERS_OF_TEN[scale] : value * POWERS_OF_TEN[-scale];
  }
  into[at] = negative ? 0 - value : value;
  return position;
}

export class RowReader {
  readonly columns: RawColumn[];
  rows = 0;
  /** The line of each row is its number plus the shift last recorded at or before it. */
  private readonly lineShifts: [row: number, shift: number][] = [];
  private line: number;
  private decimal: DecimalMark | undefined;
  private decimalByte = -1;
  private readonly separator: number;
  private readonly scanner: CellScanner;
  /** Rows gather here first: writing a cell at a time to thousands of columns would miss the cache. */
  private readonly block: Float64Array;
  private blockRows = 0;
  private carried: Uint8Array = new Uint8Array(0);
  private readonly spellings = new Map<number, Spelling>();

  constructor(
    private readonly layout: Layout,
    private readonly missingMarks: ReadonlySet<string>,
    private capacity: number,
  ) {
    const width = layout.names.length;
    this.columns = layout.names.map(() => new RawColumn());
    this.separator = layout.separator;
    this.scanner = new CellScanner(layout.separator);
    this.line = layout.firstRow.line;
    // One cell to spare, for a row that turns out too long.
    this.block = new Float64Array(width * Math.max(32, Math.floor(BLOCK_CELLS / width)) + 1);
    if (layout.decimal) this.settleDecimal(layout.decimal);
  }

  push(chunk: Uint8Array): void {
    const bytes = new Uint8Array(this.carried.length + chunk.length);
    bytes.set(this.carried);
    bytes.set(chunk, this.carried.length);
    // A CR at the very end may be half of a CRLF.
    let limit = bytes[bytes.length - 1] === CR ? bytes.length - 1 : bytes.length;
    while (limit > 0 && bytes[limit - 1] !== LF && bytes[limit - 1] !== CR) limit--;
    let position = 0;
    while (position < limit) {
      const next = this.readLine(bytes, position, limit);
      if (next < 0) break;
      position = next;
    }
    this.carried = bytes.subarray(position);
    if (this.carried.length > LONGEST_ROW) throw this.openQuote();
  }

  finish(): void {
    this.push(Uint8Array.of(LF));
    if (this.carried.length > 0) throw this.openQuote();
    this.flush();
    for (const column of this.columns) column.trim(this.rows);
  }

  lineOf(row: number): number {
    return row + (this.lineShifts.findLast(([from]) => from <= row)?.[1] ?? 0);
  }

  private openQuote(): DataFault {
    return new DataFault(
      'open-quote',
      `A quote on line ${this.line} is never closed. Close it, or write it as "" inside a quoted cell.`,
    );
  }

  /** Returns where the next line starts, or -1 if this one goes on past `limit`. */
  private readLine(bytes: Uint8Array, start: number, limit: number): number {
    if (startsLikeComment(bytes, start) && this.holdsComment(bytes, start)) {
      this.line++;
      return afterLineEnd(bytes, endOfLine(bytes, start));
    }
    const { block, separator, scanner } = this;
    const width = this.columns.length;
    const base = this.blockRows * width;
    let decimalByte = this.decimalByte;
    let position = start;
    let cells = 0;
    let lastFilled = -1;
    let innerLineEnds = 0;
    for (; ; position++) {
      const at = base + Math.min(cells, width);
      let end = scanNumber(bytes, position, decimalByte, block, at);
      let next = end < 0 ? 0 : bytes[end];
      if ((next === separator && (separator !== SPACE || bytes[end + 1] > SPACE)) || next === LF || next === CR)
        lastFilled = cells;
      else {
        end = scanner.scan(bytes, position, limit);
        if (end < 0) return -1;
        next = bytes[end];
        innerLineEnds += scanner.lineEnds;
        if (scanner.end > scanner.start) lastFilled = cells;
        if (cells < width) this.readSpelling(bytes, cells, at);
        decimalByte = this.decimalByte;
      }
      cells++;
      position = end;
      if (next === LF || next === CR) break;
    }
    if (lastFilled >= width || (lastFilled >= 0 && cells < width)) throw raggedRow(this.line, cells, width);
    if (lastFilled >= 0) this.acceptRow();
    this.line += 1 + innerLineEnds;
    return afterLineEnd(bytes, position);
  }

  private holdsComment(bytes: Uint8Array, start: number): boolean {
    const [record] = splitRecords(bytes.subarray(start, endOfLine(bytes, start)), this.separator);
    return !record || isComment(record.cells, this.layout.firstRow.cells.length);
  }

  private acceptRow(): void {
    const { lineShifts } = this;
    const shift = this.line - this.rows;
    if (lineShifts.length === 0 || lineShifts[lineShifts.length - 1][1] !== shift) lineShifts.push([this.rows, shift]);
    this.rows++;
    if ((++this.blockRows + 1) * this.columns.length >= this.block.length) this.flush();
  }

  private flush(): void {
    const { block, blockRows, columns, rows } = this;
    if (rows * columns.length > LIMITS.cells) throw tooManyCells();
    if (rows > this.capacity) this.capacity = Math.ceil(1.5 * rows);
    for (let index = 0; index < columns.length; index++) {
      columns[index].addNumbers(block, index, columns.length, rows - blockRows, blockRows, this.capacity);
    }
    this.blockRows = 0;
  }

  private readSpelling(bytes: Uint8Array, column: number, at: number): void {
    const { start, end } = this.scanner;
    if (scanNumber(bytes, start, this.decimalByte, this.block, at) === end) return;
    let hash = 0;
    for (let position = start; position < end; position++) hash = (Math.imul(hash, 31) + bytes[position]) & 0x3fffffff;
    let spelling = this.spellings.get(hash);
    if (!spelling || !sameBytes(spelling.bytes, bytes, start, end)) {
      spelling = { bytes: bytes.slice(start, end), ...this.interpret(this.scanner.text(bytes)) };
      if (this.spellings.size === REMEMBERED_CELLS) this.spellings.clear();
      this.spellings.set(hash, spelling);
    }
    this.block[at] = spelling.value;
    if (spelling.word !== undefined) this.columns[column].addWord(this.rows, spelling.word, this.capacity);
  }

  private interpret(text: string): Omit<Spelling, 'bytes'> {
    if (isMissingMark(text) || this.missingMarks.has(text)) return { value: NaN, word: undefined };
    const shown = this.decimal ? undefined : markShownBy(text);
    if (shown === 'either' && text.includes(',')) {
      throw new DataFault(
        'ambiguous-number',
        `${text} on line ${this.line} may have a decimal comma or a thousands mark. Add decimal = comma or decimal = point.`,
        Object.keys(DECIMAL_BYTES).map((value) => ({ key: 'decimal', value })),
      );
    }
    if (shown) this.settleDecimal(shown === 'either' ? 'point' : shown);
    const value = parseNumber(text, this.decimal ?? 'point');
    return { value, word: Number.isNaN(value) ? text : undefined };
  }

  private settleDecimal(mark: DecimalMark): void {
    this.decimal = mark;
    // Where the comma also separates, a decimal comma stands only inside quotes.
    if (DECIMAL_BYTES[mark] !== this.separator) this.decimalByte = DECIMAL_BYTES[mark];
  }
}

function sameBytes(known: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  if (known.length !== end - start) return false;
  for (let index = 0; index < known.length; index++) if (known[index] !== bytes[start + index]) return false;
  return true;
}

export function tooManyCells(): DataFault {
  return new DataFault(
    'too-large',
    `The table has more than ${grouped(LIMITS.cells)} cells. Save a sample of its rows or columns.`,
  );
}
