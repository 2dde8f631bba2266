// G² and Pearson's χ² for x and y within the strata of a set. A sparse table is counted by sorting the rows.
import { columnOf, levelsOf, rows, slotsOf } from './categories';
import { countTable, MOST_DENSE_CELLS } from './dense-table';
import { intAt, setInt } from './memory';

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
  for (let depth = 0; depth < axisCount; depth++) {
    const variable = depth < size ? intAt(set, depth) : depth === size ? min(x, y) : max(x, y);
    setInt(axes, depth, variable);
    cells *= slotsOf(variable) as f64;
    if (depth < size) strata *= levelsOf(variable) as f64;
  }
  const height = slotsOf(min(x, y));
  const width = slotsOf(max(x, y));
  if (cells > (min(MOST_DENSE_CELLS, 8 * rows + height * width) as f64)) addSortedStrata(height, width);
  else {
    countTable(axes, axisCount, cells as i32, table, spare);
    for (let first = 0; first < (cells as i32); first += height * width)
      addStratum(table + ((first as usize) << 2), height, width);
  }
  if (plainFreedom) freedom = strata * (((levelsOf(x) - 1) * (levelsOf(y) - 1)) as f64);
  return max(statistic, 0);
}
