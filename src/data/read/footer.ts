// Finds the totals, means and notes below a table's last case, and keeps them from the readers of rows.
import { counted, joined } from '../../base/wording';
import type { DataNotice } from '../notice';
import { type DecimalMark, looksNumeric, meansNoValue } from './cells';
import { amountIn } from './marked-numbers';
import { CR, isComment, LF, splitRecords } from './records';

/** So much of the file's end is looked at. Sums can be checked only in a table that is no longer. */
const TAIL_BYTES = 2 ** 18;
const MOST_LINES = 40;
const QUOTE = 0x22;

export const TOTAL_LABEL =
  /^((grand|sub|overall|column)[ -]?)?(totals?|totale|totaal|totalt|sums?|summe|gesamt|insgesamt|итого|всего|合计|合計|总计)( ?\(.*\))?:?$/i;
const MEAN_LABEL =
  /^((grand|overall) )?(means?|averages?|avg\.?|median|mittelwert|durchschnitt|moyenne|promedio|平均):?$/i;
/** Max may be a person and SD a state, so these count only next to a total or a mean. */
const STATISTIC_LABEL =
  /^(n|count|min(imum)?|max(imum)?|range|s\.?[de]\.?m?|st(andar)?d?\.? ?(dev(iation)?|err(or)?)\.?|std|var(iance)?|cv|%|percent):?$/i;
const NOTE_START =
  /^((foot)?notes?|sources?|quelle|fuente|fonte|data (from|source)|last updated?|copyright)\b|^```|^[*†‡©]+ ?\p{L}/iu;

export interface FooterRequest {
  separator: number;
  width: number;
  decimal: DecimalMark | undefined;
  /** Without it, only notes are looked for. */
  hasSummaries: boolean;
}

interface Line {
  cells: string[];
  start: number;
  followsBlank: boolean;
}

/** A `doubtful` line belongs to the footer only below one that surely does. */
type Kind = 'case' | 'summary' | 'note' | 'doubtful';

/** The records from the last one up. A line end lies between records if an even number of quotes follows it. */
function lastLines(tail: Uint8Array, separator: number, width: number, isWhole: boolean): Line[] {
  const lines: Line[] = [];
  let end = tail.length;
  let isQuoted = false;
  for (let start = end - 1; start >= (isWhole ? 0 : 1) && lines.length < MOST_LINES; start--) {
    if (tail[start] === QUOTE) isQuoted = !isQuoted;
    const startsLine = start === 0 || tail[start - 1] === LF || (tail[start - 1] === CR && tail[start] !== LF);
    if (isQuoted || !startsLine) continue;
    const [record] = splitRecords(tail.subarray(start, end), separator);
    if (record && !isComment(record, width)) lines.push({ cells: record.cells, start, followsBlank: false });
    else if (!record && lines.length > 0) lines[lines.length - 1].followsBlank = true;
    end = start;
    // Splitting long rows is slow, and a footer holds few.
    if (lines.length > 4 && tail.length - start > TAIL_BYTES / 8) break;
  }
  return lines;
}

function labelOf({ cells }: Line): string {
  return cells.find((cell) => cell !== '') ?? '';
}

/** A summary may have a row number before its label. */
function summaryLabelOf({ cells }: Line): string {
  return cells.slice(0, 4).find((cell) => cell !== '' && !looksNumeric(cell)) ?? '';
}

class Tail {
  readonly lines: Line[];
  private records?: { cells: string[]; start: number }[];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isWhole: boolean,
    private readonly request: FooterRequest,
  ) {
    this.lines = lastLines(bytes, request.separator, request.width, isWhole);
  }

  kindOf(line: Line): Kind {
    const label = summaryLabelOf(line);
    if (this.request.hasSummaries && line.cells.some(looksNumeric)) {
      if (TOTAL_LABEL.test(label) || MEAN_LABEL.test(label)) return this.recurs(label, line) ? 'case' : 'summary';
      if (STATISTIC_LABEL.test(label)) return 'doubtful';
    }
    const kind = this.kindOfText(line);
    return kind === 'case' && this.request.hasSummaries && this.holdsSums(line) ? 'summary' : kind;
  }

  private kindOfText(line: Line): Kind {
    const { width } = this.request;
    const label = labelOf(line);
    const filled = line.cells.filter((cell) => cell !== '');
    if (width < 2 || looksNumeric(label) || meansNoValue(label)) return 'case';
    const isRagged = line.cells.length < width || line.cells.slice(width).some((cell) => cell !== '');
    const column = line.cells.indexOf(label);
    const isAmongNumbers =
      2 * this.lines.filter(({ cells }) => looksNumeric(cells[column] ?? '')).length > this.lines.length;
    const isSparse = isRagged || 2 * filled.length <= width;
    const isMarked = NOTE_START.test(label) && (isSparse || isAmongNumbers);
    if (!isMarked && (!isSparse || filled.some(looksNumeric))) return 'case';
    if (this.recurs(label, line)) return 'case';
    const words = filled.join(' ').split(/\s+/).length;
    const isProse =
      column === 0 && words > filled.length && (isAmongNumbers || (isRagged && words >= filled.length + 3));
    return isMarked || line.followsBlank || isProse ? 'note' : 'doubtful';
  }

  private rowsAbove(line: Line): string[][] {
    this.records ??= [...splitRecords(this.bytes, this.request.separator)];
    return this.records.filter(({ start }) => start < line.start).map(({ cells }) => cells);
  }

  /** A label that other rows have too is a level of its column. */
  private recurs(label: string, line: Line): boolean {
    const column = line.cells.indexOf(label);
    return this.rowsAbove(line).some((cells) => cells[column] === label);
  }

  /** Whether most of the line's numbers are the sums of their columns, up to rounding. */
  private holdsSums(line: Line): boolean {
    const numberIn = (cell = ''): number => amountIn(cell, this.request.decimal ?? 'point')?.value ?? NaN;
    const previous = this.lines.filter(({ start }) => start < line.start).slice(0, 4);
    if (!this.isWhole || previous.length < 4) return false;
    const totals = line.cells.slice(0, 50).map(numberIn);
    const columns = [...totals.keys()].filter((column) => Number.isFinite(totals[column]) && totals[column] !== 0);
    const sumOf = (rows: string[][], column: number): number =>
      rows.reduce((sum, cells) => sum + (numberIn(cells[column]) || 0), 0);
    // One column may hold its sum by chance, unless the row also lacks its label.
    const fewest = line.cells[0] === '' ? 1 : 2;
    const areMost = (some: number[]): boolean => some.length >= fewest && 2 * some.length > columns.length;
    // This spares nearly every table the reading of all its rows.
    const recent = previous.map(({ cells }) => cells);
    const large = columns.filter((column) => Math.abs(totals[column]) >= Math.abs(sumOf(recent, column)));
    if (!areMost(large) && line.cells[0] !== '') return false;
    const above = this.rowsAbove(line);
    const sums = columns.filter((column) => {
      const addends = above.filter((cells) => numberIn(cells[column])).length;
      const error = Math.abs(sumOf(above, column) - totals[column]);
      return addends >= 3 && error <= 1e-3 * Math.abs(totals[column]);
    });
    return areMost(sums);
  }
}

function footerNotice(summaries: readonly Line[], notes: readonly Line[]): DataNotice {
  const quoted = (text: string): string => JSON.stringify(text.replace(/(?<=^.{40}).+/su, '…'));
  const labels = summaries.map(summaryLabelOf).map((label) => (label ? quoted(label) : 'the sums of the columns'));
  const parts = [
    ...(summaries.length > 0 ? [`${counted(summaries.length, 'row')} of summaries (${labels.join(', ')})`] : []),
    ...(notes.length > 0 ? [`${counted(notes.length, 'line')} of notes (${quoted(labelOf(notes[0]))})`] : []),
  ];
  return {
    code: 'rows-skipped',
    severity: 'info',
    message: `Skipped ${joined(parts)} at the end of the table. With kind = table, every row is a case.`,
    fixes: [{ key: 'kind', value: 'table' }],
  };
}

/** A long table that ends in numbers has no footer, which saves splitting its last lines. */
function endsInNumbers(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1').trimEnd();
  const lastLine = text.slice(Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
  return /\d/.test(lastLine) && !/[^\d\s,;|.eE+-]/.test(lastLine);
}

/** Where the footer starts, and what to say of it. */
function footerOf(bytes: Uint8Array, isWhole: boolean, request: FooterRequest): [number, DataNotice] | undefined {
  if (!isWhole && endsInNumbers(bytes)) return undefined;
  const tail = new Tail(bytes, isWhole, request);
  const kinds: Kind[] = [];
  // The topmost line stays, so that a table is left.
  for (const line of tail.lines.slice(0, -1)) {
    const kind = tail.kindOf(line);
    if (kind === 'case') break;
    kinds.push(kind);
  }
  let count = kinds.findLastIndex((kind) => kind !== 'doubtful') + 1;
  if (count === 0) return undefined;
  // A count or a minimum may come before the mean.
  while (count < kinds.length && /^(n|count|min(imum)?)$/i.test(labelOf(tail.lines[count]))) count++;
  const footer = tail.lines.slice(0, count);
  const isSummary = (line: Line, index: number): boolean => kinds[index] !== 'note' && line.cells.some(looksNumeric);
  const summaries = footer.filter(isSummary).reverse();
  const notes = footer.filter((line) => !summaries.includes(line)).reverse();
  return [footer[count - 1].start, footerNotice(summaries, notes)];
}

/** `rows` starts at the first case. The footer is reported when the stream ends. */
export async function* withoutFooter(
  rows: AsyncIterable<Uint8Array>,
  request: FooterRequest,
  report: (notice: DataNotice) => void,
): AsyncGenerator<Uint8Array> {
  const held: Uint8Array[] = [];
  let [heldBytes, allBytes] = [0, 0];
  for await (const chunk of rows) {
    held.push(chunk);
    heldBytes += chunk.length;
    allBytes += chunk.length;
    while (heldBytes - held[0].length >= TAIL_BYTES) {
      heldBytes -= held[0].length;
      yield* held.splice(0, 1);
    }
  }
  const rest = held.length === 1 ? held[0] : Buffer.concat(held);
  const tailStart = Math.max(0, rest.length - TAIL_BYTES);
  const [start, notice] = footerOf(rest.subarray(tailStart), allBytes <= TAIL_BYTES, request) ?? [rest.length];
  if (notice) report(notice);
  yield rest.subarray(0, tailStart + start);
}
