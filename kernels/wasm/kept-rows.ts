// The correlations of a few columns on the rows that have them all. Every gap is filled with its column's centre, so
// the moments of those rows are the whole table's less the other rows'. On such downdating and its loss of digits,
// see Chan, Golub and LeVeque (1983), "Algorithms for computing the sample variance".
import { correlationOf, useCorrelations, variables } from './correlation';
import { countDropped, findPatterns, listRepeats, listRows, rows, totalGaps, usePatterns } from './gap-patterns';
import { intAt, realAt, rowOf, setInt, setReal } from './memory';
import { keepMoments, keyOfPatterns, recallMoments, useCache } from './moment-cache';
import { completeUnion, patternMoments, sumPattern, usePatternMoments } from './pattern-moments';
import { evenWidth, ROWS_PER_PASS, sumRows } from './row-sums';

/** A variance that is a smaller share of the squares that it came from has lost over four bits, and is summed anew. */
const LEAST_SHARE_LEFT = 1.0 / 16;
/** Fewer rows are summed faster than their moments are looked up. */
const FEWEST_GAPS_TO_SHARE = 128;

/** The fields of a column's summary, as in src/compute/cpu/gap-table.ts. The sum and squares are about the centre. */
const CENTRE = 0;
const SUM = 1;
const SQUARES = 2;
const LENGTH = 3;

let values: usize = 0;
let summaries: usize = 0;

// The scratch area, for the columns in hand.
let width = 0;
let patterns: usize = 0;
let sources: usize = 0;
let origins: usize = 0;
let scales: usize = 0;
let moments: usize = 0;
let gathered: usize = 0;
let seen: usize = 0;
let list: usize = 0;

/** Takes any header of correlations, whether its table has gaps or not. */
export function useGaps(header: usize): void {
  useCorrelations(header);
  const table = intAt(header, 4) as usize;
  usePatterns(table);
  if (!table) return;
  values = intAt(table, 5) as usize;
  summaries = intAt(table, 6) as usize;
  useCache(table);
  usePatternMoments(table);
}

function summaryOf(column: i32, field: i32): f64 {
  return realAt(summaries, 4 * column + field);
}

/** Must stay within `testScratch` in src/compute/cpu/testwise.ts. */
function layOut(scratch: usize, count: i32): void {
  width = evenWidth(count);
  patterns = scratch;
  sources = rowOf(scratch, 1, width);
  origins = rowOf(scratch, 2, width);
  scales = rowOf(scratch, 3, width);
  moments = rowOf(scratch, 4, width);
  gathered = (rowOf(moments, width + 1, width) + 31) & ~31;
  seen = rowOf(gathered, width, ROWS_PER_PASS);
  list = rowOf(seen, 2, (rows + 127) >> 7);
}

function sumOf(a: i32): f64 {
  return realAt(moments, width * width + a);
}

function pointAtCentres(columns: usize, count: i32): void {
  for (let a = 0; a < width; a++) {
    const column = intAt(columns, min(a, count - 1));
    setInt(sources, a, rowOf(values, column, rows) as i32);
    setReal(origins, a, summaryOf(column, CENTRE));
  }
}

function subtractFromWhole(columns: usize, count: i32): void {
  const perRow = 1 / (rows as f64);
  for (let a = 0; a < count; a++) {
    const column = intAt(columns, a);
    const row = rowOf(moments, a, width);
    for (let b = 0; b < a; b++) {
      const other = intAt(columns, b);
      const centred = correlationOf(column, other) * (summaryOf(column, LENGTH) * summaryOf(other, LENGTH));
      const whole = centred + summaryOf(column, SUM) * summaryOf(other, SUM) * perRow;
      setReal(row, b, whole - realAt(row, b));
    }
    setReal(row, a, summaryOf(column, SQUARES) - realAt(row, a));
    setReal(moments, width * width + a, summaryOf(column, SUM) - sumOf(a));
  }
}

function keepsFewer(kept: i32): bool {
  return kept < rows - kept;
}

/** By way of the patterns' own moments. Returns the number of rows kept, or -1 if another way sums fewer rows. */
function sumKeptByPatterns(columns: usize, count: i32, patternCount: i32): i32 {
  const gaps = totalGaps(patterns, patternCount);
  const isWorthTrying = gaps >= FEWEST_GAPS_TO_SHARE && 4 * gaps <= 3 * (rows as i64);
  if (!patternMoments || !isWorthTrying) return -1;
  const repeats = listRepeats(patterns, patternCount, seen, list);
  const dropped = (gaps as i32) - repeats;
  if (repeats > dropped || keepsFewer(rows - dropped)) return -1;
  pointAtCentres(columns, count);
  sumRows(sources, origins, width, list, repeats, gathered, moments);
  completeUnion(columns, count, patterns, patternCount, moments);
  subtractFromWhole(columns, count);
  return rows - dropped;
}

/** Sums the kept rows or the dropped ones, whichever are fewer. Returns the number kept. */
function sumKept(columns: usize, count: i32, patternCount: i32): i32 {
  const mayKeepFewer = 2 * totalGaps(patterns, patternCount) > (rows as i64);
  const listsKept = mayKeepFewer && keepsFewer(rows - countDropped(patterns, patternCount));
  const listed = listRows(patterns, patternCount, listsKept, list);
  pointAtCentres(columns, count);
  sumRows(sources, origins, width, list, listed, gathered, moments);
  if (listsKept) return listed;
  subtractFromWhole(columns, count);
  return rows - listed;
}

/** The sum of products about the kept rows' own means. */
function centredProduct(a: i32, b: i32, perRow: f64): f64 {
  return realAt(moments, a * width + b) - sumOf(a) * sumOf(b) * perRow;
}

/** False after an outlier has been subtracted, or if a column is all but constant on the kept rows. */
function hasKeptDigits(columns: usize, count: i32, kept: i32): bool {
  for (let a = 0; a < count; a++) {
    const squares = keepsFewer(kept) ? realAt(moments, a * width + a) : summaryOf(intAt(columns, a), SQUARES);
    if (!(centredProduct(a, a, 1 / (kept as f64)) >= LEAST_SHARE_LEFT * squares && squares < Infinity)) return false;
  }
  return true;
}

/** In two passes. The first measures from a kept value, which makes a constant exactly 0, and finds the means. */
function sumKeptAnew(columns: usize, count: i32, patternCount: i32): void {
  const kept = listRows(patterns, patternCount, true, list);
  pointAtCentres(columns, count);
  for (let a = 0; a < width; a++) setReal(origins, a, realAt(intAt(sources, a) as usize, intAt(list, 0)));
  sumRows(sources, origins, width, list, kept, gathered, moments);
  for (let a = 0; a < width; a++) setReal(origins, a, realAt(origins, a) + sumOf(a) / (kept as f64));
  sumRows(sources, origins, width, list, kept, gathered, moments);
}

function writeCorrelations(count: i32, kept: i32, result: usize): void {
  const perRow = 1 / (kept as f64);
  for (let a = 0; a < count; a++) {
    const squares = centredProduct(a, a, perRow);
    const scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
    const row = rowOf(result, a, count);
    setReal(scales, a, scale);
    for (let b = 0; b < a; b++) {
      const bothVary = scale > 0 && realAt(scales, b) > 0;
      setReal(row, b, bothVary ? centredProduct(a, b, perRow) * scale * realAt(scales, b) : 0);
    }
    setReal(row, a, squares > 0 ? 1 : 0);
  }
}

function copyCorrelations(columns: usize, count: i32, result: usize): void {
  for (let a = 0; a < count; a++) {
    const row = rowOf(result, a, count);
    for (let b = 0; b < a; b++) setReal(row, b, correlationOf(intAt(columns, a), intAt(columns, b)));
    setReal(row, a, summaryOf(intAt(columns, a), SQUARES) > 0 ? 1 : 0);
  }
}

/**
 * Writes the lower triangle of `result`, and returns the number of rows that have all the columns.
 * A column that is constant on those rows has only zeros, on the diagonal too.
 */
export function correlateKept(columns: usize, count: i32, result: usize, scratch: usize): i32 {
  layOut(scratch, count);
  const patternCount = findPatterns(columns, count, patterns);
  if (patternCount === 0) {
    copyCorrelations(columns, count, result);
    return rows;
  }
  const key = totalGaps(patterns, patternCount) < FEWEST_GAPS_TO_SHARE ? 0 : keyOfPatterns(patterns, patternCount);
  let kept = key ? recallMoments(key, columns, count, moments) : -1;
  if (kept < 0) {
    kept = sumKeptByPatterns(columns, count, patternCount);
    if (kept < 0) kept = sumKept(columns, count, patternCount);
    if (key) keepMoments(key, columns, count, moments, kept);
  }
  if (kept > 0 && !hasKeptDigits(columns, count, kept)) sumKeptAnew(columns, count, patternCount);
  writeCorrelations(count, kept, result);
  return kept;
}

/** A task for each pattern, before any test. */
export function sumPatterns(pattern: i32, scratch: usize, header: usize): void {
  useGaps(header);
  layOut(scratch, variables);
  for (let column = 0; column < variables; column++) setInt(patterns, column, column);
  pointAtCentres(patterns, variables);
  sumPattern(pattern, sources, origins, gathered, moments);
}

/** As `correlateKept`, outside any job. */
export function correlationsAmong(scratch: usize, header: usize, columns: usize, count: i32, result: usize): i32 {
  useGaps(header);
  return correlateKept(columns, count, result, scratch);
}
