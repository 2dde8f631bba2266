import { IntList } from '../../../base/int-list';

/** As a p-value: it was not computed, or a file did not give it. */
export const UNKNOWN = -Infinity;

/** Conditioning sets with their p-values, numbered as they are added. */
export class Witnesses {
  private readonly members: IntList;
  /** Where each set starts in `members`, and where the last ends. */
  private readonly starts: IntList;
  readonly pValues: number[] = [];

  constructor(expected = 16) {
    this.members = new IntList(3 * expected);
    this.starts = new IntList(expected + 1);
    this.starts.push(0);
  }

  /** Takes a set from a stretch of `source`, and returns its number. */
  add(source: ArrayLike<number>, start: number, size: number, p: number): number {
    for (let at = start; at < start + size; at++) this.members.push(source[at]);
    this.starts.push(this.members.length);
    return this.pValues.push(p) - 1;
  }

  size(witness: number): number {
    return this.starts.values[witness + 1] - this.starts.values[witness];
  }

  holds(witness: number, node: number): boolean {
    return stretchHolds(this.members.values, this.starts.values[witness], this.size(witness), node);
  }

  set(witness: number): Int32Array {
    return this.members.values.subarray(this.starts.values[witness], this.starts.values[witness + 1]);
  }
}

export function stretchHolds(nodes: Int32Array, start: number, size: number, node: number): boolean {
  for (let at = start; at < start + size; at++) if (nodes[at] === node) return true;
  return false;
}
