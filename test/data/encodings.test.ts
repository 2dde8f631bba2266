// Old code pages, and the formats that are not read.
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { stataFile } from '../support/binary-files';
import { causal, file, read } from '../support/engine';

/** A character for each byte, found by trying every byte and pair of bytes. */
function encoded(text, encoding) {
  const decode = (...bytes) => new TextDecoder(encoding).decode(Uint8Array.from(bytes), { stream: true });
  const leads = range(128).map((byte) => byte + 128);
  const bytesOf = new Map(leads.map((lead) => [decode(lead), [lead]]));
  if (bytesOf.has('')) {
    const pairs = leads.flatMap((lead) => range(191).map((byte) => [lead, byte + 64]));
    const letters = new TextDecoder(encoding)
      .decode(Uint8Array.from(pairs.flatMap((pair) => [...pair, 10])))
      .split('\n');
    for (const [index, pair] of pairs.entries()) if (!bytesOf.has(letters[index])) bytesOf.set(letters[index], pair);
  }
  return text.replace(/\P{ASCII}/gu, (letter) => String.fromCharCode(...bytesOf.get(letter)));
}

const rowsOf = (words) => range(24).map((row) => `${((row * row) % 17) + 0.5},${words[row % words.length]}\n`);
const csv = (name, words, encoding) => Buffer.from(encoded(`x,${name}\n${rowsOf(words).join('')}`, encoding), 'latin1');
const guesses = ({ notices }) => notices.filter(({ code }) => code === 'assumed').map(({ fixes }) => fixes[0].value);
const wordsOf = ({ data }) => [data.columns[1].name, ...data.columns[1].levels].sort();

it.each([
  ['windows-1252', 'città', 'Cantù', 'Forlì'],
  ['windows-1252', 'µg/m³', '25°C', 'a–b'],
  ['windows-1250', 'województwo', 'łódzkie', 'śląskie', 'małopolskie'],
  ['windows-1251', 'область', 'Тверская', 'Омская'],
  ['windows-1253', 'πόλη', 'Πάτρα', 'Λάρισα'],
  ['macintosh', 'Fläche', 'groß', 'mäßig', 'dünn'],
  ['shift_jis', '地域', 'ほっかいどう', '関東', '九州'],
  ['gb18030', '地区', '东北', '华南', '西部'],
  ['euc-kr', '지역', '부산', '대구', '인천'],
])('guesses %s for %s, and is silent once told', async (encoding, name, ...words) => {
  const bytes = csv(name, words, encoding);
  const [guessed, told] = [await read(bytes), await read(bytes, { encoding })];
  expect([wordsOf(guessed), wordsOf(told)]).toEqual(range(2).map(() => [name, ...words].sort()));
  expect([guesses(guessed), guesses(told)]).toEqual([[`"${encoding}"`], []]);
});

it('guesses from letters that come after megabytes of ASCII', async () => {
  const last = encoded('2.5,Тверская область\n', 'windows-1251');
  const dataset = await read(Buffer.from(`x,y\n${'1.5,none of them at all\n'.repeat(100_000)}${last}`, 'latin1'));
  expect(wordsOf(dataset)).toContain('Тверская область');
});

it('guesses for an old Stata file, and matches a decoded label', async () => {
  const [man, woman] = ['мужчина', 'женщина'].map((word) => encoded(word, 'windows-1251'));
  const values = [1, 2, 1, 1, 2, 2];
  const bytes = stataFile({ x: { values: [0.5, 3, 1, 8, 2, 4] }, y: { values, labels: { 1: man, 2: woman } } });
  expect(guesses(await read(bytes))).toEqual(['"windows-1251"']);
  expect(wordsOf(await read(bytes, { missing: ['мужчина'] }))).toEqual(['y', 'женщина']);
});

it('copies as UTF-8 once the encoding is given, and leaves out a column by its guessed name', async () => {
  const path = file('.csv', csv('область', ['Тверская', 'Омская'], 'windows-1251'));
  const copy = async (...flags) => (await causal('convert', path, '-', '--to', 'table', ...flags)).stdout;
  expect(await copy('--encoding', 'cp1251')).toMatch(/^x,область\n0.5,Тверская\n/);
  expect(await copy('--ignore', 'область')).toMatch(/^x\n0.5\n/);
});

it('suggests an encoding for one that is unknown', async () => {
  await expect(read('a,b\n1,2\n', { encoding: 'shift-jsi' })).rejects.toThrow('Did you mean shift_jis?');
});

const bytes = (text) => Buffer.from(text, 'latin1');

it.each([
  [gzipSync(bytes('X\n\0\0\0\x03')), /an R file.*write\.csv\(readRDS/],
  [gzipSync(bytes('RDX3\nX\n\0\0\0\x03')), /an R workspace.*load\(/],
  [bytes('BZh91AY&SY\x01'), /bzip2.*readRDS/],
  [bytes('\xfd7zXZ\0\0'), /xz.*readRDS/],
  [bytes(`${'\0'.repeat(12)}\xc2\xea\x81\x60`), /SAS.*read_sas/],
  [zipSync({ 'data.csv': bytes('a,b\n1,2\n') }), /zip archive.*Unpack/],
  [zipSync({ mimetype: bytes('application/vnd.oasis.opendocument.spreadsheet') }, { level: 0 }), /\.ods/],
  [bytes('ARROW1\0\0'), /Feather.*read_feather/],
  [bytes('SQLite format 3\0'), /SQLite.*-csv/],
  [bytes('[\n  {"a": 1}]'), /JSON.*read_json/],
  [bytes('\n<!DOCTYPE html>\n<html>'), /web page/],
])('names a format that is not read: %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

it('tells a table in a .json file from a graph', async () => {
  expect((await causal('search', file('.json', '[{"a": 1}, {"a": 2}]'))).stderr).toContain('pandas.read_json');
});

it.each(['PAR1,PAR2', 'PAR1\tPAR2', 'BZh1,b', '[a],[b]', 'RDX2,X'])('takes the header %s for text', async (header) => {
  const rows = rowsOf(['1.5', '7.25', '3']).join('');
  expect((await read(`${header}\n${header.includes('\t') ? rows.replaceAll(',', '\t') : rows}`)).data.rows).toBe(24);
});
