import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, causal, dataLine } from '../support/engine';
import { near, slowSlope, tableOfColumns } from '../support/regression';
import { checkCompletion } from '../support/snippets';
import { csv } from '../support/tables';

const data = (columns, options) => dataLine(csv(tableOfColumns(columns)), options);
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const refusal = (code, said) => ({ code, message: expect.stringContaining(said) });
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('the example of confounding by indication', () => {
  const line = `data ${JSON.stringify(resolve('examples/drug.csv'))}\n`;
  const study = readFileSync('examples/drug.causal', 'utf8').replace(/^data .*\n/m, line);
  const simulated = async (...flags) =>
    (await causal('simulate', resolve('examples/drug-truth.causal'), ...flags)).stdout;

  it('is made from its equations, which have the risks that they state', async () => {
    expect(await simulated('--rows=4000', '--seed=1')).toBe(readFileSync('examples/drug.csv', 'utf8'));
    for (const [drug, risk] of [0.315, 0.226].entries()) {
      const [names, ...rows] = (await simulated('--rows=50000', `--do=drug=${drug}`)).trim().split('\n');
      const death = names.split(',').indexOf('death');
      expect(sum(rows.map((row) => Number(row.split(',')[death]))) / rows.length).toBeCloseTo(risk, 2);
    }
  });

  it('has the wrong sign without adjustment, and the truth in the interval of each method', async () => {
    expect((await ask(`${line}drug -> death`, 'effect drug -> death')).effects[0].interval[0]).toBeGreaterThan(0);
    for (const method of ['regression', 'standardize', 'ipw', 'aipw', 'iv']) {
      const { effects, notices } = await ask(study, `effect (method = ${method})`);
      const [low, high] = effects[0].interval;
      expect([low < -0.089, -0.089 < high, notices], method).toEqual([true, true, []]);
    }
  });
});

describe('with a table of counts', () => {
  // The risks are 0.1 and 0.2 among the 50 mild, and 0.5 and 0.75 among the 50 severe.
  const cells = {
    stage: range(8).map((row) => (row < 4 ? 'mild' : 'severe')),
    arm: range(8).map((row) => (row & 2 ? 'new' : 'control')),
    fate: range(8).map((row) => (row & 1 ? 'died' : 'alive')),
    n: [36, 4, 8, 2, 5, 5, 10, 30],
  };
  const graph = 'stage -> {arm, fate}\narm -> fate';
  const effect = (options, columns = cells, ofData = '') =>
    ask(data(columns, ofData) + graph, `effect arm -> fate (${options})`);

  it.each([
    ['method = ipw', 0.175],
    ['method = aipw', 0.175],
    ['method = formula', 0.175],
    ['method = standardize, terms = {"arm * stage"}', 0.175],
    ['method = formula, scale = ratio', 0.475 / 0.3],
    ['method = ipw, scale = odds-ratio', 0.475 / 0.525 / (0.3 / 0.7)],
    ['method = ipw, scale = ratio, event = alive', 0.525 / 0.7],
    ['method = aipw, target = treated', 0.2 * 0.1 + 0.8 * 0.25],
    ['method = aipw, target = treated, to = control', -(0.8 * 0.1 + 0.2 * 0.25)],
  ])('gives for %s what is worked out by hand', async (options, estimate) =>
    expect(await effect(`${options}, count = n`)).toMatchObject({
      effects: [{ estimate: near(estimate) }],
      rows: 8,
      cases: 100,
    }),
  );

  it.each(['regression', 'standardize', 'ipw', 'formula'])('counts for %s as if rows were repeated', async (method) => {
    const repeat = (values) => values.flatMap((value, row) => range(cells.n[row]).map(() => value));
    const long = Object.fromEntries(['stage', 'arm', 'fate'].map((name) => [name, repeat(cells[name])]));
    const [{ estimate, standardError }] = (await effect(`method = ${method}`, long)).effects;
    const same = { effects: [{ estimate: near(estimate), standardError: near(standardError) }], rows: 8, count: 'n' };
    expect(await effect(`method = ${method}, count = n`)).toMatchObject(same);
    expect(await effect(`method = ${method}`, cells, '(count = n)')).toMatchObject(same);
    expect(await effect(`method = ${method}, count = n`, cells, '(count = n)')).toMatchObject(same);
  });

  it('says what was compared, and then how far to trust it', async () => {
    const { shown, summary } = await effect('method = ipw, scale = ratio, target = treated, count = n');
    expect(shown.split('\n').map((line) => line.split(':')[0])).toEqual([
      expect.stringMatching(
        /^Among those with arm = new \(from 100 cases\), arm = new rather than control multiplies the probability of fate = died by 1.52 \(95% .*\), estimated by inverse probability weighting adjusting for \{stage\}\.$/,
      ),
      ...['Event', 'Means', 'Overlap', 'Balance', 'E-value'],
    ]);
    expect(shown).toContain('would be 0.42 with arm = control, and 0.64 with arm = new');
    expect(shown).toContain('runs from 0.2 to 0.8. After weighting, that group is worth 50 cases and the other 15.');
    expect(shown).toContain('is 1.50 (stage = mild) before weighting and 0.00');
    expect(summary).toMatch(/^risk ratio 1.52 .* in the treated, by ipw adjusting for \{stage\}$/);
  });

  it('leaves out rows that weigh 0 in silence, and drops those whose weight is missing', async () => {
    const more = (stage, n) => ({
      stage: [...cells.stage, stage],
      arm: [...cells.arm, 'third'],
      fate: [...cells.fate, 'died'],
      n: [...cells.n, n],
    });
    const kept = { effects: [{ estimate: near(0.175) }], rows: 8 };
    expect(await effect('method = ipw, weight = n', more('', 0))).toMatchObject({ ...kept, dropped: 0, notices: [] });
    expect(await effect('method = ipw, weight = n', more('mild', ''))).toMatchObject({ ...kept, dropped: 1 });
  });

  it('points out counts that are not used, or not whole', async () => {
    expect(codesOf(await effect('level = 0.9'))).toEqual(['looks-like-counts']);
    const { notices } = await effect('count = n', { ...cells, n: cells.n.map((count) => count / 2) });
    expect(notices).toMatchObject([refusal('assumed', 'takes them as 50 cases')]);
  });

  it.each([
    ['weight = n, count = n', cells.n, 'bad-question', 'both'],
    ['weight = fate', cells.n, 'bad-question', 'asked about'],
    ['weight = stage', cells.n, 'bad-weight', 'no column of numbers'],
    ['count = n', cells.n.with(2, -3), 'bad-weight', 'n holds -3'],
    ['weight = m', cells.n, 'unknown-name', 'm is no column'],
  ])('refuses %s', (options, n, code, said) =>
    expect(effect(options, { ...cells, n })).rejects.toMatchObject(refusal(code, said)),
  );
});

describe('on simulated rows', () => {
  const random = new Random(5);
  const draw = (mean) => range(200).map((row) => Number((mean(row) + random.normal()).toFixed(3)));
  const [c, u, z, w, noise] = range(5).map(() => draw(() => 0));
  const x = draw((row) => c[row] + u[row] + z[row] + w[row]);
  const m = draw((row) => x[row]);
  const y = draw((row) => 2 * m[row] + c[row] ** 2 + u[row]);
  const [a, steep] = [draw((row) => 0.4 * c[row]), draw((row) => 3 * c[row])].map((values) =>
    values.map((value) => 1 + (value > 0)),
  );
  const unit = range(200).map((row) => `p${row >> 2}`);
  const columns = { c, z, w, noise, x, m, y, a, steep, unit, 'c (cm)': c.map((value) => value * 2 + value ** 3) };
  const line = data(columns);
  const effect = (graph, options = 'level = 0.95', pair = 'x -> y') => ask(line + graph, `effect ${pair} (${options})`);
  const CONFOUNDED = 'c -> {x, y, a}\n{x, a} -> m -> y';
  const HIDDEN = 'z -> x -> y\nx <-> y';

  it('takes a term however it is spaced or quoted, and once', async () => {
    const size = columns['c (cm)'];
    const { estimate } = slowSlope(y, [x, size, size.map((value) => value ** 2)]);
    for (const terms of ['"c (cm)^2"', '" `c (cm)` ^ 2 ", "c (cm)"', '"\\"c (cm)\\"*c (cm)", "c (cm)^2"'])
      expect(await effect('"c (cm)" -> {x, y}\nx -> y', `terms = {${terms}}`)).toMatchObject({
        effects: [{ estimate: near(estimate) }],
        terms: ['"c (cm)"^2'],
      });
  });

  it('gives the ratio of two slopes for an instrument, with the set that it needs', async () => {
    const slope = (of) => slowSlope(of, [z, c]).estimate;
    const answer = await effect(`${HIDDEN}\nc -> {z, y}`, 'method = iv');
    expect(answer).toMatchObject({
      effects: [{ estimate: near(slope(y) / slope(x)), instruments: ['z'], given: ['c'] }],
      errors: 'robust',
      notices: [],
    });
    expect(answer.shown).toMatch(/^Among those whose x is moved by z .*\nAssumes: z is tied to y only through x/);
  });

  it('gives the product of two slopes for a front door', async () => {
    const estimate = slowSlope(m, [x]).estimate * slowSlope(y, [m, x]).estimate;
    const { effects } = await effect('x -> m -> y\nx <-> y', 'method = front-door');
    expect(effects).toMatchObject([{ estimate: near(estimate), mediators: ['m'] }]);
  });

  it('takes a set that is valid in a whole class, and the weighting methods in a MAG', async () => {
    const { effects } = await effect('z -- w\n{z, c} -> x -> y <- c', 'adjust = {c}');
    expect(effects).toMatchObject([{ estimate: near(slowSlope(y, [x, c]).estimate) }]);
    const graph = 'z -> a -> y\nc -> {a, y}';
    const [inMag, inDag] = [
      await effect(`graph mag\n${graph}`, 'method = ipw', 'a -> y'),
      await effect(graph, 'method = ipw', 'a -> y'),
    ];
    expect(inMag.effects).toEqual(inDag.effects);
  });

  it('gives 1 for a ratio without a causal path', async () =>
    expect(await effect('y -> a', 'method = ipw, scale = ratio', 'a -> y')).toMatchObject({
      effects: [{ estimate: 1, interval: [1, 1], given: null }],
      sentence: 'No causal path leads from a to y, so by the graph alone the risk ratio is 1.',
    }));

  it('speaks of the two values of a slope, and takes one of them for both', async () => {
    const [up, down] = [await effect('a -> y', undefined, 'a -> y'), await effect('a -> y', 'to = 1', 'a -> y')];
    expect([up.contrast, down.contrast]).toEqual([undefined, ['2', '1']]);
    expect(up.sentence).toContain('a = 2 rather than 1 changes the mean of y');
    expect(down.effects[0].estimate).toEqual(near(-up.effects[0].estimate));
  });

  it.each([
    ['c -> {steep, y}\nsteep -> y', 'method = regression', 'steep -> y', 'poor-overlap', 'extrapolates'],
    ['c -> {steep, y}\nsteep -> y', 'method = ipw', 'steep -> y', 'poor-overlap', 'great weight'],
    ['noise -> x -> y\nx <-> y', 'method = iv', 'x -> y', 'weak-instrument', 'noise is a weak'],
    ['x -> y', 'method = standardize, from = 0, to = 50', 'x -> y', 'assumed', 'At 50 the estimate'],
    ['{c, x} -> y\nz -> x\nadjusted z', 'level = 0.9', 'x -> y', 'adjusted-unused', 'add adjust = {z}'],
    [`${CONFOUNDED}\nadjusted m`, 'level = 0.9', 'x -> y', 'adjusted-unused', 'not valid: m is on a causal path'],
  ])('for %j and %s has a note', async (graph, options, pair, code, said) =>
    expect((await effect(graph, options, pair)).notices).toMatchObject([refusal(code, said)]),
  );

  it('says that an outcome never varies, and names a set that does without a column that stops the fit', async () => {
    const flat = data({ ...columns, same: x.map(() => 0), band: steep.map((value) => `b${value}`) });
    expect(codesOf(await ask(`${flat}x -> same`, 'effect x -> same'))).toEqual(['constant-column']);
    await expect(ask(`${flat}{x, same} -> y`, 'effect x -> y')).rejects.toMatchObject(
      refusal('collinear-columns', 'adjust = {} is valid too, and does without same.'),
    );
    await expect(
      ask(`${flat}steep <- z -> band -> y <- steep`, 'effect steep -> y (method = ipw)'),
    ).rejects.toMatchObject(refusal('no-overlap', 'adjust = {z} is valid too, and does without band.'));
  });

  it('says that the errors are not clustered', async () => {
    const { notices } = await ask(`${data(columns, '(unit = unit)')}x -> y`, 'effect x -> y');
    expect(notices).toMatchObject([refusal('group-ids', 'of 50 units')]);
  });

  it.each([
    [CONFOUNDED, 'adjust = {}', 'bad-adjustment', 'x <- c -> y stays open. Use adjust = {c}.'],
    [CONFOUNDED, 'adjust = {c, m}', 'bad-adjustment', 'm is on a causal path'],
    [CONFOUNDED, 'adjust = {c, z}', 'unknown-name', 'The column z is not in the graph'],
    [CONFOUNDED, 'terms = {"m^2"}', 'bad-question', 'uses m'],
    [CONFOUNDED, 'terms = {"x*c"}', 'bad-question', 'standardize'],
    ...['log(c)', 'c^0', 'c^1.5', 'c*', 'c**2', ''].map((term) => [
      CONFOUNDED,
      `terms = {"${term}"}`,
      'bad-question',
      'no product',
    ]),
    ['unit -> {x, y}\nx -> y', 'terms = {"unit^2"}', 'bad-question', 'unit is a category'],
    [CONFOUNDED, 'scale = ratio', 'bad-question', 'standardize'],
    [CONFOUNDED, 'target = treated', 'bad-question', 'ipw'],
    [CONFOUNDED, 'instruments = {c}', 'bad-question', 'method = iv'],
    [CONFOUNDED, 'method = formula, adjust = {c}', 'bad-question', 'adjust does not go'],
    [CONFOUNDED, 'method = ipw, errors = classical', 'bad-question', 'regression or iv'],
    [CONFOUNDED, 'method = standardize', 'bad-question', 'from and to'],
    [CONFOUNDED, 'method = standardize, from = 0, to = 1, scale = ratio', 'bad-question', 'which y does not'],
    [CONFOUNDED, 'method = standardize, from = 0, to = 70, target = treated', 'bad-question', 'there are none'],
    [CONFOUNDED, 'method = aipw', 'unsupported', 'x has more'],
    [CONFOUNDED, 'method = iv', 'bad-instrument', '{c} adjusts'],
    ['U -> {x, y}\nx -> y', 'level = 0.9', 'unsupported', 'as U is unmeasured. The data has no column for U'],
    [HIDDEN, 'level = 0.9', 'unsupported', 'Use method = iv, with instruments = {z}.'],
    ['z -> x -> m -> y\nx <-> y', 'level = 0.9', 'unsupported', 'Use method = front-door'],
    ['c -> {x, m}\nx -> m -> y\nx <-> y', 'level = 0.9', 'unsupported', 'Use method = formula'],
    [`${HIDDEN}\nw -> x`, 'method = iv', 'bad-question', 'several instruments: w, z'],
    [
      `${HIDDEN}\nw -> {x, y}`,
      'method = iv, instruments = {w}',
      'bad-instrument',
      "w -> y is open, and reaches y by another way than the effect. The graph's instruments are z.",
    ],
    [`${HIDDEN}\nc -> {z, y}`, 'method = iv, adjust = {}', 'bad-instrument', 'Use adjust = {c}.'],
    [`${HIDDEN}\nnode w`, 'method = iv, instruments = {w}', 'bad-instrument', 'no open path'],
    [`${HIDDEN}\ny -> m`, 'method = iv, adjust = {m}', 'bad-instrument', 'm is on a causal path, or an effect of one'],
    [HIDDEN, 'method = iv, instruments = {z}, adjust = {z}', 'bad-instrument', 'z is itself adjusted for'],
    [`${HIDDEN}\nselected x`, 'method = iv, instruments = {z}', 'bad-instrument', 'selected on x'],
    [HIDDEN, 'method = front-door', 'bad-mediators', 'x -> y meets no mediator. Use method = iv'],
    ['x -> {m, w} -> y', 'method = front-door, mediators = {m}', 'bad-mediators', 'Use mediators = {m, w}.'],
    ['x -> m -> y\nx -> w\nselected w', 'method = front-door', 'unsupported', 'selected on w'],
    [HIDDEN, 'method = formula', 'not-identifiable', 'Use method = iv'],
    ['c -- x -- y', 'method = standardize', 'unsupported', 'only method = regression'],
    ['c -- x -- y', 'adjust = {c}', 'bad-adjustment', 'x -- y points either way'],
    ['graph mag\nz -> x -> y', 'method = iv', 'unsupported', 'needs a DAG'],
  ])('for %j refuses %s', (graph, options, code, said) =>
    expect(effect(graph, options)).rejects.toMatchObject(refusal(code, said)),
  );
});

it.each([
  ['A -> B\nask effect A -> B (‸', ['method', 'adjust', 'terms', 'weight', 'scale'], ['alpha']],
  ['A -> B\nask effect A -> B (method = ‸', ['aipw', 'front-door'], ['A']],
  ['A -> B\nask effect A -> B (method = iv, instruments = {‸', ['A', 'B'], ['aipw']],
  ['data "d.csv"\nask effect (weight = ‸', ['age'], ['aipw']],
])('completes %j', checkCompletion);

it.each(['formula', 'front-door'])('says when %s rests on cells of a single row', async (method) => {
  const rows = 'X,M,Y,n\n0,0,1,5\n0,0,2,5\n0,1,4,5\n1,0,2,5\n1,1,6,';
  const answerWith = async (count) => {
    const model = `${dataLine(`${rows}${count}\n`)}X -> M -> Y\nX <-> Y`;
    return (await ask(model, `effect X -> Y (method = ${method}, count = n)`)).shown;
  };
  expect(await answerWith(1)).toMatch(/Of 4 combinations of X(,| and) M, 1 had a single row/);
  expect(await answerWith(5)).not.toMatch(/single row/);
});
