import type { Arena } from './heap';

const CACHE_SLOTS = 2 ** 17;
const CACHE_BYTES = 2 ** 23;
export const SHARED_CACHE_BYTES = 4 * CACHE_SLOTS + CACHE_BYTES;

/** The memory of kernels/wasm/shared-cache.ts. */
export class SharedCache {
  /** Its addresses may be past 2³¹. */
  readonly header: Uint32Array;
  private readonly slots: Int32Array;
  private readonly start: number;

  constructor(arena: Arena) {
    this.slots = arena.ints(CACHE_SLOTS).fill(0);
    this.start = arena.reserve(CACHE_BYTES);
    const { buffer, byteOffset } = arena.ints(4);
    this.header = new Uint32Array(buffer, byteOffset, 4);
    this.header.set([CACHE_SLOTS, this.slots.byteOffset, this.start, this.start + CACHE_BYTES]);
  }

  /** Empties a full cache, as later levels need other results. No job may be running. */
  makeRoom(): void {
    const [, , next, end] = this.header;
    if (next < end) return;
    this.slots.fill(0);
    this.header[2] = this.start;
  }
}
