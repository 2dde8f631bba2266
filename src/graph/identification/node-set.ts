// Sets of nodes, and edges of one kind, as bits. A search then costs as little in a dense graph as in a sparse one.

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

function zeros(count: number): number[] {
  const words: number[] = [];
  while (words.length < count) words.push(0);
  return words;
}

export class NodeSet {
  /** A plain array, as a small typed one takes several times as long to make. */
  constructor(readonly words: readonly number[]) {}

  static of(size: number, nodes: Iterable<number>): NodeSet {
    const words = zeros(Math.ceil(size / 32));
    for (const node of nodes) words[node >> 5] |= 1 << node;
    return new NodeSet(words);
  }

  has(node: number): boolean {
    return (this.words[node >> 5] & (1 << node)) !== 0;
  }

  get isEmpty(): boolean {
    return !this.meets(this);
  }

  /** Equal for equal sets. */
  get key(): string {
    return this.words.join();
  }

  /** In ascending order. */
  get members(): number[] {
    const members: number[] = [];
    for (let at = 0; at < this.words.length; at++)
      for (let word = this.words[at]; word !== 0; word &= word - 1) members.push(32 * at + lowestBit(word));
    return members;
  }

  meets({ words }: NodeSet): boolean {
    for (let at = 0; at < words.length; at++) if ((this.words[at] & words[at]) !== 0) return true;
    return false;
  }

  holds({ words }: NodeSet): boolean {
    for (let at = 0; at < words.length; at++) if ((words[at] & ~this.words[at]) !== 0) return false;
    return true;
  }

  and(other: NodeSet): NodeSet {
    const words = this.words.slice();
    for (let at = 0; at < words.length; at++) words[at] &= other.words[at];
    return new NodeSet(words);
  }

  or(other: NodeSet): NodeSet {
    const words = this.words.slice();
    for (let at = 0; at < words.length; at++) words[at] |= other.words[at];
    return new NodeSet(words);
  }

  minus(other: NodeSet): NodeSet {
    const words = this.words.slice();
    for (let at = 0; at < words.length; at++) words[at] &= ~other.words[at];
    return new NodeSet(words);
  }

  /** The members with lower numbers. */
  below(node: number): NodeSet {
    const words = this.words.slice().fill(0, (node >> 5) + 1);
    words[node >> 5] &= ~(-1 << node);
    return new NodeSet(words);
  }

  with(node: number): NodeSet {
    const words = this.words.slice();
    words[node >> 5] |= 1 << node;
    return new NodeSet(words);
  }

  without(node: number): NodeSet {
    const words = this.words.slice();
    words[node >> 5] &= ~(1 << node);
    return new NodeSet(words);
  }
}

/** Counts work in steps, so that where a search gives up does not depend on the machine. */
export interface Meter {
  steps: number;
}

/** What making a set costs, beside its words. */
export const STEPS_OF_A_SET = 30;

/** For each node, those that are one step from it. */
export class Relation {
  private readonly width: number;

  constructor(
    private readonly size: number,
    private readonly meter: Meter,
    private readonly bits = new Int32Array(size * Math.ceil(size / 32)),
  ) {
    this.width = Math.ceil(size / 32);
  }

  copy(): Relation {
    this.meter.steps += this.size;
    return new Relation(this.size, this.meter, this.bits.slice());
  }

  add(from: number, to: number): void {
    this.bits[from * this.width + (to >> 5)] |= 1 << to;
  }

  addAll(from: NodeSet, to: NodeSet): void {
    const { bits, width } = this;
    for (const node of from.members) {
      for (let at = 0; at < width; at++) bits[node * width + at] |= to.words[at];
      this.meter.steps += width;
    }
  }

  /** What is one step from `from`. */
  next(from: NodeSet, within: NodeSet): NodeSet {
    const { bits, width } = this;
    const { members } = from;
    const words = zeros(width);
    for (const node of members)
      for (let at = 0; at < width; at++) words[at] |= bits[node * width + at] & within.words[at];
    this.meter.steps += STEPS_OF_A_SET + (members.length + 1) * width;
    return new NodeSet(words);
  }

  /** `from`, and what any number of steps lead to. */
  closure(from: NodeSet, within: NodeSet): NodeSet {
    const { bits, width } = this;
    const words = from.words.slice();
    const queue = from.members;
    for (const node of queue) {
      for (let at = 0; at < width; at++) {
        let fresh = bits[node * width + at] & within.words[at] & ~words[at];
        words[at] |= fresh;
        for (; fresh !== 0; fresh &= fresh - 1) queue.push(32 * at + lowestBit(fresh));
      }
    }
    this.meter.steps += STEPS_OF_A_SET + (queue.length + 1) * width;
    return new NodeSet(words);
  }
}
