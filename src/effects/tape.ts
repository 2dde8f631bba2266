// Reverse-mode differentiation: each number remembers the two that it was made from, and its derivative in each.
// Griewank and Walther (2008), "Evaluating Derivatives", chapter 3.

/** Numbers go by their positions on the tape. */
export class Tape {
  readonly one: number;
  private readonly values: number[] = [];
  private readonly sources: number[] = [];
  private readonly slopes: number[] = [];

  constructor() {
    this.one = this.input(1);
  }

  private record(value: number, left: number, slopeInLeft: number, right: number, slopeInRight: number): number {
    this.sources.push(left, right);
    this.slopes.push(slopeInLeft, slopeInRight);
    return this.values.push(value) - 1;
  }

  input(value: number): number {
    return this.record(value, 0, 0, 0, 0);
  }

  valueAt(position: number): number {
    return this.values[position];
  }

  plus(a: number, b: number): number {
    return this.record(this.values[a] + this.values[b], a, 1, b, 1);
  }

  times(a: number, b: number): number {
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    return this.record(this.values[a] * this.values[b], a, this.values[b], b, this.values[a]);
  }

  over(a: number, b: number): number {
    const ratio = this.values[a] / this.values[b];
    return this.record(ratio, a, 1 / this.values[b], b, -ratio / this.values[b]);
  }

  /** The derivative of one number in each of the others. */
  derivativesOf(result: number): Float64Array {
    const { sources, slopes } = this;
    const derivatives = new Float64Array(this.values.length);
    derivatives[result] = 1;
    for (let position = result; position > this.one; position--) {
      if (derivatives[position] === 0) continue;
      derivatives[sources[2 * position]] += derivatives[position] * slopes[2 * position];
      derivatives[sources[2 * position + 1]] += derivatives[position] * slopes[2 * position + 1];
    }
    return derivatives;
  }
}
