import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { TestBatch } from '../../src/compute/batch';
import { Machine } from '../../src/compute/machine';
import { Random } from '../../src/numeric/random';
import { setUpTest, testSample } from '../../src/search/tests/setup';
import { ask, DIST, dataLine, read, search } from '../support/engine';
import { slowRegression } from '../support/likelihoods';
import { tableOfColumns } from '../support/regression';
import { csv } from '../support/tables';

const REGRESSION = '(test = regression, missing-rows = testwise)';
const modelOf = (columns, options = '') => dataLine(csv(tableOfColumns(columns)), options);
const cut = (value, cuts) => cuts.filter((bound) => value > bound).length;
const tenths = (value) => Math.round(10 * value) / 10;

const cpu = new Machine(DIST).cpu({}, '');

async function defaultTestOn(table, options = {}) {
  const sample = testSample(await read(csv(table), options), {}, 0, table[0]);
  return (await setUpTest(sample, {}, { cpu: () => cpu }, new Control())).test;
}

function choice(random, ...scores) {
  const gumbel = scores.map((score) => score - Math.log(-Math.log(random.inside())));
  return `L${gumbel.indexOf(Math.max(...gumbel))}`;
}

const KINDS = {
  m1: ['measured', (value) => tenths(value)],
  m2: ['measured', (value) => tenths(3 * value + 2)],
  m3: ['measured', (value) => Math.round(4 * value) / 4],
  two: ['unordered', (value) => ['no', 'yes'][cut(value, [0.3])]],
  other: ['unordered', (value) => ['b', 'a'][cut(value, [0])]],
  three: ['unordered', (value) => ['b', 'c', 'a'][cut(value, [-0.5, 0.5])]],
  four: ['unordered', (value) => ['d', 'b', 'c', 'a'][cut(value, [-0.8, 0, 0.8])]],
  r3: ['ordered', (value) => cut(value, [-0.5, 0.5])],
  r5: ['ordered', (value) => cut(value, [-1, -0.4, 0.4, 1])],
};

function mixedColumns(random, rows, gaps, strength = 0.4) {
  const shared = range(rows).map(() => strength * random.normal());
  const cells = (make) => shared.map((value) => (random.uniform() < gaps ? '' : make(value + random.normal())));
  return Object.fromEntries(Object.entries(KINDS).map(([name, [, make]]) => [name, cells(make)]));
}

describe('the regression test', () => {
  it.each([
    [150, 0, 24],
    [301, 0.03, 16],
    [700, 0, 8],
  ])('agrees with plain fits, on %i rows with a share %f of gaps', async (rows, gaps, rounds) => {
    const random = new Random(rows);
    const columns = mixedColumns(random, rows, gaps);
    const model = modelOf(columns, '(ordinal = {r3, r5})');
    for (const round of range(rounds)) {
      const names = random.shuffle(Object.keys(KINDS)).slice(0, 2 + (round % 4));
      const kept = range(rows).filter((row) => names.every((name) => columns[name][row] !== ''));
      const [x, y, ...given] = names.map((name) => ({
        type: KINDS[name][0],
        values: kept.map((row) => columns[name][row]),
      }));
      const { df, byScore, byEither } = slowRegression(x, y, given);
      const question = `test ${names[0]} _||_ ${names[1]} | ${names.slice(2).join(', ')} ${REGRESSION}`;
      const answer = await ask(model, question);
      const errors = [byScore, byEither].map((p) => Math.abs(Math.log(answer.p / p)) / (1 - Math.log(p)));
      expect(answer.df, question).toBe(df);
      // A cell that lacks a level uses up part of a row, where the plain fit counts a whole one.
      expect(Math.min(...errors), question).toBeLessThan(1 / rows);
    }
  });

  it('does not depend on the order of the names, or on the scale of a measurement', async () => {
    const columns = mixedColumns(new Random(3), 200, 0);
    const rescaled = { ...columns, m1: columns.m1.map((value) => 1e9 + 1e3 * value) };
    const first = await ask(modelOf(columns), 'test three _||_ two | m1, other, four');
    const second = await ask(modelOf(rescaled), 'test two _||_ three | four, m1, other');
    expect(first.test).toBe('regression');
    expect(second.statistic).toBeCloseTo(first.statistic, 6);
  });

  it('gives the same graph and sets on any number of threads', async () => {
    const model = modelOf(mixedColumns(new Random(4), 700, 0.01), '(ordinal = {r3, r5})');
    const results = [];
    for (const threads of [1, 3])
      results.push((await search(model, { threads, depth: 3, 'missing-rows': 'testwise' })).report);
    expect(results[0].graph.edges.length).toBeGreaterThan(5);
    expect(results[1]).toMatchObject({ graph: results[0].graph, levels: results[0].levels });
  });

  it('gives the verdicts of all the rows where it looks at a part of them', async () => {
    const random = new Random(9);
    const columns = mixedColumns(random, 4000, 0, 1);
    const test = await defaultTestOn(tableOfColumns(columns), { ordinal: ['r3', 'r5'] });
    const batch = new TestBatch();
    for (const round of range(150)) {
      const [x, y, ...set] = random.shuffle(range(9)).slice(0, 2 + (round % 6));
      batch.startGroup(x, y, set.length);
      batch.add(set);
    }
    const work = { control: new Control() };
    const exact = await test.run(batch, work);
    const rough = await test.run(batch, work, { alpha: 1e-6, pValue: test.pValue });
    const differing = range(150).filter((index) => rough.statistics[index] !== exact.statistics[index]);
    expect(differing.length).toBeGreaterThan(10);
    for (const index of differing) expect(test.pValue(exact.statistics[index], exact.dfs[index])).toBeLessThan(1e-6);
  });

  it('finds by its shortlists the colliders that every subset shows', async () => {
    const random = new Random(10);
    const rows = range(1500).map(() => {
      const causes = range(5).map((index) => (index % 2 ? 2 * random.below(2) : tenths(random.normal())));
      const hub = tenths(causes.reduce((sum, cause) => sum + cause) + random.normal());
      return [...causes, hub, choice(random, 0, hub - 1), tenths(hub + random.normal())];
    });
    const model = dataLine(csv([['c1', 'c2', 'c3', 'c4', 'c5', 'hub', 'sign', 'size'], ...rows]));
    const graphWith = async (settings) => (await search(model, { alpha: 0.001, ...settings })).report.graph;
    const graph = await graphWith({});
    expect(graph).toEqual(await graphWith({ 'max-p-margin': 1e-300 }));
    expect(graph.edges.filter(([, mark]) => mark === '->')).toHaveLength(7);
  });

  it('sorts by more columns than one pass takes', async () => {
    const random = new Random(5);
    const draw = (levels) => range(900).map(() => `L${random.below(levels)}`);
    const columns = { x: draw(2), y: draw(2), a: draw(9), b: draw(8), c: draw(7), d: draw(6), e: draw(5) };
    const [x, y, ...given] = Object.values(columns).map((values) => ({ type: 'unordered', values }));
    const answer = await ask(modelOf(columns), `test x _||_ y | a, b, c, d, e ${REGRESSION}`);
    expect(answer.p).toBeCloseTo(slowRegression(x, y, given).byScore, 4);
  });
});

describe('under a true independence, the share of p-values below 0.05', () => {
  const REPEATS = 200;
  const rare = (random, levels) => `L${Math.floor(levels * random.uniform() ** 4)}`;
  const STUDIES = {
    'two categories with a measured cause': [
      600,
      (random, z = random.normal()) => [choice(random, 1, 2 * z, -2 * z), choice(random, 1, 2 * z, -2 * z), z],
    ],
    'a category, and a measurement that is curved in their cause': [
      600,
      (random, z = random.normal()) => [choice(random, -2, 3 * z), z * z + random.normal(), z],
    ],
    'two measurements on which two categories interact': [
      200,
      (random, a = random.below(2), b = random.below(2)) => [
        2 * (a ^ b) + random.normal(),
        2 * (a ^ b) + random.normal(),
        `L${a}`,
        `L${b}`,
      ],
    ],
    'rare levels': [60, (random) => [rare(random, 7), rare(random, 7), random.normal()]],
    'rare levels, and a measurement with a long tail': [
      200,
      (random) => [rare(random, 20), Math.exp(1.5 * random.normal()), random.normal()],
    ],
    'many levels': [200, (random) => [rare(random, 20), rare(random, 15), random.normal()]],
    'a cause that all but separates': [
      50,
      (random, z = random.normal()) => [choice(random, 0, 12 * z), choice(random, 0, z), z],
    ],
  };

  it.each(Object.keys(STUDIES))('is at most 0.09 with %s', async (name) => {
    const [rows, draw] = STUDIES[name];
    const random = new Random(6);
    let rejected = 0;
    for (const _ of range(REPEATS)) {
      const body = range(rows).map(() => draw(random));
      const names = ['a', 'b', 'c', 'd'].slice(0, body[0].length);
      const test = await defaultTestOn([names, ...body]);
      const { statistic, df } = test.measure(0, 1, range(names.length).slice(2));
      test.dispose();
      if (!(test.pValue(statistic, df) > 0.05)) rejected++;
    }
    expect(rejected / REPEATS).toBeLessThanOrEqual(0.09);
  });
});

describe('separation', () => {
  const random = new Random(7);
  const weight = range(300).map(() => tenths(25 + 4 * random.normal()));
  const band = weight.map((value) => ['thin', 'usual', 'heavy'][cut(value, [20, 29])]);
  const noise = weight.map(() => tenths(random.normal()));
  const model = modelOf({
    weight,
    band,
    twin: band.map((name) => `${name.length}${name[0]}`),
    noise,
    dose: noise.map((value, row) => tenths(value + 3 * (band[row] === 'heavy'))),
  });

  it('by the tested column is a dependence', async () => {
    expect((await ask(model, 'test band _||_ weight')).p).toBeLessThan(1e-30);
  });

  it("by a given column leaves the other column's model to judge", async () => {
    expect((await ask(model, 'test band _||_ dose | weight')).p).toBeLessThan(1e-10);
    expect(await ask(model, 'test band _||_ noise | weight')).toMatchObject({ df: 2, independent: true });
  });

  it('by given columns of both leaves nothing to test', async () => {
    const over = (bound) => weight.map((value) => (value > bound ? 'yes' : 'no'));
    const both = modelOf({ weight, a: over(24), b: over(26) });
    await expect(ask(both, 'test a _||_ b | weight')).rejects.toThrow('cannot be computed');
  });

  it('is not seen in two events that are merely rare', async () => {
    const only = (...rows) => range(2000).map((row) => (rows.includes(row) ? 'yes' : 'no'));
    const rare = modelOf({ a: only(1, 2), b: only(3), c: only(1, 2, 9), z: range(2000).map((row) => (row % 17) / 2) });
    expect(await ask(rare, 'test a _||_ b (test = regression)')).toMatchObject({ df: 1, independent: true });
    expect(await ask(rare, 'test a _||_ c | z')).toMatchObject({ df: 1, independent: false });
  });

  it('by a copy leaves nothing to test', async () => {
    await expect(ask(model, 'test band _||_ dose | twin')).rejects.toThrow('cannot be computed');
  });
});

describe('a test with no degrees of freedom', () => {
  const a = range(120).map((row) => ['x', 'y', 'z'][row % 3]);
  const model = modelOf({
    a,
    isX: a.map((level) => (level === 'x' ? 'yes' : 'no')),
    b: a.map((level, row) => ((level === 'x') !== (row % 10 === 0) ? 'high' : 'low')),
  });
  const neighboursOfB = async (settings) =>
    (await search(model, settings)).report.graph.edges.filter((edge) => edge.includes('b')).length;

  it.each(['g2', 'chi2', 'regression'])('removes no edge under %s', async (test) => {
    expect(await neighboursOfB({ test })).toBe(1);
  });

  it('removes one under df = adjusted', async () => {
    expect(await neighboursOfB({ df: 'adjusted' })).toBe(0);
  });
});

describe('ratings', () => {
  const random = new Random(8);
  const rating = (value) => 1 + cut(value, [-1.3, -0.7, -0.2, 0.2, 0.7, 1.3]);
  const pair = (calm = range(80).map(() => random.normal())) => ({
    calm: calm.map(rating),
    rested: calm.map((value) => rating(0.4 * value + 0.9 * random.normal())),
  });
  const columns = pair();
  const pairs = range(20).map(() => pair());

  it.each(['pc', 'ges', 'boss'])('keep under %s the edges that unordered levels lose', async (algorithm) => {
    const found = { ordinal: 0, discrete: 0 };
    for (const option of Object.keys(found)) {
      for (const ratings of pairs) {
        const { report } = await search(modelOf(ratings, `(${option} = {calm, rested})`), { algorithm });
        found[option] += report.graph.edges.length;
      }
    }
    expect(found.ordinal).toBeGreaterThan(found.discrete + 4);
  });

  it('keep a dependence that rises and then falls', async () => {
    const products = range(1000).map((row) => 1 + (row % 5));
    const leaves = products.map((count, row) => (row % 7 < (count === 3 ? 1 : 4) ? 'yes' : 'no'));
    const model = modelOf({ products, leaves }, '(ordinal = {products})');
    expect(await ask(model, 'test products _||_ leaves')).toMatchObject({ df: 4, independent: false });
    expect((await search(model)).report.graph.edges).toHaveLength(1);
  });

  it('are said to lose their order under a test that ignores it', async () => {
    const { report } = await search(modelOf(columns, '(ordinal = {calm, rested})'), { test: 'g2' });
    expect(report.warnings).toEqual([
      'The g2 test ignores the order of the levels of calm, rested. test = regression would use it.',
    ]);
  });
});
