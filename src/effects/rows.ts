// Passes over the rows of a study, in stretches so that a job can be cancelled.
import type { Control } from '../base/control';
import type { Study } from './study';

/** What a fit needs to know of a study, apart from its columns. */
export type Rows = Pick<Study, 'rows' | 'weights' | 'counts'>;

const STRETCH = 2 ** 13;

export async function inStretches(
  rows: number,
  control: Control,
  visit: (start: number, end: number) => void,
): Promise<void> {
  for (let start = 0; start < rows; start += STRETCH) {
    visit(start, Math.min(rows, start + STRETCH));
    await control.pause();
  }
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < values.length; row++) sum += values[row];
  return sum;
}

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

export function largestIn(values: Float64Array): number {
  let largest = 0;
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row]);
    if (size > largest) largest = size;
  }
  return largest;
}

/** Each row's count times its weight. It must not be changed. */
export function massesOf({ rows, weights, counts }: Rows): Float64Array {
  if (!weights || !counts) return weights ?? counts ?? new Float64Array(rows).fill(1);
  const masses = new Float64Array(rows);
  for (let row = 0; row < rows; row++) masses[row] = weights[row] * counts[row];
  return masses;
}

/** How many cases the rows stand for. */
export function casesIn({ rows, counts }: Rows): number {
  return counts ? sumOf(counts) : rows;
}

/** The weighted mean, which is exact for a constant, and the greatest distance from it or from 0. */
export interface Spread {
  mean: number;
  fromMean: number;
  fromZero: number;
}

export function spreadOf(values: Float64Array, masses: Float64Array): Spread {
  const first = values[0];
  let least = first;
  let most = first;
  let sum = 0;
  let total = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < least) least = value;
    if (value > most) most = value;
    sum += masses[row] * (value - first);
    total += masses[row];
  }
  const mean = first + sum / total;
  return { mean, fromMean: Math.max(most - mean, mean - least), fromZero: Math.max(most, -least) };
}

/** A column as `shift` + `unit` × `values`, with values between -1 and 1, so that no digits go to an offset. */
export interface Rescaled {
  values: Float64Array;
  shift: number;
  unit: number;
}

export function rescaled(column: Float64Array, masses: Float64Array): Rescaled {
  const { mean, fromMean } = spreadOf(column, masses);
  const unit = fromMean || 1;
  const values = new Float64Array(column.length);
  for (let row = 0; row < values.length; row++) values[row] = (column[row] - mean) / unit;
  return { values, shift: mean, unit };
}

export function indicatorOf(column: Float64Array, value: number): Float64Array {
  const indicator = new Float64Array(column.length);
  for (let row = 0; row < column.length; row++) indicator[row] = Number(column[row] === value);
  return indicator;
}

/** The mass of the rows at each level. */
export function massesByLevel(values: Float64Array, levels: number, masses: Float64Array): Float64Array {
  const sums = new Float64Array(levels);
  for (let row = 0; row < values.length; row++) sums[values[row] | 0] += masses[row];
  return sums;
}
