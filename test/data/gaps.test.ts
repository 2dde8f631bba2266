import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, causal, dataLine, file, search } from '../support/engine';
import { csv } from '../support/tables';

/** 200 rows, in which each column lacks about the given share. */
function gappy(shares) {
  const random = new Random(1);
  const cell = (share) => (random.uniform() < share ? '' : random.normal().toFixed(3));
  return csv([Object.keys(shares), ...range(200).map(() => Object.values(shares).map(cell))]);
}

const ONE_SPARSE = gappy({ a: 0, b: 0, c: 0.05, note: 0.9 });
const namesIn = async (text, settings) => (await search(text, settings)).graph.names;

it.each([
  [{ a: 0, b: 0, c: 0.05, d: 0.9 }, 'abc'],
  [{ a: 0, b: 0, c: 0.3, d: 0.9 }, 'abc'],
  [{ a: 0, b: 0, c: 0.4 }, 'abc'],
  [{ a: 0, b: 0, c: 0.45, d: 0.3 }, 'abd'],
  [{ a: 0, b: 0, c: 0.9, d: 0.9, e: 0.8 }, 'ab'],
  [{ a: 0.3, b: 0.3, c: 0.3, d: 0.3 }, 'abcd'],
  [{ a: 0, b: 0.8 }, 'ab'],
])('of columns that lack %j, searches %s', async (shares, kept) => {
  expect(await namesIn(dataLine(gappy(shares)))).toEqual([...kept]);
});

it.each(['pc', 'boss'])('says what %s leaves out', async (algorithm) => {
  const { report } = await search(dataLine(ONE_SPARSE), { algorithm });
  expect(report.rows).toBeGreaterThan(180);
  expect(report.notices[0]).toEqual({ code: 'sparse-column', message: expect.stringMatching(/note lacks.*columns/) });
});

it('keeps a column that is named, and all under testwise deletion', async () => {
  const data = dataLine(ONE_SPARSE);
  expect(await namesIn(data)).not.toContain('note');
  expect(await namesIn(`${data}forbid note -> a`)).toContain('note');
  expect(await namesIn(`${data}forbid * -> a`)).not.toContain('note');
  expect(await namesIn(data, { 'missing-rows': 'testwise' })).toContain('note');
  expect(await namesIn(dataLine(ONE_SPARSE, '(columns = {a, b, note})'))).toContain('note');
  expect((await ask(data, 'test a _||_ note')).shown).toContain('Dropped');
});

it('warns in a check, unless the searches keep rows with gaps', async () => {
  const checked = async (more) => (await causal('check', file('.causal', dataLine(ONE_SPARSE) + more))).stdout;
  expect(await checked('')).toMatch(/warning: Only \d+ of 200 rows have every value \(note lacks.*leaves out note,/);
  expect(await checked('search pc (missing-rows = testwise)')).toBe('');
});
