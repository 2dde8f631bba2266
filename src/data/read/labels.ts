// A column as its distinct values, of which there may be any number: the names of units, or times.
import { getOrAdd } from '../../base/collections';
import { byName } from '../../base/names';
import { type Column, isMissing } from '../table';
import type { CellReader } from './file-cells';
import type { TimeScale } from './time-scale';

export interface Labels {
  name: string;
  /** Numbers in rising order, and then words in name order. */
  values: readonly (number | string)[];
  /** For each row, a position in `values`, or -1. */
  codes: Int32Array;
}

function byValue(a: number | string, b: number | string): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : byName(a, b);
}

export function labelsOf(name: string, cellAt: CellReader, rows: number): Labels {
  const seen = new Map<number | string, number>();
  const asMet = new Int32Array(rows).map((_, row) => {
    const cell = cellAt(row);
    return cell === undefined ? -1 : getOrAdd(seen, cell, () => seen.size);
  });
  const values = [...seen.keys()].sort(byValue);
  const positions = new Int32Array(values.length);
  for (const [position, value] of values.entries()) positions[seen.get(value) ?? 0] = position;
  return { name, values, codes: asMet.map((code) => (code < 0 ? -1 : positions[code])) };
}

export function readerOfColumn(column: Column): CellReader {
  return (row) => {
    if (isMissing(column, row)) return undefined;
    return column.type === 'continuous' ? column.values[row] : (column.numbers ?? column.levels)[column.codes[row]];
  };
}

/** For each row; NaN where it has no time. */
export function ticksOf({ codes }: Labels, { ticks }: Pick<TimeScale, 'ticks'>): Float64Array {
  return Float64Array.from(codes, (code) => ticks[code] ?? NaN);
}
