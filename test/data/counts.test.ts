import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, causal, dataLine, file, read, search } from '../support/engine';
import { csv } from '../support/tables';

const expanded = ([names, ...body]) => [
  names.slice(0, -1),
  ...body.flatMap((row) => range(row.at(-1)).map(() => row.slice(0, -1))),
];
const withCode = ({ notices }, code) => notices.filter((notice) => notice.code === code);

const GRID = [
  ['a', 'b', 'c', 'Freq'],
  ...[60, 21, 9, 18, 20, 7, 24, 71].map((count, row) => [row & 1 ? 'y' : 'n', (row >> 1) & 1, row >> 2, count]),
];
const AS_NETICAS = [['a', 'b', 'c', 'NumCases'], ...GRID.slice(1)];

it('gives the columns of the expanded table, with their types', async () => {
  const pools = [[0, 1], [1, 2, 3, 4, 5, 6], ['low', 'high', 'rare', ''], [0.5, 2.25, 300, -1, 'NA'], range(40)];
  for (const seed of range(60)) {
    const random = new Random(seed);
    const own = range(3).map(() => pools[random.below(pools.length)]);
    const body = range(2 + random.below(12)).map((row) => [
      row % 2,
      ...own.map((pool) => pool[random.below(pool.length)]),
      row === 0 ? 3 : [0, 1, 2, 17][random.below(4)],
    ]);
    const table = [['p', 'q', 'r', 's', 'k'], ...body];
    expect((await read(csv(table), { count: 'k' })).data).toEqual((await read(csv(expanded(table)))).data);
  }
});

it.each([
  ['the count option', () => dataLine(csv(GRID), '(count = Freq)')],
  ['NumCases in CSV', () => dataLine(csv(AS_NETICAS))],
  ['NumCases in a case file', () => `data ${JSON.stringify(file('.cas', csv(AS_NETICAS, '\t')))}\n`],
])('answers as for the expanded table under %s', async (_, line) => {
  const [short, long] = [line(), dataLine(csv(expanded(GRID)))].map((data) => `${data}a -> b\nb -> c\n`);
  for (const question of ['table a, b', 'test a _||_ c | b', 'score', 'cluster 2 (columns = {b, c})'])
    expect((await ask(short, question)).shown).toBe((await ask(long, question)).shown);
  const effectInRows = (await ask(long, 'effect b -> c')).shown;
  expect((await ask(short, 'effect b -> c')).shown).toBe(effectInRows.replace('230 rows', '230 cases'));
  const tablesOf = async (text) => (await ask(text, 'learn')).shown.replace(/^#.*\n/gm, '').replace(/^data.*/m, '');
  expect(await tablesOf(short)).toBe(await tablesOf(long));
  const [one, other] = [await search(short, { bootstrap: 5 }), await search(long, { bootstrap: 5 })];
  expect([one.report.rows, one.report.graph, one.report.stability]).toEqual([
    230,
    other.report.graph,
    other.report.stability,
  ]);
});

it('does not take the copies of a row for a series', async () => {
  const { alarms } = await ask(`${dataLine(csv(GRID), '(count = Freq)')}search pc`, 'trust');
  expect(alarms.map(({ code }) => code)).not.toContain('rows-dependent');
});

it('leaves out row numbers, which repeat once the rows do', async () => {
  const numbered = GRID.map((row, index) => [index || 'no', ...row]);
  expect([...(await read(csv(numbered), { count: 'Freq' })).leftOut.keys()]).toEqual(['no', 'Freq']);
});

it.each([
  ['', 'row 2 (line 3) is empty'],
  ['-1', 'row 2 (line 3) has -1'],
  ['2.5', 'row 2 (line 3) has 2.5'],
  ['many', 'row 2 (line 3) has "many"'],
  ['1e15', 'the most is 20,000,000. Divide the counts by 50,000,001'],
])('refuses the count "%s"', async (count, message) => {
  const text = `${dataLine(`a,b,k\nx,1,4\ny,2,${count}\nx,2,3\n`, '(count = k)')}a -> b\n`;
  await expect(search(text)).rejects.toThrow(message);
  await expect(ask(text, 'learn')).rejects.toThrow(message);
});

it('refuses a count that is no column, in the text and as a flag', async () => {
  await expect(search(dataLine(csv(GRID), '(count = freq)'))).rejects.toThrow('Did you mean Freq?');
  const { status, stderr } = await causal('search', file('.causal', dataLine(csv(GRID))), '--count', 'freq');
  expect([status, stderr]).toEqual([1, expect.stringContaining('Did you mean Freq?')]);
});

it('keeps fractional NumCases for learn, and refuses them in a search', async () => {
  const text = `${dataLine('A,B,NumCases\ny,y,1.5\nn,y,0.5\ny,n,2\n')}node A: y, n\n`;
  expect((await ask(text, 'learn')).shown).toMatch(/0\.75, +0\.25/);
  expect((await causal('check', file('.causal', `${text}ask learn\n`))).status).toBe(0);
  await expect(search(text)).rejects.toThrow('row 1 (line 2) has 1.5. Only learn takes other weights');
});

it('says that a column looks like counts only beside a grid', async () => {
  const hints = async (table, options) => withCode(await read(csv(table), options), 'looks-like-counts');
  expect((await hints(GRID))[0].fixes[0]).toEqual({ key: 'count', value: 'Freq' });
  expect(await hints([['a', 'b', 'c', 'n'], ...GRID.slice(2)])).toHaveLength(1);
  expect(await hints(GRID, { continuous: ['Freq'] })).toEqual([]);
  expect(await hints([['a', 'b', 'c', 'yield'], ...GRID.slice(1)])).toEqual([]);
  expect(await hints([['a', 'b', 'c', 'count'], ...GRID.slice(1), ...GRID.slice(1)])).toEqual([]);
});

it('writes each row once, with its cluster', async () => {
  const out = file('.csv', '');
  const data = file('.csv', 'x,y,k\n0.1,0.2,30\n5,5.5,0\n9.5,9,2\n0.3,0.1,4\n');
  await causal('cluster', data, '2', out, '--count', 'k');
  const [head, ...rows] = readFileSync(out, 'utf8').trim().split('\n');
  const clusters = rows.map((row) => row.split(',')[3]);
  expect(head).toBe('x,y,k,cluster');
  expect(clusters).toEqual([clusters[3], '', clusters[3] === '1' ? '2' : '1', clusters[0]]);
});

it('takes a declared state that is spelled like a missing value', async () => {
  const rows = 'Region,k\nNA,5\nEU,2\n,4\nNA,1\n';
  const learned = async (options) =>
    (await ask(`${dataLine(rows, options)}node Region: NA, EU\n`, 'learn (prior = 0)')).shown;
  expect(await learned('(count = k)')).toMatch(/0\.75, +0\.25/);
  expect(await learned('(missing = {NA})')).toMatch(/0, +1\b/);
});
