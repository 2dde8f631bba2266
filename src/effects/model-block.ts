// A block of rows of a model's matrix, in the memory of a kernel. The kernel is small, so it is part of the bundle.

import bytes from '../../dist/model-block.wasm';
import type { Control } from '../base/control';
import type { Variable } from './study';
import { holds, type Term } from './terms';

/** As in the kernel. It is no power of two, so that strips do not evict each other from the cache. */
export const BLOCK_ROWS = 1008;
const SPARE_STRIPS = 3;
/** The products of fewer take a few milliseconds at most. */
const MANY_TERMS = 64;

interface Kernel {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  lay(dense: number, terms: number, columns: number, strips: number, places: number): void;
  rescale(term: number, shift: number, scale: number): void;
  setToOne(term: number): void;
  multiplyByPower(term: number, values: number, shift: number, scale: number, power: number): void;
  multiplyByLevel(term: number, values: number, table: number): void;
  predict(target: number, coefficients: number): void;
  addSums(sums: number, values: number): void;
  addProducts(products: number, weights: number, first: number): void;
}

/** Gives every row the same value of one variable. */
export interface Setting {
  variable: Variable;
  value: number;
}

let compiled: WebAssembly.Module | undefined;

/** For each category of a term, the table that the kernel's `multiplyByLevel` takes. */
function writeTables(kernel: Kernel, { indicated }: Term): number[] {
  let stride = 8;
  return indicated.map(({ positions, width }) => {
    const address = kernel.allocate(16 * positions.length);
    const table = new DataView(kernel.memory.buffer, address);
    for (const [level, position] of positions.entries()) {
      table.setFloat64(16 * level, Number(position >= 0), true);
      table.setUint32(16 * level + 8, stride * Math.max(0, position), true);
    }
    stride *= width;
    return address;
  });
}

/** Its memory is freed with it. */
export class ModelBlock {
  /** What `addSums` and `addProducts` take for each row. */
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /** What `addProducts` adds to. */
  readonly products: Float64Array;

  private readonly kernel: Kernel;
  private readonly strips: Float64Array[];
  private readonly places: Int32Array[];
  private readonly tables: number[][];
  private readonly factor: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly predicted: Float64Array;
  private readonly sums: Float64Array;
  private start = 0;
  private end = 0;

  constructor(
    private readonly terms: readonly Term[],
    private readonly firstColumns: readonly number[],
    columns: number,
  ) {
    compiled ??= new WebAssembly.Module(bytes);
    // A module's exports have no types; `Kernel` lists them.
    const kernel = new WebAssembly.Instance(compiled).exports as unknown as Kernel;
    const dense = terms.filter(({ width }) => width === 1).length;
    const strips = kernel.allocate(8 * BLOCK_ROWS * (terms.length + SPARE_STRIPS));
    const places = kernel.allocate(4 * BLOCK_ROWS * terms.length);
    kernel.lay(dense, terms.length, columns, strips, places);
    this.tables = terms.map((term) => writeTables(kernel, term));
    const lengths = [BLOCK_ROWS, BLOCK_ROWS, BLOCK_ROWS, BLOCK_ROWS, columns, columns, columns * columns];
    const addresses = lengths.map((length) => kernel.allocate(8 * length));
    const { buffer } = kernel.memory;
    const arrays = addresses.map((address, index) => new Float64Array(buffer, address, lengths[index]));
    [this.factor, this.predicted, this.values, this.weights, this.coefficients, this.sums, this.products] = arrays;
    this.strips = terms.map((_, index) => new Float64Array(buffer, strips + 8 * BLOCK_ROWS * index, BLOCK_ROWS));
    this.places = terms.map((_, index) => new Int32Array(buffer, places + 4 * BLOCK_ROWS * index, BLOCK_ROWS));
    for (const [index, places] of this.places.entries()) places.fill(8 * firstColumns[index]);
    this.kernel = kernel;
  }

  private copy(target: Float64Array, variable: Variable, setting?: Setting): number {
    if (variable === setting?.variable) target.fill(setting.value);
    else target.set(variable.values.subarray(this.start, this.end));
    target.fill(0, this.end - this.start);
    return target.byteOffset;
  }

  private loadTerm(index: number, setting?: Setting): void {
    const { kernel, factor } = this;
    const { measured, indicated, width } = this.terms[index];
    const strip = this.strips[index];
    if (indicated.length === 0 && measured.length === 1 && measured[0].power === 1) {
      this.copy(strip, measured[0].variable, setting);
      kernel.rescale(index, measured[0].shift, measured[0].scale);
    } else {
      kernel.setToOne(index);
      if (width > 1) this.places[index].fill(8 * this.firstColumns[index]);
      for (const { variable, shift, scale, power } of measured)
        kernel.multiplyByPower(index, this.copy(factor, variable, setting), shift, scale, power);
      for (const [position, { variable }] of indicated.entries())
        kernel.multiplyByLevel(index, this.copy(factor, variable, setting), this.tables[index][position]);
    }
    strip.fill(0, this.end - this.start);
  }

  /** The rest of a short block is 0. */
  load(start: number, end: number): void {
    [this.start, this.end] = [start, end];
    for (let index = 0; index < this.terms.length; index++) this.loadTerm(index);
    for (const strip of [this.values, this.weights]) strip.fill(0, end - start);
  }

  /** Changes the rows that are loaded. */
  apply(setting: Setting): void {
    for (const [index, term] of this.terms.entries()) if (holds(term, setting.variable)) this.loadTerm(index, setting);
  }

  /** Xβ, until the next call. */
  predict(coefficients: Float64Array): Float64Array {
    this.coefficients.set(coefficients);
    this.kernel.predict(this.predicted.byteOffset, this.coefficients.byteOffset);
    return this.predicted;
  }

  addSums(sums: Float64Array): void {
    this.sums.set(sums);
    this.kernel.addSums(this.sums.byteOffset, this.values.byteOffset);
    sums.set(this.sums);
  }

  /** Adds XᵀWX to the lower triangle of `products`. */
  async addProducts(control: Control): Promise<void> {
    for (let first = 0; first < this.terms.length; first += 2) {
      this.kernel.addProducts(this.products.byteOffset, this.weights.byteOffset, first);
      if (first >= MANY_TERMS) await control.pause();
    }
  }
}
