// Works out from a file's first lines how it is laid out: separator, title, header and decimal mark.
import { getOrAdd, take } from '../../base/collections';
import { counted, joined } from '../../base/wording';
import { DataFault, type DataNotice } from '../notice';
import { type DataOptions, SEPARATORS } from '../options';
import { type DecimalMark, looksNumeric, markShownBy } from './cells';
import { furtherHeaderRows, isHeader, isNumericHeader, withNamesFrom } from './header-rows';
import { isComment, SPACE, splitRecords, type TextRecord } from './records';

export interface Layout {
  separator: number;
  /** Unset while no cell has shown it. */
  decimal: DecimalMark | undefined;
  /** One for each cell of a row; an empty one for a column without a name. */
  names: string[];
  headerLine: number | undefined;
  firstRow: TextRecord;
  bytesPerRow: number;
  notices: DataNotice[];
}

/** Where a table is in its file, whatever its rows mean. */
export interface Outline {
  separator: number;
  width: number;
  first: TextRecord;
  notices: DataNotice[];
}

interface Sample {
  separator: number;
  records: TextRecord[];
  comments: TextRecord[];
  width: number;
  score: number;
}

const SAMPLE_CELLS = 4000;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*[\r\n]/i;

function commonest(values: readonly number[]): number {
  const tallies = new Map<number, number[]>();
  values.forEach((value, index) => {
    getOrAdd(tallies, value, () => []).push(index);
  });
  const strength = (indices: number[]): number => indices.length + indices[indices.length - 1] / values.length;
  return [...tallies].reduce((best, entry) => (strength(entry[1]) > strength(best[1]) ? entry : best), [0, [-1]])[0];
}

function filledWidth({ cells }: TextRecord): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

function sampleWith(head: Uint8Array, separator: number, skipFirst: boolean): Sample {
  const all: TextRecord[] = [];
  let [cells, rows] = [0, 0];
  for (const record of splitRecords(head, separator)) {
    if (skipFirst && record.line === 1) continue;
    all.push(record);
    if (isComment(record, -1)) continue;
    cells += record.cells.length;
    if (++rows >= 60 || (rows >= 6 && cells > SAMPLE_CELLS)) break;
  }
  const width = commonest(all.filter((record) => !isComment(record, -1)).map((record) => record.cells.length));
  const records = all.filter((record) => !isComment(record, width));
  const fitting = records.filter((record) => record.cells.length === width);
  const someCells = take(
    fitting.flatMap((record) => record.cells.slice(0, 20)),
    400,
  ).items;
  const numericShare = someCells.filter(looksNumeric).length / Math.max(1, someCells.length);
  // Spaces also split "12 Feb 2020" evenly, but leave the true separator between words.
  const isMissplit =
    separator === SPACE && fitting.every(({ cells }) => cells.some((cell) => /\p{L}[,;|]\S/u.test(cell)));
  const score = width < 2 ? 0 : fitting.length / records.length + (isMissplit ? -0.1 : numericShare / 4);
  return { separator, records, comments: all.filter((record) => !records.includes(record)), width, score };
}

function bestSample(head: Uint8Array, options: DataOptions): Sample {
  const declared = SEPARATOR_LINE.exec(Buffer.from(head.subarray(0, 4096)).toString('latin1'))?.[1];
  const chosen = options.separator ? SEPARATORS[options.separator] : declared;
  const present = Object.values(SEPARATORS).filter((separator) => head.includes(separator.charCodeAt(0)));
  const candidates = chosen ? [chosen] : present.length > 0 ? present : [','];
  const samples = candidates.map((separator) => sampleWith(head, separator.charCodeAt(0), declared !== undefined));
  const best = samples.reduce((a, b) => (b.score > a.score + 1e-9 ? b : a));
  return best.score > 0 || chosen ? best : sampleWith(head, SEPARATORS.comma.charCodeAt(0), false);
}

function decimalMark(body: readonly TextRecord[], separator: number, notices: DataNotice[]): DecimalMark | undefined {
  const cells = body.flatMap((record) => record.cells.filter((cell) => /[.,]/.test(cell)).slice(0, 30));
  const shown = cells.map(markShownBy);
  const [points, commas] = (['point', 'comma'] as const).map((mark) => shown.filter((seen) => seen === mark).length);
  if (points + commas > 0) return commas > points ? 'comma' : 'point';
  const doubtful = cells.find((_, index) => shown[index] === 'either');
  if (doubtful?.includes('.') && separator === SEPARATORS.semicolon.charCodeAt(0)) {
    const message = `${doubtful} is read with a decimal point. If the point marks thousands, add decimal = comma.`;
    notices.push({
      code: 'ambiguous-number',
      severity: 'warning',
      message,
      fixes: [{ key: 'decimal', value: 'comma' }],
    });
  }
  return undefined;
}

/** The width of a row, less the empty cells that a separator at the end of every line makes. */
function rowWidth({ records, width }: Sample): number {
  return Math.max(...records.filter(({ cells }) => cells.length <= width).map(filledWidth), 1);
}

/** Whether a record is all words that occur nowhere below them. */
function isAllNames({ cells }: TextRecord, below: readonly TextRecord[]): boolean {
  return cells.every((cell, column) => !looksNumeric(cell) && !below.some((row) => row.cells[column] === cell));
}

/** Where the table starts, below any title. */
function firstOfTable(records: readonly TextRecord[], width: number): number {
  const first = records.findIndex((record, index) => {
    const filled = filledWidth(record);
    if (record.cells.length < width - 1 || filled > width || (width > 1 && filled < 2)) return false;
    // A title that happens to split into almost as many cells as a row has the real header below it.
    const next = records[index + 1];
    return filled === width || !next || filledWidth(next) < width || !isAllNames(next, records.slice(index + 2));
  });
  return Math.max(first, 0);
}

export function raggedRow(line: number, cells: number, width: number): DataFault {
  const remedy =
    cells > width ? 'Put quotes round a cell that holds the separator.' : 'Add the missing cells, empty if need be.';
  return new DataFault(
    'ragged-row',
    `Line ${line} has ${counted(cells, 'cell')}, but the table has ${counted(width, 'column')}. ${remedy}`,
  );
}

function tableIn(head: Uint8Array, options: DataOptions): { sample: Sample; width: number; skipped: number } {
  const sample = bestSample(head, options);
  if (sample.records.length === 0)
    throw new DataFault('no-rows', 'The file holds no table. Check that it was saved completely.');
  const width = rowWidth(sample);
  return { sample, width, skipped: firstOfTable(sample.records, width) };
}

function titleNotice({ line }: TextRecord): DataNotice {
  return { code: 'title-skipped', severity: 'info', message: `The text above line ${line} is taken as a title.` };
}

function numericHeaderNotice({ line }: TextRecord): DataNotice {
  return {
    code: 'assumed',
    severity: 'info',
    message: `The numbers on line ${line} are unlike those below, so they are taken as names. If they are a case, add header = false.`,
    fixes: ['true', 'false'].map((value) => ({ key: 'header', value })),
  };
}

function furtherHeaderNotice(rows: readonly TextRecord[]): DataNotice {
  const lines = `${rows.length > 1 ? 'lines' : 'line'} ${joined(rows.map(({ line }) => String(line)))}`;
  const example = JSON.stringify(rows[0].cells.find((cell) => cell !== '')?.slice(0, 40));
  return {
    code: 'rows-skipped',
    severity: 'info',
    message: `Skipped ${lines} (${example}, …) as more of the header. With kind = table, every row is a case.`,
    fixes: [{ key: 'kind', value: 'table' }],
  };
}

/** `head` is whole lines from the start of the file. */
export function outlineOf(head: Uint8Array, options: DataOptions): Outline {
  const { sample, width, skipped } = tableIn(head, options);
  const first = sample.records[skipped];
  return { separator: sample.separator, width, first, notices: skipped > 0 ? [titleNotice(first)] : [] };
}

/** `head` is whole lines from the start of the file. */
export function detectLayout(head: Uint8Array, options: DataOptions): Layout {
  const { sample, width, skipped } = tableIn(head, options);
  const [first, ...rest] = sample.records.slice(skipped);
  const title = sample.records[skipped - 1];
  const notices: DataNotice[] = [];
  const short = filledWidth(first) === width - 1 && first.cells.length === width - 1;
  const heads = short ? ['', ...first.cells] : first.cells.slice(0, width);
  const hasNames = options.header ?? isHeader(heads, rest);
  const hasHeader = hasNames || (options.header === undefined && isNumericHeader(heads, rest));
  if (hasHeader && !hasNames) notices.push(numericHeaderNotice(first));
  const further = hasHeader && options.kind !== 'table' ? furtherHeaderRows(rest) : 0;
  if (further > 0) notices.push(furtherHeaderNotice(rest.slice(0, further)));
  const body = hasHeader ? rest.slice(further) : [first, ...rest];
  if (body.length === 0)
    throw new DataFault('no-rows', 'The file has a header but no rows. Check that it was saved completely.');

  // NumPy writes its header as a comment.
  const commented = sample.comments.findLast(({ line, cells }) => line === first.line - 1 && cells.length === width);
  const header = hasHeader ? first : options.header === undefined ? commented : undefined;
  let names = Array.from({ length: width }, (_, column) => `X${column + 1}`);
  if (header) {
    names = header === first && short ? ['', ...header.cells] : header.cells.slice(0, width);
    if (further > 0) names = withNamesFrom(names, rest[0]);
    if (header === commented) names[0] = names[0].replace(/^(#+|\/\/)\s*/, '');
  } else if (title && filledWidth(title) > 1 && options.header === undefined) {
    throw raggedRow(title.line, filledWidth(title), width);
  } else if (options.header === undefined) {
    const message = `Line ${first.line} looks like data, so the columns are named X1…X${width}. If it holds names, add header = true.`;
    notices.push({ code: 'no-header', severity: 'info', message, fixes: [{ key: 'header', value: 'true' }] });
  }
  if (title) notices.push(titleNotice(first));

  const last = body[body.length - 1];
  return {
    separator: sample.separator,
    decimal: options.decimal ?? decimalMark(body, sample.separator, notices),
    names: names.map((name) => name.replace(/\s*\n\s*/g, ' ')),
    headerLine: header?.line,
    firstRow: body[0],
    bytesPerRow: body.length > 1 ? (last.start - body[0].start) / (body.length - 1) : head.length,
    notices,
  };
}
