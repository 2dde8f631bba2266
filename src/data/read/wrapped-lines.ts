// A spreadsheet that takes each line of a CSV file as one cell saves it again with quotes round the whole line.
import { CR, LF, splitRecords } from './records';

const QUOTE = 0x22;
const COMMA = 0x2c;
const LINES_JUDGED = 12;

/** Whether the first lines are each one quoted cell, which holds a row of a table. */
export function areLinesWrapped(head: Uint8Array): boolean {
  if (head[0] !== QUOTE) return false;
  const widths: number[] = [];
  for (const { cells, isQuoted } of splitRecords(head, COMMA)) {
    if (!isQuoted || cells.length > 1 || cells[0].includes('\n')) return false;
    const [inner] = splitRecords(Buffer.from(cells[0]), COMMA);
    if (widths.push(inner?.cells.length ?? 0) === LINES_JUDGED) break;
  }
  return widths.length > 2 && widths.every((width) => width > 1 && width === widths[0]);
}

/** Takes off each line's own quotes, and halves those within. */
export async function* unwrapped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let startsLine = true;
  let isWrapped = false;
  let followsQuote = false;
  for await (const chunk of chunks) {
    const kept = new Uint8Array(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (startsLine) isWrapped = byte === QUOTE;
      const isDropped: boolean = isWrapped && byte === QUOTE && !followsQuote;
      if (!isDropped) kept[length++] = byte;
      followsQuote = isDropped && !startsLine;
      startsLine = byte === LF || byte === CR;
    }
    yield kept.subarray(0, length);
  }
}
