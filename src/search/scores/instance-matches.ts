import type { DiscreteColumn } from '../../data/table';

/** So many rows cannot overflow a byte. */
const BYTE_ROWS = 255;

/** Which cells of a table have the instance's level. They are bytes, row by row, so one addition counts four columns. */
export class InstanceMatches {
  private readonly words: Uint32Array;
  private readonly sums: Uint32Array;

  constructor(columns: readonly DiscreteColumn[], instance: readonly number[]) {
    this.sums = new Uint32Array(Math.ceil(columns.length / 4));
    this.words = new Uint32Array(this.sums.length * columns[0].codes.length);
    const bytes = new Uint8Array(this.words.buffer);
    const width = this.sums.byteLength;
    columns.forEach(({ codes }, column) => {
      const level = instance[column];
      for (let row = 0; row < codes.length; row++) bytes[row * width + column] = Number(codes[row] === level);
    });
  }

  /** By column, how many of the rows match. */
  countIn(rows: Int32Array): Int32Array {
    const { words, sums } = this;
    const bytes = new Uint8Array(sums.buffer);
    const counts = new Int32Array(bytes.length);
    for (let first = 0; first < rows.length; first += BYTE_ROWS) {
      sums.fill(0);
      for (const row of rows.subarray(first, first + BYTE_ROWS)) {
        const start = row * sums.length;
        for (let word = 0; word < sums.length; word++) sums[word] += words[start + word];
      }
      for (let column = 0; column < bytes.length; column++) counts[column] += bytes[column];
    }
    return counts;
  }
}
