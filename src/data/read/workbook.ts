import readWorkbook from 'read-excel-file/node';
import { messageOf } from '../../base/fault';
import { closest, didYouMean } from '../../base/wording';
import { DataFault, type DataNotice } from '../notice';

function dateText(date: Date, isBrief: boolean): string {
  const full = date.toISOString();
  // A workbook's times have no zone, so the Z is not the user's.
  return isBrief ? full.replace(/(T00:00:00\.000|\.000)?Z$/, '') : full;
}

function cellAsText(cell: unknown, briefDates: boolean): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'number') return String(cell);
  return `"${(cell instanceof Date ? dateText(cell, briefDates) : String(cell)).replaceAll('"', '""')}"`;
}

/** One sheet of an XLSX file as tab-separated text, so that it is read like any other table. */
export async function sheetAsText(
  bytes: Uint8Array,
  wanted: string | undefined,
  briefDates: boolean,
): Promise<{ text: Uint8Array; nameOfLine(line: number): string; notices: DataNotice[] }> {
  const sheets = await readWorkbook(Buffer.from(bytes)).catch((error: unknown) => {
    throw new DataFault(
      'bad-workbook',
      `The file is no readable XLSX workbook (${messageOf(error)}). Save it again as XLSX or CSV.`,
    );
  });
  const filled = sheets.filter(({ data }) => data.length > 0);
  const names = filled.map(({ sheet }) => JSON.stringify(sheet));
  const fixes = names.map((value) => ({ key: 'sheet', value }) as const);
  const chosen =
    wanted === undefined ? filled[0] : (sheets.find(({ sheet }) => sheet === wanted) ?? sheets[Number(wanted) - 1]);
  if (wanted === undefined && !chosen) throw new DataFault('no-rows', 'Every sheet of the workbook is empty.');
  if (!chosen) {
    const asked = JSON.stringify(wanted);
    throw new DataFault(
      'unknown-sheet',
      `The workbook has no sheet ${asked}, only ${names.join(', ')}.${didYouMean(closest(asked, names))}`,
      fixes,
    );
  }
  const message = `The workbook has the sheets ${names.join(', ')}; the first is read. The sheet option chooses another.`;
  const rows = chosen.data.map((row) => row.map((cell) => cellAsText(cell, briefDates)).join('\t'));
  const rowOfLine = rows.flatMap((text, row) => text.split(/\r\n?|\n/).map(() => row + 1));
  return {
    text: Buffer.from(rows.join('\n')),
    nameOfLine: (line) => `row ${rowOfLine[line - 1]} of the sheet`,
    notices:
      wanted === undefined && filled.length > 1 ? [{ code: 'several-sheets', severity: 'info', message, fixes }] : [],
  };
}
