import { describe, expect, it } from 'vitest';
import { Cancelled, Control } from '../../src/base/control';
import { Fault } from '../../src/base/fault';
import { instrumental } from '../../src/effects/instrumental';
import { fitLogistic } from '../../src/effects/logistic';
import { aipw, ipw, standardize } from '../../src/effects/means';
import { ModelMatrix } from '../../src/effects/model-matrix';
import { propensityRange } from '../../src/effects/propensity';
import { regression } from '../../src/effects/regression';
import type { Estimate, Study, Variable } from '../../src/effects/study';
import { Random } from '../../src/numeric/random';
import { inner } from './slow-estimators';
import { category, changed, control, drawn, expectNear, measurement, products, studyOf, weighted } from './studies';

const METHODS = Object.entries({ regression, standardize, ipw, aipw });
const figures = ({ estimate, standardError }: Estimate, unit = 1): object => ({
  estimate: unit * estimate,
  standardError: unit * standardError,
});

function withVariable(study: Study, variable: Variable): Study {
  return { ...study, given: [...study.given, variable] };
}

function repeated({ counts = new Float64Array(), ...study }: Study): Study {
  const repeat = (values: Float64Array): Float64Array =>
    Float64Array.from([...values].flatMap((value, row) => new Array<number>(counts[row]).fill(value)));
  const each = (variable: Variable): Variable => ({ ...variable, values: repeat(variable.values) });
  const [exposure, outcome, ...given] = [study.exposure, study.outcome, ...study.given].map(each);
  const weights = study.weights && repeat(study.weights);
  return { ...study, rows: exposure.values.length, exposure, outcome, given, weights };
}

async function expectRefusal(work: Promise<unknown>, code: string, words: string): Promise<void> {
  await expect(work).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
}

describe.each(METHODS)('%s', (_, method) => {
  it('takes counts as repeated rows', async () => {
    const study = weighted(drawn(1, 150, { isBinary: true, errors: 'robust' }), 1);
    expectNear(await method(study, control), await method(repeated(study), control));
  });

  it('takes counts in the billions', async () => {
    const study = weighted(drawn(2, 4000, { isBinary: true, errors: 'robust' }), 2);
    const { estimate, standardError } = await method(study, control);
    const found = await method({ ...study, counts: study.counts?.map((count) => 1e10 * count) }, control);
    expectNear(found, { estimate });
    expectNear(found, { standardError: standardError / 1e5 }, 1e-3);
  });

  it.each([1e-250, 1e-9, 1e12, 1e250])('does not depend on a unit of %d', async (unit) => {
    const study = weighted(drawn(3, 150, { terms: products('age^3', 'age*site') }), 3);
    const expected = await method(study, control);
    expectNear(
      await method(
        changed(study, 'age', (age) => unit * age),
        control,
      ),
      expected,
    );
    expectNear(await method({ ...study, weights: study.weights?.map((weight) => unit * weight) }, control), expected);
    expectNear(
      await method(
        changed(study, 'y', (y) => unit * y),
        control,
      ),
      figures(expected, unit),
    );
  });

  it('tells the powers of a year apart, and loses nothing to an offset', async () => {
    const terms = products('age^2', 'age^3', 'age^4', 'age*site', 'age^2*site', 'age*dose');
    const study = changed(
      changed(drawn(4, 600, { terms }), 'age', (age) => Math.round(4 * age)),
      'y',
      Math.round,
    );
    const expected = figures(await method(study, control));
    for (const offset of [2000, 1e12]) {
      const moved = changed(
        changed(study, 'age', (age) => age + offset),
        'y',
        (y) => y + offset,
      );
      expectNear(await method(moved, control), expected);
    }
  });

  it('passes over levels that do not occur, repeated terms, and a category of one level', async () => {
    const study = drawn(5, 100);
    const [age, dose, site] = study.given;
    const given = [
      age,
      dose,
      category(
        'site',
        site.values.map((level) => 1 + 2 * level),
        7,
      ),
      category(
        'ward',
        site.values.map(() => 1),
        2,
      ),
    ];
    const found = await method({ ...study, given, terms: products('age', 'site^2') }, control);
    expectNear(found, figures(await method(study, control)));
    expect(found.balance?.map(({ level }) => level).join() ?? ',,site1,site3,site5,ward1').toBe(
      ',,site1,site3,site5,ward1',
    );
    expect(JSON.stringify(found)).not.toContain('null');
  });

  it('finds no effect on a constant', async () => {
    const found = await method(
      changed(drawn(6, 100), 'y', () => 0.1),
      control,
    );
    expect([found.estimate, found.standardError, ...found.interval].map(Math.abs)).toEqual([0, 0, 0, 0]);
    expect(found.robustness).toBeUndefined();
  });

  it('names collinear and constant columns', async () => {
    const study = drawn(7, 100);
    const [age, dose, site] = study.given.map(({ values }) => values);
    const refuses = (variable: Variable, words: string): Promise<void> =>
      expectRefusal(method(withVariable(study, variable), control), 'collinear-columns', words);
    await refuses(
      measurement(
        'sum',
        age.map((value, row) => value + 12 * dose[row]),
      ),
      'sum is a linear function of age and dose,',
    );
    await refuses(
      measurement(
        'one',
        age.map(() => 0.1),
      ),
      'one is constant',
    );
    await refuses(
      category(
        'north',
        site.map((level) => Number(level === 2)),
        2,
      ),
      'a level of site is a linear function of north',
    );
  });
});

describe('a perfect fit', () => {
  it.each([0, 2.5])('gives an effect of %d with no error', async (effect) => {
    const plain = drawn(8, 100, { terms: products('age^2') });
    const study = changed(
      plain,
      'y',
      (_, row) => effect * plain.exposure.values[row] + 0.3 * plain.given[0].values[row] ** 2,
    );
    expectNear(await regression(study, control), { estimate: effect, standardError: 0, robustness: undefined });
    for (const method of [standardize, aipw]) {
      const { estimate, standardError } = await method(study, control);
      expectNear(estimate, effect);
      expect(standardError).toBeLessThanOrEqual(1e-14 * effect);
    }
  });
});

it('finds a small effect beside a huge one', async () => {
  const study = drawn(8, 400);
  const swamped = changed(study, 'y', (y, row) => y + 4e12 * study.given[1].values[row]);
  expectNear(await regression(swamped, control), figures(await regression(study, control)), 1e-3);
});

describe('saturated models, whose answer is a mean of cells', () => {
  /** Two rows, of outcomes 0 and 1, for each level and arm. */
  function table(levels: number, countOf: (level: number, arm: number, y: number) => number): [Study, number] {
    const rows = Array.from({ length: 4 * levels }, (_, row) => [row >> 2, (row >> 1) & 1, row & 1]);
    const [site, arm, y] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
    const counts = Float64Array.from(rows, ([level, a, event]) => countOf(level, a, event));
    const total = counts.reduce((a, b) => a + b);
    let effect = 0;
    for (let level = 0; level < levels; level++) {
      const [a, b, c, d] = counts.subarray(4 * level);
      effect += ((a + b + c + d) / total) * (d / (c + d) - b / (a + b));
    }
    const more = { counts, isBinary: true, given: [category('site', site, levels)], terms: products('arm*site') };
    return [studyOf(measurement('arm', arm), measurement('y', y), more), effect];
  }

  it.each([
    ['200 levels', table(200, (level, arm, y) => 1 + ((level * (2 + arm) + 3 * y * arm) % 7))],
    ['a first level of 6 in a trillion', table(3, (level, arm, y) => (1 + arm * y + y) * (level === 0 ? 1 : 1e11))],
    ['a risk of one in a billion', table(2, (level, arm, y) => (y === 1 ? 1 + 3 * arm + level : 1e9))],
    ['an arm of one in a billion', table(2, (level, arm, y) => (1 + y * arm) * (level === 1 && arm === 1 ? 1 : 1e9))],
  ])('%s', async (_, [study, estimate]) => {
    const { standardError } = await ipw(study, control);
    for (const method of [standardize, ipw, aipw])
      expectNear(await method(study, control), { estimate, standardError }, 1e-6);
  });
});

describe('separation', () => {
  const study = drawn(9, 200, { isBinary: true });
  const [age, dose, site] = study.given.map(({ values }) => values);
  const cases: [string, (value: number, row: number) => number, string][] = [
    ['a level', (value, row) => (site[row] === 2 ? 0 : value), 'every row with site = site2 has'],
    ['a threshold', (_, row) => Number(age[row] > 0.5), 'every row with age above 0.5 has'],
    ['a threshold with ties', (value, row) => (dose[row] > 0 ? 1 : value), 'every row with dose above 0 has'],
    ['a sum', (_, row) => Number(age[row] + dose[row] > 1.05), 'from age and dose the model predicts'],
    [
      'a sum with ties',
      (value, row) => {
        const sum = Math.round(10 * (age[row] + dose[row]));
        return sum === 10 ? value : Number(sum > 10);
      },
      'from age and dose the model predicts',
    ],
  ];

  it.each(cases)('by %s is named', async (_, change, words) => {
    await expectRefusal(aipw(changed(study, 'arm', change), control), 'no-overlap', words);
    await expectRefusal(standardize(changed(study, 'y', change), control), 'separation', words);
    const range = await propensityRange(changed(study, 'arm', change), control);
    expect(range).toMatchObject({ isSeparated: true, cause: expect.stringContaining(words) });
  });

  it('by one cell of a product is named', async () => {
    const cell = changed(study, 'y', (y, row) => (site[row] === 0 && study.exposure.values[row] === 1 ? 1 : y));
    await expectRefusal(
      standardize({ ...cell, terms: products('arm*site') }, control),
      'separation',
      'arm*site the model predicts',
    );
  });

  it('by a far outlier is named', async () => {
    const row = study.exposure.values.indexOf(1);
    const far = changed(study, 'age', (value, index) => (index === row ? 999 : value));
    await expectRefusal(ipw(far, control), 'no-overlap', 'from age the model');
  });

  it('leaves a ratio undefined where an arm has no event', async () => {
    const none = changed(study, 'y', (y, row) => y * study.exposure.values[row]);
    await expectRefusal(ipw({ ...none, scale: 'ratio' }, control), 'separation', 'Use scale = difference');
    expect(await ipw(none, control)).not.toHaveProperty('eValue');
  });

  it('leaves the odds undefined where an arm has only events', async () => {
    for (let seed = 0; seed < 10; seed++) {
      const plain = weighted(drawn(seed, 90, { isBinary: true, scale: 'odds-ratio' }), seed);
      const all = changed(plain, 'y', (y, row) => Math.max(y, plain.exposure.values[row]));
      await expectRefusal(ipw(all, control), 'separation', 'Use scale = difference');
    }
  });
});

it.each([
  ['diverge', [0, 3, 1, -2, -3, -3], [0, 1, 1, 2, 1, 2], [0, 1, 1, 0, 0, 1], [1, 100, 100, 1000, 1, 1]],
  ['reach a flat', [-3, 0, 2, -3, -2, 2], [2, 10, 0, 10, 10, 2], [1, 1, 0, 1, 0, 1], [10, 1000, 1, 10, 1000, 200]],
])('reaches the top where whole Newton steps %s', async (_, first, second, y, counts) => {
  const [a, b] = [measurement('a', first), measurement('b', second)];
  const x = y.map((_, row) => [1, a.values[row], b.values[row]]);
  const matrix = await ModelMatrix.of({ rows: 6, counts: Float64Array.from(counts) }, [a, b], [], control);
  const fit = await fitLogistic(matrix, Float64Array.from(y));
  const logOdds = 'logOdds' in fit ? fit.logOdds : [];
  const residuals = y.map((event, row) => counts[row] * (event - 1 / (1 + Math.exp(-logOdds[row]))));
  for (const column of [0, 1, 2])
    expect(
      inner(
        residuals,
        x.map((row) => row[column]),
      ),
    ).toBeCloseTo(0, 8);
});

it('gives a large table, which starts from a sample, the answer of its counts', async () => {
  const small = drawn(10, 1000, { isBinary: true });
  const study = { ...small, counts: small.outcome.values.map((_, row) => 100 + (row % 100)) };
  const large = repeated(study);
  expectNear(await aipw(large, control), await aipw(study, control), 1e-7);
  expectNear(await propensityRange(large, control), await propensityRange(study, control), 2e-3);
});

it('refuses collinear columns in a large table too', async () => {
  const small = drawn(10, 1000, { isBinary: true });
  const copy = measurement(
    'copy',
    small.exposure.values.map((arm, row) => arm + 1e-6 * (row % 3)),
  );
  const study = repeated({ ...withVariable(small, copy), counts: copy.values.map(() => 140) });
  await expectRefusal(standardize(study, control), 'collinear-columns', 'copy is a linear function of arm,');
});

it('gives figures or a refusal for any tiny table', async () => {
  const random = new Random(11);
  const iv = (study: Study): Promise<Estimate> =>
    instrumental({ ...study, given: study.given.slice(1), terms: [] }, study.given.slice(0, 1), control);
  let answers = 0;
  for (let round = 0; round < 150; round++) {
    const rows = 2 + random.below(14);
    const column = (values: number): number[] => Array.from({ length: rows }, () => random.below(values));
    const isBinary = random.below(2) === 0;
    const study = studyOf(
      measurement('arm', [0, 1, ...column(2).slice(2)]),
      measurement('y', column(isBinary ? 2 : 3)),
      {
        isBinary,
        given: [
          measurement(
            'age',
            column(4).map((age) => age / 10),
          ),
          category('site', column(3), 3),
        ].slice(0, 1 + random.below(2)),
        terms: products('age^2').slice(random.below(2)),
        weights: random.below(2) ? Float64Array.from(column(9), (power) => 10 ** (2 * power - 8)) : undefined,
        scale: isBinary ? (['difference', 'ratio', 'odds-ratio'] as const)[random.below(3)] : 'difference',
        target: random.below(2) ? 'all' : 'treated',
        errors: random.below(2) ? 'classical' : 'robust',
      },
    );
    for (const method of [regression, standardize, ipw, aipw, iv]) {
      const found = await method(study, control).catch((error: unknown) => {
        expect(error).toBeInstanceOf(Fault);
        expect(String(error)).not.toMatch(/NaN|undefined/);
      });
      if (!found) continue;
      answers++;
      expect(
        JSON.stringify({ ...found, firstStageF: found.firstStageF === Infinity || found.firstStageF }),
      ).not.toContain('null');
    }
  }
  expect(answers).toBeGreaterThan(200);
});

it('refuses too few rows, and a model that is too large', async () => {
  await expectRefusal(regression(drawn(12, 6), control), 'collinear-columns', '6 rows are too few');
  const study = drawn(12, 12_000);
  const ids = category(
    'id',
    study.outcome.values.map((_, row) => row >> 1),
    6000,
  );
  await expectRefusal(aipw(withVariable(study, ids), control), 'too-large', '5,999 of them for id');
  const wide = Array.from({ length: 7000 }, (_, index) => ({ ...study.outcome, name: `v${index}` }));
  await expectRefusal(regression({ ...study, given: wide }, control), 'too-large', 'too large for 12,000 rows');
});

it('reports progress, and stops when it is cancelled', async () => {
  const abort = new AbortController();
  const messages: string[] = [];
  const watching = new Control(abort.signal, ({ message }) => {
    if (messages.push(message) === 2) abort.abort();
  });
  await expect(aipw(drawn(13, 100), watching)).rejects.toBeInstanceOf(Cancelled);
  expect(messages).toEqual(['Fitting the propensity', 'Fitting the outcome']);
});
