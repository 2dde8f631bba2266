import { MISSING_CODE } from '../table';
import type { RowBlock } from './row-block';

const MOST_IN_A_BYTE = 255;
/** Past this many distinct words, the rest share one code. */
const MANY_WORDS = 2 ** 21;

/** The cells of one column as they are read, before its type is known. */
export class RawColumn {
  /** Bytes for as long as every number fits one. Words and missing values are `MISSING_CODE` or NaN. */
  numbers: Uint8Array | Float64Array = new Uint8Array(0);
  /** For each row, 0 or the word's position in `words` from 1. Absent until a word is met. */
  wordCodes?: Uint8Array | Uint32Array;
  readonly words = new Map<string, number>();
  /** Set once there are more distinct words than codes. */
  hasManyWords = false;

  /** As `RowBlock.talliesOf` gives them. */
  tallies: Int32Array = new Int32Array(0);
  /** As `RowBlock.extremesOf` gives them, if the cells came from a block. */
  private extremes?: Float64Array;

  /** Takes a block's rows, which start at `firstRow` of the table. */
  addNumbers(block: RowBlock, column: number, firstRow: number, capacity: number): void {
    const bytes = this.numbers instanceof Uint8Array ? block.bytesOf(column) : undefined;
    if (!bytes && this.numbers instanceof Uint8Array) this.numbers = widened(this.numbers, firstRow, capacity);
    if (this.numbers.length < firstRow + block.rows) this.numbers = resized(this.numbers, capacity);
    this.numbers.set(bytes ?? block.numbersOf(column), firstRow);
  }

  addWord(row: number, word: string, capacity: number): void {
    let code = this.words.get(word);
    if (code === undefined) {
      code = Math.min(this.words.size + 1, MANY_WORDS);
      if (code < MANY_WORDS) this.words.set(word, code);
      else this.hasManyWords = true;
    }
    if (!this.wordCodes || row >= this.wordCodes.length) {
      this.wordCodes = resized(this.wordCodes ?? new Uint8Array(0), Math.max(capacity, 2 * row + 1));
    }
    if (code > MOST_IN_A_BYTE && this.wordCodes instanceof Uint8Array) this.wordCodes = new Uint32Array(this.wordCodes);
    this.wordCodes[row] = code;
  }

  /** Gives back the room that was kept for more rows. */
  finish(rows: number, tallies: Int32Array, extremes?: Float64Array): void {
    this.tallies = tallies;
    this.extremes = extremes;
    this.numbers = this.numbers.length > 1.2 * rows ? this.numbers.slice(0, rows) : this.numbers.subarray(0, rows);
    if (this.wordCodes) this.wordCodes = resized(this.wordCodes.subarray(0, rows), rows);
  }

  /** The numbers, with NaN for words and missing values. */
  floats(): Float64Array {
    return this.numbers instanceof Float64Array ? this.numbers : widened(this.numbers, this.numbers.length);
  }

  /** The least and the greatest of 0 and the numbers. It seldom takes a pass. */
  boundsWithout(absent: readonly number[]): { least: number; most: number } {
    let greatestByte = MISSING_CODE;
    do greatestByte = Math.max(0, this.tallies.lastIndexOf(1, greatestByte - 1));
    while (greatestByte > 0 && absent.includes(greatestByte));
    if (this.numbers instanceof Uint8Array) return { least: 0, most: greatestByte };
    const known = this.extremes && { least: this.extremes[0], most: Math.max(this.extremes[1], greatestByte) };
    if (known && !absent.includes(known.least) && !absent.includes(known.most)) return known;
    let [least, most] = [0, 0];
    for (const value of this.numbers) {
      if (value < least && !absent.includes(value)) least = value;
      if (value > most && !absent.includes(value)) most = value;
    }
    return { least, most };
  }

  /** Makes numbers, or with NaN missing values, of the words that `numberOf` knows. Returns how many cells that changed. */
  readWordsAs(numberOf: (word: string) => number | undefined): number {
    const { wordCodes, words } = this;
    const spellings = [...words.keys()];
    const values = spellings.map(numberOf);
    if (!wordCodes || values.every((value) => value === undefined)) return 0;
    words.clear();
    const newCodes = spellings.map((word, index) =>
      values[index] === undefined ? words.set(word, words.size + 1).size : 0,
    );
    const numbers = this.floats();
    let changed = 0;
    for (let row = 0; row < wordCodes.length; row++) {
      if (wordCodes[row] === 0) continue;
      const value = values[wordCodes[row] - 1];
      wordCodes[row] = newCodes[wordCodes[row] - 1];
      if (value === undefined) continue;
      changed++;
      if (Number.isNaN(value)) continue;
      numbers[row] = value;
      this.tallies[MISSING_CODE]--;
    }
    this.numbers = numbers;
    this.extremes = undefined;
    if (words.size === 0) this.wordCodes = undefined;
    return changed;
  }
}

function resized<Values extends Uint8Array | Uint32Array | Float64Array>(values: Values, length: number): Values {
  // It is of the same class as `values`, which the compiler cannot follow.
  const larger = new (values.constructor as new (length: number) => Values)(length);
  larger.set(values);
  return larger;
}

export function widened(bytes: Uint8Array, rows: number, capacity = rows): Float64Array {
  const values = new Float64Array(capacity);
  for (let row = 0; row < rows; row++) values[row] = bytes[row] === MISSING_CODE ? NaN : bytes[row];
  return values;
}
