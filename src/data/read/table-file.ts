import { LIMITS } from '../../base/limits';
import { spell } from '../../base/names';
import { closest, didYouMean, grouped } from '../../base/wording';
import { checkTable } from '../checks';
import { DataFault, type DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { type Column, type Dataset, MISSING_CODE, type Table } from '../table';
import type { ByteStream } from './bytes';
import { parseNumber } from './cells';
import { typeColumn } from './column-types';
import { detectLayout, type Layout } from './layout';
import { withOrder } from './ordinal';
import type { RawColumn } from './raw-column';
import { CR, LF } from './records';
import { RowMeaning } from './row-meaning';
import { RowReader, tooManyCells } from './row-reader';
import { givenScales } from './scales';

const INDEX_NAME = /^(|Unnamed: 0|\.\.\.1)$/;
/** Where several name a column, the first holds. */
const TYPE_OPTIONS = ['discrete', 'ordinal', 'continuous'] as const;

/** Enough whole lines to judge the layout by, however wide they are. */
async function firstLines(stream: ByteStream): Promise<Uint8Array> {
  for (let wanted = 2 ** 16; ; wanted *= 4) {
    const head = (await stream.peek(wanted + 1)).subarray(0, wanted);
    if (stream.complete && stream.head.length <= wanted) return head;
    const lineEnd = head.includes(LF) ? LF : CR;
    let lines = 0;
    for (let at = head.indexOf(lineEnd); at >= 0 && lines < 12; at = head.indexOf(lineEnd, at + 1)) lines++;
    if (lines === 12 || wanted >= 2 ** 24) return head.subarray(0, head.lastIndexOf(lineEnd) + 1 || head.length);
  }
}

export async function layoutOf(stream: ByteStream, options: DataOptions): Promise<Layout> {
  return detectLayout(await firstLines(stream), options);
}

function requireDistinctNames({ names, headerLine }: Layout): void {
  const columns = new Map<string, number>();
  names.forEach((name, column) => {
    const earlier = columns.get(name);
    if (name !== '' && earlier !== undefined) {
      const message = `Line ${headerLine} names both column ${earlier + 1} and column ${column + 1} ${spell(name)}. Rename one of them.`;
      throw new DataFault('duplicate-column', message);
    }
    columns.set(name, column);
  });
}

export function unknownColumns(names: readonly string[], options: DataOptions): DataNotice[] {
  const known = new Set(names);
  return (['columns', 'discrete', 'ordinal', 'continuous', 'ignore'] as const).flatMap((key) =>
    (options[key] ?? [])
      .filter((name) => !known.has(name))
      .map((name): DataNotice => {
        const meant = closest(name, names);
        const message = `The ${key} option names ${spell(name)}, which is no column.${didYouMean(meant && spell(meant))}`;
        return { code: 'unknown-column', severity: 'error', message };
      }),
  );
}

/** `expectedBytes` only guides how much room is set aside. */
export async function readTable(
  stream: ByteStream,
  expectedBytes: number,
  options: DataOptions,
  kernel: WebAssembly.Module,
): Promise<Dataset> {
  const layout = await layoutOf(stream, options);
  const width = layout.names.length;
  if (width > LIMITS.columns) {
    throw new DataFault(
      'too-large',
      `The table has ${grouped(width)} columns; the most is ${grouped(LIMITS.columns)}. Save a part of it.`,
    );
  }
  const expectedRows = expectedBytes / layout.bytesPerRow;
  if (expectedRows * width > 1.2 * LIMITS.cells) throw tooManyCells();
  requireDistinctNames(layout);
  const reader = new RowReader(
    layout,
    new Set(options.missing?.map(String)),
    Math.ceil(1.05 * expectedRows) + 8,
    kernel,
  );
  stream.skip(layout.firstRow.start);
  for await (const chunk of stream) reader.push(chunk);
  reader.finish();
  return typedDataset(reader, layout, options);
}

function hasContent({ numbers, wordCodes }: RawColumn): boolean {
  return wordCodes !== undefined || numbers instanceof Float64Array || numbers.some((value) => value !== MISSING_CODE);
}

function typedDataset(reader: RowReader, layout: Layout, options: DataOptions): Dataset {
  const notices = [...layout.notices, ...unknownColumns(layout.names, options)];
  const ignored = new Set(options.ignore);
  const scales = givenScales(options);
  const declarations = TYPE_OPTIONS.map((key) => ({ key, names: new Set(options[key]) }));
  const chosen = options.columns && new Set(options.columns);
  const missingNumbers = (options.missing?.map(String) ?? [])
    .map((mark) => parseNumber(mark, 'point'))
    .filter((mark) => !Number.isNaN(mark));
  const placeInFile = (row: number): string => `row ${grouped(row + 1)} (line ${reader.lineOf(row)})`;
  const written = { names: layout.names, columns: reader.columns, rows: reader.rows, place: placeInFile };
  const meaning = new RowMeaning(written, options);
  const { columns: rawColumns, rows, place } = meaning.cells;
  const report = (notice: DataNotice): void => void notices.push(notice);
  const leftOut = new Map<string, string>();
  const columns: Column[] = [];
  layout.names.forEach((given, index) => {
    const raw = rawColumns[index];
    if (given === '' && !hasContent(raw)) return;
    if (index === 0 && INDEX_NAME.test(given)) {
      report({
        code: 'index-column',
        severity: 'info',
        message: 'The first column has no name, so it is taken as an index and left out.',
      });
      return;
    }
    let name = given || `X${index + 1}`;
    while (given === '' && layout.names.includes(name)) name += '_';
    if (given === '')
      report({
        code: 'unnamed-column',
        severity: 'warning',
        message: `Column ${index + 1} has no name, so it is called ${name}.`,
      });
    if (meaning.takes(name)) return;
    if (ignored.has(name) || chosen?.has(name) === false) {
      leftOut.set(name, `the ${ignored.has(name) ? 'ignore' : 'columns'} option leaves it out`);
      return;
    }
    const [type, other] = declarations.filter(({ names }) => names.has(name)).map(({ key }) => key);
    if (other)
      report({
        code: 'bad-option',
        severity: 'warning',
        message: `${spell(name)} is declared both ${type} and ${other}, and is taken as ${type}. Take it out of one.`,
      });
    const declared = type === 'ordinal' ? 'discrete' : type;
    const said = notices.length;
    const typed = typeColumn(raw, { name, declared, wanted: chosen !== undefined, missingNumbers, place, report });
    if (typeof typed !== 'string')
      columns.push(
        typed.type === 'discrete' && type !== 'discrete'
          ? withOrder(typed, { isDeclared: type === 'ordinal', scales, report })
          : typed,
      );
    else {
      leftOut.set(name, typed);
      if (notices.length > said) return;
      const message = `${spell(name)} is left out: ${typed}. To use it, name it in the discrete or continuous option.`;
      report({ code: 'column-left-out', severity: 'info', message, fixes: [{ key: 'ignore', value: spell(name) }] });
    }
  });
  const data: Table = { kind: 'table', rows, columns };
  const checked = checkTable(data, options);
  return meaning.addTo({ data, leftOut, ...checked, notices: [...notices, ...checked.notices] });
}
