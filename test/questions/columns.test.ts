// The `columns` question, and the overview that the Data tab shows.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Control } from '../../src/base/control';
import { Random } from '../../src/numeric/random';
import { Files } from '../../src/session/files';
import { Inputs } from '../../src/session/inputs';
import { overviewOf } from '../../src/session/overview';
import { ask, DIST, dataLine, folder, search, session, sourceOf } from '../support/engine';

const random = new Random(3);
const rows = Array.from({ length: 60 }, (_, row) => [
  row + 1,
  ['lo', 'hi', 'mid', 'lo'][row % 4],
  row % 10 === 0 ? '' : random.uniform().toFixed(3),
  1990 + ((row * 7) % 30),
  random.uniform().toFixed(3),
  7,
]);
const TABLE = ['id,dose,weight,year,height,site', ...rows].join('\n');
const SCALE = '(scales = {"lo < mid < hi"}, ignore = {height})';
const overview = (text, index = 0) => overviewOf(session, sourceOf(text), index, new Control());

it('tells the type, levels and gaps of each column', async () => {
  const { columns, shown } = await ask(dataLine(TABLE, SCALE), 'columns');
  const byName = Object.fromEntries(columns.map((column) => [column.name, column]));
  expect(byName.dose).toMatchObject({ type: 'ordinal', missing: 0 });
  expect(byName.weight).toMatchObject({ type: 'continuous', missing: 6 });
  expect(byName.weight.histogram.reduce((sum, count) => sum + count)).toBe(54);
  // Thirty years that each occur twice must look flat.
  expect(byName.year).toMatchObject({ range: [1990, 2019], histogram: Array(15).fill(4) });
  expect(byName.id).toMatchObject({ type: 'left out', reason: 'it numbers the rows' });
  expect(byName.site.unused).toMatch(/same value/);
  expect(shown).toContain('lo (30) < mid (15) < hi (15)');
  expect(shown).toMatch(/^A search by pc will use 54 of 60 rows and 3 of 6 columns, with the \S+ test\./);
  expect((await ask(dataLine(TABLE), 'columns id, dose')).columns).toHaveLength(2);
  await expect(ask(dataLine(TABLE), 'columns wieght')).rejects.toThrow(/Did you mean weight/);
});

it.each([
  ['(ignore = {dose})', ''],
  ['(ignore = {dose})', 'search pc (missing-rows = testwise)'],
  ['(ignore = {dose})', 'search pc (lags = 2)'],
  ['(ignore = {dose})', 'block B: weight, height\nsearch pc'],
  [SCALE, 'search ges'],
  [SCALE, 'search boss'],
  ['(columns = {dose, year}, discrete = {year})', 'search instance (row = 2)'],
])('foretells the rows and the method of %s %s', async (options, lines) => {
  const text = dataLine(TABLE, options) + lines;
  const { report } = await search(text);
  expect((await ask(text, 'columns')).search).toMatchObject({ rows: report.rows, method: report.test });
});

it('keeps a nearly empty column that knowledge names, and else says why it goes', async () => {
  const gappy = rows.map(([, , , year, height], row) => [year, height, row % 5 === 0 ? (row * 13) % 17 : '']);
  const data = dataLine(['year,height,rare', ...gappy].join('\n'));
  expect((await overview(data)).columns[2].unused).toBe('its gaps would cost most of the rows');
  const text = `${data}forbid rare -> year`;
  const { columns, search: preview } = await overview(text);
  expect([columns[2].unused, preview.uses.rows, (await search(text)).report.rows]).toEqual([undefined, 12, 12]);
});

it.each([
  ['', 'block B: weight, height\nsearch pc (lags = 1)'],
  ['(discrete = {dose})', 'search pc (test = fisher-z)'],
  ['(columns = {year})', ''],
  ['(ordinal = {dose}, continuous = {dose, nobody})', ''],
  ['', 'tier 1: nobody'],
  ['', 'block B: weight, height\nsearch ges'],
])('gives the reason why %s %s is refused', async (options, lines) => {
  const text = dataLine(TABLE, options) + lines;
  const fault = await search(text).catch((error) => error);
  const { search: preview, columns } = await overview(text);
  expect(preview.refusal.code).toBe(fault.code);
  expect(fault.message).toContain(preview.refusal.message.replace(/^Line/, 'line'));
  expect(columns).toHaveLength(6);
});

it('goes by the search that is named or chosen', async () => {
  const text = `${dataLine(TABLE, '(ignore = {dose})')}search pc\nsearch pc (name = all, missing-rows = testwise)`;
  expect((await ask(text, 'columns (search = all)')).search.rows).toBe(60);
  expect((await overview(text, 1)).search.summary).toMatch(/all 60 rows.*each test skips/);
});

it('puts a notice beside its column, and tells what the data line declares', async () => {
  const { columns } = await overview(dataLine(TABLE, SCALE));
  const byName = Object.fromEntries(columns.map((column) => [column.name, column]));
  expect(byName.site.notices).toMatchObject([{ code: 'constant-column', fixes: [{ title: 'Add site to ignore' }] }]);
  expect([byName.dose, byName.height, byName.year].map(({ declared }) => declared)).toEqual([
    'ordinal',
    'left out',
    'automatic',
  ]);
});

it('shows a matrix, and says why a file cannot be read', async () => {
  const matrix = await overview(dataLine('a,b\n4,1\n1,9\n', '(kind = covariance, rows = 50)'));
  expect(matrix.columns.map(({ deviation }) => deviation)).toEqual([2, 3]);
  expect(matrix.search.summary).toMatch(/all 2 variables of a matrix that stands for 50 rows/);
  expect(await overview('data "nowhere.csv"')).toMatchObject({ columns: [], notices: [{ code: 'missing-file' }] });
});

it('puts a suspected code for a missing value beside its column, with both ways to settle it', async () => {
  const coded = rows.map(([, , , year, height], row) => [year, row % 9 === 0 ? -99 : height]);
  const { columns } = await overview(dataLine(['year,height', ...coded].join('\n')));
  expect(columns[1].notices[0].fixes.map(({ title }) => title)).toEqual([
    'Add -99 to missing',
    'Take the values of height as real',
  ]);
});

it('shows nothing of a table outside the workspace in Restricted Mode', async () => {
  const restricted = new Inputs(DIST, new Files([join(folder, 'workspace')]));
  const { columns, notices } = await overviewOf(restricted, sourceOf(dataLine(TABLE)), 0, new Control());
  expect(columns).toEqual([]);
  expect(notices[0].message).toMatch(/Restricted Mode/);
});

it('tells the columns of units and times by their roles', async () => {
  const { columns } = await ask(dataLine(TABLE, '(unit = dose, time = id)'), 'columns dose, id');
  expect(columns.map(({ type }) => type).sort()).toEqual(['time', 'unit']);
});
