// Histograms and a scatter plot, as plain data.

import { range } from '../base/collections';
import { laggedName } from '../base/names';
import { rounded } from '../base/wording';
import type { Column } from '../data/table';
import { isMissing } from '../data/table';
import { Random } from '../numeric/random';

export interface Histogram {
  name: string;
  counts: number[];
  /** A label for each bin of a discrete variable; else the two ends of the range. */
  labels: readonly string[];
}

export interface Scatter {
  x: string;
  y: string;
  /** The third number is a group, from 0. */
  points: [x: number, y: number, group?: number][];
}

export interface Plots {
  /** Where the numbers come from. */
  caption: string;
  histograms: Histogram[];
  scatter?: Scatter;
}

const BINS = 24;
export const MOST_POINTS = 1500;

export function histogramOf(column: Column): Histogram {
  const { name } = column;
  if (column.type === 'discrete')
    return {
      name,
      labels: column.levels,
      counts: column.levels.map((_, level) => column.codes.reduce((count, code) => count + Number(code === level), 0)),
    };
  const values = column.values.filter(Number.isFinite);
  const [low, high] = [Math.min, Math.max].map((extreme) => values.reduce((a, b) => extreme(a, b), values[0] ?? 0));
  const counts = range(BINS).map(() => 0);
  for (const value of values) counts[Math.min(BINS - 1, Math.floor((BINS * (value - low)) / (high - low || 1)))]++;
  return { name, counts, labels: [rounded(low), rounded(high)] };
}

/** `x` is taken `lag` rows earlier. Levels are spread a little, so that their points do not hide each other. */
export function scatterOf(x: Column, y: Column, rows: number, lag = 0): Scatter {
  const random = new Random(1);
  const valueAt = (column: Column, row: number): number =>
    isMissing(column, row)
      ? NaN
      : column.type === 'continuous'
        ? column.values[row]
        : column.codes[row] + 0.5 * random.uniform() - 0.25;
  const count = Math.max(0, Math.min(MOST_POINTS, rows - lag));
  const points = range(count)
    .map((index) => lag + Math.floor((index * (rows - lag)) / count))
    .map((row): [number, number] => [valueAt(x, row - lag), valueAt(y, row)]);
  return { x: laggedName(x.name, lag), y: y.name, points: points.filter(([a, b]) => Number.isFinite(a + b)) };
}
