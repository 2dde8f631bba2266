import { describe, expect, it } from 'vitest';
import { instrumental } from '../../src/effects/instrumental';
import { regression, regressionContrasts } from '../../src/effects/regression';
import { robustnessOf } from '../../src/effects/sensitivity';
import type { Study, Variable } from '../../src/effects/study';
import { Random } from '../../src/numeric/random';
import { studentCritical } from '../../src/numeric/tails';
import { fitted, inner, massesOf, matrixOf, slowCoefficients, solve } from './slow-estimators';
import { category, changed, control, drawn, expectNear, measurement, products, studyOf, weighted } from './studies';

const ERRORS = ['classical', 'robust'] as const;

describe.each(ERRORS)('least squares with %s errors', (errors) => {
  it('agrees with the textbook formulas', async () => {
    const study = weighted(drawn(1, 1100, { errors, from: 2, to: -1, terms: products('age^2', 'site*dose') }), 1);
    const x = matrixOf(study, [study.exposure, ...study.given]);
    const { beta, covariances } = slowCoefficients(study, [...study.outcome.values], x);
    const [estimate, standardError] = [-3 * beta[1], 3 * Math.sqrt(covariances[1][1])];
    const df = (study.counts?.reduce((a, b) => a + b) ?? 0) - beta.length;
    const interval = [-1, 1].map((sign) => estimate + sign * studentCritical(0.05, df) * standardError);
    expectNear(await regression(study, control), { estimate, standardError, interval, robustness: undefined });
  });

  it('compares any two levels', async () => {
    const plain = drawn(2, 200, { errors });
    const study = { ...plain, exposure: plain.given[2], given: plain.given.slice(0, 2) };
    const x = matrixOf(study, [study.exposure, ...study.given]);
    const { beta, covariances: v } = slowCoefficients(study, [...study.outcome.values], x);
    expectNear(
      await regressionContrasts(
        study,
        [
          { from: 0, to: 2 },
          { from: 2, to: 1 },
        ],
        control,
      ),
      [
        { estimate: beta[2], standardError: Math.sqrt(v[2][2]) },
        { estimate: beta[1] - beta[2], standardError: Math.sqrt(v[1][1] + v[2][2] - 2 * v[1][2]) },
      ],
    );
  });
});

describe('robustness values', () => {
  it('are those that Cinelli and Hazlett give for Darfur', () => {
    expectNear(robustnessOf(4.18445, 783, 0.95), { partialR2: 0.0219, estimate: 0.1388, interval: 0.0763 }, 2e-3);
  });

  it('come from the classical t, whatever the errors', async () => {
    const { estimate, standardError, robustness } = await regression(drawn(3, 400), control);
    expectNear(robustness, robustnessOf(estimate / standardError, 394, 0.95));
    expect((await regression(drawn(3, 400, { errors: 'robust' }), control)).robustness).toEqual(robustness);
  });

  it('stay between 0 and 1 at the extremes', () => {
    expect(robustnessOf(0, 10, 0.95)).toEqual({ partialR2: 0, estimate: 0, interval: 0 });
    expectNear(robustnessOf(1e12, 10, 0.95), { partialR2: 1, estimate: 1, interval: 1 });
    expect(robustnessOf(50, 1, 0.95)?.interval).toBe(0);
    // With 3 degrees of freedom, t = 2 is not significant to begin with, though fg > 1.
    expect(robustnessOf(2, 3, 0.95)?.interval).toBe(0);
    const g = studentCritical(0.05, 9) / 3;
    expectNear(robustnessOf(10, 10, 0.95)?.interval, (10 - g * g) / 11);
  });
});

/** `dose` is moved by the instruments, and shares a hidden cause with `y`. */
function encouraged(seed: number, more: Partial<Study> = {}): { study: Study; instruments: Variable[] } {
  const random = new Random(seed);
  const column = (draw: (row: number) => number): number[] => Array.from({ length: 300 }, (_, row) => draw(row));
  const [age, distance, hidden] = [0, 1, 2].map(() => column(() => random.normal()));
  const letter = column(() => random.below(3));
  const dose = column((row) => age[row] + distance[row] + (letter[row] % 2) + hidden[row]);
  const y = column((row) => 2 * dose[row] + age[row] + hidden[row] * (2 + letter[row]) + random.normal());
  const study = studyOf(measurement('dose', dose), measurement('y', y), { given: [measurement('age', age)], ...more });
  return { study, instruments: [measurement('distance', distance), category('letter', letter, 3)] };
}

function projected(study: Study, x: number[][], z: number[][]): number[][] {
  const betas = x[0].map((_, column) =>
    fitted(
      z,
      x.map((row) => row[column]),
      massesOf(study),
    ),
  );
  return z.map((row) => betas.map((beta) => inner(row, beta)));
}

/** Of the three columns after the intercept. */
function slowWald(study: Study, y: number[], z: number[][]): number {
  const { beta, covariances } = slowCoefficients(study, y, z);
  return inner(
    beta.slice(1, 4),
    solve(
      covariances.slice(1, 4).map((row) => row.slice(1, 4)),
      beta.slice(1, 4),
    ),
  );
}

describe.each(ERRORS)('two-stage least squares with %s errors', (errors) => {
  it('agrees with the textbook formulas', async () => {
    const { study: plain, instruments } = encouraged(4, { errors, from: 1, to: 3, terms: products('age^2') });
    const study = weighted(plain, 4);
    const [x, z] = [[study.exposure], instruments].map((own) => matrixOf(study, [...own, ...study.given]));
    const { beta, covariances } = slowCoefficients(study, [...study.outcome.values], projected(study, x, z), x);
    expectNear(await instrumental(study, instruments, control), {
      estimate: 2 * beta[1],
      standardError: 2 * Math.sqrt(covariances[1][1]),
      firstStageF: slowWald(study, [...study.exposure.values], z) / 3,
    });
  });

  it('takes an exposure of three levels, with the conditional F', async () => {
    const { study: plain, instruments } = encouraged(5, { errors, from: 0, to: 2 });
    const grades = plain.exposure.values.map((dose) => Number(dose > -0.5) + Number(dose > 1));
    const study = { ...plain, exposure: category('grade', grades, 3) };
    const [x, z] = [[study.exposure], instruments].map((own) => matrixOf(study, [...own, ...study.given]));
    const { beta, covariances } = slowCoefficients(study, [...study.outcome.values], projected(study, x, z), x);
    const others = x.map((row) => row.toSpliced(2, 1));
    const delta = fitted(
      projected(study, others, z),
      x.map((row) => row[2]),
      massesOf(study),
    );
    const unexplained = x.map((row, index) => row[2] - inner(others[index], delta));
    expectNear(await instrumental(study, instruments, control), {
      estimate: beta[2],
      standardError: Math.sqrt(covariances[2][2]),
      firstStageF: slowWald(study, unexplained, z) / 2,
    });
    await expect(instrumental(study, instruments.slice(0, 1), control)).rejects.toThrow(
      'cannot move each level of grade',
    );
  });

  it('is least squares where the instrument is the exposure', async () => {
    const study = drawn(6, 100, { errors });
    const { estimate, standardError } = await regression(study, control);
    const found = await instrumental(study, [{ ...study.exposure, name: 'assigned' }], control);
    expectNear(found, { estimate, standardError });
    expect(found.firstStageF).toBe(Infinity);
  });

  it('does not depend on units or origins', async () => {
    const { study: plain, instruments } = encouraged(7, { errors });
    const study = weighted(plain, 7);
    const { estimate, standardError, firstStageF } = await instrumental(study, instruments, control);
    const moved = changed(
      changed(study, 'dose', (dose) => 1e-9 * (dose + 1e4)),
      'y',
      (y) => 1e12 * y,
    );
    for (const unit of [1e-200, 1e200])
      expectNear(
        await instrumental({ ...moved, weights: study.weights?.map((weight) => unit * weight) }, instruments, control),
        { estimate: 1e21 * estimate, standardError: 1e21 * standardError, firstStageF },
      );
  });

  it('finds an exact effect exactly', async () => {
    const { study, instruments } = encouraged(8, { errors });
    const exact = changed(study, 'y', (_, row) => 0.3 * study.given[0].values[row]);
    expect(await instrumental(exact, instruments, control)).toMatchObject({ estimate: 0, standardError: 0 });
  });
});

it.each([
  ['alone', []],
  ['beside a covariate', [measurement('age', [0.1, 0.1, 0.1, 0.1, 0.7, 0.7, 0.7, 0.7])]],
])('refuses an instrument that does not move the exposure at all, %s', async (_, given) => {
  const dose = measurement('dose', [0.1, 0.7, 0.3, 0.5, 1.2, 0.2, 0.6, 0.8]);
  const study = studyOf(dose, measurement('y', [1, 4, 2, 8, 5, 7, 1, 3]), { given });
  await expect(instrumental(study, [measurement('coin', [0, 0, 1, 1, 0, 0, 1, 1])], control)).rejects.toMatchObject({
    code: 'collinear-columns',
    message: expect.stringContaining('coin cannot move dose'),
  });
});
