// Copies of a data file, as CSV or Netica cases. They are made from its text, as the typed table lacks ids, dates and spellings.

import { range } from '../base/collections';
import type { Control } from '../base/control';
import { decodeKeepingBytes, encode, encodingOf, isAscii, PLAIN_UTF8 } from '../base/encoding';
import { Fault } from '../base/fault';
import { claimName } from '../base/names';
import { decodeText } from '../base/text';
import { counted } from '../base/wording';
import { casesOfTable, WEIGHT_COLUMN } from '../data/cases';
import { csvLine, looksLikeFormula } from '../data/csv';
import type { DataOptions } from '../data/options';
import { ByteStream, uncompressed } from '../data/read/bytes';
import { cellText, isMissingMark, looksNumeric } from '../data/read/cells';
import { binaryTableOf, isWorkbook } from '../data/read/dataset';
import { decodedText } from '../data/read/encodings';
import { readTextRows, type TextRows } from '../data/read/text-rows';
import type { Column } from '../data/table';
import { tableOf } from '../data/table';
import { caseHead, caseLine, isCaseFile, readCases } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import type { Files } from './files';
import type { Session } from './session';
import type { LoadedTable } from './tables';

type Cell = string | undefined;
type Speller = (cell: Cell, row: number) => Cell;

const asItIs: Speller = (cell) => cell || undefined;

export interface CopyPlan {
  asCaseFile: boolean;
  omits?(name: string): boolean;
  added?: { name: string; cell(row: number): Cell };
}

async function rowsOfTable(files: Files, path: string, options: DataOptions): Promise<TextRows> {
  const { size, chunks } = await files.open(path);
  const stream = await uncompressed(new ByteStream(chunks));
  const binary = await binaryTableOf(stream, size, options);
  if (binary) return readTextRows(binary, binary.options);
  if (await isWorkbook(stream)) return readTextRows({ size, chunks: stream }, options);
  const decoded = await readTextRows({ size, chunks: await decodedText(stream, options, () => {}) }, options);
  if (options.encoding !== undefined) return decoded;
  await stream.close();
  // The guess gives the names that the dataset has, and the copy keeps the bytes.
  return { ...(await readTextRows(await files.open(path), options)), names: decoded.names };
}

async function textRowsOf(files: Files, path: string, options: DataOptions): Promise<TextRows> {
  if (!isCaseFile(path)) return rowsOfTable(files, path, options);
  const bytes = await files.bytes(path);
  const text = encodingOf(bytes).name === 'utf-8' ? decodeKeepingBytes(bytes) : decodeText(bytes);
  const { names: heads, rows, cell } = readCases(text);
  async function* batches(): AsyncGenerator<Cell[][]> {
    yield range(rows).map((row) => heads.map((_, column) => cell(row, column)));
  }
  return {
    heads,
    names: readCases(decodeText(bytes)).names,
    batches: batches(),
    hasOtherText: () => /\/\/(?! ~->)|\/\*/.test(text),
  };
}

/** Spells a column's numbers and missing values as any program reads them. `column` is what was understood of it. */
function plainSpeller(column: Column, rows: number, { missing = [] }: DataOptions, asCaseFile: boolean): Speller {
  const typed = casesOfTable({ kind: 'table', rows, columns: [column] });
  // Among words, Na or null may be meant. CSV is read as before if they stay; a case file would make them states.
  const keepsMarks = !asCaseFile && column.type === 'discrete' && !column.numbers;
  return (cell = '', row) => {
    const text = isAscii(cell) ? cell.trim() : cellText(encode(cell, PLAIN_UTF8));
    if ((isMissingMark(text) && !keepsMarks) || missing.includes(text)) return undefined;
    if (!looksNumeric(text)) return cell.trim();
    const understood = typed.cell(row, 0);
    // What looks like a number and was not read as one stands for "missing", or has the other decimal mark.
    if (understood === undefined) return Number.isNaN(Number(text)) ? cell.trim() : undefined;
    // The text may have more digits than a number holds, or leading zeros.
    return Number(text) === Number(understood) ? text : understood;
  };
}

/**
 * The copy is UTF-8, except that letters which could not be decoded for certain keep their bytes.
 * What it lacks or changes is added to the source's remarks once it has been read to its end.
 */
export async function* tableCopy(
  session: Session,
  source: Source,
  { dataset, path, stamp }: LoadedTable,
  { asCaseFile, omits, added }: CopyPlan,
  control: Control,
): AsyncGenerator<Uint8Array> {
  const options = source.model.data?.options ?? {};
  const table = tableOf(dataset, 'A copy of the rows');
  const original = await textRowsOf(session.files, path, options);
  const columns = range(original.names.length).filter((column) => !omits?.(original.names[column]));
  const typed = new Map(table.columns.map((column) => [column.name, column]));
  const spellers = original.names.map((name) => {
    const column = typed.get(name);
    return column && !isCaseFile(path) ? plainSpeller(column, table.rows, options, asCaseFile) : asItIs;
  });
  let guarded = 0;
  const lineOf = (cells: readonly Cell[]): string => {
    if (asCaseFile) return caseLine(cells);
    guarded += cells.filter((cell) => cell !== undefined && looksLikeFormula(cell)).length;
    // A line of empty cells would be read as no row at all.
    return csvLine(cells.some(Boolean) ? cells : cells.map(() => 'NA'));
  };

  const taken = new Set(original.names);
  const { count = WEIGHT_COLUMN } = options;
  // A case file has no way to leave a column unnamed, and one name for its counts.
  const caseFileHead = (column: number): string => {
    if (original.names[column] === count) return WEIGHT_COLUMN;
    if (original.names[column] === WEIGHT_COLUMN) return claimName(WEIGHT_COLUMN, taken);
    return original.heads[column] || claimName('index', taken);
  };
  const heads = columns.map((column) => (asCaseFile ? caseFileHead(column) : original.heads[column] || ''));
  if (added) heads.push(claimName(added.name, taken));
  yield encode(asCaseFile ? caseHead(heads) : lineOf(heads), PLAIN_UTF8);
  let row = 0;
  for await (const batch of original.batches) {
    let text = '';
    for (const cells of batch) {
      const kept = columns.map((column) => spellers[column](cells[column], row));
      text += lineOf(added ? [...kept, added.cell(row)] : kept);
      row++;
    }
    yield encode(text, PLAIN_UTF8);
    await control.pause();
  }
  if (row !== table.rows || (await session.files.stamp(path)) !== stamp)
    throw new Fault('data-changed', `${path} changed while it was being copied. Run again once it is saved.`);

  const remarks = session.remarksOn(source);
  if (original.hasOtherText()) remarks.say('left-out', 'The copy lacks the title and comments of the data file.');
  if (guarded > 0)
    remarks.say(
      'not-converted',
      `In the copy, an apostrophe stands before ${counted(guarded, 'cell')} that a spreadsheet would run as a formula.`,
    );
}
