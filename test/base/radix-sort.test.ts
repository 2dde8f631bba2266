import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { sortedByKeys } from '../../src/base/radix-sort';
import { Random } from '../../src/numeric/random';

it('sorts as a stable comparison does, with ties, zeros and tiny keys', () => {
  const random = new Random(1);
  const common = [0, 1, 0.5, 1 - 2 ** -53, 5e-324, 1e-300];
  const reals = Float64Array.from(range(2000), (item) => (item % 3 ? random.uniform() : common[(item % 18) / 3]));
  const wholes = Uint16Array.from(reals, (real) => 600 * real);
  const items = range(2000)
    .filter((item) => item % 7 > 0)
    .reverse();
  for (const keys of [reals, wholes])
    expect([...sortedByKeys(Int32Array.from(items), keys)]).toEqual(items.toSorted((a, b) => keys[a] - keys[b]));
});
