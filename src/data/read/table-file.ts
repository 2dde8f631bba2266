import { LIMITS } from '../../base/limits';
import { spell } from '../../base/names';
import { closest, didYouMean, grouped } from '../../base/wording';
import { checkTable, MATRIX_NOTICE } from '../checks';
import { DataFault, type DataNotice } from '../notice';
import type { DataOptions } from '../options';
import type { Dataset, Table } from '../table';
import type { ByteStream } from './bytes';
import type { FileCells } from './file-cells';
import type { Layout } from './layout';
import { missingMarksOf } from './missing-codes';
import { RowMeaning } from './row-meaning';
import { RowReader, tooManyCells } from './row-reader';
import { innerTotalsNotice, isNamedMatrix, stackedNotice, transposedNotice } from './table-shape';
import { tableText } from './table-text';
import { timeSeriesNotices } from './time-series';
import { typeColumns } from './typed-columns';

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

/** A table as text, which may stand for a file of another format. */
export interface TableSource {
  stream: ByteStream;
  /** Roughly. It only guides how much room is set aside. */
  size: number;
  /** What a line of the text is in the file, if it is anything that a user can find. */
  nameOfLine(line: number): string | undefined;
}

export async function readTable(
  { stream, size, nameOfLine }: TableSource,
  options: DataOptions,
  kernel: WebAssembly.Module,
): Promise<Dataset> {
  const { layout, cases } = await tableText(stream, options);
  const width = layout.names.length;
  if (width > LIMITS.columns) {
    throw new DataFault(
      'too-large',
      `The table has ${grouped(width)} columns; the most is ${grouped(LIMITS.columns)}. Save a part of it.`,
    );
  }
  const expectedRows = size / layout.bytesPerRow;
  if (expectedRows * width > 1.2 * LIMITS.cells) throw tooManyCells();
  requireDistinctNames(layout);
  const missingMarks = new Set(missingMarksOf(options, layout.names).everywhere);
  const reader = new RowReader(layout, missingMarks, Math.ceil(1.05 * expectedRows) + 8, kernel);
  for await (const chunk of cases) reader.push(chunk);
  reader.finish();
  const place = (row: number): string => {
    if (options.transpose) return `column ${grouped(reader.lineOf(row))}`;
    const line = nameOfLine(reader.lineOf(row));
    return `row ${grouped(row + 1)}${line ? ` (${line})` : ''}`;
  };
  return typedDataset(reader, layout, options, place);
}

function shapeNotices(
  reader: RowReader,
  { names }: Layout,
  options: DataOptions,
  place: FileCells['place'],
): DataNotice[] {
  if (options.kind) return [];
  if (isNamedMatrix(names, reader.columns)) return [MATRIX_NOTICE];
  const transposed = options.transpose === undefined ? transposedNotice(names, reader.columns) : undefined;
  if (transposed) return [transposed];
  const notices = [stackedNotice(names, reader.columns, options), innerTotalsNotice(names, reader.columns, place)];
  return notices.filter((notice) => notice !== undefined);
}

function typedDataset(reader: RowReader, layout: Layout, options: DataOptions, place: FileCells['place']): Dataset {
  const shape = shapeNotices(reader, layout, options, place);
  const notices = [...layout.notices, ...unknownColumns(layout.names, options), ...shape];
  // What is said of the columns of a matrix would only distract.
  const isMatrix = shape.includes(MATRIX_NOTICE);
  const report = (notice: DataNotice): void => void (isMatrix || notices.push(notice));
  const meaning = new RowMeaning({ names: layout.names, columns: reader.columns, rows: reader.rows, place }, options);
  const takes = (name: string): boolean => meaning.takes(name);
  const { columns, leftOut } = typeColumns(meaning.cells, { options, decimal: reader.decimal, takes, report });
  const data: Table = { kind: 'table', rows: meaning.cells.rows, columns };
  const checked = checkTable(data, options);
  [...checked.notices, ...timeSeriesNotices(data, leftOut, options)].forEach(report);
  return meaning.addTo({ data, leftOut, unsearchable: checked.unsearchable, notices });
}
