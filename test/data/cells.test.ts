import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { sourceOfBytes } from '../../src/data/read/dataset';
import { readTextRows } from '../../src/data/read/text-rows';
import { Random } from '../../src/numeric/random';
import { read } from '../support/engine';
import { csv } from '../support/tables';

const random = new Random(1);
const tenths = (mean) => Number((mean + random.normal()).toFixed(1));
const measured = (mean, count = 40) => range(count).map(() => tenths(mean));
const codesOf = ({ notices }) => notices.map(({ code }) => code);

/** Reads a column beside one of measurements. */
async function columnOf(cells, options = {}, name = 'x') {
  const rows = cells.map((cell) => [`"${cell}"`, tenths(20)]);
  const dataset = await read(csv([[name, 'y'], ...rows]), options);
  const column = dataset.data.columns.find((each) => each.name === name);
  return { ...dataset, column, values: column?.values && [...column.values] };
}

describe('numbers with marks', () => {
  const values = measured(0).map((value) => Math.round(value * 9000) / 10 + 0);
  const signed = (value, spell) => (value < 0 ? `-${spell(-value)}` : spell(value));

  it.each([
    ['percent', (value) => `${value}%`],
    ['dollars', (value) => signed(value, (size) => `$${size.toLocaleString('en-US')}`)],
    ['accounts', (value) => (value < 0 ? `(£${-value})` : `£${value}`)],
    ['euros', (value) => `${value} €`],
    ['a unit', (value) => `${value} kg`],
  ])('are read: %s', async (_, spell) => {
    const found = await columnOf(values.map(spell));
    expect([found.values, codesOf(found)]).toEqual([values, ['cells-read-as']]);
    expect((await columnOf(values.map(spell), { discrete: ['x'] })).column.levels).toContain(spell(values[0]));
  });

  it('are not read across currencies', async () => {
    expect((await columnOf(range(40).map((row) => '$€'[row % 2] + row))).column).toBeUndefined();
  });

  it('are negative in accounts', async () => {
    const whole = values.map(Math.round);
    const found = await columnOf(whole.map((value) => (value < 0 ? `(${-value})` : value)));
    expect([found.values, found.notices]).toEqual([whole, []]);
  });

  it.each([
    ['<0.5', 0.5],
    ['90+', 90],
    ['65-', 65],
  ])('keep the rows at a limit: %s', async (limit, value) => {
    const found = await columnOf([...measured(20), limit, limit]);
    expect([found.values.at(-1), codesOf(found)]).toEqual([value, ['cells-read-as']]);
  });

  it('are measurements however many are marked as missing', async () => {
    const found = await columnOf(measured(50, 60).map((value, row) => (row % 3 > 0 ? '..' : value)));
    expect(found.column).toMatchObject({ type: 'continuous', missing: 40 });
    expect(found.notices[0].fixes).toEqual([{ key: 'missing', value: '".."' }]);
  });
});

describe('missing codes', () => {
  const scale = range(40).map((row) => 1 + ((3 * row) % 5));
  const codeNotices = async (cells, options) =>
    (await columnOf(cells, options)).notices.filter(({ code }) => code === 'missing-code');

  it.each([
    [[...measured(5), -99], '-99'],
    [[999, ...measured(50), 998, 999], '998, 999'],
    [[...measured(0), -9999, -9999], '-9999'],
    [[...scale, 9, 9, 9], '"x: 9"'],
    [[-1, -1, ...scale], '-1'],
  ])('are pointed out, with a fix that settles it: %#', async (cells, value) => {
    expect((await codeNotices(cells)).map(({ fixes }) => fixes[0])).toEqual([{ key: 'missing', value }]);
    const missing = JSON.parse(`[${value}]`);
    expect((await columnOf(cells, { missing })).column.missing).toBe(cells.length - 40);
    expect(await codeNotices(cells, { missing })).toEqual([]);
    expect(await codeNotices(cells, { missing: ['x:'] })).toEqual([]);
  });

  it.each([
    ['marks up to 99', range(40).map((row) => 99 - ((7 * row) % 40))],
    ['a scale from -1', scale.map((value) => value - 2)],
    ['a count with a thin tail', [...scale.map((value) => value % 3), 3, 4, 5, 7, 9]],
  ])('are not seen in %s', async (_, cells) => {
    expect(await codeNotices(cells)).toEqual([]);
  });

  it('are found once among many rows', async () => {
    const [{ message }] = await codeNotices(range(5000).map((row) => (row === 1234 ? -99 : 1 + (row % 701) / 100)));
    expect(message).toContain('x has -99 in 1 row, and otherwise runs from 1 to 8.');
  });

  it('can hold for one column alone', async () => {
    const { data } = await read('a,b\n9,9\nno,no\n1,1\n', { missing: ['a: 9', 'a: no'], discrete: ['a', 'b'] });
    expect(data.columns.map(({ levels }) => levels)).toEqual([['1'], ['1', '9', 'no']]);
  });
});

describe('labels', () => {
  const inRuns = range(48).map((row) => 301 + (row >> 2));

  it.each([
    ['rownames', range(30).map((row) => 3 * row), 'it labels the rows'],
    ['obs', range(30).map((row) => 3 * row), 'it holds ids'],
    ['subject', inRuns, 'it holds the ids of groups'],
    ['school', inRuns, 'it holds the ids of groups'],
    ['school', range(90).map(() => 6 + random.below(14)), undefined],
    ['year', range(30).map((row) => 1961 + row), undefined],
  ])('are told from measurements: %s', async (name, cells, reason) => {
    expect((await columnOf(cells, {}, name)).leftOut.get(name)).toBe(reason);
    expect((await columnOf(cells, { continuous: [name] }, name)).values).toEqual(cells);
  });

  it('do not stop a search when they are too many', async () => {
    const { unsearchable } = await columnOf(range(360).map((row) => `land ${row % 120}`));
    expect([...unsearchable.keys()]).toEqual(['x']);
  });
});

describe('rows that are no cases', () => {
  const names = ['farm', 'wheat', 'sheep'];
  const cases = range(20).map((row) => [`farm ${row}`, tenths(50), 100 + random.below(90)]);
  const sums = [1, 2].map((column) => cases.reduce((sum, row) => sum + row[column], 0).toFixed(1));
  const below = (text) => csv([names, ...cases]) + text;
  const above = (text) => csv([names]) + text + csv(cases);

  it.each([
    below('Total,1,2\n'),
    below(`All farms,${sums}\n`),
    below(`,${sums}`),
    below('N,20,20\nMean,50,140\nSD,1,20\n'),
    below('\nAs counted in May\n'),
    below('Total,1,2\r\n,,\r\n"Source: a survey,\r\nby post",,\r\nRounded,,\r\n'),
    below('* Estimated, 2019\n'),
    above(',t,head\n'),
    above(',$,-\n'),
    above('Name?,"How much, in all?",How many?\n"{""ImportId"":""Q1""}","{""ImportId"":""Q2""}",x\n'),
  ])('are skipped, in copies too: %#', async (text) => {
    const dataset = await read(text);
    expect(dataset.data).toEqual((await read(below(''))).data);
    expect(codesOf(dataset)).toContain('rows-skipped');
    const copied = [];
    for await (const batch of (await readTextRows(sourceOfBytes(Buffer.from(text)), {})).batches) copied.push(...batch);
    expect(copied).toEqual(cases.map((row) => row.map(String)));
  });

  it.each([
    [below('Max,50,120\n'), {}],
    [below('New Zealand,,\n'), {}],
    [below('"farm\nby the sea",50,120\n'), {}],
    [above('farm x,refused,120\n'), {}],
    [above('farm x,refused,refused\n'), {}],
    [below('Total,1,2\n'), { kind: 'table' }],
    [above(',t,head\n'), { kind: 'table' }],
  ])('are not seen in a case: %#', async (text, options) => {
    expect((await read(text, options)).data.rows).toBe(21);
  });

  it('are skipped below a long table, however it arrives', async () => {
    const bytes = Buffer.from(
      `${csv([['a', 'b'], ...range(40_000).map(() => measured(50, 2))])}Total,1\nSource: a survey\n`,
    );
    async function* chunks() {
      for (let start = 0; start < bytes.length; start += 9973) yield bytes.subarray(start, start + 9973);
    }
    expect((await read({ size: bytes.length, chunks: chunks() })).data.rows).toBe(40_000);
  });

  it('do not hide a file that was cut short', async () => {
    await expect(read(below('farm 20,50'))).rejects.toThrow('Line 22 has 2 cells');
  });

  it('are pointed out among the cases', async () => {
    expect((await read(above(`Total,${sums}\n`))).notices[0].message).toContain('farm has "Total" in row 1 (line 2)');
  });

  it('name the columns that a survey tool leaves without a name', async () => {
    const answers = range(12).map((row) => ['ab'[row % 2], 'tea', row % 3 ? 'milk' : '', 'cd'[(row >> 1) % 2]]);
    const { data } = await read(`A?,Drinks?,,C?\nResponse,tea,milk,Response\n${csv(answers)}`);
    expect([data.rows, data.columns.map(({ name }) => name)]).toEqual([12, ['A?', 'Drinks?', 'milk', 'C?']]);
  });

  it('may be names that are numbers', async () => {
    const rows = range(20).map(() => measured(5, 3));
    const namesIn = async (first, options) =>
      (await read(csv([first, ...rows]), options)).data.columns.map(({ name }) => name);
    expect(await namesIn([2019, 2020, 2021])).toEqual(['2019', '2020', '2021']);
    expect(await namesIn([2019, 2020, 2021], { header: false })).toEqual(['X1', 'X2', 'X3']);
    expect(await namesIn([4, 6, 5])).toEqual(['X1', 'X2', 'X3']);
  });

  it.each(['v,a,b,c\na,1,.5,.2\nb,.5,1,.1\nc,.2,.1,1\n', 'v,a,b,c\na,1,,\nb,.5,1,\nc,.2,.1,1\n'])(
    'may be those of a matrix: %#',
    async (text) => {
      expect(codesOf(await read(text))).toEqual(['looks-like-matrix']);
      expect((await read(text, { kind: 'correlation', rows: 50 })).data.names).toEqual(['a', 'b', 'c']);
    },
  );
});

describe('variables in the rows', () => {
  const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
  const rows = [
    ['gene', 'kind', 'TP53', '"a,""b"""'],
    ...range(12).map((row) => [`sample${row}`, ['wild', 'mutant'][row % 2], tenths(7), row === 3 ? '' : tenths(9)]),
  ];

  it('are read with transpose', async () => {
    const { data } = await read(`A title\n${csv(turned(rows))}\nSource: a lab\n`, { transpose: true });
    expect(data).toEqual((await read(csv(rows))).data);
  });

  it('are pointed out until the option is given', async () => {
    expect(codesOf(await read(csv(turned(rows))))).toContain('looks-transposed');
    expect(codesOf(await read(csv(turned(rows)), { transpose: false }))).not.toContain('looks-transposed');
  });

  it.each([
    ['v,s1,s2\na,1,2\nb,3,4\na,5,6\n', 'Lines 2 and 4 are both named a'],
    ['v,s1,s2\na,1,2\nb,3\nc,5,6\n', 'Line 3 has 2 cells'],
    ['v,s1,s2\na,1,2\nb,"3,4\nc,5,6\n', 'A quote on line 3 is never closed'],
  ])('are refused with the line of the file: %#', async (text, message) => {
    await expect(read(text, { transpose: true })).rejects.toThrow(message);
  });
});
