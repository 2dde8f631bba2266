import { Fault } from '../../base/fault';
import { megabytes } from '../../base/wording';
import { HEAP_START } from './tasks';

const PAGE = 65536;
const MOST_PAGES = 65535;
const ALIGNMENT = 64;
export const MOST_HEAP_BYTES = MOST_PAGES * PAGE - HEAP_START;

/** The memory that all threads share, handed out first-fit. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 2, maximum: MOST_PAGES + 1, shared: true });
  /** In order of address. */
  private readonly blocks: { start: number; end: number }[] = [];

  allocate(bytes: number): number {
    const size = Math.ceil((bytes + 1) / ALIGNMENT) * ALIGNMENT;
    let [start, index] = [HEAP_START, 0];
    for (; index < this.blocks.length && this.blocks[index].start - start < size; index++)
      start = this.blocks[index].end;
    const missingPages = Math.ceil((start + size - this.memory.buffer.byteLength) / PAGE);
    if (start + size > MOST_PAGES * PAGE) {
      const remedy = 'Use fewer variables, a smaller alpha or a lower depth, or close other results.';
      throw new Fault(
        'too-large',
        `This step needs ${megabytes(bytes)} more, which passes the ${megabytes(MOST_HEAP_BYTES)} that the kernels can address. ${remedy}`,
      );
    }
    if (missingPages > 0) this.memory.grow(missingPages);
    this.blocks.splice(index, 0, { start, end: start + size });
    return start;
  }

  free(start: number): void {
    this.blocks.splice(
      this.blocks.findIndex((block) => block.start === start),
      1,
    );
  }
}

/** Allocations that are freed together. Their contents are not cleared. */
export class Arena {
  private readonly owned: number[] = [];

  constructor(private readonly heap: Heap) {}

  reserve(bytes: number): number {
    const start = this.heap.allocate(bytes);
    this.owned.push(start);
    return start;
  }

  bytes(count: number): Uint8Array {
    const start = this.reserve(count);
    return new Uint8Array(this.heap.memory.buffer, start, count);
  }

  ints(count: number): Int32Array {
    const start = this.reserve(4 * count);
    return new Int32Array(this.heap.memory.buffer, start, count);
  }

  reals(count: number): Float64Array {
    const start = this.reserve(8 * count);
    return new Float64Array(this.heap.memory.buffer, start, count);
  }

  /** Returns their address. */
  zeros(bytes: number): number {
    // Shared memory is filled one element at a time.
    return this.reals(Math.ceil(bytes / 8)).fill(0).byteOffset;
  }

  /** What was allocated is now freed with `other`. */
  handTo(other: Arena): void {
    other.owned.push(...this.owned.splice(0));
  }

  /** Returns the address of a copy. */
  put(values: ArrayLike<number>): number {
    const copy = values instanceof Uint8Array ? this.bytes(values.length) : this.ints(values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  free(): void {
    for (const start of this.owned.splice(0)) this.heap.free(start);
  }
}
