// What the order of a column's words changes in searches and questions, and what it must not.
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, dataLine, search } from '../support/engine';
import { csv } from '../support/tables';

const DOSES = ['none', 'low', 'high'];
const OFTEN = ['never', 'rarely', 'sometimes', 'often', 'always'];
const random = new Random(4);
const placeOf = (value, steps) => Math.max(0, Math.min(steps - 1, Math.floor(((value + 2) / 4) * steps)));
const places = range(200).map(() => {
  const dose = placeOf(random.normal(), 3);
  const [pain, sleep] = range(2).map(() => random.normal());
  const mood = 0.6 * (pain + sleep + random.normal());
  return [dose, ...[pain, sleep, mood].map((value) => placeOf(value, 5)), (dose + random.normal()).toFixed(3)];
});
const NAMES = ['dose', 'pain', 'sleep', 'mood', 'y'];
const worded = places.map(([dose, ...rest]) => [DOSES[dose], ...rest.slice(0, 3).map((at) => OFTEN[at]), rest[3]]);
const words = (options = '', body = worded) => dataLine(csv([NAMES, ...body]), options);
const NUMBERS = dataLine(csv([NAMES, ...places]), '(continuous = {dose, pain, sleep, mood})');
const UNORDERED = '(discrete = {dose, pain, sleep, mood})';

it('fits with the same baselines and codes whether or not a scale is recognised', async () => {
  const fitted = async (options) => (await ask(`${words(options)}dose -> {y, pain}`, 'fit')).shown;
  expect(await fitted('')).toBe(await fitted(UNORDERED));
  expect(await fitted('')).toContain('dose is 0 for high, 1 for low, 2 for none');
  for (const declared of ['(ordinal = {dose})', '(scales = {"none < low < high"})'])
    expect(await fitted(declared)).toContain('dose is 0 for none, 1 for low, 2 for high');
});

it('keeps the sign of an effect when gaps leave two words of a scale, unless the order is declared', async () => {
  const gappy = worded.map((row) => (row[0] === 'none' ? row.with(4, '') : row));
  const effect = (options, edge) => ask(`${words(options, gappy)}${edge}`, `effect ${edge}`);
  const [guessed, declared] = [await effect('', 'dose -> y'), await effect('(ordinal = {dose})', 'dose -> y')];
  expect([guessed.contrast, declared.contrast]).toEqual([
    ['high', 'low'],
    ['low', 'high'],
  ]);
  expect(guessed.effects[0].estimate).toBeCloseTo(-declared.effects[0].estimate, 10);
  expect((await effect('', 'y -> dose')).event).toBe('low');
});

it.each([
  ['search pc (test = fisher-z)', 'fisher-z test'],
  ['search ges (score = gaussian-bic)', 'gaussian-bic score'],
  ['search boss (score = gaussian-bic)', 'gaussian-bic score'],
  ['block B: pain, sleep\nsearch pc', 'rank test'],
])('takes words as their places in %s, and says so', async (lines, method) => {
  const [{ report }, { report: wanted }] = [await search(words() + lines), await search(NUMBERS + lines)];
  expect([report.graph, report.score]).toEqual([wanted.graph, wanted.score]);
  expect(report.warnings.join()).toContain(`The ${method} takes the words of dose, pain, sleep, mood as evenly spaced`);
  await expect(search(words(UNORDERED) + lines)).rejects.toMatchObject({ code: 'not-numbers' });
});

it('scores words as their places', async () => {
  const scored = async (data) => (await ask(`${data}{pain, sleep} -> mood\ndose -> y`, 'score')).score;
  expect(await scored(words())).toBeCloseTo(await scored(NUMBERS), 6);
});

it.each(['pc', 'boss'])('rings no alarm on ratings whose table of counts would be sparse, after %s', async (name) => {
  const { alarms } = await ask(`${words()}search ${name}`, 'trust (resamples = 5)');
  expect(alarms).toEqual([]);
  expect((await search(`${words()}search ${name}`)).graph.edges).toContainEqual(['pain', '->', 'mood']);
});

it('clusters by words only if their order is declared', async () => {
  const [guessed, declared, numbers] = [words(), words('(ordinal = {dose, pain, sleep, mood})'), NUMBERS];
  expect((await ask(declared, 'cluster 3')).clusters).toEqual((await ask(numbers, 'cluster 3')).clusters);
  const { columns, shown } = await ask(guessed, 'cluster 3');
  expect([columns, shown]).toEqual([['y'], expect.stringContaining('name them in the data option ordinal')]);
});
