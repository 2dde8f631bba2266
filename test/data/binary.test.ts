// Stata, SPSS and Parquet files. binary/README.md describes the stored ones.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { storedTable } from '../../src/data/read/binary/binary-file';
import { shortFloat } from '../../src/data/read/binary/stored-table';
import { binaryFormatOf } from '../../src/data/read/signatures';
import { Random } from '../../src/numeric/random';
import { spssFile, stataFile } from '../support/binary-files';
import { ask, causal, file, read } from '../support/engine';

const STORED = 'test/data/binary';
const stored = (name) => readFileSync(join(STORED, name));
const FILES = readdirSync(STORED).filter((name) => /\.(dta|z?sav|parquet)$/.test(name));
const VISITS = FILES.filter((name) => name !== 'types.parquet');

const cellsOf = ({ type, values, levels, codes }) =>
  type === 'continuous'
    ? [...values].map((value) => (Number.isNaN(value) ? null : value))
    : [...codes].map((code) => levels[code] ?? null);
const columnOf = ({ data }, name) => data.columns.find((column) => column.name === name);
const said = ({ notices }, code) => notices.filter((notice) => notice.code === code);
const repeated = (values, times = 6) => range(times).flatMap(() => values);

async function storedCells(bytes) {
  const { rows, columns } = await storedTable(bytes, binaryFormatOf(bytes), {});
  const cellsIn = ({ cell, dateText }) =>
    range(rows).map((row) => (cell(row) === undefined ? null : (dateText?.(cell(row)) ?? cell(row))));
  return Object.fromEntries(columns.map((column) => [column.name, cellsIn(column)]));
}

describe.each(VISITS)('%s', (name) => {
  it('has the cells of its CSV', async () => {
    const options = { discrete: ['day'] };
    const [dataset, csv] = [await read(stored(name), options), await read(stored('visits.csv'), options)];
    expect(dataset.data.columns.length).toBe(name === '117.dta' ? 4 : 5);
    for (const column of dataset.data.columns) expect(cellsOf(column)).toEqual(cellsOf(columnOf(csv, column.name)));
    expect(said(dataset, 'assumed')).toEqual([]);
  });

  it('gives the order of its labels', async () => {
    // Stata cannot say that a column is ordinal.
    const dataset = await read(gzipSync(stored(name)), name.endsWith('.dta') ? { ordinal: ['pain'] } : {});
    expect(columnOf(dataset, 'pain')).toMatchObject({ levels: ['dull', 'sharp', 'blinding'], ordered: true });
  });
});

it.each(['118.dta', 'zlib.zsav', 'second-pages.parquet'])(
  'converts %s to its CSV, whatever it is named',
  async (name) => {
    const { stdout } = await causal('convert', file('.dot', stored(name)), '-', '--to', 'table');
    expect(stdout).toBe(stored('visits.csv').toString());
  },
);

it('answers a question from the data line', async () => {
  const [fromSpss, fromCsv] = await Promise.all(
    ['codes.sav', 'visits.csv'].map((name) => ask(`data "${file(name, stored(name))}"`, 'table town')),
  );
  expect(fromSpss.shown).toContain('Łódź');
  expect(fromSpss.shown).toBe(fromCsv.shown);
});

it.each([104, 105, 108, 110, 111, 113, 114, 115])('reads Stata release %i in both byte orders', async (release) => {
  const columns = {
    b: { type: 'byte', values: [1, 2, null, -5], labels: { 1: 'one', 2: 'two' } },
    i: { type: 'int', values: [300, null, -7, 32000] },
    l: { type: 'long', values: [null, 1e9, -1, 0] },
    f: { type: 'float', values: [0.1, null, 2.5, -54.7] },
    d: { values: [0.1, 1e-9, null, 3] },
    s: { type: 'str', values: ['a', null, 'bc', 'd e'] },
  };
  for (const isLittleEndian of [true, false]) {
    const bytes = stataFile(columns, release, isLittleEndian);
    expect(Object.values(await storedCells(bytes))).toEqual(Object.values(columns).map(({ values }) => values));
    const [{ labels }] = (await storedTable(bytes, 'Stata', {})).columns;
    expect(Object.fromEntries(labels)).toEqual(columns.b.labels);
  }
});

it("takes .a to .z as missing from release 113 on, and knows Stata's dates", async () => {
  const high = { x: { type: 'byte', values: [100, 102, 126] } };
  expect((await storedCells(stataFile(high, 113))).x).toEqual([100, null, null]);
  expect((await storedCells(stataFile(high, 111))).x).toEqual([100, 102, 126]);
  const formats = ['%td', '%dD_m_Y', '%tm', '%tq', '%th', '%tc', '%ty', '%10.0gc'];
  const dates = stataFile(Object.fromEntries(formats.map((format, index) => [`v${index}`, { format, values: [5] }])));
  expect(Object.values(await storedCells(dates)).join(' ')).toBe(
    '1960-01-06 1960-01-06 1960-06-01 1961-04-01 1962-07-01 1960-01-01T00:00:00.005 5 5',
  );
});

it('gives a 32-bit float the decimal that was typed', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 5000; trial++) {
    const drawn = (random.uniform() - 0.5) * 10 ** Math.floor(12 * random.uniform() - 6);
    const typed = Number(drawn.toPrecision(1 + (trial % 6)));
    expect(shortFloat(Math.fround(typed))).toBe(typed);
    expect(Math.fround(shortFloat(Math.fround(drawn)))).toBe(Math.fround(drawn));
  }
});

it("reads Parquet's other types, and says what it leaves out", async () => {
  expect(await storedCells(stored('types.parquet'))).toEqual({
    price: [1.1, -0.05, null, 300],
    key: ['9007199254740993', 5, 6, 7],
    paid: ['true', 'false', null, 'true'],
    at: ['09:30:00', '00:00:00', null, '23:59:01'],
  });
  const dataset = await read(stored('types.parquet'));
  expect(dataset.leftOut.get('parts')).toBe('it holds lists or records');
  expect(said(dataset, 'index-column')).toHaveLength(1);
});

describe('value labels', () => {
  const PAIN = { 1: 'dull', 2: 'sharp', 3: 'blinding', 9: 'Refused' };
  const readOne = (values, labels, options = {}, isOrdinal = false) =>
    read(spssFile({ x: { values: repeated(values), labels, isOrdinal } }, false), options);
  const labelWarnings = (dataset) =>
    said(dataset, 'missing-code').filter(({ message }) => message.includes('labelled'));

  it.each([
    ['all labelled', [1, 2, 3], PAIN, ['dull', 'sharp', 'blinding']],
    ['one unlabelled', [1, 2, 3, 4], PAIN, ['dull', 'sharp', 'blinding', '4']],
    ['labelled at the ends', [1, 2, 3, 4, 5], { 1: 'cold', 5: 'warm' }, ['1', '2', '3', '4', '5']],
    ['labelled by its numbers', [0, 1, 2, 3], { 0: '0', 1: '1', 2: '2', 3: 'three or more' }, ['0', '1', '2', '3']],
    ['numbers among its labels', [1, 2, 3, 4], { 1: '0', 2: '1', 3: '2', 4: 'more' }, ['0', '1', '2', 'more']],
    ['one label for two codes', [1, 2, 3], { 1: 'a', 2: 'b', 3: 'a' }, ['a (1)', 'b', 'a (3)']],
    ['a label like a header or a total', [1, 2, 3], { 1: 'x', 2: '"q"\t', 3: 'Total' }, ['x', '"q"', 'Total']],
  ])('a column with %s', async (_, values, labels, cells) => {
    const dataset = await readOne(values, labels);
    expect(cellsOf(columnOf(dataset, 'x'))).toEqual(repeated(cells));
    expect(labelWarnings(dataset)).toEqual([]);
  });

  it('keeps a measurement, and offers the label of a code as missing', async () => {
    const ages = [...range(20).map((step) => 40 + 2 * step), 99, 0];
    const labels = { 99: 'verweigert', 0: 'newborn', 78: '78 or older' };
    const dataset = await readOne(ages, labels);
    expect(said(dataset, 'missing-code').map(({ fixes }) => fixes[0].value)).toEqual(['"verweigert"']);
    expect(said(await readOne(ages, labels, { missing: ['x:'] }), 'missing-code')).toEqual([]);
    for (const missing of [['verweigert'], [99], ['x: 99'], ['x: verweigert']]) {
      const fixed = await readOne(ages, labels, { missing });
      expect(cellsOf(columnOf(fixed, 'x'))).toEqual(repeated(ages.with(20, null)));
      expect(labelWarnings(fixed)).toEqual([]);
    }
  });

  it('warns of a refusal at the top of an order', async () => {
    expect(labelWarnings(await readOne([1, 2, 3, 9], PAIN, {}, true))).toHaveLength(1);
    const fixed = await readOne([1, 2, 3, 9], PAIN, { missing: [9] }, true);
    expect(columnOf(fixed, 'x')).toMatchObject({ levels: ['dull', 'sharp', 'blinding'], ordered: true, missing: 6 });
  });

  it('yields to the options', async () => {
    const under = async (options) => columnOf(await readOne([1, 2, 3], PAIN, options, true), 'x');
    expect(cellsOf(await under({ continuous: ['x'] }))).toEqual(repeated([1, 2, 3]));
    expect((await under({ discrete: ['x'] })).ordered).toBeFalsy();
    const turned = await under({ scales: ['sharp < dull < blinding'] });
    expect([turned.levels, cellsOf(turned)[0]]).toEqual([['sharp', 'dull', 'blinding'], 'dull']);
  });
});

it('takes no name or label for a comment', async () => {
  const y = { values: range(12).map((row) => ((row * row) % 7) + 0.5) };
  const dataset = await read(spssFile({ '# kids': { values: repeated([1, 2]), labels: { 1: '# 1', 2: '// 2' } }, y }));
  expect(cellsOf(columnOf(dataset, '# kids'))).toEqual(repeated(['# 1', '// 2']));
  expect([dataset.data.columns.length, dataset.notices]).toEqual([2, []]);
});

it("says that SPSS's weights are not used", async () => {
  const weighted = (values) => spssFile({ x: { values: [0.5, 1.5, 7.5] }, w: { values, isWeight: true } });
  const fixesFor = async (...given) => said(await read(...given), 'looks-like-counts').flatMap(({ fixes }) => fixes);
  expect(await fixesFor(weighted([2, 1, 4]))).toEqual([{ key: 'count', value: 'w' }]);
  expect(await fixesFor(weighted([0.8, 1, 1.2]))).toEqual([{ key: 'ignore', value: 'w' }]);
  expect(await fixesFor(weighted([2, 1, 4]), { count: 'w' })).toEqual([]);
  expect((await read(weighted([2, 1, 4]), { count: 'w' })).data.rows).toBe(7);
});

describe.each([...FILES, 'release 114', 'plain SPSS'])('damage to %s', (name) => {
  const columns = { x: { values: repeated([1, 2, null]), labels: { 1: 'a', 2: 'b' } }, y: { values: range(18) } };
  const sound = FILES.includes(name) ? stored(name) : name === 'plain SPSS' ? spssFile(columns) : stataFile(columns);
  const format = binaryFormatOf(sound);
  /** As 32-bit numbers and as varints. */
  const HUGE = ['ffffff7f', '7fffffff', 'ffffffff', '00000010', 'feffffff07', 'ffffffff0f', '80808010', '00000000'];

  it('is refused if it is a cut', async () => {
    // Old Stata files end in their labels, and are whole without them.
    const lengths = range(40).map((step) => 16 + Math.floor((step * (sound.length - 100)) / 40));
    for (const length of lengths)
      await expect(read(sound.subarray(0, length)), `${length}`).rejects.toThrow(
        `The ${format} file is damaged or cut short`,
      );
  });

  it('gives a fault or a table of about the same size', async () => {
    const random = new Random(19);
    const below = (count) => Math.floor(random.uniform() * count);
    let refused = 0;
    for (let trial = 0; trial < 250; trial++) {
      const bytes = Buffer.from(sound);
      const at = below(bytes.length);
      if (trial % 2 === 0) bytes[at] ^= 1 + below(255);
      else bytes.write(HUGE[below(HUGE.length)], at, 'hex');
      const table = await storedTable(bytes, format, { encoding: 'utf-8' }).catch((fault) => {
        expect(fault.code).toMatch(/^(bad-file|too-large|no-rows|not-text|duplicate-column)$/);
        refused++;
      });
      if (!table) continue;
      expect(table.rows).toBeLessThanOrEqual(24);
      for (const { cell } of table.columns) range(table.rows).map(cell);
    }
    expect(refused).toBeGreaterThan(5);
  });
});

it('refuses billions of claimed rows by the size of the file', async () => {
  const stata = Buffer.from(stored('118.dta'));
  stata.writeBigUInt64LE(2n ** 40n, stata.indexOf('<N>') + 3);
  await expect(read(stata)).rejects.toThrow(/damaged or cut short: it calls for [\d,]{17,} bytes/);
  const spss = Buffer.from(stored('codes.sav'));
  spss.writeInt32LE(2 ** 31 - 1, 80);
  await expect(read(spss)).rejects.toThrow('it has 24 whole rows of 2,147,483,647');
  spss.writeInt32LE(20, 80);
  expect(said(await read(spss), 'bad-file')).toHaveLength(1);
});
