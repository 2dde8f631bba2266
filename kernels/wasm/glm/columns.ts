// The table of the regression test, as src/compute/cpu/regressions.ts lays it out.
import { intAt } from '../memory';

export const MISSING_CODE = 255;
const COLUMN_FIELDS = 9;

export let rows = 0;
export let cacheHeader: usize = 0;
export let correlationHeader: usize = 0;
let records: usize = 0;

export function useColumns(header: usize): void {
  rows = intAt(header, 0);
  records = intAt(header, 1) as usize;
  cacheHeader = intAt(header, 2) as usize;
  correlationHeader = intAt(header, 3) as usize;
}

/** 0 for a measurement. */
export function levelsOf(column: i32): i32 {
  return intAt(records, column * COLUMN_FIELDS);
}

export function isOrdered(column: i32): bool {
  return intAt(records, column * COLUMN_FIELDS + 1) !== 0;
}

export function hasGaps(column: i32): bool {
  return intAt(records, column * COLUMN_FIELDS + 2) !== 0;
}

export function codesOf(column: i32): usize {
  return intAt(records, column * COLUMN_FIELDS + 3) as usize;
}

/** The address of the numbers by which a column is tested for a trend. It is 0 for three or more unordered levels. */
export function valuesOf(column: i32): usize {
  return intAt(records, column * COLUMN_FIELDS + 4) as usize;
}

/** The column with its rarer levels pooled, if it has too many to be a response; or else itself. */
export function pooledOf(column: i32): i32 {
  return intAt(records, column * COLUMN_FIELDS + 5);
}

/** Whether a single row could turn a test of the column. */
export function hasOutlier(column: i32): bool {
  return intAt(records, column * COLUMN_FIELDS + 6) !== 0;
}

/** Its place among the correlated columns, which are the measurements without gaps; or else −1. */
export function placeOf(column: i32): i32 {
  return intAt(records, column * COLUMN_FIELDS + 7);
}

/** For an ordinal column: the same without its order, and with few enough levels to be a response. */
export function unorderedOf(column: i32): i32 {
  return intAt(records, column * COLUMN_FIELDS + 8);
}
