import { LIMITS } from '../../base/limits';
import { megabytes } from '../../base/wording';
import { abridged, DataFault } from '../notice';
import type { DataOptions } from '../options';
import type { Dataset } from '../table';
import { asciiCompatible, ByteStream, startsWith, uncompressed } from './bytes';
import { looksLikeTetradCovariance, readMatrix } from './matrix-file';
import { readTable } from './table-file';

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

async function readContent(
  raw: ByteStream,
  size: number,
  options: DataOptions,
  kernel: WebAssembly.Module,
): Promise<Dataset> {
  const signature = await raw.peek(4);
  if (startsWith(signature, [0x50, 0x4b, 0x03, 0x04])) {
    const { sheetAsText } = await import('./workbook');
    const { text, notices } = await sheetAsText(
      await whole(raw, size, LIMITS.workbookBytes, 'A workbook', 'Save the sheet as CSV.'),
      options.sheet,
    );
    const dataset = await readContent(
      new ByteStream(sourceOfBytes(text).chunks),
      text.length,
      {
        ...options,
        separator: 'tab',
      },
      kernel,
    );
    return { ...dataset, notices: [...notices, ...dataset.notices] };
  }
  const stream = await asciiCompatible(raw);
  const head = (await stream.peek(2 ** 16)).subarray(0, 2 ** 20);
  if (startsWith(signature, [0xd0, 0xcf, 0x11, 0xe0]) || head.subarray(0, 1024).includes(0)) {
    throw new DataFault('not-text', 'The file is neither text nor an XLSX workbook. Save it as CSV or XLSX.');
  }
  const isMatrix = options.kind ? options.kind !== 'table' : looksLikeTetradCovariance(head);
  if (!isMatrix) return readTable(stream, size, options, kernel);
  return readMatrix(
    await whole(stream, size, LIMITS.matrixBytes, 'A matrix file', 'Give the table of rows instead.'),
    options,
  );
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
