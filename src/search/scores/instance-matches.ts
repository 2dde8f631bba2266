import type { DiscreteColumn } from '../../data/table';

/** So many rows cannot overflow four bits, and so many such runs cannot overflow a byte. */
const RUN_ROWS = 15;
const BYTE_ROWS = 17 * RUN_ROWS;
const LOW_HALVES = 0x0f0f0f0f;

/** Which cells of a table have the instance's level. Each has four bits, so one addition counts a row in eight columns. */
export class InstanceMatches {
  /** For each eight columns, a word for each row. */
  private readonly blocks: Int32Array[] = [];

  constructor(columns: readonly DiscreteColumn[], instance: readonly number[]) {
    columns.forEach(({ codes }, column) => {
      this.blocks[column >> 3] ??= new Int32Array(codes.length);
      const [words, level, shift] = [this.blocks[column >> 3], instance[column], 4 * (column & 7)];
      for (let row = 0; row < codes.length; row++) words[row] |= Number(codes[row] === level) << shift;
    });
  }

  /** By column, how many of the rows match. */
  countIn(rows: Int32Array): Int32Array {
    const counts = new Int32Array(8 * this.blocks.length);
    this.blocks.forEach((words, block) => {
      for (let first = 0; first < rows.length; first += BYTE_ROWS) addFewRows(words, rows, first, counts, 8 * block);
    });
    return counts;
  }
}

/** Adds at most `BYTE_ROWS` rows, from `first` on, to the eight counts from `place` on. */
function addFewRows(words: Int32Array, rows: Int32Array, first: number, counts: Int32Array, place: number): void {
  const end = Math.min(rows.length, first + BYTE_ROWS);
  let even = 0;
  let odd = 0;
  for (let index = first; index < end; ) {
    let sum = 0;
    for (const runEnd = Math.min(end, index + RUN_ROWS); index < runEnd; index++) sum = (sum + words[rows[index]]) | 0;
    even = (even + (sum & LOW_HALVES)) | 0;
    odd = (odd + ((sum >>> 4) & LOW_HALVES)) | 0;
  }
  for (let byte = 0; byte < 4; byte++) {
    counts[place + 2 * byte] += (even >>> (8 * byte)) & 255;
    counts[place + 2 * byte + 1] += (odd >>> (8 * byte)) & 255;
  }
}
