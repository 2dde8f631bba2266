import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { ANY, CellTable } from '../../src/data/cell-table';
import { csvLine } from '../../src/data/csv';
import { summarize } from '../../src/data/summary';
import { Random } from '../../src/numeric/random';
import { ask, dataLine, read, search } from '../support/engine';
import { csv } from '../support/tables';

const random = new Random(1);
const noise = () => Number(random.normal().toFixed(3));

function tableOf(columns, count = 60) {
  const rows = range(count).map((row) =>
    Object.values(columns).reduce((cells, cell) => cells.concat(cell(row, cells)), []),
  );
  return csv([Object.keys(columns), ...rows]);
}

async function summaryOf(columns, options) {
  const { columns: found, notices } = summarize(await read(tableOf(columns), options));
  return {
    types: Object.fromEntries(found.map(({ name, type }) => [name, type])),
    found,
    said: notices.map(({ severity, message }) => `${severity}: ${message}`).join('\n'),
  };
}

describe('types', () => {
  const columns = {
    dose: noise,
    code: (row) => 1 + (row % 3),
    years: (row) => 20 + ((7 * row) % 45),
    sex: (row) => 'fm'[row % 2],
    stage: (row) => ['1', '2', '3+'][(row >> 1) % 3],
  };

  it('are inferred and summarised', async () => {
    const { types, found, said } = await summaryOf(columns);
    expect(types).toEqual({
      dose: 'continuous',
      code: 'discrete',
      years: 'continuous',
      sex: 'discrete',
      stage: 'discrete',
    });
    expect(found.slice(1, 3).map(({ detail }) => detail)).toEqual([
      '3 levels (1, 2, 3), none missing',
      'from 20 to 64, none missing',
    ]);
    expect(said).toMatch(/^info: stage is taken as ordinal \(1 < 2 < 3\+\)[^\n]*$/);
  });

  it('follow the options', async () => {
    const { types } = await summaryOf(columns, { continuous: ['code'], discrete: ['years'], ignore: ['sex'] });
    expect(types).toMatchObject({ code: 'continuous', years: 'discrete', sex: 'left out' });
    expect((await summaryOf(columns, { continuous: ['sex'] })).said).toMatch(
      /^error: sex is declared continuous, but holds words/,
    );
  });

  it('survive one stray word, which is reported with its row', async () => {
    const { types, said } = await summaryOf({
      dose: (row) => (row === 40 ? 'refused' : noise()),
      code: (row) => (row === 7 ? 'x' : row % 2),
    });
    expect(types).toEqual({ dose: 'continuous', code: 'discrete' });
    expect(said).toContain('dose holds numbers, but row 41 (line 42) has "refused"');
  });

  it('report levels that differ in case or spaces', async () => {
    expect(
      (await summaryOf({ a: noise, city: (row) => ['New York', 'new york', 'Oslo', 'NewYork'][row % 4] })).said,
    ).toMatch(/"New York" in row 1 \(line 2\) and "NewYork" in row 4 .* and "new york" in row 2/);
  });

  it('leave out row numbers, ids, dates and free text', async () => {
    const { said, types } = await summaryOf({
      n: (row) => row + 1,
      patient_id: (row) => 1000 + ((37 * row) % 101),
      day: (row) => `2024-03-0${1 + (row % 9)}`,
      note: (row) => `seen ${row} times`,
      a: noise,
    });
    expect(Object.keys(types).filter((name) => types[name] !== 'left out')).toEqual(['a']);
    expect(said.match(/left out: [^.]*/g)).toEqual([
      'left out: it numbers the rows',
      'left out: it holds ids',
      'left out: it holds dates or times',
      'left out: it holds ids or free text',
    ]);
  });
});

describe('missing values', () => {
  it('have many spellings', async () => {
    const marks = ['#N/A', '', 'NA', 'N/A', 'NaN', 'NULL', '?', '*', '.', '-99', 'unknown'];
    const { found, said } = await summaryOf(
      { a: (row) => marks[row] ?? noise(), b: (row) => marks[row] ?? row % 2, c: noise },
      { missing: ['-99', 'unknown'] },
    );
    expect(found.slice(0, 2).map(({ detail }) => detail.split(', ').at(-1))).toEqual([
      '11 values missing',
      '11 values missing',
    ]);
    expect(said).toBe('');
  });

  it('drop rows listwise with a count, or only from the tests that need them', async () => {
    const gappy = (every) =>
      dataLine(
        tableOf({
          a: (row) => (row % every === 0 ? '' : noise()),
          b: (row) => (row % every === 1 ? '' : noise()),
          c: noise,
        }),
      );
    expect((await search(gappy(10))).report).toMatchObject({
      rows: 48,
      warnings: [expect.stringContaining('Dropped 12 of 60 rows')],
    });
    await expect(search(gappy(2))).rejects.toThrow('Only 0 of 60 rows have every value');
    const { report } = await search(gappy(2), { 'missing-rows': 'testwise' });
    expect(report.graph.edges.map(([a, , b]) => a + b)).toContain('ab');
    expect(report.untestable).toBeGreaterThan(0);
  });
});

describe('checks before a run', () => {
  const troubled = {
    a: noise,
    b: noise,
    c: noise,
    same: () => 7,
    copy: (_, [a]) => a,
    sum: (_, [a, b]) => (a + 2 * b).toFixed(3),
  };

  it('warn of constant, repeated and collinear columns, and the search goes on without NaN', async () => {
    const { said } = await summaryOf(troubled);
    expect(said).toContain('warning: A search leaves out same: it has the same value in every row');
    expect(said).toContain('warning: A search leaves out copy: it repeats a');
    expect(said).toContain('warning: a, b, sum are exactly collinear');
    const result = await search(dataLine(tableOf({ ...troubled, d: (_, [a, b]) => a + b + noise() })), { alpha: 0.9 });
    expect(result.graph.names).toEqual(['a', 'b', 'c', 'd', 'sum']);
    expect(result.report.warnings.join()).toMatch(/could not be computed.*exactly collinear/);
    expect([...result.separations(), ...result.strengths()].filter(({ p }) => !(p >= 0))).toEqual([]);
  });

  it('refuse an infinite value', async () => {
    await expect(search(dataLine(tableOf({ a: (row) => (row === 4 ? '-Inf' : noise()), b: noise })))).rejects.toThrow(
      'a is infinite, or too large to square, in row 5 (line 6)',
    );
  });

  it('warn of too few rows for the depth, but not of more columns than rows', async () => {
    const wide = dataLine(tableOf(Object.fromEntries(range(30).map((column) => [`v${column}`, noise])), 12));
    expect((await search(wide)).report.warnings).toEqual([]);
    expect((await search(wide, { depth: 10 })).report.warnings[0]).toContain('12 rows allow sets of at most 8');
  });
});

describe('cell tables', () => {
  it.each([3, 40])('count %i variables as a filter does', (size) => {
    const columns = range(size).map(() => ({
      levels: ['a', 'b', 'c', 'd', 'e'],
      codes: Uint8Array.from(range(300), () => (random.uniform() < 0.005 ? 255 : random.below(5))),
    }));
    const rows = range(300).filter((row) => row % 3 > 0);
    const table = CellTable.count(columns, rows);
    const complete = rows.filter((row) => columns.every(({ codes }) => codes[row] !== 255));
    expect(table.total).toBe(complete.length);
    for (const row of complete.slice(0, 30)) {
      const levels = columns.map(({ codes }) => (random.uniform() < 0.5 ? ANY : codes[row]));
      expect(table.at(levels)).toBe(
        complete.filter((other) =>
          levels.every((level, column) => level === ANY || columns[column].codes[other] === level),
        ).length,
      );
    }
    expect(table.margin([2, 0]).at([1, 3])).toBe(
      complete.filter((row) => columns[2].codes[row] === 1 && columns[0].codes[row] === 3).length,
    );
  });

  it('answer `table`', async () => {
    const answer = await ask(dataLine('a,b\nx,p\nx,q\ny,p\nx,p\ny,\ny,q\n'), 'table a, b (rows = "1-5")');
    expect(answer).toMatchObject({ margins: { a: { x: 3, y: 1 }, b: { p: 3, q: 1 } }, skipped: 1 });
    expect(answer.shown.split('\n').slice(0, 4)).toEqual([
      'a      b=p  b=q  total',
      'x        2    1      3',
      'y        1    0      1',
      'total    3    1      4',
    ]);
  });
});

it('writes no name that a spreadsheet would run', () => {
  expect(csvLine(['=SUM(A1)', '+a', '-b', '@c', 'd,"e"', -1.5, Number.NaN])).toBe(
    `'=SUM(A1),'+a,'-b,'@c,"d,""e""",-1.5,\n`,
  );
});
