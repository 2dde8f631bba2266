// States that are spelled like a missing value, such as NA for North America. A typed table has lost them.

import { range } from '../base/collections';
import type { Cases } from '../data/cases';
import type { DataOptions } from '../data/options';
import { ByteStream, uncompressed } from '../data/read/bytes';
import { isMissingMark } from '../data/read/cells';
import type { DataSource } from '../data/read/dataset';
import { binaryTableOf, isWorkbook } from '../data/read/dataset';
import { decodedText } from '../data/read/encodings';
import { readTextRows, type TextRows } from '../data/read/text-rows';
import type { Model } from '../model/model';

type MarkedStates = ReadonlyMap<string, readonly string[]>;

/** By node. What the options call missing or leave out stays so. */
export function markedStates({ variables }: Model, { missing, ignore, columns }: DataOptions): MarkedStates {
  const marked = new Map<string, string[]>();
  for (const { name, states = [] } of variables.values()) {
    const marks = states.map((state) => state.name).filter((state) => state !== '' && isMissingMark(state));
    const kept = marks.filter((mark) => !missing?.includes(mark));
    if (kept.length > 0 && !ignore?.includes(name) && columns?.includes(name) !== false) marked.set(name, kept);
  }
  return marked;
}

async function decodedRows({ size, chunks }: DataSource, options: DataOptions): Promise<TextRows> {
  const stream = await uncompressed(new ByteStream(chunks));
  const binary = await binaryTableOf(stream, size, options);
  if (binary) return readTextRows(binary, binary.options);
  const text = (await isWorkbook(stream)) ? stream : await decodedText(stream, options, () => {});
  return readTextRows({ size, chunks: text }, options);
}

/** The file's rows, with only the cells that spell such a state. */
export async function writtenStates(file: DataSource, options: DataOptions, marked: MarkedStates): Promise<Cases> {
  const text = await decodedRows(file, options);
  const names = text.names.filter((name) => marked.has(name));
  const positions = names.map((name) => text.names.indexOf(name));
  const rows: (string | undefined)[][] = [];
  for await (const batch of text.batches) {
    for (const cells of batch)
      rows.push(
        names.map((name, column) => marked.get(name)?.find((mark) => mark === cells[positions[column]]?.trim())),
      );
  }
  return { names, rows: rows.length, cell: (row, column) => rows[row][column] };
}

/** `typed`, with the cells that `written` has of the same rows. */
export function overlaid(typed: Cases, written: Cases): Cases {
  if (written.rows !== typed.rows) throw new Error('The text and the table of one file differ in their rows.');
  const names = [...new Set([...typed.names, ...written.names])];
  const inWritten = range(names.length).map((column) => written.names.indexOf(names[column]));
  return {
    names,
    rows: typed.rows,
    cell(row, column) {
      const state = inWritten[column] < 0 ? undefined : written.cell(row, inWritten[column]);
      return state ?? (column < typed.names.length ? typed.cell(row, column) : undefined);
    },
  };
}
