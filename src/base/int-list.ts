/** A growing list of 32-bit integers, which the garbage collector need not look into. */
export class IntList {
  /** The list, and then spare room. Growing replaces it. */
  values: Int32Array;
  length = 0;

  /** Room for `expected` items spares the copies that growing makes. */
  constructor(expected = 16) {
    this.values = new Int32Array(Math.max(1, expected));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.values.length);
    larger.set(this.values);
    this.values = larger;
  }

  /** A view, not a copy. */
  toArray(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
