import { LIMITS } from '../../base/limits';
import { WESTERN } from '../../base/text';
import { megabytes } from '../../base/wording';
import { abridged, DataFault, type DataNotice } from '../notice';
import type { DataOptions } from '../options';
import type { Dataset } from '../table';
import type { TableAsText } from './binary/binary-file';
import { ByteStream, startsWith, Utf8Check, uncompressed } from './bytes';
import { decodedText, type Guess, guessNotice } from './encodings';
import { looksLikeTetradCovariance, readMatrix } from './matrix-file';
import { binaryFormatOf, refuseUnreadFormat, SIGNATURE_BYTES } from './signatures';
import { readTable, type TableSource } from './table-file';

export interface DataSource {
  /** As stored. */
  size: number;
  chunks: AsyncIterable<Uint8Array>;
}

export function sourceOfBytes(bytes: Uint8Array): DataSource {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < bytes.length; start += 2 ** 20) yield bytes.subarray(start, start + 2 ** 20);
  }
  return { size: bytes.length, chunks: chunks() };
}

/** For a case file, which takes no options. */
export const GUESSED_ENCODING: DataNotice = {
  code: 'assumed',
  severity: 'warning',
  message:
    'The data is not UTF-8, so its encoding is a guess: Windows-1252. If its letters come out wrong, save it as UTF-8.',
};

export function withNotices(dataset: Dataset, notices: readonly DataNotice[]): Dataset {
  return { ...dataset, notices: [...notices, ...dataset.notices] };
}

function tooLarge(what: string, most: number, remedy: string): DataFault {
  return new DataFault('too-large', `${what} may have at most ${megabytes(most)}. ${remedy}`);
}

async function whole(
  stream: ByteStream,
  size: number,
  most: number,
  what: string,
  remedy: string,
): Promise<Uint8Array> {
  if (size > most || (await stream.peek(most + 1)).length > most) throw tooLarge(what, most, remedy);
  return stream.head;
}

export async function isWorkbook(stream: ByteStream): Promise<boolean> {
  return startsWith(await stream.peek(4), [0x50, 0x4b, 0x03, 0x04]);
}

/** A workbook's sheet as text, with the options under which that is read. */
export async function sheetOf(
  workbook: ByteStream,
  size: number,
  options: DataOptions,
  briefDates = false,
): Promise<TableSource & { options: DataOptions; notices: DataNotice[] }> {
  const { sheetAsText } = await import('./workbook');
  const bytes = await whole(workbook, size, LIMITS.workbookBytes, 'A workbook', 'Save the sheet as CSV.');
  const { text, nameOfLine, notices } = await sheetAsText(bytes, options.sheet, briefDates);
  const stream = new ByteStream(sourceOfBytes(text).chunks);
  return {
    stream,
    size: text.length,
    nameOfLine,
    options: { ...options, separator: 'tab', encoding: undefined },
    notices,
  };
}

async function readText(source: TableSource, options: DataOptions, kernel: WebAssembly.Module): Promise<Dataset> {
  const utf8 = new Utf8Check();
  let guess: Guess | undefined;
  const text = await decodedText(source.stream, options, (made) => {
    guess = made;
  });
  const stream = new ByteStream(utf8.watch(text));
  const head = (await stream.peek(2 ** 16)).subarray(0, 2 ** 20);
  if (head.subarray(0, 1024).includes(0)) {
    throw new DataFault('not-text', 'The file is not text, nor XLSX, Stata, SPSS or Parquet. Save it as CSV or XLSX.');
  }
  const isMatrix = options.kind ? options.kind !== 'table' : looksLikeTetradCovariance(head);
  const dataset = isMatrix
    ? readMatrix(
        await whole(stream, source.size, LIMITS.matrixBytes, 'A matrix file', 'Give the table of rows instead.'),
        options,
      )
    : await readTable({ ...source, stream }, options, kernel);
  if (!utf8.isValid) guess ??= { encoding: WESTERN };
  return guess ? withNotices(dataset, [guessNotice(guess)]) : dataset;
}

/** Nothing unless it is a Stata, SPSS or Parquet file. */
export async function binaryTableOf(
  stream: ByteStream,
  size: number,
  options: DataOptions,
): Promise<TableAsText | undefined> {
  const format = binaryFormatOf(await stream.peek(SIGNATURE_BYTES));
  if (!format) return undefined;
  const what = `${format === 'SPSS' ? 'An' : 'A'} ${format} file`;
  const bytes = await whole(stream, size, LIMITS.binaryBytes, what, 'Save a part of it, or save it as CSV.');
  const { binaryAsText } = await import('./binary/binary-file');
  return binaryAsText(bytes, format, options);
}

function ignoredOptions(options: DataOptions, keys: readonly (keyof DataOptions)[], reason: string): DataNotice[] {
  return keys
    .filter((key) => options[key] !== undefined)
    .map((key) => ({
      code: 'bad-option',
      severity: 'warning',
      message: `The ${key} option is ignored, as ${reason}.`,
    }));
}

async function readContent(
  raw: ByteStream,
  size: number,
  options: DataOptions,
  kernel: WebAssembly.Module,
): Promise<Dataset> {
  const noSheet = ignoredOptions(options, ['sheet'], 'the data is no workbook');
  const binary = await binaryTableOf(raw, size, options);
  if (binary) {
    const source = { stream: new ByteStream(binary.chunks), size: binary.size, nameOfLine: () => undefined };
    const dataset = await readText(source, binary.options, kernel);
    const noLayout = ignoredOptions(options, ['separator', 'header'], 'the data is not text');
    return withNotices(binary.finish(dataset), [...noSheet, ...noLayout]);
  }
  refuseUnreadFormat(raw.head);
  if (!(await isWorkbook(raw))) {
    const source = { stream: raw, size, nameOfLine: (line: number) => `line ${line}` };
    return withNotices(await readText(source, options, kernel), noSheet);
  }
  const sheet = await sheetOf(raw, size, options);
  const noEncoding = ignoredOptions(options, ['encoding'], 'a workbook is always Unicode');
  const dataset = await readText(sheet, sheet.options, kernel);
  return withNotices(dataset, [...noEncoding, ...sheet.notices]);
}

/** Reads a table or a matrix, by its content. Throws a `DataFault` if nothing can be made of it. `kernel` is rows.wasm. */
export async function readDataset(
  { size, chunks }: DataSource,
  options: DataOptions,
  kernel: WebAssembly.Module,
): Promise<Dataset> {
  if (size > LIMITS.dataBytes) throw tooLarge('A data file', LIMITS.dataBytes, 'Save a sample of its rows or columns.');
  const stream = new ByteStream(chunks);
  try {
    const dataset = await readContent(await uncompressed(stream), size, options, kernel);
    return { ...dataset, notices: abridged(dataset.notices) };
  } finally {
    await stream.close();
  }
}
