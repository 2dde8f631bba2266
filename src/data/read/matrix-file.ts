// Covariance and correlation matrices: Tetrad's layout, and squares or lower triangles with or without names.
import { range, take } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { counted, rounded } from '../../base/wording';
import { Cholesky, Matrix, SINGULAR } from '../../numeric/matrix';
import { DataFault } from '../notice';
import { type DataOptions, SEPARATORS } from '../options';
import type { Dataset } from '../table';
import { looksNumeric, markShownBy, parseNumber } from './cells';
import { isComment, SPACE, splitRecords, type TextRecord } from './records';
import { unknownColumns } from './table-file';

const ROUNDING = 1e-6;
/** Factoring takes cubic time; past this size a bad matrix shows as tests that cannot be computed. */
const LARGEST_FACTORED = 2000;

function* contentRecords(bytes: Uint8Array, separator: number): Generator<TextRecord> {
  for (const record of splitRecords(bytes, separator)) {
    const cells = record.cells.filter((cell) => cell !== '');
    if (cells[0] === '/knowledge') return;
    if (!isComment({ ...record, cells }, -1) && !/^(\/covariance|sep=.?)$/.test(cells[0])) yield { ...record, cells };
  }
}

function isCount({ cells }: TextRecord): boolean {
  return cells.length === 1 && /^\d+$/.test(cells[0]);
}

/** The separator under which the first rows hold the most numbers. */
function separatorOf(bytes: Uint8Array, options: DataOptions): number {
  if (options.separator) return SEPARATORS[options.separator].charCodeAt(0);
  const scores = Object.values(SEPARATORS).map((separator) => {
    const cells = take(contentRecords(bytes, separator.charCodeAt(0)), 5).items.flatMap((record) => record.cells);
    const numbers = cells.filter(looksNumeric).length;
    return { separator: separator.charCodeAt(0), score: numbers };
  });
  return scores.reduce((best, next) => (next.score > best.score ? next : best), { separator: SPACE, score: 0 })
    .separator;
}

/** A sample size, then names, then a triangle or a square. */
export function looksLikeTetradCovariance(head: Uint8Array): boolean {
  const start = Buffer.from(head.subarray(0, 256)).toString('latin1');
  if (/^\s*\/covariance/.test(start)) return true;
  if (!/^\s*((#|\/\/).*\s+)*\d+[ \t,;]*[\r\n]/.test(start)) return false;
  const [, names, first, second] = take(contentRecords(head, separatorOf(head, {})), 4).items;
  if (!second || names.cells.some(looksNumeric)) return false;
  return (
    (first.cells.length === 1 && second.cells.length === 2) ||
    (first.cells.length > 1 && first.cells[1] === second.cells[0])
  );
}

function bad(message: string): DataFault {
  return new DataFault('bad-matrix', message);
}

function readEntries(body: readonly TextRecord[], names: readonly string[], options: DataOptions): Matrix {
  const size = names.length;
  if (body.length !== size)
    throw bad(
      `The matrix has ${counted(size, 'name')} but ${counted(body.length, 'row')}. It needs a row for each name.`,
    );
  const hasCommas = body.some(({ cells }) => cells.some((cell) => markShownBy(cell) === 'comma'));
  const mark = options.decimal ?? (hasCommas ? 'comma' : 'point');
  const matrix = new Matrix(size);
  body.forEach(({ cells, line }, row) => {
    if (cells.length !== size && cells.length !== row + 1) {
      throw bad(
        `Line ${line} has ${counted(cells.length, 'number')}; the row of ${spell(names[row])} needs ${row + 1} (a triangle) or ${size} (a square).`,
      );
    }
    cells.forEach((cell, column) => {
      const value = parseNumber(cell, mark);
      const pair = (): string => `${spell(names[row])} and ${spell(names[column])}`;
      if (!Number.isFinite(value))
        throw bad(`Line ${line} has ${JSON.stringify(cell)} for ${pair()}. Every entry must be a finite number.`);
      const mirror = matrix.at(column, row);
      const scale = Math.sqrt(Math.abs(matrix.at(column, column) * parseNumber(cells[row], mark)));
      if (column < row && body[column].cells.length === size && Math.abs(value - mirror) > ROUNDING * scale) {
        throw bad(
          `The matrix is not symmetric: ${pair()} have ${value} on line ${line} and ${mirror} on line ${body[column].line}. Correct one.`,
        );
      }
      matrix.values[row * size + column] = value;
    });
  });
  return matrix;
}

function requirePositiveDefinite(correlations: Matrix, names: readonly string[]): void {
  const factor = new Cholesky();
  for (let row = 0; row < Math.min(names.length, LARGEST_FACTORED); row++) {
    const earlier = correlations.values.subarray(row * names.length);
    if (factor.add(earlier) > SINGULAR) continue;
    const weights = factor.solve(earlier);
    const members = names.filter((_, index) => index === row || Math.abs(weights[index]) > ROUNDING);
    throw bad(
      `The matrix is not positive definite: no data could give the entries among ${spellList(members)}. Check them, or ignore one of these.`,
    );
  }
}

export function readMatrix(bytes: Uint8Array, options: DataOptions): Dataset {
  let records = [...contentRecords(bytes, separatorOf(bytes, options))];
  const stated =
    records.length > 1 && isCount(records[0]) && !records[1].cells.every(looksNumeric)
      ? Number(records[0].cells[0])
      : undefined;
  if (stated !== undefined) records = records.slice(1);
  const rows = options.rows ?? stated;
  if (rows === undefined)
    throw new DataFault('rows-needed', 'The matrix does not say how many rows it was computed from. Add rows = N.');
  // NA is a name here, as a matrix has no use for missing entries.
  const isName = (cell: string): boolean => !looksNumeric(cell);
  const header = records[0]?.cells.every(isName) ? records[0].cells : undefined;
  const body = records.slice(header ? 1 : 0);
  const rowNames =
    body.length > 0 && body.every(({ cells }) => isName(cells[0])) ? body.map(({ cells }) => cells[0]) : undefined;
  const all = (rowNames ? header?.slice(-body.length) : header) ?? rowNames ?? body.map((_, row) => `X${row + 1}`);
  const misplaced = rowNames?.findIndex((name, row) => name !== all[row]) ?? -1;
  if (misplaced >= 0)
    throw bad(
      `Line ${body[misplaced].line} is the row of ${spell(body[misplaced].cells[0])}, but that column has another name. Put rows and columns in one order.`,
    );
  const repeated = all.find((name, index) => all.indexOf(name) !== index);
  if (repeated !== undefined)
    throw new DataFault(
      'duplicate-column',
      `Line ${records[0].line} names ${spell(repeated)} twice. Rename one of them.`,
    );

  const entries = readEntries(
    rowNames ? body.map((record) => ({ ...record, cells: record.cells.slice(1) })) : body,
    all,
    options,
  );
  const isKept = (name: string): boolean =>
    !options.ignore?.includes(name) && (options.columns?.includes(name) ?? true);
  const kept = range(all.length).filter((index) => isKept(all[index]));
  const names = kept.map((index) => all[index]);
  const deviations = kept.map((index) => {
    const variance = entries.at(index, index);
    if (variance > 0 && (options.kind !== 'correlation' || Math.abs(variance - 1) < 1e-3)) return Math.sqrt(variance);
    const remedy = variance > 0 ? 'Correlations have 1 there; write kind = covariance.' : 'A variance must be above 0.';
    throw bad(`${spell(all[index])} has ${rounded(variance)} on the diagonal, on line ${body[index].line}. ${remedy}`);
  });
  const correlations = Matrix.symmetric(kept.length, (a, b) =>
    a === b ? 1 : entries.at(kept[a], kept[b]) / deviations[a] / deviations[b],
  );
  requirePositiveDefinite(correlations, names);
  return {
    data: { kind: 'matrix', rows, names, correlations, deviations },
    leftOut: new Map(all.filter((name) => !isKept(name)).map((name) => [name, 'an option leaves it out'])),
    unsearchable: new Map(),
    notices: unknownColumns(all, options),
  };
}
