// Turns a table that has its variables in the rows.
import { LIMITS } from '../../base/limits';
import { spell } from '../../base/names';
import { grouped, megabytes } from '../../base/wording';
import { DataFault } from '../notice';
import { type Outline, raggedRow } from './layout';
import { isComment, splitRecords, type TextRecord } from './records';

async function whole(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.matrixBytes) {
      const message = `A table to transpose may have at most ${megabytes(LIMITS.matrixBytes)}. Save it with the variables in columns.`;
      throw new DataFault('too-large', message);
    }
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

function requireDistinctNames(records: readonly TextRecord[]): void {
  const lines = new Map<string, number>();
  for (const { cells, line } of records) {
    const [name] = cells;
    if (/\p{L}/u.test(name) && lines.has(name)) {
      const message = `Lines ${lines.get(name)} and ${line} are both named ${spell(name)}. Rename one of them.`;
      throw new DataFault('duplicate-column', message);
    }
    lines.set(name, line);
  }
}

/** `chunks` starts at the outline's first record. */
export async function recordsToTurn(
  chunks: AsyncIterable<Uint8Array>,
  { separator, width, first }: Outline,
  hasNames: boolean,
): Promise<TextRecord[]> {
  const bytes = await whole(chunks);
  const records: TextRecord[] = [];
  for (const record of splitRecords(bytes, separator, first.line, true)) {
    const { cells, line } = record;
    if (isComment(record, width)) continue;
    // R leaves out the name of its index column.
    if (records.length === 0 && cells.length === width - 1) cells.unshift('');
    if (cells.length < width || cells.slice(width).some((cell) => cell !== ''))
      throw raggedRow(line, cells.length, width);
    if (records.push(record) > LIMITS.columns) {
      const message = `The table has more than ${grouped(LIMITS.columns)} rows, too many to be variables. Save a part of it.`;
      throw new DataFault('too-large', message);
    }
  }
  if (hasNames) requireDistinctNames(records);
  return records;
}

/** A line for each column of the records, with tabs between the cells. */
export async function* turnedText(records: readonly TextRecord[], width: number): AsyncGenerator<Uint8Array> {
  const quoted = (cell: string): string => (/["\t\n#/]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  for (let column = 0; column < width; column++)
    yield Buffer.from(`${records.map(({ cells }) => quoted(cells[column])).join('\t')}\n`);
}
