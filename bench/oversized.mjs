// Input just past each limit. The tests check that it is refused, and the benchmark times that.
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const names = (prefix, count) => list(count, (index) => prefix + index).join(', ');
const clique = (size) => list(size, (a) => list(a, (b) => `v${a} -- v${b}\n`).join('')).join('');
const binary = (count) => list(count, (index) => `node v${index}: a, b\n`).join('');
const wide = (count) => `${names('v', count)}\n${`${list(count, (index) => index % 7).join()}\n`.repeat(3)}`;

/** The file's ending, its start, the question if one is needed, and the size to which it is stretched. */
export const OVERSIZED = {
  modelBytes: () => ({ text: 'A -> B\n', size: 2 ** 26 + 1 }),
  dataBytes: () => ({ ending: '.csv', text: 'a,b\n1,2\n'.repeat(20_000), size: 2 ** 31 + 1 }),
  workbookBytes: () => ({ ending: '.xlsx', text: 'PK\x03\x04', size: 2 ** 26 + 1 }),
  binaryBytes: () => ({ ending: '.dta', text: '<stata_dta>', size: 2 ** 30 + 1 }),
  matrixBytes: () => ({
    ending: '.txt',
    text: `100\n${names('v', 12_000)}\n${list(1000, (row) => `${'0.5,'.repeat(row)}1\n`).join('')}`,
    size: 2 ** 28 + 1,
  }),
  columns: () => ({ ending: '.csv', text: wide(50_001) }),
  cells: () => ({
    ending: '.csv',
    text: `${names('v', 1000)}\n${`1${','.repeat(998)},2\n`.repeat(3000)}`,
    size: 2 ** 31 - 1,
  }),
  levels: () => ({
    ending: '.csv',
    text: `a,b\n${list(1000, (row) => `${row % 101},${row % 2}\n`).join('')}`,
    question: 'test a _||_ b (test = g2)',
  }),
  edges: () => ({ text: `{${names('a', 1500)}} -> {${names('b', 1500)}}` }),
  lags: () => ({ text: 'A[t-101] -> A' }),
  listed: () => ({ text: 'A -- B\nask sample 1000001' }),
  listedEdges: () => ({ text: clique(10), question: 'sample 1000000' }),
  tableCells: () => ({
    ending: '.csv',
    text: `a,b,c\n${list(100_001, (row) => `a${row % 50},b${Math.floor(row / 50) % 50},c${Math.floor(row / 2500)}\n`).join('')}`,
    question: 'table a, b, c',
  }),
  constrainedSteps: () => ({ text: `${clique(60)}require v0 -> v1`, question: 'count' }),
  nesting: () => ({ text: `A = ${'('.repeat(101)}1${')'.repeat(101)}` }),
  states: () => ({ text: `node A: ${names('s', 10_001)}` }),
  tableEntries: () => ({ text: `${binary(25)}P(v24 | ${names('v', 24)}) { ${'*, '.repeat(23)}*: 0.5, 0.5 }` }),
  unrolledNodes: () => ({ text: 'node A: a, b\nP(A | A[t-1]) { *: 0.5, 0.5 }', question: 'unroll 100001' }),
};

/** Writes the file, and gives the words of the command that must refuse it. */
export function writeOversized(name, folder) {
  const { ending = '.causal', text, size, question } = OVERSIZED[name]();
  const path = join(folder, name + ending);
  writeFileSync(path, text);
  // The stretched part takes no room on the disk.
  if (size) truncateSync(path, size);
  return question ? ['ask', path, question] : ['check', path];
}
