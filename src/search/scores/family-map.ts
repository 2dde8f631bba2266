import { areSame } from '../../base/collections';

interface Entry<Value> {
  node: number;
  parents: readonly number[];
  value: Value;
  /** Another with the same hash. */
  next?: Entry<Value>;
}

/** Roughly, of an entry with a small value. */
const ENTRY_BYTES = 200;
const MOST_BYTES = 2 ** 27;

function hashOf(node: number, parents: readonly number[]): number {
  let hash = Math.imul(node + 1, 0x85ebca6b);
  for (const parent of parents) hash = Math.imul(hash ^ (hash >>> 15) ^ parent, 0x9e3779b1);
  // A map finds small integers fastest.
  return hash >> 2;
}

/** An insertion sort, as lists of parents are short and nearly in order. */
export function sortedCopy(parents: readonly number[]): number[] {
  const sorted = parents.slice();
  for (let next = 1; next < sorted.length; next++) {
    let place = next;
    for (; place > 0 && sorted[place - 1] > parents[next]; place--) sorted[place] = sorted[place - 1];
    sorted[place] = parents[next];
  }
  return sorted;
}

/** Values by a node and a list of parents, which is far quicker than by a text made of them. It empties itself when it is full. */
export class FamilyMap<Value> {
  private readonly entries = new Map<number, Entry<Value>>();
  private bytes = 0;

  /** `create` is given the list itself, which must not change afterwards. */
  constructor(
    private readonly create: (node: number, parents: readonly number[]) => Value,
    private readonly bytesOf: (value: Value) => number = () => 0,
  ) {}

  get(node: number, parents: readonly number[]): Value {
    const hash = hashOf(node, parents);
    for (let entry = this.entries.get(hash); entry; entry = entry.next)
      if (entry.node === node && areSame(entry.parents, parents)) return entry.value;
    if (this.bytes > MOST_BYTES) {
      this.entries.clear();
      this.bytes = 0;
    }
    const value = this.create(node, parents);
    this.entries.set(hash, { node, parents, value, next: this.entries.get(hash) });
    this.bytes += ENTRY_BYTES + 8 * parents.length + this.bytesOf(value);
    return value;
  }
}
