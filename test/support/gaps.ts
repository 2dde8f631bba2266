// Ways in which cells go missing, and testwise deletion the slow, obvious way.
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { correlate, standardize } from '../../src/data/moments';
import { session } from './engine';

function scattered(share) {
  return (random) => () => random.uniform() < share;
}

/** Each gives, for a number of rows, a function that says whether a cell is empty. */
export const GAPS = {
  'a few cells': (random, rows) => () => random.uniform() < 0.7 / rows,
  '2%': scattered(0.02),
  '8%': scattered(0.08),
  '30%': scattered(0.3),
  'blocks that are skipped together': (random, rows) => {
    const skipped = range(3).map(() => range(rows).map(() => random.uniform() < 0.35));
    return (row, column) => skipped[column % 4]?.[row] ?? false;
  },
  'forms with no row in common': () => (row, column) => column % 4 === row % 2,
};

/** A table of names and then rows, with the gaps of that name, if any. */
export function withGaps([names, ...body], name, random) {
  const isGap = GAPS[name]?.(random, body.length) ?? (() => false);
  return [names, ...body.map((cells, row) => cells.map((cell, column) => (isGap(row, column) ? '' : cell)))];
}

/** The kernels for these columns, in which a gap is NaN. */
export function testwiseKernels(columns, { rows = columns[0].length, ...request } = {}) {
  const input = { rows, columns: columns.map((column) => Float64Array.from(column)) };
  return session.machine.cpu(request, '').testwise(input, new Control());
}

export function slowKeptRows(columns) {
  const kept = range(columns[0].length).filter((row) => columns.every((column) => !Number.isNaN(column[row])));
  const standardized = columns.map((column) => standardize(column, kept));
  const varies = standardized.map(({ unit }) => unit.some((value) => value !== 0));
  return { rows: kept.length, correlations: correlate(standardized), varies };
}
