// The forms in which a column enters a regression, other than a term for each level.
import { range } from '../base/collections';
import { type Column, type DiscreteColumn, MISSING_CODE } from './table';

/** A multinomial model of more levels is slow, and its rarer levels are poorly fitted. */
export const MOST_RESPONSE_LEVELS = 8;

/** Whether the column's order says more than its levels do. */
export function isOrdinal(column: Column): boolean {
  return column.type === 'discrete' && column.ordered === true && column.levels.length > 2;
}

export function hasManyLevels(column: Column): column is DiscreteColumn {
  return column.type === 'discrete' && !column.ordered && column.levels.length > MOST_RESPONSE_LEVELS;
}

/** Each row's place among the levels, or NaN. */
function placesOf({ codes }: DiscreteColumn): Float64Array {
  const places = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) places[row] = codes[row] === MISSING_CODE ? NaN : codes[row];
  return places;
}

/** A category as a measurement, whose values are the places of its levels. */
export function asPlaces(column: Column): Column {
  if (column.type === 'continuous') return column;
  return { type: 'continuous', name: column.name, values: placesOf(column), missing: column.missing };
}

export function withOrderAsNumbers(column: Column): Column {
  return isOrdinal(column) ? asPlaces(column) : column;
}

/** About the mean, and if `scaled` with a variance of 1. Gaps stay. */
function centred(values: Float64Array, scaled: boolean): Float64Array {
  // Measuring from the first value keeps the digits of a column with a huge mean, and makes a constant exactly 0.
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
  const result = new Float64Array(values.length);
  let [count, sum, squares] = [0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    result[row] = values[row] - origin;
    if (Number.isNaN(result[row])) continue;
    count++;
    sum += result[row];
  }
  for (let row = 0; row < result.length; row++) {
    result[row] -= sum / count;
    squares += result[row] ** 2 || 0;
  }
  const scale = scaled && squares > 0 ? Math.sqrt(count / squares) : 1;
  for (let row = 0; row < result.length; row++) result[row] *= scale;
  return result;
}

/** One number for each row. Three or more levels without an order have none. */
export function trendOf(column: Column): Float64Array | undefined {
  if (column.type === 'continuous') return centred(column.values, true);
  return column.ordered || column.levels.length <= 2 ? centred(placesOf(column), false) : undefined;
}

/** The commonest levels, and one for all the others. */
export function pooled(column: DiscreteColumn): DiscreteColumn {
  const counts = new Int32Array(MISSING_CODE + 1);
  for (const code of column.codes) counts[code]++;
  const byCount = range(column.levels.length).sort((a, b) => counts[b] - counts[a]);
  const commonest = byCount.slice(0, MOST_RESPONSE_LEVELS - 1);
  const places = new Uint8Array(MISSING_CODE + 1).fill(commonest.length);
  places[MISSING_CODE] = MISSING_CODE;
  for (const [place, code] of commonest.entries()) places[code] = place;
  const levels = [...commonest.map((code) => column.levels[code]), 'other'];
  return { ...column, levels, numbers: undefined, codes: column.codes.map((code) => places[code]) };
}

/** With few enough levels for a multinomial model. */
export function withoutOrder(column: DiscreteColumn): DiscreteColumn {
  const unordered = { ...column, ordered: false };
  return column.levels.length > MOST_RESPONSE_LEVELS ? pooled(unordered) : unordered;
}
