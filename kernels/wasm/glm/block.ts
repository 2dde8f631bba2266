// Goes through the points one block at a time. A "column" has a number for each point of the block.
import { intAt, realAt, rowOf } from '../memory';
import { areCollapsed, BLOCK, cellCount, cellEnds, frequencies, pointCount } from './points';
import { takeReals } from './scratch';
import { fill, logProduct } from './vectors';

const WORK_COLUMNS = 12;

export let firstPoint = 0;
export let blockBytes: usize = 0;
export let firstCell = 0;
export let endCell = 0;
let work: usize = 0;
/** A column of ones. */
export let ones: usize = 0;

export function layOutBlock(): void {
  work = takeReals(WORK_COLUMNS * BLOCK);
  ones = takeReals(BLOCK);
  fill(ones, 1, 8 * BLOCK);
}

export function workColumn(index: i32): usize {
  return rowOf(work, index, BLOCK);
}

export function rewind(): void {
  firstPoint = -BLOCK;
  endCell = 0;
}

/** Says whether there was one. */
export function nextBlock(): bool {
  firstPoint += BLOCK;
  blockBytes = 8 * min(BLOCK, pointCount - firstPoint);
  firstCell = endCell;
  while (endCell < cellCount && intAt(cellEnds, endCell) <= firstPoint + BLOCK) endCell++;
  return endCell > firstCell;
}

/** The block's part of an array over all points. */
export function inBlock(array: usize): usize {
  return array + ((firstPoint as usize) << 3);
}

/** In bytes from the start of a column. */
export function endOf(cell: i32): usize {
  return ((intAt(cellEnds, cell) - firstPoint) as usize) << 3;
}

/** Where an entry lies in a lower triangle that is packed row by row. */
export function packed(row: i32, column: i32): i32 {
  return ((row * (row + 1)) >> 1) + column;
}

/** For a column with the chance of each point's own outcome. */
export function logLikelihood(chances: usize): f64 {
  const counts = inBlock(frequencies);
  if (!areCollapsed) return logProduct(chances, counts, blockBytes);
  let sum = 0.0;
  let product = 1.0;
  for (let point = 0; point < ((blockBytes >> 3) as i32); point++) {
    const count = realAt(counts, point);
    const chance = max(realAt(chances, point), 1e-200);
    if (count === 1 && product > 1e-100) product *= chance;
    else if (count > 0) sum += count * Math.log(chance);
  }
  return sum + Math.log(product);
}
