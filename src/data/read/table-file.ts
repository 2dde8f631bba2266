import { LIMITS } from '../../base/limits';
import { spell } from '../../base/names';
import { closest, didYouMean, grouped } from '../../base/wording';
import { checkTable, MATRIX_NOTICE } from '../checks';
import { DataFault, type DataNotice } from '../notice';
import type { DataOptions } from '../options';
import type { Dataset, Table } from '../table';
import type { ByteStream } from './bytes';
import type { Layout } from './layout';
import { missingMarksOf } from './missing-codes';
import { RowMeaning } from './row-meaning';
import { RowReader, tooManyCells } from './row-reader';
import { innerTotalsNotice, isNamedMatrix, transposedNotice } from './table-shape';
import { tableText } from './table-text';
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

/** `expectedBytes` only guides how much room is set aside. */
export async function readTable(
  stream: ByteStream,
  expectedBytes: number,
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
  const expectedRows = expectedBytes / layout.bytesPerRow;
  if (expectedRows * width > 1.2 * LIMITS.cells) throw tooManyCells();
  requireDistinctNames(layout);
  const missingMarks = new Set(missingMarksOf(options, layout.names).everywhere);
  const reader = new RowReader(layout, missingMarks, Math.ceil(1.05 * expectedRows) + 8, kernel);
  for await (const chunk of cases) reader.push(chunk);
  reader.finish();
  return typedDataset(reader, layout, options);
}

function shapeNotices(
  reader: RowReader,
  { names }: Layout,
  options: DataOptions,
  place: (row: number) => string,
): DataNotice[] {
  if (options.kind) return [];
  if (isNamedMatrix(names, reader.columns)) return [MATRIX_NOTICE];
  const transposed = options.transpose === undefined ? transposedNotice(names, reader.columns) : undefined;
  return [transposed ?? innerTotalsNotice(names, reader.columns, place)].filter((notice) => notice !== undefined);
}

function typedDataset(reader: RowReader, layout: Layout, options: DataOptions): Dataset {
  const place = (row: number): string =>
    options.transpose
      ? `column ${grouped(reader.lineOf(row))}`
      : `row ${grouped(row + 1)} (line ${reader.lineOf(row)})`;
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
  checked.notices.forEach(report);
  return meaning.addTo({ data, leftOut, unsearchable: checked.unsearchable, notices });
}
