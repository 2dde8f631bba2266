// Groups the rows by a family. A stratum is a joint level of the parents, and a cell is a level of the node within one.
// Only those that have rows are listed, so no family takes more room than the rows do.
import { columnOf, levelsOf, rows } from './categories';
import { intAt, setInt } from './memory';

/** Must agree with src/compute/cpu/families.ts. */
const MOST_DENSE_CELLS = 65536;

/** The rows, cell after cell. */
export let order: usize = 0;
/** Where in that order each cell and each stratum ends. */
export let cellEnds: usize = 0;
export let stratumEnds: usize = 0;
export let cellCount = 0;
export let stratumCount = 0;
let tally: usize = 0;
let spare: usize = 0;
/** The parents, and then the node. */
let members: usize = 0;
let parentCount = 0;

export function useCells(header: usize): void {
  members = intAt(header, 1) as usize;
  order = intAt(header, 2) as usize;
  spare = intAt(header, 3) as usize;
  cellEnds = intAt(header, 4) as usize;
  stratumEnds = intAt(header, 5) as usize;
  tally = intAt(header, 6) as usize;
}

/** Leaves what `groupRows` found in the header, for other threads. */
export function shareGroups(header: usize): void {
  setInt(header, 17, order as i32);
  setInt(header, 18, cellCount);
  setInt(header, 19, stratumCount);
}

export function useSharedGroups(header: usize): void {
  order = intAt(header, 17) as usize;
  cellCount = intAt(header, 18);
  stratumCount = intAt(header, 19);
}

/** Each row's cell as a 16-bit number. */
function numberCells(keys: usize): void {
  const length = rows as usize;
  for (let index = 0; index <= parentCount; index++) {
    const column = columnOf(intAt(members, index));
    const scale = i16x8.splat((index === 0 ? 0 : levelsOf(intAt(members, index))) as i16);
    for (let row: usize = 0; row < length; row += 8) {
      const scaled = i16x8.mul(v128.load(keys + 2 * row), scale);
      v128.store(keys + 2 * row, i16x8.add(scaled, v128.load8x8_u(column + row)));
    }
  }
}

/** Adds one to a count, and gives what it was. */
export function bump(counts: usize, index: i32): i32 {
  const address = counts + ((index as usize) << 2);
  const count = load<i32>(address);
  store<i32>(address, count + 1);
  return count;
}

/** A counting sort, in a table that has a place for every cell. */
function groupDensely(cells: i32, needsOrder: bool): void {
  const keys = spare;
  const counts = tally;
  const keysEnd = keys + 2 * (rows as usize);
  numberCells(keys);
  memory.fill(counts, 0, (cells as usize) << 2);
  for (let key = keys; key < keysEnd; key += 2) inline.always(bump(counts, load<u16>(key)));

  const width = levelsOf(intAt(members, parentCount));
  let end = 0;
  for (let first = 0; first < cells; first += width) {
    const start = end;
    for (let cell = first; cell < first + width; cell++) {
      const count = intAt(counts, cell);
      setInt(counts, cell, end);
      end += count;
      if (count > 0) setInt(cellEnds, cellCount++, end);
    }
    if (end > start) setInt(stratumEnds, stratumCount++, end);
  }
  if (!needsOrder) return;
  const sorted = order;
  for (let key = keys, row = 0; key < keysEnd; key += 2)
    setInt(sorted, inline.always(bump(counts, load<u16>(key))), row++);
}

function codeAt(column: usize, row: i32): i32 {
  return load<u8>(column + (row as usize)) as i32;
}

/** Rows of one level keep their order. */
function sortBy(variable: i32): void {
  const column = columnOf(variable);
  memory.fill(tally, 0, 4 * 256);
  for (let row = 0; row < rows; row++) bump(tally, codeAt(column, row) + 1);
  for (let level = 1; level < levelsOf(variable); level++)
    setInt(tally, level, intAt(tally, level) + intAt(tally, level - 1));
  for (let place = 0; place < rows; place++) {
    const row = intAt(order, place);
    setInt(spare, bump(tally, codeAt(column, row)), row);
  }
  const sorted = spare;
  spare = order;
  order = sorted;
}

/** The first member in which two rows differ, or the number of members. */
function firstDifference(row: i32, other: i32): i32 {
  let index = 0;
  for (; index <= parentCount; index++) {
    const column = columnOf(intAt(members, index));
    if (codeAt(column, row) !== codeAt(column, other)) break;
  }
  return index;
}

/** A radix sort, for a family with far more cells than rows. */
function groupSparsely(): void {
  for (let row = 0; row < rows; row++) setInt(order, row, row);
  for (let index = parentCount; index >= 0; index--) sortBy(intAt(members, index));
  for (let end = 1; end <= rows; end++) {
    const differing = end < rows ? firstDifference(intAt(order, end - 1), intAt(order, end)) : -1;
    if (differing <= parentCount) setInt(cellEnds, cellCount++, end);
    if (differing < parentCount) setInt(stratumEnds, stratumCount++, end);
  }
}

export function groupRows(parents: i32, needsOrder: bool): void {
  parentCount = parents;
  cellCount = 0;
  stratumCount = 0;
  let cells = 1.0;
  for (let index = 0; index <= parents; index++) cells *= levelsOf(intAt(members, index)) as f64;
  if (cells <= min(MOST_DENSE_CELLS as f64, 8 * (rows as f64))) groupDensely(cells as i32, needsOrder);
  else groupSparsely();
}
