// Counts every cell of a table: from bit sets when it is small, and row by row when it is larger.
// The tests among a node's neighbours need the same table with its axes in other orders, so a costly one is kept.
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
  tableCache,
} from './categories';
import { intAt, setInt } from './memory';
import { recall, remember } from './shared-cache';

/** These sizes must agree with `testScratch` in src/compute/cpu/counts.ts. */
export const MOST_DENSE_CELLS = 65536;
const MOST_BIT_CELLS = 160;
const BLOCK_ROWS = 2048;
const MOST_KEPT_CELLS = 4096;
/** A table of fewer rows is counted about as fast as it is looked up. */
const FEWEST_KEPT_ROWS = 4096;

let axes: usize = 0;
let axisCount = 0;
let table: usize = 0;
let spare: usize = 0;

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

function countCells(cells: i32): void {
  let fromBits = cells <= MOST_BIT_CELLS && axisCount <= 8;
  for (let depth = 0; depth < axisCount; depth++) fromBits = fromBits && firstSetOf(intAt(axes, depth)) >= 0;
  if (fromBits) countFromBits(0, 0, 0, 0, 0, rows);
  else countRows(cells);
  finishAxes(cells, fromBits);
}

function sortInto(sorted: usize, variables: usize): void {
  for (let index = 0; index < axisCount; index++) {
    let place = index;
    for (; place > 0 && intAt(sorted, place - 1) > intAt(variables, index); place--)
      setInt(sorted, place, intAt(sorted, place - 1));
    setInt(sorted, place, intAt(variables, index));
  }
}

/** Copies the part of the table that starts at `source` in the order of `variables`. Returns where the copy ends. */
function reorder(target: usize, source: usize, variables: usize, depth: i32): usize {
  const variable = intAt(variables, depth);
  let step: usize = 4;
  for (let later = axisCount - 1; intAt(axes, later) !== variable; later--)
    step *= slotsOf(intAt(axes, later)) as usize;
  const end = source + step * (slotsOf(variable) as usize);
  let next = target;
  for (let at = source; at < end; at += step) {
    if (depth + 1 < axisCount) next = reorder(next, at, variables, depth + 1);
    else {
      store<i32>(next, load<i32>(at));
      next += 4;
    }
  }
  return next;
}

/** Fills `counts`, in which the last variable changes fastest. A cell with a missing value is 0. */
export function countTable(variables: usize, count: i32, cells: i32, counts: usize, room: usize): void {
  axes = variables;
  axisCount = count;
  table = counts;
  spare = room;
  const isKept = tableCache !== 0 && count > 2 && count <= 8 && cells <= MOST_KEPT_CELLS && rows >= FEWEST_KEPT_ROWS;
  if (!isKept) {
    countCells(cells);
    return;
  }
  // The rest of `counts` has room for the sorted axes, and for their table with its copies.
  axes = counts + 4 * MOST_KEPT_CELLS;
  table = axes + 64;
  sortInto(axes, variables);
  if (!recall(tableCache, 0, axes, count, table)) {
    countCells(cells);
    remember(tableCache, 0, axes, count, table, 4 * cells);
  }
  reorder(counts, table, variables, 0);
}
