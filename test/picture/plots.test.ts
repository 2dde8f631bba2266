import { expect, it } from 'vitest';
import { MISSING_CODE } from '../../src/data/table';
import { histogramOf, scatterOf } from '../../src/picture/plots';

const numbers = (name, ...values) => ({ type: 'continuous', name, values: Float64Array.from(values) });

it('counts each value that is there once in a histogram', () => {
  const { counts, labels } = histogramOf(numbers('x', 0, 0, 12, 24, NaN));
  expect([counts[0], counts[12], counts[23], counts.reduce((a, b) => a + b), labels]).toEqual([
    2,
    1,
    1,
    4,
    ['0', '24'],
  ]);
  expect(histogramOf(numbers('x', 5, 5)).counts[0]).toBe(2);
  const codes = Uint8Array.of(1, 1, MISSING_CODE, 0);
  expect(histogramOf({ type: 'discrete', name: 'c', levels: ['a', 'b'], codes }).counts).toEqual([1, 2]);
});

it('pairs each row with an earlier one in a lagged scatter plot', () => {
  expect(scatterOf(numbers('x', 1, NaN, 3, 4), numbers('y', 10, 20, 30, 40), 4, 1)).toEqual({
    x: 'x[t-1]',
    y: 'y',
    points: [
      [1, 20],
      [3, 40],
    ],
  });
});
