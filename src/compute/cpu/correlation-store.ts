// Where the correlations of a table are kept. They start unknown. A wide search needs all of them roughly, and few exactly.
import type { Control } from '../../base/control';
import { JobQueue } from '../../base/job-queue';
import { binomial } from '../../numeric/subsets';
import type { NumericInput } from '../backend';
import { Arena, MOST_HEAP_BYTES } from './heap';
import type { Resources } from './loaded';
import type { Job } from './pool';

/** The places in the header, as `useCorrelations` and `useRough` in kernels/wasm read it. */
const FIELD = { variables: 0, rows: 1, columns: 2, matrix: 3, gaps: 4, cache: 5, cacheMask: 6, rough: 7, errors: 8 };
const CACHED_PER_VARIABLE = 128;
const CACHE_ENTRY_BYTES = 16;
/** The first use of a byte of memory, roughly, in nanoseconds. */
const BYTE_COST = 1;

function padded(count: number, multiple: number): number {
  return multiple * Math.ceil(count / multiple);
}

function cacheEntries(variables: number): number {
  const wanted = Math.min(binomial(variables, 2), CACHED_PER_VARIABLE * variables);
  return 2 ** Math.ceil(Math.log2(Math.max(1, wanted)));
}

function columnBytes(variables: number, rows: number): number {
  return 8 * variables * padded(rows, 8);
}

/** With the whole matrix in 64 bits. */
export function correlationBytes(variables: number, rows: number): number {
  return columnBytes(variables, rows) + 8 * variables ** 2;
}

/** With the whole matrix in 16 bits. */
export function roughCorrelationBytes(variables: number, rows: number): number {
  const cacheBytes = CACHE_ENTRY_BYTES * cacheEntries(variables);
  return 1.25 * columnBytes(variables, rows) + 2 * padded(variables, 32) ** 2 + cacheBytes;
}

/** Large tiles spare memory traffic; small ones share a narrow table among the threads. */
function tiling(panels: number, widest: number, threads: number): { side: number; tasks: number } {
  const side = Math.max(1, Math.min(widest, Math.floor(panels / (3 * Math.sqrt(threads)))));
  return { side, tasks: binomial(Math.ceil(panels / side) + 1, 2) };
}

export class CorrelationStore {
  private readonly fields: Uint32Array;
  /** Two searches may share a store. */
  private readonly queue = new JobQueue();
  private expectedEntries = 0;

  constructor(
    private readonly resources: Resources,
    private readonly arena: Arena,
    readonly variables: number,
    private readonly rows: number,
  ) {
    const { buffer, byteOffset, length } = arena.ints(Object.keys(FIELD).length);
    this.fields = new Uint32Array(buffer, byteOffset, length).fill(0);
    this.fields[FIELD.variables] = variables;
    this.fields[FIELD.rows] = rows;
  }

  get header(): number {
    return this.fields.byteOffset;
  }

  get isComplete(): boolean {
    return this.fields[FIELD.matrix] !== 0;
  }

  /** Of computing one correlation by itself; like the other costs, roughly, in nanoseconds. */
  get entryCost(): number {
    return this.isComplete ? 0 : 60 + this.rows / 3;
  }

  get matrixCost(): number {
    return this.variables ** 2 * (this.rows / 15 + 8 * BYTE_COST);
  }

  /**
   * Is told before so many correlations are asked for. Once those so far would cost more than the whole matrix, it is
   * computed, if it fits.
   */
  async expect(entries: number, control: Control): Promise<void> {
    this.expectedEntries += entries;
    if (this.isWorthCompleting(this.expectedEntries)) await this.complete(control);
  }

  isWorthCompleting(entries: number): boolean {
    const room = Math.min(this.resources.memoryBytes, MOST_HEAP_BYTES / 2);
    const bytes = roughCorrelationBytes(this.variables, this.rows) + 8 * this.variables ** 2;
    return entries * this.entryCost > this.matrixCost && bytes <= room;
  }

  private run(job: Job, control: Control): Promise<number> {
    return this.resources.pool.run(job, this.resources.threads, { control });
  }

  /** `gapTable` is an address, or 0 if there were no gaps. */
  async load(input: NumericInput, gapTable: number, control: Control): Promise<void> {
    const { variables, rows, fields } = this;
    fields[FIELD.gaps] = gapTable;
    if (!('columns' in input)) {
      const matrix = this.arena.reals(variables ** 2);
      matrix.set(input.correlations.values);
      fields[FIELD.matrix] = matrix.byteOffset;
      return;
    }
    const cells = this.arena.reals(columnBytes(variables, rows) / 8);
    input.columns.forEach((column, index) => {
      cells.set(column, index * padded(rows, 8));
    });
    fields[FIELD.columns] = cells.byteOffset;
    const job = { tasks: variables, parameters: [this.header], scratchBytes: 0, cost: cells.length };
    await this.run({ kernel: 'standardize', ...job }, control);
  }

  /** From now on a correlation is computed when it is needed. */
  openCache(): void {
    if (this.isComplete) return;
    const entries = cacheEntries(this.variables);
    this.fields[FIELD.cache] = this.arena.zeros(CACHE_ENTRY_BYTES * entries);
    this.fields[FIELD.cacheMask] = entries - 1;
  }

  /** A deadline may leave it undone. */
  complete(control: Control): Promise<void> {
    return this.queue.add(() => this.multiply(control));
  }

  /** Makes sure that every correlation is known, at least roughly, whatever the deadline. */
  approximate(control: Control): Promise<void> {
    return this.queue.add(() => this.multiplyRoughly(control.withoutDeadline()));
  }

  private async multiply(control: Control): Promise<void> {
    if (this.isComplete) return;
    const { variables, resources } = this;
    const { side, tasks } = tiling(Math.ceil(variables / 4), 16, resources.threads);
    const room = new Arena(resources.pool.heap);
    try {
      const matrix = room.reserve(8 * variables ** 2);
      // Two sums for each pair of panels, and a pass of the panels on each side: see kernels/wasm/product.ts.
      const scratchBytes = 2 * 256 * side ** 2 + 2 * 4 * 2048 * side;
      const parameters = [this.header, matrix, side];
      await this.run({ kernel: 'correlate', tasks, parameters, scratchBytes, cost: this.matrixCost }, control);
      if (control.expired) return;
      this.fields[FIELD.matrix] = matrix;
      room.handTo(this.arena);
    } finally {
      room.free();
    }
  }

  private async multiplyRoughly(control: Control): Promise<void> {
    if (this.isComplete || this.fields[FIELD.rough]) return;
    const { variables, rows, resources, fields, header } = this;
    const count = Math.ceil(variables / 8);
    const { side, tasks } = tiling(count, 16, resources.threads);
    const [kept, passing] = [new Arena(resources.pool.heap), new Arena(resources.pool.heap)];
    try {
      fields[FIELD.errors] = kept.zeros(2 * padded(variables, 32));
      fields[FIELD.rough] = kept.reserve(2 * padded(variables, 32) ** 2);
      const parameters = [header, passing.reserve(16 * count * padded(rows, 8)), passing.reserve(32 * count)];
      const rounding = { tasks: count, parameters, scratchBytes: 0, cost: variables * rows };
      await this.run({ kernel: 'roundPanel', ...rounding }, control);
      const product = { tasks, parameters: [...parameters, side], scratchBytes: 256 * side ** 2 };
      await this.run({ kernel: 'correlateRoughly', ...product, cost: this.matrixCost / 4 }, control);
      kept.handTo(this.arena);
    } catch (error) {
      fields[FIELD.rough] = 0;
      throw error;
    } finally {
      kept.free();
      passing.free();
    }
  }

  /** The standardised columns in 32 bits, one after another. Each has length 1. */
  singles(): Float32Array {
    const { variables, rows, resources } = this;
    const singles = new Float32Array(variables * rows);
    const room = new Arena(resources.pool.heap);
    try {
      const address = room.reserve(4 * (rows + 1));
      const column = new Float32Array(resources.pool.heap.memory.buffer, address, rows);
      for (let variable = 0; variable < variables; variable++) {
        resources.pool.kernels.narrowColumn(this.header, variable, address);
        singles.set(column, variable * rows);
      }
      return singles;
    } finally {
      room.free();
    }
  }
}
