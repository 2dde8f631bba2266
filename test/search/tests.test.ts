import gammainc from '@stdlib/math-base-special-gammainc';
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { chiSquareTail, holm } from '../../src/numeric/tails';
import { ask, dataLine, search } from '../support/engine';
import { graphOf, namesOf, randomDag } from '../support/graphs';
import { residuals, slowFisher, slowG2 } from '../support/statistics';
import { csv, discretized, linearRows } from '../support/tables';

const withGaps = (random, [names, ...body]) => [
  names,
  ...body.map((row) => row.map((value) => (random.uniform() < 0.03 ? '' : value))),
];
const question = (x, y, set, options) =>
  `test ${x} _||_ ${y} | ${set.join(', ')} (missing-rows = testwise, ${options})`;

it.each([false, true])(
  'counts G² and χ² as plain loops do, from small tables to sparse ones (gaps: %s)',
  async (gaps) => {
    const random = new Random(1);
    const levels = [2, 3, 4, 2, 2, 3, 15, 5, 9, 4];
    const full = [namesOf(10), ...range(700).map(() => levels.map((count) => `L${random.below(count)}`))];
    const rows = gaps ? withGaps(random, full) : full;
    const model = dataLine(csv(rows));
    for (const round of range(80)) {
      const [x, y, ...set] = random.shuffle(namesOf(10)).slice(0, 2 + (round % 7));
      const [pearson, plain] = [random.uniform() < 0.5, random.uniform() < 0.5];
      const { statistic, df } = slowG2(rows, x, y, set, { pearson, plain });
      expect(
        await ask(
          model,
          question(x, y, set, `test = ${pearson ? 'chi2' : 'g2'}, df = ${plain ? 'plain' : 'adjusted'}`),
        ),
      ).toMatchObject({ statistic: expect.closeTo(statistic, 8), df });
    }
  },
);

it.each([false, true])('gives each order of the same variables its own G² (gaps: %s)', async (gaps) => {
  const random = new Random(2);
  const levels = [2, 3, 4, 14, 3];
  const full = [namesOf(5), ...range(4500).map(() => levels.map((count) => `L${random.below(count)}`))];
  const rows = gaps ? withGaps(random, full) : full;
  const model = dataLine(csv(rows));
  for (const round of range(30)) {
    const [x, y, ...set] = random.shuffle(namesOf(5)).slice(0, 3 + (round % 3));
    const { statistic, df } = slowG2(rows, x, y, set);
    const answer = await ask(model, question(x, y, set, 'test = g2'));
    expect(answer).toMatchObject({ statistic: expect.closeTo(statistic, 8), df });
  }
});

it.each([false, true])("computes Fisher's z as regression does (gaps: %s)", async (gaps) => {
  const random = new Random(2);
  const full = linearRows(random, randomDag(random, 8, 0.4), 300);
  const rows = gaps ? withGaps(random, full) : full;
  const model = dataLine(csv(rows));
  for (const round of range(25)) {
    const [x, y, ...set] = random.shuffle(namesOf(8)).slice(0, 2 + (round % 6));
    expect((await ask(model, question(x, y, set, 'test = fisher-z'))).statistic).toBeCloseTo(
      slowFisher(rows, x, y, set).statistic,
      8,
    );
  }
});

it('gives the mixed test as the likelihood ratio of two regressions', async () => {
  const random = new Random(3);
  const rows = discretized(
    linearRows(random, graphOf('A -> B; B -> C; A -> C'), 400),
    (column) => column === 1,
    (level) => 'xyz'[level],
  );
  const column = (index, of = (value) => value) => rows.slice(1).map((row) => of(row[index]));
  const squares = (given) => residuals([column(2)], given)[0].reduce((sum, value) => sum + value * value, 0);
  const indicators = ['x', 'y'].map((level) => column(1, (value) => Number(value === level)));
  const statistic = (400 - 1 - 1 - 2) * Math.log(squares([column(0)]) / squares([column(0), ...indicators]));
  expect(await ask(dataLine(csv(rows)), 'test B _||_ C | A (test = mixed)')).toMatchObject({
    test: 'mixed',
    df: 2,
    statistic: expect.closeTo(statistic, 7),
  });
});

it('gives the Bayesian probability of a small table as worked by hand, and does not underflow on a large one', async () => {
  // Counts 3, 0, 0, 3 with a prior size of 4: apart (4!4!·3!/9!)², together 3!3!·3!/9!.
  const [apart, together] = [((24 * 24 * 6) / 362880) ** 2, (6 * 6 * 6) / 362880];
  const table = (count) =>
    dataLine(
      csv([['A', 'B', 'C'], ...range(2 * count).map((row) => ['ab'[row % 2], 'cd'[row % 2], 'ef'[(row >> 1) % 2]])]),
    );
  expect((await ask(table(3), 'test A _||_ B (test = bayes, prior-size = 4)')).pIndependent).toBeCloseTo(
    apart / (apart + together),
    12,
  );
  expect((await ask(table(50_000), 'test A _||_ C (test = bayes)')).pIndependent).toBeGreaterThan(0.99);
});

it('says which test auto chose, and why another cannot be used', async () => {
  const random = new Random(4);
  const rows = linearRows(random, randomDag(random, 4, 0.5), 300);
  const words = discretized(
    rows,
    (column) => column === 0,
    (level) => ['no', 'yes'][level],
  );
  const chosen = async (table) => (await search(dataLine(csv(table)))).report;
  expect(
    [await chosen(rows), await chosen(discretized(rows)), await chosen(words)].map(
      ({ test, testReason }) => `${test}: ${testReason}`,
    ),
  ).toEqual([
    'fisher-z: every column is continuous',
    'g2: every column is discrete',
    'regression: V00 is discrete and the rest continuous',
  ]);
  await expect(search(dataLine(csv(words)), { test: 'fisher-z' })).rejects.toThrow('V00 holds words such as "no"');
  await expect(search(dataLine(csv(rows)), { test: 'g2' })).rejects.toThrow('V00 has more than 100 different values');
});

it("applies Holm's correction", () => {
  expect(holm([0.04, 0.01, 0.03, 0.5]).map((p) => p.toFixed(2))).toEqual(['0.09', '0.04', '0.09', '0.50']);
});

it('gives the χ² tail as the incomplete gamma function does', () => {
  for (const df of [1, 2, 3, 4, 9, 24, 81, 399, 400]) {
    for (const statistic of [1e-9, 0.3, 5, 60, 420, 1300]) {
      expect(chiSquareTail(statistic, df) / gammainc(statistic / 2, df / 2, true, true)).toBeCloseTo(1, 10);
    }
  }
});
