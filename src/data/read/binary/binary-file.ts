// A Stata, SPSS or Parquet file as tab-separated text, so that it is read like any other table.
import { take } from '../../../base/collections';
import { Fault } from '../../../base/fault';
import { LIMITS } from '../../../base/limits';
import { spell } from '../../../base/names';
import { megabytes } from '../../../base/wording';
import { DataFault } from '../../notice';
import type { DataOptions } from '../../options';
import type { Dataset } from '../../table';
import { cellText } from '../cells';
import type { BinaryFormat } from '../signatures';
import { decoded } from './decoding';
import { type Spelling, spellingOf } from './labels';
import { impliedOptions, withStoredMeaning } from './meaning';
import { Damage, type StoredColumn, type StoredTable } from './stored-table';

const READERS: Record<BinaryFormat, () => Promise<(bytes: Uint8Array) => StoredTable>> = {
  Stata: async () => (await import('./stata')).readStata,
  SPSS: async () => (await import('./spss')).readSpss,
  Parquet: async () => (await import('./parquet')).readParquet,
};
const AS_WRITTEN: DataOptions = { separator: 'tab', header: true, encoding: undefined };
/** As many as the reader of text judges a layout by. */
const SAMPLED_LINES = 60;
const CHUNK_CHARACTERS = 2 ** 18;

/** A library that meets damage may throw any kind of error, in words that tell a user nothing. */
function asFault(error: unknown, format: BinaryFormat): Fault {
  if (error instanceof Fault) return error;
  const finding = error instanceof Damage ? error.message : 'a part of it cannot be decoded';
  return new DataFault('bad-file', `The ${format} file is damaged or cut short: ${finding}. Copy or save it again.`);
}

function requireTable({ rows, columns, leftOut }: StoredTable, format: BinaryFormat): void {
  if (columns.length === 0) {
    const remedy = leftOut?.size
      ? 'Save its lists and records as plain columns.'
      : 'Check that it was saved completely.';
    throw new DataFault('no-rows', `The ${format} file has no column that can be read. ${remedy}`);
  }
  if (rows === 0) throw new DataFault('no-rows', `The ${format} file has no rows. Check that it was saved completely.`);
  const names = new Set<string>();
  for (const { name } of columns) {
    if (name !== '' && names.has(name))
      throw new DataFault(
        'duplicate-column',
        `The ${format} file has two columns named ${spell(name)}. Rename one of them.`,
      );
    names.add(name);
  }
}

/** As the reader of text gives them, and so as options name them. */
function withPlainNames(table: StoredTable): StoredTable {
  const plain = (name: string): string => cellText(Buffer.from(name.replaceAll('\0', ' '))).replace(/\s*\n\s*/g, ' ');
  return { ...table, columns: table.columns.map((column) => ({ ...column, name: plain(column.name) })) };
}

/** The file's names, values and labels, as they are stored. */
export async function storedTable(bytes: Uint8Array, format: BinaryFormat, options: DataOptions): Promise<StoredTable> {
  const read = await READERS[format]();
  try {
    const table = withPlainNames(await decoded(read(bytes), options));
    requireTable(table, format);
    return table;
  } catch (error) {
    throw asFault(error, format);
  }
}

function quoted(text: string): string {
  const cell = text.replaceAll('\0', ' ');
  return cell.trim() === '' ? '' : `"${cell.replaceAll('"', '""')}"`;
}

function cellWriter(column: StoredColumn, { words, missing }: Spelling, options: DataOptions): (row: number) => string {
  const dateText = options.continuous?.includes(column.name) ? undefined : column.dateText;
  const cells = words && new Map([...words].map(([value, word]) => [value, quoted(word)]));
  return (row) => {
    const value = column.cell(row);
    if (value === undefined || missing.has(value)) return '';
    const cell = cells?.get(value);
    if (cell !== undefined) return cell;
    if (typeof value === 'string') return quoted(value);
    if (dateText) return dateText(value);
    return options.decimal === 'comma' ? String(value).replace('.', ',') : String(value);
  };
}

function* linesOf(
  { rows, columns }: StoredTable,
  spellings: readonly Spelling[],
  options: DataOptions,
): Generator<string> {
  const writers = columns.map((column, index) => cellWriter(column, spellings[index], options));
  yield columns.map(({ name }) => quoted(name)).join('\t');
  for (let row = 0; row < rows; row++) {
    const cells = writers.map((write) => write(row));
    // A line of empty cells would be read as no row at all.
    yield (cells.some(Boolean) ? cells : cells.fill('NA')).join('\t');
  }
}

async function* chunksOf(lines: Iterable<string>): AsyncGenerator<Uint8Array> {
  let [text, written] = ['', 0];
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    written += text.length;
    // A long label or string is stored once, however many rows have it.
    if (written > LIMITS.dataBytes)
      throw new DataFault(
        'too-large',
        `As text, the data has more than ${megabytes(LIMITS.dataBytes)}. Save a part of it.`,
      );
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

export interface TableAsText {
  chunks: AsyncIterable<Uint8Array>;
  /** Roughly. */
  size: number;
  /** Those under which the text is read. */
  options: DataOptions;
  /** Adds to what was read from the text what only the file knows. */
  finish(dataset: Dataset): Dataset;
}

/** Without the header. */
function sizeOf([, ...sample]: readonly string[], rows: number): number {
  return Math.ceil((rows * sample.reduce((sum, line) => sum + line.length + 1, 0)) / sample.length);
}

export async function binaryAsText(bytes: Uint8Array, format: BinaryFormat, given: DataOptions): Promise<TableAsText> {
  const table = await storedTable(bytes, format, given);
  const spellings = table.columns.map((column) => spellingOf(column, table.rows, given));
  const file = { format, table, spellings, options: given };
  const firstLines = take(linesOf(table, spellings, given), SAMPLED_LINES).items;
  return {
    chunks: chunksOf(linesOf(table, spellings, given)),
    size: sizeOf(firstLines, table.rows),
    options: { ...given, ...impliedOptions(file), ...AS_WRITTEN, decimal: given.decimal ?? 'point' },
    finish: (dataset) => withStoredMeaning(dataset, file),
  };
}
