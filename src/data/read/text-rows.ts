// A table's cells as they are spelled, for copies of it. It must find the very rows that `RowReader` does.

import { decodeKeepingBytes, hasKeptBytes } from '../../base/encoding';
import type { DataOptions } from '../options';
import { asciiCompatible, ByteStream, uncompressed } from './bytes';
import { type DataSource, isWorkbook, sheetOf } from './dataset';
import type { Layout } from './layout';
import { afterLineEnd, CellScanner, CR, endOfLine, holdsComment, LF, splitRecords } from './records';
import { tableText } from './table-text';

/** Text that is not UTF-8 is left undecoded; see `decodeKeepingBytes`. */
export interface TextRows {
  /** As the header spells them. */
  heads: readonly string[];
  /** As the dataset knows them. */
  names: readonly string[];
  /** Some rows at a time. A cell is absent where the format itself marks it as missing. */
  batches: AsyncIterable<(string | undefined)[][]>;
  /** Whether a title, comments or a footer were passed over. Known once the batches have been read. */
  hasOtherText(): boolean;
}

interface Line {
  cells: string[];
  next: number;
}

/** Nothing if a quoted cell goes on past `limit`. */
function lineAt(bytes: Uint8Array, start: number, limit: number, scanner: CellScanner): Line | undefined {
  const cells: string[] = [];
  for (let position = start; ; position++) {
    position = scanner.scan(bytes, position, limit);
    if (position < 0) return undefined;
    const text = decodeKeepingBytes(bytes.subarray(scanner.start, scanner.end));
    cells.push(scanner.hasDoubledQuotes ? text.replaceAll('""', '"') : text);
    if (position >= limit || bytes[position] === LF || bytes[position] === CR)
      return { cells, next: afterLineEnd(bytes, position) };
  }
}

/** The layout's names, but with their own bytes where it had to guess at them. */
function headsOf(head: Uint8Array, { names, headerLine, separator }: Layout): string[] {
  const header = [...splitRecords(head, separator)].find(({ line }) => line === headerLine);
  const cells = (header && lineAt(head, header.start, head.length, new CellScanner(separator))?.cells) ?? [];
  // R leaves out the name of its index column.
  const shift = Math.max(0, names.length - cells.length);
  return names.map((name, column) => (hasKeptBytes(cells[column - shift] ?? '') ? cells[column - shift] : name));
}

async function* batchesOf(
  stream: AsyncIterable<Uint8Array>,
  layout: Layout,
  onComment: () => void,
): AsyncGenerator<string[][]> {
  const { separator, names, firstRow } = layout;
  const scanner = new CellScanner(separator);
  async function* withLastLineEnd(): AsyncGenerator<Uint8Array> {
    yield* stream;
    yield Uint8Array.of(LF);
  }
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of withLastLineEnd()) {
    const bytes = Buffer.concat([rest, chunk]);
    // Half of a CRLF at the end leaves a blank line for the next chunk, which is no row.
    const limit = Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1;
    const rows: string[][] = [];
    let position = 0;
    while (position < limit) {
      if (holdsComment(bytes, position, separator, firstRow.cells.length)) {
        onComment();
        position = afterLineEnd(bytes, endOfLine(bytes, position));
        continue;
      }
      const line = lineAt(bytes, position, limit, scanner);
      if (!line) break;
      if (line.cells.some((cell) => cell !== '')) rows.push(line.cells.slice(0, names.length));
      position = line.next;
    }
    rest = bytes.subarray(position);
    yield rows;
  }
}

/** For a file that `readDataset` has read as a table under the same options. */
export async function readTextRows({ size, chunks }: DataSource, options: DataOptions): Promise<TextRows> {
  const stored = await uncompressed(new ByteStream(chunks));
  const sheet = (await isWorkbook(stored)) ? await sheetOf(stored, size, options, true) : undefined;
  const stream = await asciiCompatible(sheet?.stream ?? stored);
  const { layout, above, cases } = await tableText(stream, sheet?.options ?? options);
  let hasOtherText = [...splitRecords(above, layout.separator)].some(
    ({ line, cells }) => line !== layout.headerLine && !/^sep=/i.test(cells[0]),
  );
  return {
    heads: headsOf(above, layout),
    names: layout.names,
    batches: batchesOf(cases, layout, () => {
      hasOtherText = true;
    }),
    hasOtherText: () =>
      hasOtherText || layout.notices.some(({ code }) => code === 'rows-skipped' || code === 'title-skipped'),
  };
}
