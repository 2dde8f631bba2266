import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { Random } from '../../src/numeric/random';
import { resultText } from '../../src/questions/results/result-text';
import { file, read, session } from '../support/engine';
import { randomDag } from '../support/graphs';
import { csv, discretized, linearRows } from '../support/tables';

const random = new Random(1);
const measured = linearRows(random, randomDag(random, 5, 0.5), 200).map((row, index) =>
  index === 0 ? ['âge', 'größe', 'prix €', 'café', 'x'] : [...row.slice(0, 4), Math.round(row[4] * 1e6) / 100],
);
const word = (level) => ['bas', 'moyen', 'élevé', 'très élevé'][level];
const TABLES = {
  continuous: measured,
  discrete: discretized(measured, () => true, word),
  mixed: discretized(measured, (column) => column % 2 === 1, word),
};

const cells = (rows, change) => rows.map((row, index) => row.map((cell) => change(cell, index)));
const numbers = (rows, change) => cells(rows, (cell) => (typeof cell === 'number' ? change(String(cell)) : cell));
const quoted = (cell) => `"${cell}"`;
const thousands = (text, mark, decimal) =>
  text
    .replace('.', 'D')
    .replace(/^(-?\d+)(\d{3})/, `$1${mark}$2`)
    .replace('D', decimal);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const indexed = ([names, ...body], first, label = (row) => row) => [
  [...first, ...names],
  ...body.map((row, index) => [label(index), ...row]),
];
const sheet = (rows) => cells(rows, (value) => ({ value }));

const FORMS = {
  tabs: (rows) => csv(rows, '\t'),
  semicolons: (rows) => csv(rows, ';'),
  pipes: (rows) => csv(rows, '|'),
  'runs of spaces': (rows) =>
    csv(
      cells(rows, (cell) => (String(cell).includes(' ') ? quoted(cell) : String(cell)).padStart(14)),
      ' ',
    ),
  gzip: (rows) => gzipSync(csv(rows)),
  'a byte-order mark': (rows) => `\ufeff${csv(rows)}`,
  'UTF-16': (rows) => utf16(`\ufeff${csv(rows, '\t', '\r\n')}`),
  'big-endian UTF-16 without a mark': (rows) => utf16(csv(rows)).swap16(),
  'Windows-1252': (rows) => Buffer.from(csv(rows).replaceAll('€', '\x80'), 'latin1'),
  'decomposed accents': (rows) => csv(rows).normalize('NFD'),
  CRLF: (rows) => csv(rows, ',', '\r\n'),
  CR: (rows) => csv(rows, ',', '\r'),
  'no final line end': (rows) => csv(rows).trimEnd(),
  'every cell quoted': (rows) => csv(cells(rows, quoted)),
  'a column of notes with separators and line breaks': (rows) =>
    csv(rows.map((row, index) => [...row, index === 0 ? 'note' : `"row ${index}, said:\n""fine"""`])),
  'decimal commas': (rows) =>
    csv(
      numbers(rows, (text) => text.replace('.', ',')),
      ';',
    ),
  'quoted decimal commas': (rows) => csv(numbers(rows, (text) => quoted(text.replace('.', ',')))),
  'negatives in brackets': (rows) => csv(numbers(rows, (text) => text.replace(/^-(.*)/, '($1)'))),
  'minus signs at the end': (rows) => csv(numbers(rows, (text) => text.replace(/^-(.*)/, '$1-'))),
  'full-width digits': (rows) =>
    csv(numbers(rows, (text) => text.replace(/\d/g, (digit) => '０１２３４５６７８９'[digit]))),
  'thousands commas': (rows) => csv(numbers(rows, (text) => quoted(thousands(text, ',', '.')))),
  'thousands points': (rows) =>
    csv(
      numbers(rows, (text) => thousands(text, '.', ',')),
      ';',
    ),
  'thousands spaces and true minus signs': (rows) =>
    csv(
      numbers(rows, (text) => thousands(text, '\u202f', ',').replace('-', '−')),
      '\t',
    ),
  exponents: (rows) => csv(numbers(rows, (text) => Number(text).toExponential().toUpperCase())),
  'spaces round cells': (rows) => csv(cells(rows, (cell) => ` ${cell}\u00a0 `)),
  'blank rows': (rows) => `\n${csv(rows, ',', '\n\n')},,,,\n  \n`,
  comments: (rows) => `# made by "a tool, 2\n${csv(rows.slice(0, 9))}// a, b\n#note\n${csv(rows.slice(9))}`,
  'a title': (rows) => `Wave 2 of the study\nExported on Monday, at noon\n\n${csv(rows)}`,
  'a padded title': (rows) => `Wave 2,,,,\n,,,,\n${csv(rows)}`,
  'a trailing separator': (rows) => csv(rows, ',', ',\n'),
  'a trailing separator on the rows alone': (rows) => csv(rows.slice(0, 1)) + csv(rows.slice(1), ',', ',\n'),
  "Excel's sep= line": (rows) => `sep=;\r\n${csv(rows, ';', '\r\n')}`,
  "pandas's index": (rows) => csv(indexed(rows, [''])),
  "R's short header": (rows) => csv(indexed(rows, [], (row) => quoted(row + 1))),
  "NumPy's header": (rows) => `# ${csv(rows)}`,
  XLSX: (rows) => writeWorkbook(sheet(rows)).toBuffer(),
};

async function printed(content) {
  const { result } = await session.search(await session.sources.open(file('.csv', content)), {}, new Control());
  return resultText(result.report);
}

describe.each(Object.entries(TABLES))('a %s table', (_, rows) => {
  it.each(Object.keys(FORMS))('reads and searches the same with %s', async (form) => {
    const content = await FORMS[form](rows);
    expect((await read(content)).data).toEqual((await read(csv(rows))).data);
    expect(await printed(content)).toBe(await printed(csv(rows)));
  });

  it('is read as X1…Xn without a header, with a notice', async () => {
    const { data, notices } = await read(csv(rows.slice(1)));
    expect(data).toEqual((await read(csv([['X1', 'X2', 'X3', 'X4', 'X5'], ...rows.slice(1)]))).data);
    expect(notices.map(({ code }) => code)).toEqual(['no-header']);
  });
});

it('reads the same however the stream is cut', async () => {
  const rows = range(40).flatMap((copy) => TABLES.mixed.slice(copy === 0 ? 0 : 1));
  const bytes = Buffer.from(
    csv(
      rows.map((row) => row.map((cell) => (cell === 'bas' ? '"b,\r\n""as"' : cell))),
      ',',
      '\r\n',
    ),
  );
  async function* chunks() {
    for (let start = 0, size = 0; start < bytes.length; start += size) {
      size = 1 + random.below(40);
      yield bytes.subarray(start, start + size);
    }
  }
  expect((await read({ size: 10, chunks: chunks() })).data).toEqual((await read(bytes)).data);
});

it('parses numbers as Number does', async () => {
  const texts = range(3000).map((row) =>
    ((random.uniform() - 0.5) * 10 ** (random.below(60) - 30)).toPrecision(1 + (row % 15)),
  );
  expect([...(await read(csv([['a', 'b'], ...texts.map((text) => [text, 1])]))).data.columns[0].values]).toEqual(
    texts.map(Number),
  );
});

it('keeps names in any script', async () => {
  expect((await read('年齢,возраст,عمر,__proto__\n1.5,2.5,3.5,4.5\n')).data.columns.map(({ name }) => name)).toEqual([
    '年齢',
    'возраст',
    'عمر',
    '__proto__',
  ]);
});

it('does not take the spaces in dates for the separator', async () => {
  const { leftOut } = await read(`who,party,when\n${'Ann Lee,red,08:15 12 Feb 2020\n'.repeat(70)}`);
  expect([...leftOut.keys()]).toEqual(['when']);
});

it('chooses a sheet', async () => {
  const book = await writeWorkbook([
    {
      sheet: 'Notes',
      data: sheet([
        ['a', 'b'],
        [1.5, 2.5],
      ]),
    },
    { sheet: 'Wave 2', data: sheet(measured) },
  ]).toBuffer();
  expect((await read(book, { sheet: 'Wave 2' })).data.rows).toBe(200);
  expect((await read(book)).notices[0].code).toBe('several-sheets');
  await expect(read(book, { sheet: 'Wave2' })).rejects.toThrow('Did you mean "Wave 2"?');
});

describe('a file that cannot be read', () => {
  it.each([
    ['a,b,c\n1,2,3\n4,5\n6,7,8\n', 'Line 3 has 2 cells, but the table has 3 columns'],
    ['a,b\n1,"x\ny"\n\n4,5,6\n7,8\n9,1\n', 'Line 5 has 3 cells'],
    ['a,b\n1,2,3,4\n5,6,7,8\n', 'Line 1 has 2 cells, but the table has 4 columns'],
    ['# note\na,b,a\n1,2,3\n', 'Line 2 names both column 1 and column 3 a'],
    ['a,b\n1,2\n3,"4\n5,6\n', 'A quote on line 3 is never closed'],
    ['a;b\n1,234;5\n2,345;6\n', '1,234 on line 2 may have a decimal comma or a thousands mark. Add decimal = comma'],
    ['a,b\n', 'a header but no rows'],
    ['', 'holds no table'],
    [gzipSync(csv(measured)).subarray(0, 300), 'damaged or cut short'],
    [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0, 1]), 'Save it as CSV or XLSX'],
  ])('says why: %#', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it('is settled by the option that the message names', async () => {
    const first = async (decimal) => (await read('a;b\n1,234;5\n2,345;6\n', { decimal })).data.columns[0].values[0];
    expect([await first('comma'), await first('point')]).toEqual([1.234, 1234]);
  });

  it('is refused unread past the limits', async () => {
    const huge = file('.csv', 'a,b\n');
    truncateSync(huge, 3 * 2 ** 30);
    await expect(session.tables.load(huge, {}, new Control())).rejects.toThrow('at most 2,048 MB');
    await expect(read(csv([range(50_001).map((column) => `c${column}`), range(50_001)]))).rejects.toThrow(
      'the most is 50,000',
    );
  });
});

describe('a matrix', () => {
  const correlations = [1, 0.5, -0.25, 0.5, 1, 0, -0.25, 0, 1];

  it.each([
    ['100\na b c\n4\n1 1\n-1.5 0 9', {}],
    ['/covariance\r\n100\r\n"a"\t"b"\t"c"\r\n  1\r\n  .5  1\r\n -.25 .0 1\r\n\r\n/knowledge\r\naddtemporal\r\n1 a', {}],
    ['100\na\tb\tc\n4\t1\t-1.5\n1\t1\t0\n-1.5\t0\t9\n', {}],
    ['a,b,c\n1,0.5,-0.25\n0.5,1,0\n-0.25,0,1\n', { kind: 'correlation', rows: 100 }],
    ['"","a","b","c"\n"a",4,1,-1.5\n"b",1,1,0\n"c",-1.5,0,9\n', { kind: 'covariance', rows: 100 }],
    ['name;a;b;c\na;1;;\nb;0,5;1;\nc;-0,25;0;1\n', { kind: 'correlation', rows: 100 }],
  ])('is read: %#', async (text, options) => {
    const { data } = await read(text, options);
    expect([data.rows, data.names, [...data.correlations.values]]).toEqual([100, ['a', 'b', 'c'], correlations]);
  });

  it.each([
    ['a,b\n1,0.5\n0.4,1\n', 'not symmetric: b and a have 0.4 on line 3 and 0.5 on line 2'],
    ['a,b,c,d\n1\n0,1\n0.9,0,1\n0.9,0,-0.9,1\n', 'not positive definite: no data could give the entries among a, c, d'],
    ['a,b\n1\n*,1\n', 'Line 3 has "*" for b and a'],
    ['a,b\n4\n1,1\n', 'write kind = covariance'],
  ])('is refused with the place: %#', async (text, message) => {
    await expect(read(text, { kind: 'correlation', rows: 50 })).rejects.toThrow(message);
  });

  it('is not taken for a table, and asks for its sample size', async () => {
    const text = ',a,b,c\na,1,0.5,0.2\nb,0.5,1,0.1\nc,0.2,0.1,1\n';
    expect((await read(text)).notices.at(-1).code).toBe('looks-like-matrix');
    await expect(read(text, { kind: 'correlation' })).rejects.toThrow('Add rows = N');
  });
});
