// Counts and times together with lags, learning, copies and stored results.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, causal, dataLine, file, folder, search } from '../support/engine';
import { csv } from '../support/tables';

function series(clockAt, options = '') {
  const random = new Random(1);
  const body = range(60).map((row) => [clockAt(row), row % 12, random.normal().toFixed(3), random.normal().toFixed(3)]);
  return dataLine(csv([['year', 'plant', 'x', 'y'], ...body]), options);
}

it.each([
  ['years', (row) => 1960 + row, '(ignore = {plant})'],
  ['a countdown', (row) => 900 - 5 * row, '(ignore = {plant})'],
  ['rounded months', (row) => (1990 + row / 12).toFixed(3), '(ignore = {plant})'],
  ['years with a gap', (row) => (row === 7 ? '' : 1960 + row), '(ignore = {plant})'],
  ['the waves of each unit', (row) => 2001 + 2 * Math.floor(row / 12), '(unit = plant)'],
])('leaves %s out of a lagged search, and of no other', async (_, clockAt, options) => {
  const text = series(clockAt, options);
  const { graph, warnings } = (await search(text, { lags: 1 })).report;
  expect(graph.nodes.toSorted()).toEqual(['x', 'x[t-1]', 'y', 'y[t-1]']);
  expect(warnings.join()).toMatch(/year changes by the same amount.*leaves it out/);
  expect((await search(text)).report.graph.nodes).toContain('year');
});

it('keeps a column that rises unevenly, and with a warning a clock that is asked for', async () => {
  const uneven = (
    await search(
      series((row) => 1960 + row + (row % 3) / 4),
      { lags: 1 },
    )
  ).report;
  const asked = (
    await search(
      series((row) => 1960 + row, '(columns = {year, x})'),
      { lags: 1 },
    )
  ).report;
  for (const { graph } of [uneven, asked]) expect(graph.nodes).toContain('year[t-1]');
  expect(uneven.warnings.join()).not.toContain('same amount');
  expect(asked.warnings.join()).toContain('its edges mean nothing');
});

it.each([
  ['3', '', 12],
  ['3', '(method = em)', 16],
  ['3', '(degree = 0.1)', 12],
  ['3', '(rows = "1-2")', 8],
  ['2.5', '', 3],
])('counts the cases of NumCases with %s among them, in learn %s', async (first, options, cases) => {
  const table = `A,B,NumCases\ny,y,${first}\nn,y,5\ny,n,4\nn,n,0\n,y,4\n`;
  const answer = await ask(`${dataLine(table)}A -> B`, `learn ${options}`);
  expect([answer.cases, answer.summary]).toEqual([cases, expect.stringContaining(`from ${cases} cases`)]);
  if (cases === 12) expect(answer.shown).toContain('skipped: 4 for A, 4 for B');
});

const COUNTED = 'a,b,NumCases,Freq\nlow,n,1,30\nlow,y,2,9\nmedium,n,3,20\nmedium,y,4,22\nhigh,n,5,8\nhigh,y,6,35\n';

it.each([
  ['', /^a\tb\tNumCases.+\tNumCases$/],
  [', columns = {a, b}', /^a\tb\tNumCases$/],
])('writes the counts to a case file as NumCases%s', async (more, head) => {
  const out = file('.cas', '');
  await causal('convert', file('.causal', dataLine(COUNTED, `(count = Freq${more})`)), out);
  expect(readFileSync(out, 'utf8').split('\n')[1]).toMatch(head);
  expect((await search(`data ${JSON.stringify(out)}`)).report.rows).toBe(124);
});

it('stores the data options with a result, and merges only shards that agree in them', async () => {
  const [model, out] = [file('.causal', dataLine(COUNTED, '(count = Freq, ignore = {NumCases})')), join(folder, 'run')];
  const shard = async (share, ...flags) =>
    file('.json', (await causal('search', model, '--bootstrap', '2', '--shard', share, ...flags)).stdout);
  const first = await shard('1/2', '--ordinal', 'a', '--out', out);
  const { data } = JSON.parse(readFileSync(join(out, 'settings.json'), 'utf8'));
  expect(data.options).toEqual({ count: 'Freq', ignore: ['NumCases'], ordinal: ['a'] });
  expect((await causal('merge', first, await shard('2/2', '--ordinal', 'a'))).status).toBe(0);
  expect((await causal('merge', first, await shard('2/2', '--discrete', 'a'))).stderr).toContain('the data options');
});

it('names the data and the search in a report', async () => {
  const [lines, out] = [`${dataLine(COUNTED, '(count = "Freq")')}search pc (alpha = 0.01)`, file('.md', '')];
  await causal('report', file('.causal', lines), out);
  expect(readFileSync(out, 'utf8')).toContain(lines);
});
