// The memory of kernels/wasm/rows.ts: the text that is being read, and a block of rows as numbers.
// Rows gather in the block because writing a cell at a time to thousands of columns would miss the cache.

interface RowKernel {
  memory: WebAssembly.Memory;
  scanNumber(start: number, decimal: number, into: number): number;
  scanLines(
    start: number,
    limit: number,
    separator: number,
    decimal: number,
    block: number,
    width: number,
    most: number,
  ): number;
  scannedTo(): number;
  gatherNumbers(first: number, width: number, rows: number, into: number, tallies: number): void;
  gatherBytes(first: number, width: number, rows: number, into: number, tallies: number): number;
}

/** The place in a column's tallies for values beyond `LARGEST`, whose squares would overflow. */
export const TOO_LARGE = 256;
export const LARGEST = 1e150;
/** The counts are followed by two floats, at this place. */
const EXTREMES = 258;
const TALLIES = EXTREMES + 4;
const PAGE = 65536;
/** Below this address lie the kernel's constants. */
const CELLS = 4096;
const BLOCK_CELLS = 2 ** 15;
const FEWEST_ROWS = 64;

export class RowBlock {
  readonly capacity: number;
  rows = 0;
  /** By rows, with one cell to spare for a row that turns out too long. */
  cells: Float64Array = new Float64Array(0);
  text: Uint8Array = new Uint8Array(0);
  /** Views of the column that was last gathered. They become empty when the memory grows. */
  private numbers = new Float64Array(0);
  private bytes = new Uint8Array(0);
  private readonly kernel: RowKernel;
  private readonly columnAt: number;
  private readonly talliesAt: number;
  private readonly textAt: number;

  constructor(
    module: WebAssembly.Module,
    private readonly width: number,
  ) {
    // A module's exports have no types; `RowKernel` lists those of the kernel.
    this.kernel = new WebAssembly.Instance(module).exports as unknown as RowKernel;
    this.capacity = Math.max(FEWEST_ROWS, Math.floor(BLOCK_CELLS / width));
    this.columnAt = CELLS + 8 * (width * this.capacity + 1);
    this.talliesAt = this.columnAt + 8 * this.capacity;
    this.textAt = this.talliesAt + 4 * TALLIES * width;
  }

  /** Drops the text before `from`, and adds a chunk to the rest. */
  refill(from: number, chunk: Uint8Array): void {
    const { memory } = this.kernel;
    const kept = this.text.length - from;
    this.text.copyWithin(0, from);
    const missing = this.textAt + kept + chunk.length + 2 - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
    this.cells = new Float64Array(memory.buffer, CELLS, this.width * this.capacity + 1);
    this.text = new Uint8Array(memory.buffer, this.textAt, kept + chunk.length);
    this.text.set(chunk, kept);
    // The kernel looks one byte past a line's end, and must not find an older chunk there.
    new Uint8Array(memory.buffer)[this.textAt + this.text.length] = 0;
  }

  /** Stores the plain number at a position of the text in a cell, and returns where it ends; negative if there is none. */
  scanNumber(position: number, decimal: number, cell: number): number {
    return this.kernel.scanNumber(this.textAt + position, decimal, CELLS + 8 * cell) - this.textAt;
  }

  /** Reads as many lines of plain numbers as follow and fit. The caller adds them to `rows`. */
  scanLines(start: number, limit: number, separator: number, decimal: number): { lines: number; end: number } {
    const { kernel, textAt, width, rows } = this;
    const lines = kernel.scanLines(
      textAt + start,
      textAt + limit,
      separator,
      decimal,
      CELLS + 8 * rows * width,
      width,
      this.capacity - rows,
    );
    return { lines, end: kernel.scannedTo() - textAt };
  }

  /** Valid until the next column is asked for. */
  numbersOf(column: number): Float64Array {
    this.kernel.gatherNumbers(
      CELLS + 8 * column,
      this.width,
      this.rows,
      this.columnAt,
      this.talliesAt + 4 * TALLIES * column,
    );
    if (this.numbers.length !== this.rows)
      this.numbers = new Float64Array(this.kernel.memory.buffer, this.columnAt, this.rows);
    return this.numbers;
  }

  /** Nothing unless every value is missing or a whole number below 255. */
  bytesOf(column: number): Uint8Array | undefined {
    const fits = this.kernel.gatherBytes(
      CELLS + 8 * column,
      this.width,
      this.rows,
      this.columnAt,
      this.talliesAt + 4 * TALLIES * column,
    );
    if (this.bytes.length !== this.rows)
      this.bytes = new Uint8Array(this.kernel.memory.buffer, this.columnAt, this.rows);
    return fits ? this.bytes : undefined;
  }

  /** Over all blocks: 1 for each byte that occurred, then the numbers of missing and of too large values. */
  talliesOf(column: number): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, this.talliesAt + 4 * TALLIES * column, EXTREMES);
  }

  /** The least and the greatest of 0 and the values that `numbersOf` has given. */
  extremesOf(column: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, this.talliesAt + 4 * (TALLIES * column + EXTREMES), 2);
  }
}
