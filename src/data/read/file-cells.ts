// The cells of a table before its columns have types, and what can be done with them then.
import type { DataOptions } from '../options';
import { MISSING_CODE } from '../table';
import { parseNumber } from './cells';
import { RawColumn } from './raw-column';
import { LARGEST, TOO_LARGE } from './row-block';

export interface FileCells {
  names: readonly string[];
  columns: readonly RawColumn[];
  rows: number;
  /** Says where a row is in the file. */
  place(row: number): string;
}

/** Gives the number or the word in a row, and nothing if it is missing. */
export type CellReader = (row: number) => number | string | undefined;

export function cellReader({ numbers, wordCodes, words }: RawColumn, { missing = [] }: DataOptions): CellReader {
  const spellings = [...words.keys()];
  const marks = new Set([NaN, ...missing.map((mark) => parseNumber(String(mark), 'point'))]);
  if (numbers instanceof Uint8Array) marks.add(MISSING_CODE);
  return (row) => {
    if (wordCodes?.[row]) return spellings[wordCodes[row] - 1];
    return marks.has(numbers[row]) ? undefined : numbers[row];
  };
}

function talliesOf(numbers: Uint8Array | Float64Array, length: number): Int32Array {
  const tallies = new Int32Array(length);
  const areBytes = numbers instanceof Uint8Array;
  for (const value of numbers) {
    if (areBytes ? value === MISSING_CODE : Number.isNaN(value)) tallies[MISSING_CODE]++;
    else if (areBytes) tallies[value] = 1;
    else if (Math.abs(value) > LARGEST) tallies[TOO_LARGE]++;
  }
  return tallies;
}

/** The column as it would have been read from a file of just these rows. */
function pickedColumn(source: RawColumn, rows: Int32Array): RawColumn {
  const picked = new RawColumn();
  const spellings = [...source.words.keys()];
  picked.numbers = source.numbers instanceof Uint8Array ? new Uint8Array(rows.length) : new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    picked.numbers[row] = source.numbers[rows[row]];
    const wordCode = source.wordCodes?.[rows[row]];
    if (wordCode) picked.addWord(row, spellings[wordCode - 1] ?? '', rows.length);
  }
  picked.finish(rows.length, talliesOf(picked.numbers, source.tallies.length));
  return picked;
}

/** The given rows, which may repeat. Each keeps its place in the file. */
export function pickedCells({ names, columns, place }: FileCells, rows: Int32Array): FileCells {
  return {
    names,
    columns: columns.map((column) => pickedColumn(column, rows)),
    rows: rows.length,
    place: (row) => place(rows[row]),
  };
}
