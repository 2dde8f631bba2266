import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { sortByKeys } from '../../src/base/radix-sort';
import { Random } from '../../src/numeric/random';

it('sorts as a stable comparison does, with ties, zeros and tiny keys', () => {
  const random = new Random(1);
  const common = [0, 1, 0.5, 1 - 2 ** -53, 5e-324, 1e-300];
  const reals = Float64Array.from(range(2000), (item) => (item % 3 ? random.uniform() : common[(item % 18) / 3]));
  for (const keys of [reals, reals.map((real) => Math.floor(600 * real)), reals.subarray(0, 0)]) {
    const items = range(keys.length);
    const sorted = sortByKeys({ items: Int32Array.from(items), keys: keys.slice() });
    expect([...sorted.items]).toEqual(items.toSorted((a, b) => keys[a] - keys[b]));
    expect(sorted.keys).toEqual(keys.toSorted());
  }
});
