import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { applyEdits } from '../../src/base/text';
import { editsFor } from '../../src/language/actions';
import { printModel } from '../../src/language/print';
import { Random } from '../../src/numeric/random';
import { ask, CLI, causal, file, run, sourceOf } from '../support/engine';
import { keysOf } from '../support/graphs';
import { covariance, mean, rowsFrom, simulatedData } from '../support/simulations';
import { open } from '../support/snippets';

const ROWS = 20_000;
const product = (a, b) =>
  a.map((row) => b[0].map((_, column) => row.reduce((sum, value, inner) => sum + value * b[inner][column], 0)));
const transposed = (a) => a[0].map((_, column) => a.map((row) => row[column]));
const plus = (a, b) => a.map((row, i) => row.map((value, j) => value + b[i][j]));
const identity = (size) => range(size).map((i) => range(size).map((j) => Number(i === j)));
const fixedPoint = (start, step) => range(400).reduce(step, start);

function linearText(now, past) {
  const terms = (weights, suffix) => weights.flatMap((weight, j) => (weight ? `${weight} * X${j}${suffix}` : []));
  return now
    .map((row, i) => `X${i} = ${[...terms(row, ''), ...terms(past?.[i] ?? [], '[t-1]'), 'Normal(0, 1)'].join(' + ')}`)
    .join('\n');
}

function expectCovariances(left, right, wanted, variances = wanted) {
  for (const i of range(wanted.length)) {
    for (const j of range(wanted.length))
      expect(Math.abs(covariance(left[i], right[j]) - wanted[i][j])).toBeLessThan(
        0.06 * Math.sqrt(variances[i][i] * variances[j][j]),
      );
  }
}

function randomWeights(random, keep) {
  return range(4).map((i) => range(4).map((j) => (keep(i, j) ? Number((0.6 * random.uniform() - 0.3).toFixed(2)) : 0)));
}

const inverseOfOneLess = (weights) => fixedPoint(identity(4), (sum) => plus(identity(4), product(weights, sum)));

describe('covariances match the closed forms', () => {
  const iterative = [
    { method: 'fisher' },
    { method: 'fisher', iid: false },
    { method: 'avoid-infinity' },
    { method: 'minimize-surface' },
    { method: 'n-steps' },
    { method: 'time-series' },
    {},
  ];

  it.each([
    ...iterative.map((options) => ['cyclic', options]),
    ...[...iterative, { method: 'recursive' }].map((options) => ['acyclic', options]),
  ])('%s %j', async (kind, options) => {
    const weights = randomWeights(new Random(3), (i, j) => (kind === 'cyclic' ? i !== j : j > i)).map((row) =>
      row.map((weight) => (kind === 'cyclic' ? weight : 4 * weight)),
    );
    const columns = await rowsFrom(`graph cyclic\n${linearText(weights)}`, { rows: ROWS, ...options });
    const [ordered, inverse] = [range(4).map((i) => columns[`X${i}`]), inverseOfOneLess(weights)];
    expectCovariances(ordered, ordered, product(inverse, transposed(inverse)));
  });

  it.each([
    ['acyclic', (i, j) => j < i],
    ['cyclic', (i, j) => j !== i],
  ])('lagged, with an %s present', async (_, keep) => {
    const random = new Random(5);
    const [now, past] = [randomWeights(random, keep), randomWeights(random, () => true)];
    const inverse = inverseOfOneLess(now);
    const [step, noise] = [product(inverse, past), product(inverse, transposed(inverse))];
    const stationary = fixedPoint(noise, (sum) => plus(noise, product(product(step, sum), transposed(step))));
    const columns = await rowsFrom(`graph cyclic\n${linearText(now, past)}`, { rows: ROWS });
    const all = range(4).map((i) => columns[`X${i}`]);
    expectCovariances(all, all, stationary);
    expectCovariances(
      all.map((column) => column.subarray(1)),
      all.map((column) => column.subarray(0, -1)),
      product(step, stationary),
      stationary,
    );
  });

  it('solves one record from given errors', async () => {
    const text = 'graph cyclic\nnoise shock ~ Normal(0, 1)\nX = 0.5 * Y + shock\nY = 0.5 * X + Normal(0, 1)';
    const { X, Y } = await rowsFrom(text, { method: 'record', error: ['shock = 3', 'E_Y = 0'] });
    expect([X.length, X[0], Y[0]]).toEqual([1, expect.closeTo(4, 8), expect.closeTo(2, 8)]);
    await expect(rowsFrom(text, { method: 'record', error: ['shock = 3'] })).rejects.toThrow('lacks E_Y');
  });

  it('takes exactly N steps', async () => {
    expect((await rowsFrom('graph cyclic\nX = 1 + 0.5 * X', { method: 'n-steps', steps: 3, rows: 1 })).X[0]).toBe(1.75);
  });

  it('gives a <-> a hidden common cause', async () => {
    const columns = await rowsFrom('A <-> B\nnode C', { rows: ROWS });
    const { parameters } = await ask('A <-> B\nnode C', 'parameters');
    expect(Object.keys(columns)).toEqual(['A', 'B', 'C']);
    expect(covariance(columns.A, columns.B)).toBeCloseTo(parameters.k1 * parameters.k2, 1);
  });
});

describe('expressions', () => {
  it.each([
    ['-2^2', -4],
    ['2^3^2', 512],
    ['2^-1', 0.5],
    ['7 - 2 - 1', 4],
    ['8 / 2 / 2', 2],
    ['1 OR 0 AND 0', 1],
    ['NOT 1 < 0', 1],
    ['1 XOR 1 AND 0', 1],
    ['-2<-1', 1],
    ['if(2, 3, ln(-1))', 3],
    ['round(-2.5)', -2],
    ['Switch(1, 5, 6)', 6],
    ['2 != 3', 1],
    ['cos(PI)', -1],
    ['1 - (2 - 3)', 2],
    ['(-2)^2', 4],
  ])('%s is %d, also once it is printed', async (expression, value) => {
    for (const text of [`Y = ${expression}`, printModel(sourceOf(`Y = ${expression}`).model)])
      expect((await rowsFrom(text, { rows: 1 })).Y[0]).toBe(value);
  });

  it.each([
    ['TruncNormal(0, 1, 10, 12)', 10.098, 0.0095],
    ['Gamma(2, 3)', 6, 18],
    ['Exponential(4)', 4, 16],
    ['Beta(2, 5)', 2 / 7, 10 / 392],
    ['Poisson(6)', 6, 6],
    ['Poisson(400)', 400, 400],
    ['Laplace(1, 2)', 1, 8],
    ['StudentT(8)', 0, 4 / 3],
    ['FDist(5, 30)', 30 / 28, 0.5828],
    ['Triangular(0, 1, 4)', 5 / 3, 13 / 18],
    ['Split(-2, -1, 1, 4)', 1.5, 3.583],
    ['Mixture(0.5, N(-1, 1), 0.5, 3)', 1, 4.5],
  ])('%s has its mean and variance', async (expression, wantedMean, variance) => {
    const { Y } = await rowsFrom(`Y ~ ${expression}`, { rows: ROWS });
    expect(Math.abs(mean(Y) - wantedMean)).toBeLessThan(4 * Math.sqrt(variance / ROWS) + 1e-3);
    expect(covariance(Y, Y) / variance).toBeCloseTo(1, 0.8);
  });

  it('takes a sum of 20,000 terms', async () => {
    expect(
      (
        await rowsFrom(
          `X ~ Indicator(1)\nY = ${range(20_000)
            .map(() => 'X')
            .join(' + ')}`,
          { rows: 2 },
        )
      ).Y[1],
    ).toBe(20_000);
  });
});

describe('instances and interventions', () => {
  const text =
    'param b ~ Uniform(1, 2)\nX ~ Normal(0, 1)\nM = b * X + Normal(0, 1)\nY ~ Normal(M, exp(M))\nZ ~ Gamma(2, 1)';

  it('keeps the other noise under do', async () => {
    const [plain, forced] = [await rowsFrom(text, { rows: 700 }), await rowsFrom(text, { rows: 700, do: ['X = 2'] })];
    const { b } = (await ask(text, 'parameters')).parameters;
    const noiseOf = ({ X, M, Y, Z }, row) => [M[row] - b * X[row], (Y[row] - M[row]) / Math.exp(M[row]), Z[row]];
    expect(new Set(forced.X)).toEqual(new Set([2]));
    for (const row of [0, 699])
      expect(noiseOf(forced, row)).toEqual(noiseOf(plain, row).map((value) => expect.closeTo(value, 9)));
  });

  it('takes parameters from options, and from another model', async () => {
    const slope = async (options) =>
      (await rowsFrom('param b ~ Uniform(1, 2)\nparam c = 1\nY = b * c', { rows: 1, ...options })).Y[0];
    const params = file('.causal', 'param b = 7\nparam other = 1\nW = b * other');
    expect([
      await slope({ param: ['b = 5'] }),
      await slope({ params }),
      await slope({ params, param: ['c=2'] }),
    ]).toEqual([5, 7, 14]);
    expect(await slope({ seed: 2 })).not.toBe(await slope({ seed: 3 }));
  });

  it.each(['equations', 'parameters'])('simulates the same rows once its %s are written in', async (question) => {
    const drawn = 'template NEW(c) + 2 * TSUM(NEW(k) * $) + TPROD($) + ERROR\nA -> k1 <- B\nA <-> B\nlatent A\n';
    const written = applyEdits(
      drawn,
      editsFor(open(drawn).document, { type: 'merge', text: (await ask(drawn, question)).text }),
    );
    expect(written).toMatch(/^k1 = c2 \+ 2 \* \(k3 \* A \+ k4 \* B\) \+ A \* B \+ E_k1$/m);
    expect(open(written).problems()).toEqual([]);
    expect(await rowsFrom(written, { rows: 3 })).toEqual(await rowsFrom(drawn, { rows: 3 }));
  });

  it('drops latents unless they are asked for', async () => {
    expect(Object.keys(await rowsFrom('latent U\nU -> X'))).toEqual(['X']);
    expect(Object.keys(await rowsFrom('latent U\nU -> X', { latents: true }))).toEqual(['U', 'X']);
  });
});

describe('failures name the variable and its line', () => {
  const unstable = 'graph cyclic\nX = 2 * Y + Normal(0, 1)\nY = X + 1';

  it.each([
    ['X ~ Normal(0, 1)\nY = ln(X)\nZ = IF(Y > 0, 1, 0)', {}, /line 2: Y is NaN in row/],
    ['X ~ Normal(0, 1)\nY ~ Normal(0, X)', {}, /line 2: Y is NaN.*sd cannot be negative/],
    ['X = 10 * X[t-1] + 1', {}, /line 1: X is infinite in step/],
    [unstable, {}, /line [23]: [XY] does not settle/],
    [unstable, { method: 'avoid-infinity' }, /line [23]: .* 100 new draws/],
    ['graph cyclic\nX = X^2 + 1', { method: 'minimize-surface' }, /line 2: .*no equilibrium/],
    [unstable, { method: 'recursive' }, /feedback loop/],
  ])('%s %j', (text, options, message) => expect(rowsFrom(text, options)).rejects.toThrow(message));

  it('finds an unstable equilibrium by minimising', async () => {
    const { X, Y } = await rowsFrom(unstable, { method: 'minimize-surface', rows: 5 });
    expect(Y[4] - X[4]).toBeCloseTo(1, 7);
  });
});

describe('the way back', () => {
  const truth = 'A ~ Normal(5, 2)\nB ~ Normal(0, 1)\nC = 3 + 0.8 * A - 1.5 * B + Normal(0, 0.5)\nD = C + Normal(0, 1)';

  it('fits coefficients and error variances, as equations that can be simulated', async () => {
    const drawn = `${await simulatedData(truth, { rows: 5000 })}{A, B} -> C -> D\n`;
    const { equations, text } = await ask(drawn, 'fit');
    expect(equations.find(({ name }) => name === 'C')).toMatchObject({
      intercept: expect.closeTo(3, 1),
      coefficients: [expect.closeTo(0.8, 1), expect.closeTo(-1.5, 1)],
      errorVariance: expect.closeTo(0.25, 1),
    });
    expect(mean((await rowsFrom(drawn + text, { rows: 5000 })).D)).toBeCloseTo(7, 0.5);
  });

  it.each(['cohort-truth', 'river', 'survey'])('finds the CPDAG of %s in its own rows', async (name) => {
    const { graph, truth: wanted } = JSON.parse(
      (await causal('search', resolve(`examples/${name}.causal`), '--simulate=3000', '--alpha=0.001', '--json')).stdout,
    );
    expect(wanted.edges.length).toBeGreaterThan(1);
    expect(keysOf(graph.edges)).toEqual(keysOf(wanted.edges));
  });

  it('makes cohort.csv from its equations', async () => {
    expect((await causal('simulate', resolve('examples/cohort-truth.causal'), '--rows=1000', '--seed=1')).stdout).toBe(
      readFileSync('examples/cohort.csv', 'utf8'),
    );
  });

  it('streams many rows through a small heap', async () => {
    const out = file('.csv', '');
    expect(
      (
        await run(process.execPath, [
          '--max-old-space-size=40',
          CLI,
          'simulate',
          file('.causal', truth),
          '--rows=1000000',
          '--out',
          out,
        ])
      ).status,
    ).toBe(0);
    expect(readFileSync(out).length).toBeGreaterThan(60e6);
  });
});
