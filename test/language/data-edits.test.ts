import { expect, it } from 'vitest';
import { applyEdits } from '../../src/base/text';
import { editsFor } from '../../src/language/actions';
import { checkData } from '../../src/language/checks/names';
import { Random } from '../../src/numeric/random';
import { checkCompletion, checkHover, open } from '../support/snippets';

const after = (text, action) => applyEdits(text, editsFor(open(text).document, action));
const line = (options) => `data "d.csv"${options && ` (${options})`} # mine\nsearch pc\n`;

it.each([
  ['', 'a', 'ordinal', 'ordinal = {a}'],
  ['ordinal = {a}', 'a', 'automatic', ''],
  ['discrete={a}, header = true', 'a', 'continuous', 'continuous={a}, header = true'],
  ['discrete = a, ordinal = b', 'a', 'ordinal', 'ordinal = {b, a}'],
  ['discrete = {a, b,c}', 'b', 'left out', 'discrete = {a, c}, ignore = {b}'],
  ['ignore = {"a", b, a}', 'a', 'automatic', 'ignore = {b}'],
  ['ignore = {}', 'x "y"', 'left out', 'ignore = {"x \\"y\\""}'],
  ['columns = {a, b}', 'a', 'left out', 'columns = {b}'],
  ['columns = {a}', 'a', 'left out', 'columns = {a}, ignore = {a}'],
  ['columns = {a}', 'b', 'discrete', 'columns = {a, b}, discrete = {b}'],
  ['ignore = {n.obs}', 'n.obs', 'count', 'count = n.obs'],
  ['unit = id, time = t', 'id', 'automatic', 'time = t'],
  ['discrete = {\n  a, # why\n  b,\n}', 'a', 'automatic', 'discrete = {\n   # why\n  b,\n}'],
])('in (%s), makes %s %s', (before, name, to, wanted) => {
  expect(after(line(before), { type: 'setColumnType', name, to })).toBe(line(wanted));
});

it('leaves every other column as it was declared, whatever the names', () => {
  const names = ['a', 'true', '1', 'x y', '<b>"', 'a, b', '#', '}', 'b*', 'é😀', 'X[t-1]', 'max-p', 'back\\', 'data'];
  const choices = ['automatic', 'discrete', 'ordinal', 'continuous', 'left out', 'count'];
  const random = new Random(1);
  const any = (items) => items[Math.floor(random.uniform() * items.length)];
  const declared = new Map();
  let text = line('');
  for (let step = 0; step < 400; step++) {
    const [name, to] = [any(names), any(choices)];
    text = after(text, { type: 'setColumnType', name, to });
    for (const [other, choice] of declared) if (to === 'count' && choice === to) declared.delete(other);
    declared.set(name, to === 'left out' ? 'ignore' : to);
    if (to === 'automatic') declared.delete(name);
    const { model, parsed } = open(text);
    expect(parsed.problems, text).toEqual([]);
    const found = Object.entries(model.data.options).flatMap(([key, value]) =>
      [value].flat().map((each) => [each, key]),
    );
    expect(found.sort(), text).toEqual([...declared].sort());
  }
});

it.each([
  ['', 'scales = {"lo < mid < hi"}'],
  ['discrete = {a}, scales = {"no < yes"}', 'scales = {"no < yes", "lo < mid < hi"}'],
  ['scales = "hi < lo < mid < top"', 'scales = "lo < mid < hi < top"'],
])('writes the order of words into (%s)', (before, wanted) => {
  expect(after(line(before), { type: 'orderWords', name: 'a', words: ['lo', 'mid', 'hi'] })).toBe(line(wanted));
});

it('takes a scale away with the type that it gave', () => {
  const action = { type: 'setColumnType', name: 'a', to: 'automatic', withoutScale: 0 };
  expect(after(line('ordinal = {a}, scales = {"x < y"}'), action)).toBe(line(''));
});

it('refuses words that no scale can hold, and a line with a mistake', () => {
  expect(() => after(line(''), { type: 'orderWords', name: 'a', words: ['x < 5', 'x'] })).toThrow(/No scale can hold/);
  expect(() => after(line('ignore = {a'), { type: 'setColumnType', name: 'a', to: 'ordinal' })).toThrow(/mistake/);
});

it.each([
  ['discrete = {a, c}', 'ordinal', 'a, "b c"', 'discrete = {c}, ordinal = {a, "b c"}'],
  ['ignore = {n}', 'count', 'n', 'count = n'],
  ['missing = {-9}', 'missing', '"?"', 'missing = {-9, "?"}'],
  ['', 'transpose', 'true', 'transpose = true'],
  ['encoding = "koi8-r"', 'encoding', '"windows-1251"', 'encoding = "windows-1251"'],
])('in (%s), applies the fix %s = %s', (before, key, value, wanted) => {
  const { model, parsed, text } = open(line(before));
  const notices = [{ code: 'assumed', severity: 'warning', message: '', fixes: [{ key, value }] }];
  const [{ fixes }] = checkData(model, { rows: 1, notices }, parsed);
  expect(applyEdits(text, fixes[0].edits)).toBe(line(wanted));
});

it('offers columns for the options that name one, and tells their role', async () => {
  await checkCompletion('data "d.csv" (count = ‸)', ['age', '"blood pressure"'], ['true']);
  await checkCompletion('data "d.csv" (ordinal = {‸})', ['smoking'], []);
  await checkCompletion('data "d.csv" (encoding = ‸)', ['"windows-1251"'], ['age']);
  checkHover('data "d.csv" (time = age)\ntier 1: «a‸ge»', ['Column, time']);
});

it('names only the first of many columns in the title of a fix', () => {
  const value = Array.from({ length: 2000 }, (_, index) => `q${index}`).join(', ');
  const { model, parsed, text } = open(line('discrete = {q7}'));
  const notices = [{ code: 'assumed', severity: 'warning', message: '', fixes: [{ key: 'ordinal', value }] }];
  const [{ title, edits }] = checkData(model, { rows: 1, notices }, parsed)[0].fixes;
  expect(title).toBe('Add q0, q1, q2 and 1997 more to ordinal');
  const { ordinal, discrete } = open(applyEdits(text, edits)).model.data.options;
  expect([ordinal.length, discrete]).toEqual([2000, undefined]);
});
