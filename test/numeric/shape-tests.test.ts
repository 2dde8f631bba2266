import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { standardize } from '../../src/data/moments';
import { binomialTail, fisherTail } from '../../src/numeric/beta-tails';
import { Random } from '../../src/numeric/random';
import { autocorrelationZ, kurtosisZ, skewZ } from '../../src/numeric/shape-tests';
import { normalTwoSided } from '../../src/numeric/tails';

const centred = (count, valueAt) => standardize(Float64Array.from(range(count), valueAt)).unit;
const SERIES = {
  skewed: (index) => Math.exp(Math.sin(index ** 2)),
  wave: (index) => Math.sin(index / 3) + Math.cos(index ** 2),
  heavy: (index) => Math.sin(index ** 2) ** 9,
};

// From skewtest and kurtosistest of SciPy 1.17, and acorr_ljungbox of statsmodels 0.15.
it.each([
  [20, 'skewed', 2.200609377567, 0.105247199202, 3.28082457198],
  [20, 'wave', 0.391475560018, -0.369392735368, 4.237486529729],
  [20, 'heavy', -0.41270607837, 1.192003532142, 0.263398071695],
  [200, 'skewed', 2.937164242205, -11.472737167726, 0.406432964148],
  [200, 'wave', -0.043453367779, -2.553640261427, 36.658943275939],
  [200, 'heavy', 0.523734323071, 2.58884242421, 0.108730563],
])('agrees with SciPy and statsmodels on %i %s values', (count, name, skew, kurtosis, ljungBox) => {
  const series = centred(count, SERIES[name]);
  expect(skewZ(series)).toBeCloseTo(skew, 9);
  expect(kurtosisZ(series)).toBeCloseTo(kurtosis, 9);
  expect(autocorrelationZ(series) ** 2).toBeCloseTo(ljungBox, 9);
});

it('rejects the lightest tails, and keeps the sign of a correlation', () => {
  const alternating = centred(500, (index) => index % 2);
  expect(normalTwoSided(kurtosisZ(alternating))).toBe(0);
  expect(autocorrelationZ(alternating)).toBeLessThan(-20);
});

it.each([skewZ, kurtosisZ, autocorrelationZ])('rejects normal noise at its level: %o', (zOf) => {
  const random = new Random(1);
  const pValues = range(4000).map(() => normalTwoSided(zOf(centred(50, () => random.normal()))));
  expect(Math.abs(pValues.filter((p) => p < 0.05).length / 4000 - 0.05)).toBeLessThan(0.012);
});

it("has SciPy's F and binomial tails", () => {
  expect(fisherTail(4.5, 2, 30)).toBeCloseTo(0.019536632871184, 12);
  expect(fisherTail(200, 1, 500) / 1.9504120091795652e-38).toBeCloseTo(1, 9);
  expect(binomialTail(7, 20, 0.1)).toBeCloseTo(0.002386089408966, 12);
  expect(binomialTail(60, 100, 0.5)).toBeCloseTo(0.02844396682049, 12);
  expect([binomialTail(0, 0, 0), binomialTail(3, 3, 1), fisherTail(Infinity, 2, 9)]).toEqual([1, 1, 0]);
});
