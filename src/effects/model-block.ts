// A block of rows of a model's matrix, in the memory of a kernel. The kernel is small, so it is part of the bundle.

import bytes from '../../dist/model-block.wasm';
import type { Variable } from './study';
import type { Indicated, Measured, Term } from './terms';

/** As in the kernel. Twenty strips fit the first cache, and as this is no power of two they do not evict each other. */
export const BLOCK_ROWS = 240;
const SPARE_STRIPS = 3;

interface Kernel {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  lay(dense: number, terms: number, columns: number, strips: number, places: number): void;
  rescale(term: number, shift: number, scale: number): void;
  predict(target: number, coefficients: number): void;
  addSums(sums: number, values: number): void;
  addProducts(products: number, weights: number): void;
}

/** Gives every row the same value of one variable. */
export interface Setting {
  variable: Variable;
  value: number;
}

let compiled: WebAssembly.Module | undefined;

function multiplyByPower(strip: Float64Array, values: Float64Array, { shift, scale, power }: Measured): void {
  for (let row = 0; row < values.length; row++) {
    const value = (values[row] - shift) * scale;
    strip[row] *= power === 1 ? value : power === 2 ? value * value : value ** power;
  }
}

function multiplyByLevel(
  strip: Float64Array,
  places: Int32Array,
  values: Float64Array,
  { positions }: Indicated,
  stride: number,
): void {
  for (let row = 0; row < values.length; row++) {
    const position = positions[values[row] | 0];
    // Without a branch, which could not be predicted.
    const isIndicated = 1 + (position >> 31);
    strip[row] *= isIndicated;
    places[row] += stride * position * isIndicated;
  }
}

/** Its memory is freed with it. */
export class ModelBlock {
  /** What `predict` takes, and what it gives for each row. */
  readonly coefficients: Float64Array;
  readonly predicted: Float64Array;
  /** What `addSums` and `addProducts` take for each row, and what they add to. */
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly sums: Float64Array;
  readonly products: Float64Array;

  private readonly kernel: Kernel;
  private readonly strips: Float64Array[];
  private readonly places: Int32Array[];
  private readonly constant = new Float64Array(BLOCK_ROWS);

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
    const lengths = [BLOCK_ROWS, BLOCK_ROWS, BLOCK_ROWS, columns, columns, columns * columns];
    const addresses = lengths.map((length) => kernel.allocate(8 * length));
    const { buffer } = kernel.memory;
    const arrays = addresses.map((address, index) => new Float64Array(buffer, address, lengths[index]));
    [this.predicted, this.values, this.weights, this.coefficients, this.sums, this.products] = arrays;
    this.strips = terms.map((_, index) => new Float64Array(buffer, strips + 8 * BLOCK_ROWS * index, BLOCK_ROWS));
    this.places = terms.map((_, index) => new Int32Array(buffer, places + 4 * BLOCK_ROWS * index, BLOCK_ROWS));
    this.kernel = kernel;
  }

  /** The rest of a short block is 0. */
  load(start: number, end: number, setting?: Setting): void {
    const valuesOf = (variable: Variable): Float64Array =>
      variable === setting?.variable
        ? this.constant.fill(setting.value).subarray(0, end - start)
        : variable.values.subarray(start, end);
    for (let index = 0; index < this.terms.length; index++) {
      const { measured, indicated } = this.terms[index];
      const strip = this.strips[index];
      if (indicated.length === 0 && measured.length === 1 && measured[0].power === 1) {
        strip.set(valuesOf(measured[0].variable));
        this.kernel.rescale(index, measured[0].shift, measured[0].scale);
      } else {
        strip.fill(1);
        for (const factor of measured) multiplyByPower(strip, valuesOf(factor.variable), factor);
        const places = this.places[index].fill(this.firstColumns[index]);
        let stride = 1;
        for (const factor of indicated) {
          multiplyByLevel(strip, places, valuesOf(factor.variable), factor, stride);
          stride *= factor.width;
        }
      }
      if (end - start < BLOCK_ROWS) strip.fill(0, end - start);
    }
  }

  predict(): void {
    this.kernel.predict(this.predicted.byteOffset, this.coefficients.byteOffset);
  }

  addSums(): void {
    this.kernel.addSums(this.sums.byteOffset, this.values.byteOffset);
  }

  /** To the lower triangle. */
  addProducts(): void {
    this.kernel.addProducts(this.products.byteOffset, this.weights.byteOffset);
  }
}
