// The unit columns as 16-bit whole numbers, whose products are summed exactly in 32 bits, four times as fast as in 64.
// A rounded column is some distance from the true one. By Cauchy and Schwarz, a product is then off by little more
// than the sum of its two columns' distances.
import { intAt } from './memory';
import { quarterBytes, sumOfLanes, unitColumn, useUnitColumns } from './unit-columns';

/** What stands for a correlation of 1. */
export const ROUGH_ONE = 32767.0;
/** The sums are emptied after so many rows. */
export const BLOCK_ROWS: usize = 1024;
/** Rounding adds at most 16 to the length of a block, and the square of the sum is below 2³¹. */
const LONGEST_BLOCK = 46320.0;
/** A panel interleaves eight columns, two rows at a time. */
export const PANEL_STEP: usize = 32;

export function panelBytes(): usize {
  return 8 * quarterBytes;
}

/** The largest factor under which neither a value nor a block's sum can overflow. */
function factorFor(column: usize): f64 {
  const end = column + (quarterBytes << 2);
  let largest = f64x2.splat(0);
  let mostSquares = 0.0;
  for (let block = column; block < end; block += min(end - block, 8 * BLOCK_ROWS)) {
    const blockEnd = block + min(end - block, 8 * BLOCK_ROWS);
    let squares = f64x2.splat(0);
    for (let at = block; at < blockEnd; at += 32) {
      const low = f64x2.mul(v128.load(at), v128.load(at));
      const high = f64x2.mul(v128.load(at, 16), v128.load(at, 16));
      squares = f64x2.add(squares, f64x2.add(low, high));
      largest = f64x2.pmax(largest, f64x2.pmax(low, high));
    }
    mostSquares = max(mostSquares, sumOfLanes(squares));
  }
  const largestSquare = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  return mostSquares > 0 ? min(ROUGH_ONE / Math.sqrt(largestSquare), LONGEST_BLOCK / Math.sqrt(mostSquares)) : 1;
}

/** Returns the distance of the rounded column from the true one. */
function roundColumn(column: usize, factor: f64, lane: usize): f64 {
  const factors = f64x2.splat(factor);
  // A sum with this has no fraction, and its low bits are the whole number that was added.
  const shifter = f64x2.splat(6755399441055744.0);
  const bytes = quarterBytes << 2;
  let squares = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const scaled = f64x2.mul(v128.load(column + at), factors);
    const shifted = f64x2.add(scaled, shifter);
    const lost = f64x2.sub(f64x2.sub(shifted, shifter), scaled);
    squares = f64x2.add(squares, f64x2.mul(lost, lost));
    v128.store32_lane(lane + 2 * at, v128.shuffle<u16>(shifted, shifted, 0, 4, 0, 4, 0, 4, 0, 4), 0);
  }
  return Math.sqrt(sumOfLanes(squares)) / factor;
}

/**
 * Fills a panel. Each column gets a scale, which undoes its factor, and an error: the rough correlation of two columns
 * is within the sum of theirs. The 1 added covers the roundings after the sums.
 */
export function roundPanel(panel: i32, _scratch: usize, header: usize, panels: usize, scales: usize): void {
  useUnitColumns(header);
  const errors = intAt(header, 8) as usize;
  for (let index = 0; index < 8; index++) {
    const variable = 8 * panel + index;
    const column = unitColumn(min(variable, intAt(header, 0) - 1));
    const factor = factorFor(column);
    const distance = roundColumn(column, factor, panels + (panel as usize) * panelBytes() + 4 * (index as usize));
    const error = Math.ceil(ROUGH_ONE * distance * (1 + distance)) + 1;
    store<f32>(scales + 4 * (variable as usize), (Math.sqrt(ROUGH_ONE) / factor) as f32);
    store<i16>(errors + 2 * (variable as usize), (distance < 0.5 ? error : ROUGH_ONE) as i16);
  }
}
