import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { rounded } from '../../src/base/wording';
import { Random } from '../../src/numeric/random';
import { ask, dataLine } from '../support/engine';
import { graphOf } from '../support/graphs';
import { near, tableOfColumns } from '../support/regression';
import { residuals, slowFisher } from '../support/statistics';
import { csv, linearRows } from '../support/tables';

describe('one test', () => {
  // Against an even table, the counts 15, 5, 5, 15 have χ² = 10.
  const counts = dataLine(csv([['A', 'B'], ...range(40).map((row) => ['ab'[row % 2], 'cd'[(row + (row < 10)) % 2]])]));

  it('gives the figures of a table worked by hand', async () => {
    expect(await ask(counts, 'test A _||_ B (test = chi2)')).toMatchObject({
      statistic: near(10),
      df: 1,
      p: near(0.001565402258),
      independent: false,
      rows: 40,
      summary: 'dependent: p = 0.00157, statistic 10 on 1 df (chi2)',
    });
    expect((await ask(counts, 'test A _||_ B (test = chi2, alpha = 0.001)')).summary).toMatch(/^no dependence shown/);
    expect((await ask(counts, 'test A _||_ B')).statistic).toEqual(near(60 * Math.log(1.5) + 20 * Math.log(0.5)));
  });

  it('judges the Bayesian test by one half, whatever alpha is', async () => {
    const { independent, pIndependent, summary, df } = await ask(
      counts,
      'test A _||_ B (test = bayes, alpha = 0.00001)',
    );
    expect([independent, df, summary]).toEqual([
      false,
      null,
      `dependent: P(independent) = ${Number(pIndependent.toPrecision(3))} (bayes)`,
    ]);
  });

  it('says that a test without degrees of freedom shows nothing', async () => {
    const copies = dataLine(
      csv([['A', 'B', 'C'], ...range(20).map((row) => ['ab'[row % 2], 'cd'[(row >> 1) % 2], 'ef'[row % 2]])]),
    );
    expect(await ask(copies, 'test A _||_ B | C')).toMatchObject({
      df: 0,
      notices: [{ message: expect.stringContaining('no degrees of freedom') }],
    });
  });

  it.each(['test A, B _||_ B', 'test A _||_ A', 'test A _||_ B | A', 'test | A'])('refuses %s', (question) =>
    expect(ask(counts, question)).rejects.toMatchObject({ code: 'bad-question' }),
  );
});

describe('all implications', () => {
  const rows = linearRows(new Random(11), graphOf('A -> B; B -> C; C -> D; A -> D; A -> C'), 60);
  const model = `${dataLine(csv(rows))}A -> B -> C -> D`;
  const slow = [
    ['A', 'C', ['B']],
    ['A', 'D', ['B']],
    ['B', 'D', ['C']],
  ]
    .map(([x, y, given]) => ({ x, y, given, p: slowFisher(rows, x, y, given).p }))
    .sort((one, other) => one.p - other.p);

  it("corrects them by Holm's rule, and judges the corrected values", async () => {
    const adjusted = [
      3 * slow[0].p,
      Math.max(3 * slow[0].p, 2 * slow[1].p),
      Math.max(3 * slow[0].p, 2 * slow[1].p, slow[2].p),
    ];
    const { tests } = await ask(model, 'test');
    expect(tests).toMatchObject(
      slow.map((claim, rank) => ({
        ...claim,
        p: near(claim.p),
        adjusted: near(Math.min(1, adjusted[rank])),
        df: null,
      })),
    );
    const between = await ask(model, `test (alpha = ${2 * slow[0].p})`);
    expect(between.summary).toBe('the data contradicts none of 3 implications');
    const exactly = await ask(model, `test (alpha = ${tests[0].adjusted})`);
    expect(exactly.tests[0].contradicted).toBe(true);
    expect(exactly.summary).toMatch(`3 implications, most of all ${slow[0].x} _||_ ${slow[0].y} | ${slow[0].given}`);
    expect(exactly.shown.split('\n')[2].split(/ {2,}/).slice(1).map(Number.parseFloat).slice(0, 2)).toEqual([
      near(slow[0].p, 0.01),
      near(adjusted[0], 0.01),
    ]);
  });

  it('says when the list is cut short, and leaves out what has no column', async () => {
    expect((await ask(model, 'test (limit = 2)')).summary).toMatch(/of the first 2 implications/);
    expect((await ask(model, 'test (sets = all)')).tests).toHaveLength(4);
    expect((await ask(`${model}\nlatent B`, 'test')).tests).toMatchObject([{ x: 'A', y: 'D', given: ['C'] }]);
    expect((await ask(`${model} -> E`, 'test')).tests).toHaveLength(3);
    expect((await ask(`${dataLine(csv(rows))}A -> B`, 'assert test')).summary).toMatch(/implies no independence/);
    await expect(ask(model, 'test (test = bayes)')).rejects.toThrow('needs p-values');
    await expect(ask(model, 'test (test = oracle)')).rejects.toThrow('needs p-values');
  });

  it('counts the tests that cannot be computed, and gives no verdict if that is all of them', async () => {
    const copied = dataLine(csv(rows.map((row, index) => [...row, index === 0 ? 'E' : 2 * row[1] + 1])));
    expect((await ask(`${copied}A -> B -> E\nB -> C`, 'test')).summary).toMatch(
      /of 1 implication.*; 2 could not be computed/,
    );
    await expect(ask(`${copied}A -> B -> E`, 'test')).rejects.toThrow('None of the 1');
    await expect(ask(copied, 'test A _||_ E | B')).rejects.toMatchObject({ code: 'collinear-columns' });
  });
});

describe('between blocks', () => {
  const random = new Random(6);
  const noisy = (values, weight = 1) => values.map((value) => weight * value + random.normal());
  const first = noisy(range(500).fill(0));
  const second = noisy(first);
  const third = noisy(second);
  const measures = (stem, values) => range(4).map((index) => [`${stem}${index}`, noisy(values)]);
  const columns = Object.fromEntries([
    ...measures('a', first),
    ...measures('b', second),
    ...measures('c', third),
    ['age', noisy(first, 0.1)],
  ]);
  const model = `${dataLine(csv(tableOfColumns(columns)))}block First: a0, a1, a2, a3 (rank = 1)\nblock Second: b* (rank = 1)\nblock Third: c* (rank = 1)\n`;

  it('finds a chain of latent variables', async () => {
    expect(await ask(model, 'test First _||_ Third')).toMatchObject({ test: 'rank', df: 16, independent: false });
    expect(await ask(model, 'test First _||_ Third | Second')).toMatchObject({
      df: 25,
      independent: true,
      blocks: { length: 3 },
    });
    expect((await ask(model, 'test First _||_ Second | Third')).independent).toBe(false);
  });

  it("is Bartlett's test of the multiple correlation, between a block and a column", async () => {
    const squares = (given) => residuals([columns.age], given)[0].reduce((sum, value) => sum + value * value, 0);
    const statistic = (500 - 1 - 3) * Math.log(squares([]) / squares(range(4).map((index) => columns[`a${index}`])));
    expect(await ask(model, 'test age _||_ First')).toMatchObject({ statistic: near(statistic, 1e-5), df: 4 });
  });

  it('tests the implications of a graph of blocks', async () => {
    const drawn = `${model}latent First, Second, Third\nFirst -> {a0, a1}\n`;
    expect((await ask(`${drawn}First -> Second -> Third`, 'test')).summary).toBe(
      'the data contradicts none of 1 implication',
    );
    expect((await ask(`${drawn}First -> Third -> Second`, 'test')).summary).toMatch(/contradicts 1 of 1/);
  });

  it('names a block by its place, and gives a shared column to the largest if told to', async () => {
    const data = dataLine(csv(tableOfColumns(columns)));
    const overlapping = `${data}block a0, a1, a2, b0 (rank = 1)\nblock b0, b1, b2 (rank = 1)\n`;
    expect((await ask(overlapping, 'test L1 _||_ L2 (disjoint = true)')).df).toBe(8);
    await expect(ask(overlapping, 'test L1 _||_ L2')).rejects.toMatchObject({ code: 'block-overlap' });
    for (const question of ['test L1 _||_ L2 (missing-rows = testwise)', 'test L1 _||_ age[t-1]'])
      await expect(ask(overlapping, question)).rejects.toMatchObject({ code: 'bad-option' });
  });

  it('tests the columns of blocks that are not drawn, and other columns beside those that are', async () => {
    const claimsIn = async (edges) => (await ask(model + edges, 'test')).tests.map(({ x, y }) => `${x} ${y}`).sort();
    expect(await claimsIn('a0 -> b0 -> c0')).toEqual(['a0 c0']);
    expect(await claimsIn('age -> First -> Second')).toEqual(['Second age']);
  });

  it('still tests columns, and refuses what the rank test cannot do', async () => {
    expect((await ask(model, 'test a0 _||_ b0')).test).toBe('fisher-z');
    await expect(ask(model, 'test a0 _||_ Third')).rejects.toThrow('a0 is part of the block First');
    await expect(ask(model, 'test Thrid _||_ First')).rejects.toThrow('Thrid is neither a block nor');
    await expect(ask(model, 'test First _||_ Third (test = g2)')).rejects.toMatchObject({ code: 'bad-option' });
    await expect(
      ask(model.replace('b* (rank = 1)', 'b* (rank = 3)'), 'test First _||_ Third | Second'),
    ).rejects.toThrow('twice as many columns');
  });
});

it('doubts the mixed test where two categories are given a measurement', async () => {
  const rows = range(200).map((row) => [row / 10, row < 100 ? 'low' : 'high', row < 98 ? 'no' : 'yes', row % 7]);
  const data = dataLine(csv([['Z', 'A', 'B', 'W'], ...rows]), '(continuous = {W})');
  const doubt = 'often rejects a true independence';
  expect((await ask(data, 'test A _||_ B | Z (test = mixed)')).shown).toContain(doubt);
  expect((await ask(`${data}A <- Z -> B`, 'test (test = mixed)')).shown).toContain(doubt);
  expect((await ask(data, 'test A _||_ Z | W (test = mixed)')).shown).not.toContain(doubt);
});

it('answers from the graph with the oracle, given the selected nodes', async () => {
  const model = 'A -> S <- B\nB -> C\nselected S';
  const pOf = async (claim) => (await ask(model, `test ${claim} (test = oracle)`)).p;
  expect([await pOf('A _||_ C'), await pOf('A _||_ C | B'), await pOf('S _||_ C')]).toEqual([0, 1, 0]);
});

describe('what a test shows', () => {
  const random = new Random(8);
  const [names, ...body] = linearRows(random, graphOf('A -> B; B -> C; C -> D'), 200);
  const data = dataLine(csv([names, ...body.map((row, index) => (index < 3 ? row.with(0, '') : row))]));
  const wrong = `${data}A -> C -> B -> D\n`;

  it('has no figure that its test lacks, and says how many rows it dropped', async () => {
    const { shown, pIndependent, df, rows } = await ask(data, 'test A _||_ B');
    expect([pIndependent, df, rows]).toEqual([undefined, null, 197]);
    expect(shown).toMatch(/^dependent: p = \S+, statistic \S+ \(fisher-z\)\n.*Dropped 3 of 200 rows[^\n]*$/);
    await expect(ask(data, 'test {A, B} _||_ C')).rejects.toMatchObject({ code: 'bad-question' });
    await expect(ask(data, 'test C _||_ {A, B}')).rejects.toMatchObject({ code: 'bad-question' });
  });

  it('lists the worst implication first, and marks the lines of its variables', async () => {
    const { tests, marked, shown } = await ask(wrong, 'test');
    expect(tests.map(({ p }) => p)).toEqual(tests.map(({ p }) => p).sort((a, b) => a - b));
    expect(marked).toHaveLength(2 * tests.filter(({ contradicted }) => contradicted).length);
    expect(marked[0].message).toContain(`(p = ${rounded(tests[0].adjusted)} after`);
    expect(shown).toContain('Dropped 3 of 200 rows');
  });

  it('holds as an assertion only if nothing is contradicted', async () => {
    await expect(ask(wrong, 'assert test')).rejects.toMatchObject({ code: 'assert-failed' });
    expect((await ask(`${data}A -> B -> C -> D`, 'assert test (alpha = 0.001)')).holds).toBe(true);
    expect(await ask(`${data}A -> B`, 'assert test')).toMatchObject({ holds: true, tests: [] });
  });

  it('counts the tests that have no degrees of freedom', async () => {
    const rows = range(40).map((row) => [
      'ab'[row % 2],
      'abcd'[row % 4],
      'xy'[row % 3 === 0 ? 1 : 0],
      'uv'[row % 5 === 0 ? 1 : 0],
    ]);
    const counts = dataLine(csv([names, ...rows]));
    const { notices, tests } = await ask(`${counts}A <- B -> C -> D`, 'test');
    const powerless = tests.filter(({ df }) => df === 0).length;
    expect(powerless).toBeLessThan(tests.length);
    expect(notices).toMatchObject([{ message: expect.stringMatching(`^${powerless} tests? ha`) }]);
    expect((await ask(counts, 'test A _||_ C')).notices).toBeUndefined();
  });
});
