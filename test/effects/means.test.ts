import { describe, expect, it } from 'vitest';
import { aipw, ipw, standardize } from '../../src/effects/means';
import { propensityRange } from '../../src/effects/propensity';
import { eValuesOf } from '../../src/effects/sensitivity';
import type { Study } from '../../src/effects/study';
import { armWeights, inner, massesOf, propensities, slowContrast, slowError, slowMeans } from './slow-estimators';
import { category, control, drawn, expectNear, products, weighted } from './studies';

const METHODS = { standardize, ipw, aipw };

const STUDIES: Record<string, Study> = {
  'a measurement': drawn(1, 50, { terms: products('arm*age', 'age^2') }),
  'weights and counts, in the treated': weighted(drawn(2, 50, { target: 'treated', terms: products('site*age') }), 2),
  'a ratio, backwards': weighted(drawn(3, 60, { isBinary: true, scale: 'ratio', from: 1, to: 0 }), 3),
  'an odds ratio in the treated': drawn(4, 60, { isBinary: true, scale: 'odds-ratio', target: 'treated' }),
};

describe.each(['standardize', 'ipw', 'aipw'] as const)('%s', (method) => {
  it.each(Object.entries(STUDIES))('agrees with its definition and with finite differences: %s', async (_, study) => {
    const contrast = slowContrast(method, study, massesOf(study));
    const standardError = slowError(study, (masses) => slowContrast(method, study, masses));
    const shown = study.scale === 'difference' ? Number : Math.exp;
    const expected = {
      estimate: shown(contrast),
      standardError,
      interval: [-1, 1].map((sign) => shown(contrast + sign * 1.959963984540054 * standardError)),
      means: slowMeans(method, study, massesOf(study)),
    };
    expectNear(await METHODS[method](study, control), expected, 1e-6);
  });

  it.each([
    ['site*age', 'arm*site', 'dose*age'],
    ['age^3', 'site*age^2', 'age*dose^2'],
    ['site*ward', 'site*ward*age', 'arm*ward*dose'],
  ])('spans the same models as the plain columns of %s, %s and %s', async (...terms) => {
    const plain = weighted(drawn(5, 700, { isBinary: true, terms: products(...terms) }), 5);
    const ward = category(
      'ward',
      plain.outcome.values.map((_, row) => [0, 1, 2, 2, 2][row % 5]),
      3,
    );
    const study = { ...plain, given: [...plain.given, ward] };
    expectNear((await METHODS[method](study, control)).means, slowMeans(method, study, massesOf(study)));
  });
});

it('standardises a dose between two values', async () => {
  const { exposure, given, ...rest } = drawn(6, 50);
  const study = {
    ...rest,
    exposure: given[1],
    given: [given[0]],
    from: 0.5,
    to: 2,
    terms: products('dose^2', 'dose*age'),
  };
  const standardError = slowError(study, (masses) => slowContrast('standardize', study, masses));
  expectNear(
    await standardize(study, control),
    { means: slowMeans('standardize', study, massesOf(study)), standardError },
    1e-6,
  );
});

it.each(['all', 'treated'] as const)('gives the overlap and the balance for %s', async (target) => {
  const study = weighted(drawn(7, 300, { target }), 7);
  const masses = massesOf(study);
  const e = propensities(study, masses);
  const plain = [0, 1].map((arm) => masses.map((mass, row) => mass * Number(study.exposure.values[row] === arm)));
  const tilted = armWeights(study, masses).map((k) => k.map((factor, row) => factor * masses[row]));
  const total = (values: number[]): number => values.reduce((a, b) => a + b);
  const mean = (x: number[], by: number[]): number => inner(x, by) / total(by);
  const balanceOf = (x: number[]): object => {
    const [v0, v1] = plain.map((by) =>
      mean(
        x.map((value) => (value - mean(x, by)) ** 2),
        by,
      ),
    );
    const [before, after] = [plain, tilted].map(([a, b]) => (mean(x, b) - mean(x, a)) / Math.sqrt((v0 + v1) / 2));
    return { before, after };
  };
  const balance = study.given.flatMap(
    ({ name, values, levels }) =>
      levels?.map((level, index) => ({
        name,
        level,
        ...balanceOf(Array.from(values, (value) => Number(value === index))),
      })) ?? { name, level: undefined, ...balanceOf([...values]) },
  );
  const range = { least: Math.min(...e), most: Math.max(...e) };
  const overlap = {
    ...range,
    effectiveRows: tilted.map((by) => total(by) ** 2 / total(by.map((w, row) => w ** 2 / (study.counts?.[row] ?? 1)))),
    shares: plain.map((by) =>
      Array.from({ length: 20 }, (_, bin) =>
        mean(
          e.map((p) => Number(Math.floor(20 * p) === bin)),
          by,
        ),
      ),
    ),
  };
  expectNear(await ipw(study, control), { overlap, balance });
  expectNear(await propensityRange(study, control), { ...range, isSeparated: false }, 1e-3);
});

describe('E-values', () => {
  it('are those of the example of VanderWeele and Ding', () => {
    expectNear(
      eValuesOf({ estimate: 3.9, standardError: 0, interval: [1.8, 8.7] }),
      { estimate: 7.263, interval: 3 },
      1e-4,
    );
    expectNear(
      eValuesOf({ estimate: 1 / 3.9, standardError: 0, interval: [0.1, 1 / 1.8] }),
      { estimate: 7.263, interval: 3 },
      1e-4,
    );
    expect(eValuesOf({ estimate: 2, standardError: 0, interval: [0.9, 4] }).interval).toBe(1);
  });

  it('come from the risk ratio on any scale, and only for a binary outcome', async () => {
    const study = drawn(8, 2000, { isBinary: true });
    const ratio = await aipw({ ...study, scale: 'ratio' }, control);
    for (const scale of ['difference', 'odds-ratio'] as const)
      expect((await aipw({ ...study, scale }, control)).eValue).toEqual(eValuesOf(ratio));
    expect((await aipw(drawn(8, 100), control)).eValue).toBeUndefined();
  });
});
