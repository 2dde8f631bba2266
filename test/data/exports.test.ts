// What downloads, spreadsheets and registers do to a table.
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { spssFile } from '../support/binary-files';
import { read } from '../support/engine';
import { csv } from '../support/tables';

const ROWS = 200;
const random = new Random(3);
const drawn = (draw) => range(ROWS).map(draw);
const pick = (items) => items[Math.floor(random.uniform() * items.length)];
const measured = () => drawn(() => Number((20 + random.normal()).toFixed(2)));
const rowsOf = (columns) => [
  Object.keys(columns),
  ...drawn((row) => Object.values(columns).map((cells) => cells[row])),
];
const readColumns = (columns, options) => read(csv(rowsOf({ ...columns, y: measured() })), options);
const namesOf = ({ data }) => data.columns.map(({ name }) => name);
const messagesOf = ({ notices }) => notices.map(({ message }) => message);
const workbookOf = (rows) =>
  writeWorkbook(rows.map((row) => row.map((value) => (value === '' ? null : { value })))).toBuffer();

it('reads numbers of up to 19 digits as the nearest floats', async () => {
  const digits = (count) =>
    range(count)
      .map(() => pick(range(10)))
      .join('');
  const long = () => {
    const [all, point] = [digits(pick([16, 17, 18, 19])), pick(range(17))];
    return `${pick(['', '-'])}${all.slice(0, point)}.${all.slice(point)}${pick(['', '', 'e-05', 'e+03'])}`;
  };
  const halfways = ['9007199254740993', '4503599627370496.5', '4503599627370497.5', '9999999999999999999'];
  const cells = ['1.3490056928639713', ...halfways, ...range(20000).map(long)];
  const { data } = await read(`x\n${cells.join('\n')}\n`);
  expect([...data.columns[0].values]).toEqual(cells.map(Number));
});

describe('a name that starts with #', () => {
  const [, ...body] = rowsOf({ kids: drawn(() => pick([0, 1])), y: measured() });

  it.each([
    ['# of kids', csv([['# of kids', 'y'], ...body])],
    ['# kids', csv([['"# kids"', 'y'], ...body])],
    ['kids', csv([['# of interest to nobody'], ['kids', 'y'], ...body])],
  ])('is read: %s', async (name, text) => {
    const dataset = await read(text);
    expect([namesOf(dataset), dataset.data.rows, dataset.notices]).toEqual([[name, 'y'], ROWS, []]);
  });

  it('is read from a workbook', async () =>
    expect(namesOf(await read(await workbookOf([['# kids', 'y'], ...body])))).toEqual(['# kids', 'y']));
});

it('places a cell as its format does', async () => {
  const site = drawn((row) => (row === 6 ? 'North' : pick(['north', 'south'])));
  const [, ...body] = rowsOf({ site, y: measured() });
  const sheet = await workbookOf([['', ''], ['site', 'y\nin cm'], ...body]);
  expect(messagesOf(await readColumns({ site }))[0]).toContain('"North" in row 7 (line 8) and');
  expect(messagesOf(await read(sheet))[0]).toContain('"North" in row 7 (row 9 of the sheet) and');
  const values = site.map((word) => ['North', 'north', 'south'].indexOf(word));
  const stored = spssFile({
    site: { values, labels: { 0: 'North', 1: 'north', 2: 'south' } },
    y: { values: measured() },
  });
  expect(messagesOf(await read(stored))[0]).toContain('"North" in row 7 and');
});

it('shows a no-break space that tells two levels apart', async () => {
  const site = drawn(() => pick(['far north', 'far\u00a0north']));
  expect(messagesOf(await readColumns({ site }))[0]).toContain('"far<no-break space>north"');
});

it('unwraps lines that are in quotes as a whole', async () => {
  const text = csv(rowsOf({ '"a, b"': measured(), site: drawn(() => pick(['"say ""no"""', 'x', ''])), y: measured() }));
  const wrapped = await read(text.replace(/.+/g, (line) => `"${line.replaceAll('"', '""')}"`));
  expect(wrapped.data).toEqual((await read(text)).data);
  expect(messagesOf(wrapped)).toEqual([expect.stringContaining('in quotes as a whole')]);
});

it('points to a value beside the table', async () => {
  const rows = rowsOf({ x: measured(), y: measured() }).map((row, index) => [...row, '', index === 100 ? 5 : '']);
  await expect(read(csv(rows))).rejects.toThrow('Line 101 has a value in column 4, but the table ends at column 2.');
});

it('reads thousands and millions, but not seats or kelvins', async () => {
  const volume = drawn((row) => `${row}.5${'KM'[row % 2]}`);
  const dataset = await readColumns({
    volume,
    seat: drawn((row) => row + 'BK'[row % 2]),
    heat: drawn((row) => `${row}.5K`),
  });
  expect(namesOf(dataset)).toEqual(['volume', 'y']);
  expect([...dataset.data.columns[0].values.subarray(0, 2)]).toEqual([500, 1.5e6]);
});

it.each([
  ['EmployeeNumber', (row) => 3 * row + (row % 2), 'it holds ids'],
  ['phone', () => Math.floor(2e9 + 7e9 * random.uniform()), 'it holds ids'],
  ['cell number', () => Math.floor(9e6 * random.uniform()), undefined],
  ['Date', (row) => 19950401 + 100 * (row % 5) + (row % 28), 'it holds dates or times'],
  ['day', (row) => 44197 + row, 'it holds dates or times'],
  ['day', (row) => row % 31, undefined],
  ['station', (row) => Math.floor(row / 10), 'it holds the ids of groups'],
  ['student id', (row) => `S${row % 120}`, 'it holds the ids of groups'],
  ['address', (row) => `10.12.${row}.1`, 'it holds ids or free text'],
  ['2015', () => '..', 'it is empty'],
])('judges whether %s is a variable', async (name, draw, reason) =>
  expect((await readColumns({ [name]: drawn(draw) })).leftOut.get(name)).toBe(reason),
);

it('leaves out a copy under other labels, but not a near copy', async () => {
  const code = drawn(() => pick([1, 2, 3, '']));
  const label = code.map((value) => ['', 'west', 'east', 'north'][value] ?? '');
  const near = label.with(label.indexOf('west', 130), 'east');
  const { unsearchable } = await readColumns({ code, label, near });
  expect([...unsearchable]).toEqual([['label', 'it repeats code under other labels']]);
});

it('says once what many columns or levels share', async () => {
  const same = (names, cell) => Object.fromEntries(names.map((name) => [name, drawn(() => cell)]));
  const dept = drawn(() => pick([...'aAbBcC']));
  expect(messagesOf(await readColumns({ dept, ...same([...'pqr'], ''), ...same([...'stu'], 1) }))).toEqual([
    expect.stringContaining('and 2 more such groups'),
    'p, q, r are left out: each is empty.',
    'A search leaves out s, t, u: each has the same value in every row.',
  ]);
});

it('warns of dated rows that drift, until their time is named', async () => {
  const day = drawn((row) => new Date(Date.UTC(2020, 0, 1 + row)).toISOString().slice(0, 10));
  const walk = (steps = drawn(() => random.normal())) => drawn((row) => steps.slice(0, row).reduce((a, b) => a + b, 0));
  const warns = async (columns, options) => /time series/.test(messagesOf(await readColumns(columns, options)).join());
  expect(await warns({ day, a: walk(), b: walk() })).toBe(true);
  expect(await warns({ day, a: walk(), b: walk() }, { time: 'day' })).toBe(false);
  expect(await warns({ day, a: walk(), b: measured() })).toBe(false);
});

it('warns of quantities that are stacked in one column', async () => {
  const Indicator = drawn((row) => ['births', 'income'][row % 2]);
  expect(messagesOf(await readColumns({ Indicator, Value: measured() }))).toEqual([expect.stringContaining('reshape')]);
  expect(messagesOf(await readColumns({ Indicator, Value: measured() }, { discrete: ['Indicator'] }))).toEqual([]);
  expect(messagesOf(await readColumns({ Indicator }))).toEqual([]);
});

it('takes long scales as ratings though they curve, and asks about uneven steps', async () => {
  const trait = drawn(() => random.normal());
  const rated = (power) =>
    trait.map((value) => Math.ceil(10 / (1 + Math.exp(-2 * value - 0.4 * random.normal())) ** power));
  const dataset = await readColumns({ a: rated(1), b: rated(3), term: drawn(() => pick([12, 36, 60, 120])) });
  expect(dataset.data.columns.filter(({ ordered }) => ordered).map(({ name }) => name)).toEqual(['a', 'b']);
  expect(messagesOf(dataset)[1]).toContain('The numbers in term are taken as unordered');
});

it("leaves out a survey tool's own columns, unless they are asked for", async () => {
  const own = { Progress: measured(), 'q1_Page Submit': measured() };
  const signature = ['StartDate', 'EndDate', 'RecordedDate', 'ResponseId'].map((name) => [name, measured()]);
  const survey = { ...Object.fromEntries(signature), ...own };
  expect(namesOf(await readColumns(survey))).toEqual(['y']);
  expect(namesOf(await readColumns(survey, { continuous: ['Progress'] }))).toEqual(['Progress', 'y']);
  expect(namesOf(await readColumns(own))).toEqual(['Progress', 'q1_Page Submit', 'y']);
});
