import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Matrix } from '../../src/numeric/matrix';
import { Random } from '../../src/numeric/random';
import { wishartSampler } from '../../src/numeric/wishart';

const correlations = new Matrix(3, Float64Array.of(1, 0.6, -0.3, 0.6, 1, 0.2, -0.3, 0.2, 1));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

it.each([3, 40, 1e8])('has the mean and the variance of a covariance with %i degrees of freedom', (df) => {
  const [draw, random] = [wishartSampler(correlations, df), new Random(df)];
  const draws = range(10_000).map(() => draw(random));
  correlations.values.forEach((r, entry) => {
    const errors = draws.map(({ values }) => (values[entry] - r) / Math.sqrt((1 + r * r) / df));
    expect(Math.abs(mean(errors))).toBeLessThan(0.04);
    expect(Math.abs(mean(errors.map((error) => error ** 2)) - 1)).toBeLessThan(0.1);
  });
});

it('draws nothing from a singular matrix', () => {
  expect(wishartSampler(correlations, 2)).toBeUndefined();
  expect(wishartSampler(new Matrix(2, Float64Array.of(1, 1, 1, 1)), 50)).toBeUndefined();
});
