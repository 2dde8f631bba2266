// G² and Pearson's χ² for x and y within the strata of a set. The table is counted in one of three ways:
// from bit sets when it is small, row by row when it is larger, and by sorting the rows when it is sparse.
import {
  bitsOf,
  columnOf,
  countCommon,
  firstSetOf,
  levelsOf,
  rows,
  setBytes,
  sizeOfPair,
  sizeOfSet,
  slotsOf,
} from './categories';
import { intAt, setInt } from './memory';

/** These sizes must agree with `testScratch` in src/compute/cpu/counts.ts. */
const MOST_DENSE_CELLS = 65536;
const MOST_BIT_CELLS = 160;
const BLOCK_ROWS = 2048;

/** The degrees of freedom of the last test. */
export let freedom = 0.0;
let statistic = 0.0;
let pearson = false;
let onlyBounds = false;

/** The set's members, then x and y. */
let axes: usize = 0;
let axisCount = 0;
let table: usize = 0;
let margins: usize = 0;
let spare: usize = 0;

/** For a sieve: G² may then come out a little too large, which spares its logarithms. */
export function allowUpperBounds(isAllowed: bool): void {
  onlyBounds = isAllowed;
}

/** The bound is the Padé approximant about 1, which is never below the logarithm (Topsøe 2007). */
function logOfRatio(above: f64, below: f64): f64 {
  if (!onlyBounds) return Math.log(above / below);
  return ((above - below) * (above + 5 * below)) / (below * (4 * above + 2 * below));
}

function addStratum(cells: usize, height: i32, width: i32): void {
  const columnSums = margins + 512;
  for (let b = 0; b < width; b++) setInt(columnSums, b, 0);
  let total = 0;
  for (let a = 0; a < height; a++) {
    let sum = 0;
    for (let b = 0; b < width; b++) {
      const count = intAt(cells, a * width + b);
      sum += count;
      setInt(columnSums, b, intAt(columnSums, b) + count);
    }
    setInt(margins, a, sum);
    total += sum;
  }
  let filledRows = 0;
  let filledColumns = 0;
  for (let a = 0; a < height; a++) if (intAt(margins, a) > 0) filledRows++;
  for (let b = 0; b < width; b++) if (intAt(columnSums, b) > 0) filledColumns++;
  if (filledRows < 2 || filledColumns < 2) return;
  freedom += ((filledRows - 1) * (filledColumns - 1)) as f64;
  for (let a = 0; a < height; a++) {
    for (let b = 0; b < width; b++) {
      const product = (intAt(margins, a) as f64) * (intAt(columnSums, b) as f64);
      const scaled = (intAt(cells, a * width + b) as f64) * (total as f64);
      if (pearson && product > 0) statistic += ((scaled - product) * (scaled - product)) / (product * (total as f64));
      else if (scaled > 0) statistic += 2 * (intAt(cells, a * width + b) as f64) * logOfRatio(scaled, product);
    }
  }
}

/** Counts every cell in which an axis has either a level with a bit set or, in its last place, any level at all. */
function countFromBits(depth: i32, cell: i32, mask: usize, fixed: i32, firstFixed: i32, count: i32): void {
  if (depth === axisCount) {
    setInt(table, cell, count);
    return;
  }
  const variable = intAt(axes, depth);
  const slots = slotsOf(variable);
  const narrowed = spare + (depth as usize) * setBytes;
  countFromBits(depth + 1, cell * slots + slots - 1, mask, fixed, firstFixed, count);
  for (let level = 0; level < slots - 1; level++) {
    const set = firstSetOf(variable) + level;
    const bits = bitsOf(set);
    const within =
      count === 0
        ? 0
        : fixed === 0
          ? sizeOfSet(set)
          : fixed === 1
            ? sizeOfPair(firstFixed, set)
            : countCommon(mask, bits);
    if (fixed > 0 && within > 0 && depth + 1 < axisCount) {
      const bytes = setBytes;
      for (let at: usize = 0; at < bytes; at += 32) {
        v128.store(narrowed + at, v128.and(v128.load(mask + at), v128.load(bits + at)));
        v128.store(narrowed + at, v128.and(v128.load(mask + at, 16), v128.load(bits + at, 16)), 16);
      }
    }
    countFromBits(
      depth + 1,
      cell * slots + level,
      fixed === 0 ? bits : narrowed,
      fixed + 1,
      fixed === 0 ? set : firstFixed,
      within,
    );
  }
}

/** Along each axis, turns the total in the last place into the count of the last level, and clears it if that is "missing". */
function finishAxes(cells: i32, fromTotals: bool): void {
  let step = 1;
  for (let depth = axisCount - 1; depth >= 0; depth--) {
    const variable = intAt(axes, depth);
    const last = slotsOf(variable) - 1;
    const isMissing = last === levelsOf(variable);
    for (let outer = 0; outer < cells && (fromTotals || isMissing); outer += step * (last + 1)) {
      for (let first = outer; first < outer + step; first++) {
        let count = intAt(table, first + last * step);
        for (let level = 0; level < last; level++) count -= intAt(table, first + level * step);
        setInt(table, first + last * step, isMissing ? 0 : count);
      }
    }
    step *= last + 1;
  }
}

/** Each row's cell as a 16-bit number. */
function numberCells(keys: usize, start: i32, length: usize): void {
  for (let depth = 0; depth < axisCount; depth += 2) {
    // Two axes to a pass halve the traffic to the keys.
    const isPair = depth + 1 < axisCount;
    const major = columnOf(intAt(axes, depth)) + (start as usize);
    const minor = columnOf(intAt(axes, isPair ? depth + 1 : depth)) + (start as usize);
    const inner = isPair ? slotsOf(intAt(axes, depth + 1)) : 0;
    const innerSlots = i16x8.splat(inner as i16);
    const scale = i16x8.splat((depth === 0 ? 0 : slotsOf(intAt(axes, depth)) * max(inner, 1)) as i16);
    for (let row: usize = 0; row < length; row += 8) {
      const both = i16x8.add(i16x8.mul(v128.load8x8_u(major + row), innerSlots), v128.load8x8_u(minor + row));
      v128.store(keys + 2 * row, i16x8.add(i16x8.mul(v128.load(keys + 2 * row), scale), both));
    }
  }
}

function increment(counts: usize, key: usize): void {
  const cell = counts + ((load<u16>(key) as usize) << 2);
  store<i32>(cell, load<i32>(cell) + 1);
}

function countRows(cells: i32): void {
  const counts = table;
  const keys = spare;
  // Neighbouring rows often share a cell; with four copies of the table they need not wait for each other.
  const step = (cells * 32 < min(rows, MOST_DENSE_CELLS) ? (cells as usize) : 0) << 2;
  memory.fill(counts, 0, ((cells as usize) << 2) + 3 * step);
  const second = counts + step;
  const third = second + step;
  const fourth = third + step;
  for (let start = 0; start < rows; start += BLOCK_ROWS) {
    const length = min(BLOCK_ROWS, rows - start) as usize;
    numberCells(keys, start, length);
    let key = keys;
    for (const end = keys + 2 * (length & ~3); key < end; key += 8) {
      inline.always(increment(counts, key));
      inline.always(increment(second, key + 2));
      inline.always(increment(third, key + 4));
      inline.always(increment(fourth, key + 6));
    }
    for (; key < keys + 2 * length; key += 2) increment(counts, key);
  }
  for (let cell = 0; step > 0 && cell < cells; cell++) {
    setInt(counts, cell, intAt(counts, cell) + intAt(second, cell) + intAt(third, cell) + intAt(fourth, cell));
  }
}

function codeAt(depth: i32, row: i32): i32 {
  return load<u8>(columnOf(intAt(axes, depth)) + (row as usize)) as i32;
}

function inOneStratum(row: i32, other: i32): bool {
  for (let depth = 0; depth < axisCount - 2; depth++) if (codeAt(depth, row) !== codeAt(depth, other)) return false;
  return true;
}

function addSortedStrata(height: i32, width: i32): void {
  const size = axisCount - 2;
  let order = spare;
  let other = spare + ((rows as usize) << 2);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    let complete = true;
    for (let depth = 0; depth < axisCount; depth++)
      complete = complete && codeAt(depth, row) < levelsOf(intAt(axes, depth));
    if (complete) setInt(order, count++, row);
  }
  for (let depth = size - 1; depth >= 0; depth--) {
    memory.fill(margins, 0, 1024);
    for (let index = 0; index < count; index++) {
      const after = codeAt(depth, intAt(order, index)) + 1;
      setInt(margins, after, intAt(margins, after) + 1);
    }
    for (let level = 1; level < levelsOf(intAt(axes, depth)); level++)
      setInt(margins, level, intAt(margins, level) + intAt(margins, level - 1));
    for (let index = 0; index < count; index++) {
      const code = codeAt(depth, intAt(order, index));
      setInt(other, intAt(margins, code), intAt(order, index));
      setInt(margins, code, intAt(margins, code) + 1);
    }
    const sorted = other;
    other = order;
    order = sorted;
  }
  for (let start = 0, end = 0; start < count; start = end) {
    while (end < count && inOneStratum(intAt(order, start), intAt(order, end))) end++;
    if (end - start < 2) continue;
    memory.fill(table, 0, ((height * width) as usize) << 2);
    for (let index = start; index < end; index++) {
      const cell = codeAt(size, intAt(order, index)) * width + codeAt(size + 1, intAt(order, index));
      setInt(table, cell, intAt(table, cell) + 1);
    }
    addStratum(table, height, width);
  }
}

export function countStatistic(
  x: i32,
  y: i32,
  set: usize,
  size: i32,
  scratch: usize,
  isPearson: bool,
  plainFreedom: bool,
): f64 {
  table = scratch;
  margins = table + ((MOST_DENSE_CELLS as usize) << 2);
  axes = margins + 1024;
  axisCount = size + 2;
  spare = axes + ((((axisCount as usize) << 2) + 63) & ~63);
  pearson = isPearson;
  statistic = 0;
  freedom = 0;
  let cells = 1.0;
  let strata = 1.0;
  let hasBits = true;
  for (let depth = 0; depth < axisCount; depth++) {
    const variable = depth < size ? intAt(set, depth) : depth === size ? min(x, y) : max(x, y);
    setInt(axes, depth, variable);
    cells *= slotsOf(variable) as f64;
    if (depth < size) strata *= levelsOf(variable) as f64;
    hasBits = hasBits && firstSetOf(variable) >= 0;
  }
  const height = slotsOf(min(x, y));
  const width = slotsOf(max(x, y));
  if (cells > (min(MOST_DENSE_CELLS, 8 * rows + height * width) as f64)) addSortedStrata(height, width);
  else {
    const fromBits = hasBits && cells <= (MOST_BIT_CELLS as f64) && axisCount <= 8;
    if (fromBits) countFromBits(0, 0, 0, 0, 0, rows);
    else countRows(cells as i32);
    finishAxes(cells as i32, fromBits);
    for (let first = 0; first < (cells as i32); first += height * width)
      addStratum(table + ((first as usize) << 2), height, width);
  }
  if (plainFreedom) freedom = strata * (((levelsOf(x) - 1) * (levelsOf(y) - 1)) as f64);
  return max(statistic, 0);
}
