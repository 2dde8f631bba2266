import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { requireQuestion } from '../../src/language/parse';
import { Random } from '../../src/numeric/random';
import { answerLine } from '../../src/questions/ask';
import { QUESTIONS } from '../../src/questions/questions';
import { ask, dataLine, search, session, sourceOf } from '../support/engine';
import { csv, discretized, ENDLESS, withColumns } from '../support/tables';

const TRUE_EDGES = ['A -> C', 'B -> C', 'C -> D'];

/** A -> C <- B and C -> D, with `link` on the last edge, and noise that keeps `memory` of its last value. */
function rowsOf({ rows = 1000, link = (value) => value, noise = (value) => value, memory = 0 } = {}) {
  const random = new Random(3);
  let errors = [0, 0, 0, 0];
  const body = range(rows).map(() => {
    errors = errors.map((last) => memory * last + noise(random.normal()));
    const [a, b] = errors;
    const c = 0.7 * a + 0.7 * b + errors[2];
    return [a, b, c, link(c) + errors[3]].map((value) => Number(value.toFixed(5)));
  });
  return [[...'ABCD'], ...body];
}

const fileOf = (rows, lines = 'search boss') => `${dataLine(csv(rows))}${lines}\n`;
const judged = ({ edges }, wanted) =>
  edges
    .filter(({ verdict }) => verdict === wanted)
    .map(({ edge }) => edge.join(' '))
    .sort();
const codesOf = ({ alarms }) => alarms.map(({ code }) => code);
const trustShown = (text, shown, control = new Control()) =>
  answerLine(requireQuestion('trust', QUESTIONS), session.context(sourceOf(text), control, shown));

it.each([
  ['pc (alpha = 0.001)', 'boss'],
  ['ges', 'boss'],
  ['boss', undefined],
])('finds the true edges of %s firm, with the second opinion of %s', async (line, second) => {
  const answer = await ask(fileOf(rowsOf(), `search ${line}`), 'trust');
  expect(judged(answer, 'firm')).toEqual(TRUE_EDGES);
  expect(answer).toMatchObject({ alarms: [], missing: [], checked: true, resamples: 30, resampling: 'bootstrap' });
  expect(answer.secondOpinion?.algorithm).toBe(second);
  expect(answer.shown.split('\n')[0]).toBe('3 edges: 3 firm, 0 stable, 0 unsure, 0 doubtful; no alarm');
  expect(answer.unchecked).toEqual([expect.stringContaining('hidden causes')]);
});

it.each([
  ['not-linear', { link: (value) => value + 0.3 * value ** 2 }],
  ['not-normal', { noise: Math.exp }],
  ['rows-dependent', { memory: 0.5 }],
])('raises %s, and then has no firm edge', async (code, flaw) => {
  const answer = await ask(fileOf(rowsOf(flaw)), 'trust');
  expect(answer.alarms.find((alarm) => alarm.code === code).names).toContain('D');
  expect(judged(answer, 'firm')).toEqual([]);
});

it.each([
  ['a sum', ([a, b]) => a + b],
  ['a copy in other units', ([a]) => 3 * a + 1],
])('raises determined for %s', async (_, derive) => {
  const rows = rowsOf().map((row, index) => [...row, index === 0 ? 'E' : derive(row).toFixed(5)]);
  for (const line of ['search pc', 'search boss'])
    expect(codesOf(await ask(fileOf(rows, line), 'trust (resamples = 2)'))).toContain('determined');
});

it('gives the same answer for any order of columns, and draws by the seed', async () => {
  const rows = rowsOf({ rows: 60 });
  const shown = async (table, question) => (await ask(fileOf(table, 'search pc'), question)).shown;
  const first = await shown(rows, 'trust');
  expect(await shown(withColumns(rows, [2, 0, 3, 1]), 'trust')).toBe(first);
  expect(await shown(rows, 'trust (seed = 2)')).not.toBe(first);
});

it('judges the search that on names, under its own options', async () => {
  const text = fileOf(rowsOf(), 'search boss\nsearch pc (name = shallow, depth = 0)');
  const answer = await ask(text, 'trust (on = shallow, resamples = 5)');
  const indirect = answer.edges.find(({ edge }) => edge[0] === 'A' && edge[2] === 'D');
  expect(indirect).toMatchObject({ adjacent: 1, verdict: 'doubtful' });
  expect(answer.unchecked).toContainEqual(expect.stringContaining('With 5 resamples the shares are rough'));
});

it('judges a shown result with the rows and the knowledge that it ran with, also once it is no longer kept', async () => {
  const shown = await search(fileOf(rowsOf(), 'forbid C -> D\nforbid D -> C'), { alpha: 0.001 });
  const other = fileOf(rowsOf({ noise: Math.exp }), 'search pc');
  await search(other);
  const { trust, json } = (await trustShown(other, shown)).answer;
  expect(json).toBe(trust);
  expect(trust.edges.map(({ edge }) => edge)).toEqual(shown.graph.edges);
  expect(trust.secondOpinion.graph.edges).not.toContainEqual(['C', '->', 'D']);
  expect(trust.alarms).toEqual([]);
  expect(trust.unchecked).toContainEqual(expect.stringContaining('knowledge is taken as true'));
});

it('judges a search of simulated rows', async () => {
  const text = 'A = Normal(0, 1)\nB = Normal(0, 1)\nC = A + B + Normal(0, 1)\nD = C + Normal(0, 1)\n';
  const choice = { simulated: { rows: 500 } };
  const { result } = await session.search(sourceOf(text), { algorithm: 'boss' }, new Control(), choice);
  expect(judged((await trustShown(text, result)).answer.trust, 'firm')).toEqual(TRUE_EDGES);
});

it('with lags, gives the copies of an edge its verdict, and lists it once', async () => {
  const random = new Random(1);
  let [x, y] = [0, 0];
  const body = range(800).map(() => {
    x = 0.6 * x + random.normal();
    y = 0.5 * y + 0.8 * x + random.normal();
    return [x, y];
  });
  for (const line of ['search pc (lags = 1, alpha = 0.001)', 'search boss (lags = 1)']) {
    const answer = await ask(fileOf([['X', 'Y'], ...body], line), 'trust');
    expect(judged(answer, 'firm')).toEqual(['X -> Y', 'X[t-1] -> X', 'X[t-1] -> Y[t-1]', 'Y[t-1] -> Y']);
    expect(answer).toMatchObject({ resampling: 'stretches', summary: expect.stringMatching(/^3 edges: 3 firm/) });
  }
});

it('takes half-samples of categories, and reads the columns as the search did', async () => {
  const rows = discretized(rowsOf({ rows: 2000 }));
  const asCategories = await ask(fileOf(rows, 'search pc'), 'trust');
  expect(asCategories).toMatchObject({ resampling: 'half-samples', alarms: [], checked: true });
  const mixed = discretized(rowsOf(), (column) => column === 0);
  expect(await ask(fileOf(mixed), 'trust')).toMatchObject({ resampling: 'half-samples', checked: true });
  expect(codesOf(await ask(fileOf(rows, 'search pc (test = fisher-z)'), 'trust'))).toContain('not-normal');
});

it('resamples a matrix, and calls nothing firm', async () => {
  const matrix = (text) => `${dataLine(text, '(kind = correlation, rows = 1000)')}search pc (alpha = 0.001)\n`;
  const answer = await ask(matrix('A,B,C\n1,0,0.5\n0,1,0.5\n0.5,0.5,1\n'), 'trust');
  expect(judged(answer, 'stable')).toEqual(['A -> C', 'B -> C']);
  expect(answer).toMatchObject({ resampling: 'wishart', checked: false, secondOpinion: { algorithm: 'boss' } });
  expect(answer.summary).toContain('assumptions unchecked');
});

it('with gaps, says which rows the checks saw, and does without them if those are too few', async () => {
  const gappy = (period) => {
    const rows = rowsOf().map((row, index) => row.map((value, at) => (index && index % period === at ? '' : value)));
    return ask(fileOf(rows, 'search pc (missing-rows = testwise, alpha = 0.001)'), 'trust');
  };
  expect((await gappy(20)).unchecked).toContainEqual(expect.stringContaining('only the 800 rows without gaps'));
  for (const period of [4, 5]) {
    const answer = await gappy(period);
    expect([answer.secondOpinion, answer.checked, judged(answer, 'stable')]).toEqual([undefined, false, TRUE_EDGES]);
  }
});

it('has only resamples for blocks, no second opinion for an instance, and no check on few rows', async () => {
  const blocks = await ask(fileOf(rowsOf(), 'block Both: A, B (rank = 1)\nsearch pc'), 'trust');
  expect(blocks).toMatchObject({ checked: false, resamples: 30 });
  expect(blocks.unchecked).toContainEqual(expect.stringContaining('are blocks'));
  const instance = await ask(fileOf(discretized(rowsOf()), 'search instance (row = 1)'), 'trust');
  expect([instance.secondOpinion, instance.resamples]).toEqual([undefined, 30]);
  const few = await ask(fileOf(rowsOf({ rows: 15 })), 'trust');
  expect([few.checked, judged(few, 'firm')]).toEqual([false, []]);
});

it('refuses the oracle, and a search that timed out', async () => {
  await expect(ask('A -> B\nsearch pc (test = oracle)\n', 'trust')).rejects.toMatchObject({ code: 'needs-rows' });
  const endless = `${dataLine(ENDLESS.csv, ENDLESS.options)}search pc (timeout = 0.05)\n`;
  await expect(ask(endless, 'trust')).rejects.toMatchObject({ code: 'timed-out' });
});

it('reports its progress, and can be cancelled', async () => {
  const text = fileOf(rowsOf());
  const [stopper, messages] = [new AbortController(), []];
  const control = new Control(stopper.signal, ({ message }) => {
    messages.push(message);
    if (message === 'Resample 2 of 30') stopper.abort();
  });
  await expect(trustShown(text, await search(text, { algorithm: 'pc' }), control)).rejects.toBeInstanceOf(Cancelled);
  expect(messages).toEqual([
    'A second opinion, by boss',
    'Checking the assumptions',
    'Resample 1 of 30',
    'Resample 2 of 30',
  ]);
});
