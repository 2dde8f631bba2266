// Reads bytes straight into typed columns. A general CSV library makes a string of every cell,
// which is several times slower (`npm run bench -- reading`).

import { LIMITS } from '../../base/limits';
import { grouped } from '../../base/wording';
import { DataFault } from '../notice';
import { type DecimalMark, isMissingMark, markShownBy, mayBeNegative, parseNumber } from './cells';
import { type Layout, raggedRow } from './layout';
import { RawColumn } from './raw-column';
import { afterLineEnd, CellScanner, CR, endOfLine, holdsComment, LF, openQuote, SPACE } from './records';
import { RowBlock } from './row-block';

const DECIMAL_BYTES = { point: 0x2e, comma: 0x2c };
const LONGEST_ROW = 64 * 2 ** 20;
const REMEMBERED_CELLS = 2 ** 14;

/** A cell that is no plain number: a word, a missing value, or a number with marks in it. */
interface Spelling {
  bytes: Uint8Array;
  value: number;
  word?: string;
}

export class RowReader {
  readonly columns: RawColumn[];
  rows = 0;
  /** The line of each row is its number plus the shift last recorded at or before it. */
  private readonly lineShifts: [row: number, shift: number][] = [];
  private line: number;
  /** Unset while no cell has shown it. */
  decimal: DecimalMark | undefined;
  private decimalByte = -1;
  private readonly separator: number;
  private readonly scanner: CellScanner;
  private readonly block: RowBlock;
  /** How much of the block's text has been read. */
  private used = 0;
  private readonly spellings = new Map<number, Spelling>();

  constructor(
    private readonly layout: Layout,
    private readonly missingMarks: ReadonlySet<string>,
    private capacity: number,
    kernel: WebAssembly.Module,
  ) {
    const width = layout.names.length;
    this.columns = layout.names.map(() => new RawColumn());
    this.separator = layout.separator;
    this.scanner = new CellScanner(layout.separator);
    this.line = layout.firstRow.line;
    this.block = new RowBlock(kernel, width);
    if (layout.decimal) this.settleDecimal(layout.decimal);
  }

  push(chunk: Uint8Array): void {
    const { block } = this;
    block.refill(this.used, chunk);
    const bytes = block.text;
    // A CR at the very end may be half of a CRLF.
    let limit = bytes[bytes.length - 1] === CR ? bytes.length - 1 : bytes.length;
    while (limit > 0 && bytes[limit - 1] !== LF && bytes[limit - 1] !== CR) limit--;
    let position = 0;
    while (position < limit) {
      const { lines, end } = block.scanLines(position, limit, this.separator, this.decimalByte);
      if (lines > 0) this.acceptRows(lines);
      this.line += lines;
      const next = lines > 0 ? end : this.readLine(bytes, position, limit);
      if (next < 0) break;
      position = next;
    }
    this.used = position;
    if (bytes.length - position > LONGEST_ROW) throw openQuote(this.line);
  }

  finish(): void {
    this.push(Uint8Array.of(LF));
    if (this.used < this.block.text.length) throw openQuote(this.line);
    this.flush();
    for (const [index, column] of this.columns.entries())
      column.finish(this.rows, this.block.talliesOf(index), this.block.extremesOf(index));
  }

  lineOf(row: number): number {
    return row + (this.lineShifts.findLast(([from]) => from <= row)?.[1] ?? 0);
  }

  /** Reads a line of any kind. Returns where the next starts, or -1 if this one goes on past `limit`. */
  private readLine(bytes: Uint8Array, start: number, limit: number): number {
    if (holdsComment(bytes, start, this.separator, this.layout.firstRow.cells.length)) {
      this.line++;
      return afterLineEnd(bytes, endOfLine(bytes, start));
    }
    const { block, separator, scanner } = this;
    const width = this.columns.length;
    const base = block.rows * width;
    let decimalByte = this.decimalByte;
    let position = start;
    let cells = 0;
    let lastFilled = -1;
    let innerLineEnds = 0;
    for (; ; position++) {
      const at = base + Math.min(cells, width);
      let end = block.scanNumber(position, decimalByte, at);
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
    if (lastFilled >= width && cells <= this.layout.firstRow.cells.length)
      throw strayCell(this.line, lastFilled, width);
    if (lastFilled >= width || (lastFilled >= 0 && cells < width)) throw raggedRow(this.line, cells, width);
    if (lastFilled >= 0) this.acceptRows(1);
    this.line += 1 + innerLineEnds;
    return afterLineEnd(bytes, position);
  }

  private acceptRows(count: number): void {
    const { lineShifts } = this;
    const shift = this.line - this.rows;
    if (lineShifts.length === 0 || lineShifts[lineShifts.length - 1][1] !== shift) lineShifts.push([this.rows, shift]);
    this.rows += count;
    this.block.rows += count;
    if (this.block.rows === this.block.capacity) this.flush();
  }

  private flush(): void {
    const { block, columns, rows } = this;
    if (rows * columns.length > LIMITS.cells) throw tooManyCells();
    if (rows > this.capacity) this.capacity = Math.ceil(1.5 * rows);
    for (let index = 0; index < columns.length; index++) {
      columns[index].addNumbers(block, index, rows - block.rows, this.capacity);
    }
    block.rows = 0;
  }

  private readSpelling(bytes: Uint8Array, column: number, at: number): void {
    const { start, end } = this.scanner;
    if (this.block.scanNumber(start, this.decimalByte, at) === end) return;
    let hash = 0;
    for (let position = start; position < end; position++) hash = (Math.imul(hash, 31) + bytes[position]) & 0x3fffffff;
    let spelling = this.spellings.get(hash);
    if (!spelling || !sameBytes(spelling.bytes, bytes, start, end)) {
      spelling = { bytes: bytes.slice(start, end), ...this.interpret(this.scanner.text(bytes)) };
      if (this.spellings.size === REMEMBERED_CELLS) this.spellings.clear();
      this.spellings.set(hash, spelling);
    }
    this.block.cells[at] = spelling.value;
    if (spelling.word !== undefined) this.columns[column].addWord(this.rows, spelling.word, this.capacity);
  }

  private interpret(text: string): Omit<Spelling, 'bytes'> {
    if (isMissingMark(text) || this.missingMarks.has(text)) return { value: NaN, word: undefined };
    if (mayBeNegative(text)) return { value: NaN, word: text };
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

/** For a table whose lines all end in empty cells, as a spreadsheet saves them when one row is longer. */
function strayCell(line: number, column: number, width: number): DataFault {
  const message = `Line ${line} has a value in column ${column + 1}, but the table ends at column ${width}. Clear the cells beside the table, or give their columns names.`;
  return new DataFault('ragged-row', message);
}

export function tooManyCells(): DataFault {
  return new DataFault(
    'too-large',
    `The table has more than ${grouped(LIMITS.cells)} cells. Save a sample of its rows or columns.`,
  );
}
