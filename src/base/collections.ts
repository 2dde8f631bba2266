export function range(count: number): number[] {
  const numbers: number[] = [];
  for (let index = 0; index < Math.floor(count); index++) numbers.push(index);
  return numbers;
}

export function ascending(a: number, b: number): number {
  return a - b;
}

export function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}

/** The first items of a lazy sequence, and whether more follow. */
export function take<Item>(items: Iterable<Item>, limit: number): { items: Item[]; more: boolean } {
  const taken: Item[] = [];
  for (const item of items) {
    if (taken.length === limit) return { items: taken, more: true };
    taken.push(item);
  }
  return { items: taken, more: false };
}

/** The position of `value` in the sorted stretch of `items`, or -1. */
export function findSorted(items: Int32Array, value: number, start: number, end: number): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low < end && items[low] === value ? low : -1;
}

/** For a value that is there by construction, where the compiler cannot see that. Its absence is a bug. */
export function present<Value>(value: Value | null | undefined): Value {
  if (value === undefined || value === null) throw new Error('A value that must be there is missing.');
  return value;
}

export function isOneOf<Item>(items: readonly Item[], value: unknown): value is Item {
  return items.some((item) => item === value);
}

/** Adds the item, and says whether it was new. */
export function addNew<Item>(set: Set<Item>, item: Item): boolean {
  const before = set.size;
  return set.add(item).size > before;
}

export function areSame(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
