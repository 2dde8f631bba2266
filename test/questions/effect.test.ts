import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, dataLine } from '../support/engine';
import { indicators, near, slowSlope, tableOfColumns, typedColumn } from '../support/regression';
import { csv } from '../support/tables';

const data = (columns, options) => dataLine(csv(tableOfColumns(columns)), options);
const codesOf = ({ notices }) => notices.map(({ code }) => code);

it('regresses as the slow way does, with measurements, words and declared codes in the set', async () => {
  for (const seed of range(40)) {
    const random = new Random(seed);
    const rows = 24 + random.below(30);
    const [word, code] = [
      range(rows).map((row) => 'abc'[row % 3]),
      range(rows).map(() => [1, 2, 5, 9][random.below(4)]),
    ];
    const z = typedColumn(random, rows);
    const x = typedColumn(random, rows, (row) => code[row] % 3);
    const y = typedColumn(random, rows, (row) => (word[row] === 'b') + (code[row] % 3));
    const model = `${data({ word, code, z, x, y }, '(discrete = {code}, continuous = {x, y, z})')}{word, code, z} -> {x, y}\nx -> y`;
    const { estimate, standardError } = slowSlope(y, [x, z, ...indicators(word), ...indicators(code)]);
    expect(await ask(model, 'effect x -> y')).toMatchObject({
      effects: [{ estimate: near(estimate), standardError: near(standardError), given: ['code', 'word', 'z'] }],
      rows,
      dropped: 0,
      method: 'regression',
      scale: 'difference',
      notices: [],
    });
  }
});

describe('with six rows worked by hand', () => {
  // The slope is 1 and the residuals are ±1, ∓1, 0, 0, ∓1, ±1 about it; Σ(x − mean)² is 17.5.
  const line = `${data({ x: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5], y: [1.5, 0.5, 2.5, 3.5, 3.5, 6.5] })}x -> y`;
  const standardError = Math.sqrt(4 / 4 / 17.5);

  // Student's t on 4 degrees of freedom, from tables.
  it.each([
    [0.95, 2.7764451052, '1 (95% interval 0.336 to 1.66), adjusting for {}'],
    [0.57, 0.8769839, undefined],
    [0.9, 2.1318467863, '1 (90% interval 0.49 to 1.51), adjusting for {}'],
  ])('gives the interval at the level %d', async (level, t, summary) => {
    const answer = await ask(line, `effect x -> y (level = ${level})`);
    const interval = [near(1 - t * standardError, 1e-4), near(1 + t * standardError, 1e-4)];
    expect(answer.effects).toMatchObject([{ estimate: near(1), standardError: near(standardError), interval }]);
    expect(answer.summary).toContain(summary ?? '(57% interval');
    expect(answer.sentence).toMatch(/^Over all 6 rows, one unit more of x changes the mean of y by 1 \(/);
    expect(answer.shown.split('\n')[0]).toBe(answer.sentence);
  });

  it('scales the slope by the change that is asked about', async () => {
    expect(await ask(line, 'effect x -> y (from = 4, to = 1)')).toMatchObject({
      effects: [{ estimate: near(-3), standardError: near(3 * standardError) }],
      contrast: ['4', '1'],
      summary: '-3 (95% interval -4.99 to -1.01) for x = 1 against 4, adjusting for {}',
    });
  });

  it('gives 0 against the arrow', async () => {
    expect(await ask(line, 'effect y -> x')).toMatchObject({
      effects: [{ estimate: 0, standardError: 0, interval: [0, 0], given: null }],
      summary: '0, where no causal path leads there',
      rows: 6,
    });
  });

  it.each([
    ['(from = 1)', 'bad-question'],
    ['(to = 1)', 'bad-question'],
    ['(from = low, to = 1)', 'unknown-state'],
    ['(from = 1, to = " ")', 'unknown-state'],
    ['(event = 7)', 'unknown-state'],
  ])('refuses %s', (options, code) => expect(ask(line, `effect x -> y ${options}`)).rejects.toMatchObject({ code }));
});

describe('with categories', () => {
  // The means of pulse are 60, 68 and 63, and of cured 0.25, 0.75 and 0.5.
  const columns = {
    arm: range(12).map((row) => ['high', 'low', 'none'][row >> 2]),
    dose: range(12).map((row) => [5, 10, 20][row >> 2]),
    pair: range(12).map((row) => (row < 4 ? 'no' : 'yes')),
    pulse: range(12).map((row) => [60, 68, 63][row >> 2] + [-1.5, -0.5, 0.5, 1.5][row % 4]),
    cured: [...'nnnyyyynyynn'],
    grade: [...'abcabcabcabc'],
    score: [...'111333333377'],
    same: range(12).map(() => 'all'),
  };
  const effect = (x, y, options = '', declared = 'dose') =>
    ask(`${data(columns, `(discrete = {${declared}})`)}${x} -> ${y}`, `effect ${x} -> ${y} ${options}`);
  const estimates = ({ effects }) => effects.map(({ estimate }) => Number(estimate.toFixed(9)));

  it.each([
    ['arm', 'pulse', '(from = none, to = low)', [5], ['none', 'low']],
    ['arm', 'pulse', '(from = low, to = high)', [-8], ['low', 'high']],
    ['dose', 'pulse', '(from = 10.0, to = 20)', [-5], ['10', '20']],
    ['dose', 'pulse', '(from = 20, to = 5.0)', [-3], ['20', '5']],
    ['dose', 'pulse', '', [8, 3], undefined],
    ['dose', 'pulse', '(from = 10)', [-8, -5], undefined],
    ['pair', 'pulse', '', [5.5], ['no', 'yes']],
    ['pair', 'pulse', '(to = no)', [-5.5], ['yes', 'no']],
    ['pair', 'pulse', '(to = yes)', [5.5], ['no', 'yes']],
    ['pair', 'pulse', '(from = yes)', [-5.5], ['yes', 'no']],
    ['pair', 'cured', '', [0.375], ['no', 'yes']],
    ['pair', 'cured', '(event = n)', [-0.375], ['no', 'yes']],
    ['pair', 'grade', '(event = a)', [-0.25], ['no', 'yes']],
    ['pair', 'score', '(event = 7)', [0.25], ['no', 'yes']],
    ['pair', 'score', '', [2.5], ['no', 'yes']],
  ])('compares the means for %s -> %s %s', async (x, y, options, expected, contrast) => {
    const answer = await effect(x, y, options);
    expect([estimates(answer), answer.contrast]).toEqual([expected, contrast]);
  });

  it('pools the error over all levels, and says what each figure compares', async () => {
    const answer = await effect('dose', 'pulse');
    const standardError = near(Math.sqrt((15 / 9) * (1 / 4 + 1 / 4)));
    expect(answer.effects).toMatchObject([
      { standardError, contrast: ['5', '10'] },
      { standardError, contrast: ['5', '20'] },
    ]);
    expect(answer.summary).toBe('8, 3 for the other levels of dose against 5');
    expect(answer.shown.split('\n')[2]).toBe(
      '  3 (95% interval 0.935 to 5.07) for dose = 20 against 5, adjusting for {}',
    );
    const binary = await effect('pair', 'cured');
    expect([binary.event, binary.effects[0].contrast]).toEqual(['y', undefined]);
    expect(binary.summary).toMatch(/^0.375 \(.*\) in P\(cured = y\) for pair = yes against no, adjusting/);
  });

  it.each([
    ['arm', 'pulse', '', 'bad-question', 'high, low, none'],
    ['arm', 'pulse', '(from = low)', 'bad-question', 'from = high, to = low'],
    ['dose', 'pulse', '(to = 10)', 'bad-question', '5, 10, 20'],
    ['arm', 'pulse', '(from = low, to = low)', 'bad-question', 'different'],
    ['arm', 'pulse', '(from = low, to = medium)', 'unknown-state', 'never medium'],
    ['dose', 'pulse', '(from = 7)', 'unknown-state', 'never 7'],
    ['pair', 'grade', '', 'bad-question', 'event = b'],
    ['same', 'pulse', '', 'collinear-columns', 'same is all in every row'],
  ])('refuses %s -> %s %s', (x, y, options, code, said) =>
    expect(effect(x, y, options)).rejects.toMatchObject({ code, message: expect.stringContaining(said) }),
  );

  it('takes undeclared codes as numbers, and says so unless they are declared continuous', async () => {
    const answer = await effect('dose', 'pulse', '', 'arm');
    expect(answer.effects).toMatchObject([{ estimate: near(slowSlope(columns.pulse, [columns.dose]).estimate) }]);
    expect(answer.notices).toMatchObject([
      { code: 'codes-as-numbers', message: expect.stringMatching(/^dose has only/) },
    ]);
    expect(
      codesOf(await ask(`${data(columns, '(continuous = {dose})')}dose -> pulse`, 'effect dose -> pulse')),
    ).toEqual([]);
  });

  it('refuses a set that holds a copy of the exposure', () =>
    expect(ask(`${data(columns)}arm -> {pair, pulse}\npair -> pulse`, 'effect pair -> pulse')).rejects.toMatchObject({
      code: 'collinear-columns',
      message: expect.stringMatching(/arm.*pair|pair.*arm/),
    }));
});

describe('choosing the set', () => {
  const random = new Random(3);
  const [a, b, x, y, p] = range(5).map(() => range(40).map(() => random.normal()));
  const gappy = (values, every) => values.map((value, row) => (row % every === 0 ? 'NA' : value));
  const full = data({ a, b, x, y, p });

  it('drops rows with gaps, and names a set that would keep more', async () => {
    const model = `${data({ a: gappy(a, 20), b: gappy(b, 4), x, y, p: gappy(p, 40) })}x <- a -> b -> y\n{x, p} -> y`;
    const kept = (values) => values.filter((_, row) => row % 4 > 0);
    const { estimate } = slowSlope(kept(y), [x, b, p].map(kept));
    expect(await ask(model, 'effect x -> y')).toMatchObject({
      effects: [{ estimate: near(estimate) }],
      rows: 30,
      dropped: 10,
      notices: [
        {
          code: 'rows-dropped',
          message:
            'Dropped 10 of 40 rows with missing values (b lacks 10, p lacks 1). adjust = {a} is valid too, and would keep 38 rows.',
        },
      ],
    });
    expect((await ask(model.replace('{x, p} -> y', 'x -> y\nb -> x'), 'effect x -> y')).notices[0].message).toMatch(
      /10\)\.$/,
    );
  });

  it('goes round a node that has no column, or says what cannot be blocked', async () => {
    expect((await ask(`${full}x <- a -> hidden -> y\nx -> y`, 'effect x -> y')).effects[0].given).toEqual(['a']);
    expect((await ask(`${full}x <- a -> b -> y\nx -> y\nlatent b`, 'effect x -> y')).effects[0].given).toEqual(['a']);
    await expect(ask(`${full}x <- hidden -> y\nx -> y`, 'effect x -> y')).rejects.toThrow(
      'x <- hidden -> y stays open',
    );
    await expect(ask(`${full}{x, a} -> y`, 'effect {x, a} -> y')).rejects.toThrow('one exposure and one outcome');
  });

  it.each([
    ['{a, b} -> y\nadjusted a', ['adjusted-unused']],
    ['{a, b} -> y\nadjusted b, a', []],
    ['y <- a -> s\nselected s', ['among-selected']],
    ['x -- a -- y\nselected a', ['among-selected']],
  ])('for %j says %j', async (rest, codes) =>
    expect(codesOf(await ask(`${full}x -> y\n${rest}`, 'effect x -> y'))).toEqual(codes),
  );

  it('gives the value for each set of parents in a class, in rising order', async () => {
    const { effects, summary } = await ask(`${full}a -- x -- y -- a`, 'effect x -> y');
    const expected = [0, slowSlope(y, [x]).estimate, slowSlope(y, [x, a]).estimate].sort((one, other) => one - other);
    expect(effects.map(({ estimate }) => estimate)).toEqual(expected.map((value) => near(value)));
    expect(summary).toBe(`one of ${expected.map((value) => Number(value.toPrecision(3))).join(', ')}, by the DAG`);
    await expect(ask(`${full}hidden -- x -- y`, 'effect x -> y')).rejects.toThrow('hidden is not measured');
  });

  it('lines up a lag with the row before, for a category too', async () => {
    const state = a.map((value) => (value > 0 ? 2 : 1 + 2 * (value < -0.6)));
    const model = `${data({ state, x, y }, '(discrete = {state})')}{state[t-2], x[t-1]} -> y`;
    const { estimate } = slowSlope(y.slice(2), [x.slice(1, -1), ...indicators(state.slice(0, -2))]);
    expect(await ask(model, 'effect x[t-1] -> y')).toMatchObject({
      effects: [{ estimate: near(estimate) }],
      rows: 38,
      dropped: 0,
    });
  });

  it('takes a covariance matrix as it takes the rows', async () => {
    const centred = [a, x, y].map((values) =>
      values.map((value) => value - values.reduce((sum, each) => sum + each) / 40),
    );
    const covariance = (u, v) => u.reduce((sum, value, row) => sum + value * v[row], 0) / 39;
    const matrix = dataLine(
      csv([['a', 'x', 'y'], ...centred.map((u) => centred.map((v) => covariance(u, v)))]),
      '(kind = covariance, rows = 40)',
    );
    const { estimate, standardError } = slowSlope(y, [x, a]);
    expect((await ask(`${matrix}a -> {x, y}\nx -> y`, 'effect x -> y')).effects).toMatchObject([
      { estimate: near(estimate), standardError: near(standardError) },
    ]);
    await expect(ask(`${matrix}x[t-1] -> y`, 'effect x[t-1] -> y')).rejects.toMatchObject({ code: 'needs-rows' });
    await expect(ask(`${matrix}x -> y`, 'effect x -> y (event = 1)')).rejects.toMatchObject({ code: 'bad-question' });
    expect(codesOf(await ask(`${matrix}x -> y`, 'fit'))).toEqual(['assumed']);
  });

  it('needs five complete rows, and more rows than coefficients', async () => {
    const few = (count, last) =>
      data({
        x: [...x.slice(0, count), last],
        y: y.slice(0, count + 1),
        a: a.slice(0, count + 1),
        b: b.slice(0, count + 1),
        p: p.slice(0, count + 1),
      });
    expect((await ask(`${few(4, 0.5)}{x, a, b} -> y`, 'effect x -> y')).rows).toBe(5);
    await expect(ask(`${few(4, 0.5)}{x, a, b, p} -> y`, 'effect x -> y')).rejects.toMatchObject({
      code: 'collinear-columns',
    });
    await expect(ask(`${few(4, 'NA')}x -> y`, 'effect x -> y')).rejects.toThrow('4 rows with every value (x lacks 1)');
  });
});

it('has intervals that hold the truth as often as they claim', async () => {
  const random = new Random(8);
  let held = 0;
  for (const _ of range(200)) {
    const site = range(12).map((row) => 'abc'[row % 3]);
    const x = site.map((level) => (level === 'b') + random.normal());
    const y = x.map((value, row) => 0.5 * value + 3 * (site[row] === 'b') + random.normal());
    const [{ interval }] = (await ask(`${data({ site, x, y })}site -> {x, y}\nx -> y`, 'effect x -> y (level = 0.8)'))
      .effects;
    held += interval[0] < 0.5 && 0.5 < interval[1];
  }
  // Three standard errors of a count of 200 at 80%.
  expect(Math.abs(held - 160)).toBeLessThan(17);
});

describe('at the edges', () => {
  const random = new Random(11);
  const [X, Y, Z, W] = range(4).map(() => typedColumn(random, 40));
  const withGaps = (values, count, from = 0) =>
    values.map((value, row) => (row >= from && row < from + count ? '' : value));

  it('counts the gaps of each column, the most first, and those of a lag only where it is used', async () => {
    const gappy = data({ X: withGaps(X, 1, 5), Y: withGaps(Y, 2, 10), Z: withGaps(Z, 3, 20), W });
    const { notices } = await ask(`${gappy}Z -> {X, Y}\nX -> Y`, 'effect X -> Y');
    expect(notices[0].message).toBe('Dropped 6 of 40 rows with missing values (Z lacks 3, Y lacks 2, X lacks 1).');
    expect(await ask(`${gappy}X[t-1] -> Y`, 'effect X[t-1] -> Y')).toMatchObject({ rows: 36, dropped: 3 });
  });

  it('counts the rows that another set would keep with the gaps of both ends', async () => {
    const gappy = data({ X: withGaps(X, 2), Y, Z: withGaps(Z, 10, 20), W });
    const { notices } = await ask(`${gappy}X <- W -> Z -> Y\nX -> Y`, 'effect X -> Y');
    expect(notices[0].message).toContain('{W} is valid too, and would keep 38 rows');
  });

  it('is 0 without a causal path, whatever the levels are', async () => {
    const words = data({ X: X.map((_, row) => 'abc'[row % 3]), Y: Y.map((_, row) => 'uvwx'[row % 4]) });
    expect(await ask(`${words}Y -> X`, 'effect X -> Y')).toMatchObject({ effects: [{ estimate: 0 }], notices: [] });
  });

  it('refuses a class with too many sets of parents', async () => {
    const columns = Object.fromEntries(range(12).map((index) => [`V${index}`, typedColumn(random, 40)]));
    const edges = range(12).flatMap((a) => range(a).map((b) => `V${a} -- V${b}`));
    await expect(ask(data(columns) + edges.join('\n'), 'effect V0 -> V1')).rejects.toMatchObject({ code: 'too-large' });
  });
});
