/** The kinds of record. Its set surely separates its pair. */
export const SURE = 0;
/** It may separate its pair. */
export const DOUBTFUL = 1;
/** It does not, but may be the pair's weakest test. */
export const WEAK = 2;
/** The CPU has to scan the edge. The record has no set. */
export const LOST = 3;

const HEAD = 2;

/** What kernels/wgsl/fisher/collect.wgsl writes, in no order. A record is known by where it starts in `words`. */
export class Records {
  readonly words: Int32Array;
  readonly stride: number;
  /** A linked list for each slot, by the records' numbers; -1 ends it. */
  private lists?: { first: Int32Array; next: Int32Array };

  constructor(
    parts: readonly Int32Array[],
    private readonly slots: number,
    deepest: number,
  ) {
    this.stride = Records.wordsFor(deepest);
    this.words = parts.length === 1 ? parts[0] : joined(parts);
  }

  static wordsFor(deepest: number): number {
    return HEAD + deepest;
  }

  get count(): number {
    return this.words.length / this.stride;
  }

  ofKinds(kinds: readonly number[]): Int32Array {
    const wanted = kinds.reduce((bits, kind) => bits | (1 << kind), 0);
    const found = new Int32Array(this.count);
    return found.subarray(0, this.gather(wanted, found));
  }

  /** The loop has no branch, as V8 would compile it anew when it first met a rare kind. Returns how many it found. */
  private gather(wanted: number, found: Int32Array): number {
    const { words, stride } = this;
    let count = 0;
    for (let record = 0; record < words.length; record += stride) {
      found[count] = record;
      count += (wanted >> this.kind(record)) & 1;
    }
    return count;
  }

  ofSlot(slot: number): number[] {
    this.lists ??= this.listBySlot();
    const { first, next } = this.lists;
    const found: number[] = [];
    for (let index = first[slot]; index >= 0; index = next[index]) found.push(index * this.stride);
    return found;
  }

  private listBySlot(): { first: Int32Array; next: Int32Array } {
    const first = new Int32Array(this.slots).fill(-1);
    const next = new Int32Array(this.count);
    for (let index = 0; index < next.length; index++) {
      const slot = this.slot(index * this.stride);
      next[index] = first[slot];
      first[slot] = index;
    }
    return { first, next };
  }

  slot(record: number): number {
    return this.words[record];
  }

  kind(record: number): number {
    return this.words[record + 1] & 3;
  }

  size(record: number): number {
    return (this.words[record + 1] >> 2) & 15;
  }

  /** The end whose slot it is. */
  node(record: number): number {
    return this.words[record + 1] >>> 6;
  }

  /** Writes the set's members to `target`, from `start` on. */
  copySet(record: number, target: Int32Array, start: number): void {
    for (let member = 0, size = this.size(record); member < size; member++)
      target[start + member] = this.words[record + HEAD + member];
  }

  /** Whether the set comes before the one at `start` in `sets`, in dictionary order. */
  precedes(record: number, sets: Int32Array, start: number): boolean {
    for (let member = 0, size = this.size(record); member < size; member++) {
      const difference = this.words[record + HEAD + member] - sets[start + member];
      if (difference !== 0) return difference < 0;
    }
    return false;
  }
}

function joined(parts: readonly Int32Array[]): Int32Array {
  const words = new Int32Array(parts.reduce((length, part) => length + part.length, 0));
  let start = 0;
  for (const part of parts) {
    words.set(part, start);
    start += part.length;
  }
  return words;
}
