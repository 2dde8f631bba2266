// All the correlations in 64 bits, as a blocked matrix product, after Goto and van de Geijn (2008), "Anatomy of
// high-performance matrix multiplication". Each sum goes in the order that unit-columns.ts lays down.
import { useCorrelations, variables } from './correlation';
import { rowOf, setReal, shouldStop } from './memory';
import { columnOfTile, rowOfTile } from './tiles';
import { quarterBytes, sumOfLanes, unitColumn } from './unit-columns';

/** Of each column: 256 rows. */
const BYTES_PER_PASS: usize = 2048;
/** A panel interleaves the vectors of four columns. */
const PANEL_STEP: usize = 64;
/** Two lanes for each pair of columns of two panels. */
const SUMS_BYTES: usize = 256;

/** Adds the products of two columns of a panel with another panel to `sums`. More would not fit in the registers. */
function multiplyPanels(left: usize, right: usize, bytes: usize, sums: usize): void {
  let upper0 = v128.load(sums, 0);
  let upper1 = v128.load(sums, 16);
  let upper2 = v128.load(sums, 32);
  let upper3 = v128.load(sums, 48);
  let lower0 = v128.load(sums, 64);
  let lower1 = v128.load(sums, 80);
  let lower2 = v128.load(sums, 96);
  let lower3 = v128.load(sums, 112);
  const end = left + bytes;
  for (let at = left, other = right; at < end; at += PANEL_STEP, other += PANEL_STEP) {
    const upper = v128.load(at, 0);
    const lower = v128.load(at, 16);
    let values = v128.load(other, 0);
    upper0 = f64x2.add(upper0, f64x2.mul(upper, values));
    lower0 = f64x2.add(lower0, f64x2.mul(lower, values));
    values = v128.load(other, 16);
    upper1 = f64x2.add(upper1, f64x2.mul(upper, values));
    lower1 = f64x2.add(lower1, f64x2.mul(lower, values));
    values = v128.load(other, 32);
    upper2 = f64x2.add(upper2, f64x2.mul(upper, values));
    lower2 = f64x2.add(lower2, f64x2.mul(lower, values));
    values = v128.load(other, 48);
    upper3 = f64x2.add(upper3, f64x2.mul(upper, values));
    lower3 = f64x2.add(lower3, f64x2.mul(lower, values));
  }
  v128.store(sums, upper0, 0);
  v128.store(sums, upper1, 16);
  v128.store(sums, upper2, 32);
  v128.store(sums, upper3, 48);
  v128.store(sums, lower0, 64);
  v128.store(sums, lower1, 80);
  v128.store(sums, lower2, 96);
  v128.store(sums, lower3, 112);
}

/** Copies a stretch of the columns from `first` into panels. Past the last column, that one is repeated. */
function pack(target: usize, first: i32, panels: i32, from: usize, bytes: usize): void {
  for (let index = 0; index < 4 * panels; index++) {
    const source = unitColumn(min(first + index, variables - 1)) + from;
    const lane = target + ((index / 4) as usize) * 4 * bytes + (((index % 4) as usize) << 4);
    for (let at: usize = 0; at < bytes; at += 16) v128.store(lane + 4 * at, v128.load(source + at));
  }
}

/** Adds `sums` to `totals`, and clears them. */
function carry(sums: usize, totals: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(totals + at, f64x2.add(v128.load(totals + at), v128.load(sums + at)));
    v128.store(sums + at, f64x2.splat(0));
  }
}

function writeTile(matrix: usize, totals: usize, top: i32, left: i32, side: i32): void {
  for (let a = 0; a < min(4 * side, variables - top); a++) {
    const x = top + a;
    const row = totals + (((a / 4) * side) as usize) * SUMS_BYTES + ((a % 4) as usize) * PANEL_STEP;
    for (let b = 0; b < min(4 * side, x + 1 - left); b++) {
      const y = left + b;
      const lanes = v128.load(row + ((b / 4) as usize) * SUMS_BYTES + (((b % 4) as usize) << 4));
      const value = x === y ? 1.0 : sumOfLanes(lanes);
      setReal(rowOf(matrix, x, variables), y, value);
      setReal(rowOf(matrix, y, variables), x, value);
    }
  }
}

/** One tile of the lower triangle, `side` panels square, and its mirror image. */
export function correlate(tile: i32, scratch: usize, header: usize, matrix: usize, side: i32): void {
  useCorrelations(header);
  const top = 4 * side * rowOfTile(tile);
  const left = 4 * side * columnOfTile(tile);
  const height = min(side, (variables - top + 3) / 4);
  const tileBytes = ((side * side) as usize) * SUMS_BYTES;
  const sums = scratch;
  const totals = sums + tileBytes;
  const down = totals + tileBytes;
  const across = top === left ? down : down + 4 * (side as usize) * BYTES_PER_PASS;
  memory.fill(scratch, 0, 2 * tileBytes);
  for (let quarter: usize = 0; quarter < 4; quarter++) {
    for (let from: usize = 0; from < quarterBytes && !shouldStop(); from += BYTES_PER_PASS) {
      const bytes = min(BYTES_PER_PASS, quarterBytes - from);
      pack(down, top, height, quarter * quarterBytes + from, bytes);
      if (top !== left) pack(across, left, side, quarter * quarterBytes + from, bytes);
      for (let a = 0; a < height; a++) {
        for (let b = 0; b < (top === left ? a + 1 : side); b++) {
          const pair = sums + ((a * side + b) as usize) * SUMS_BYTES;
          const upper = down + 4 * (a as usize) * bytes;
          const other = across + 4 * (b as usize) * bytes;
          multiplyPanels(upper, other, 4 * bytes, pair);
          multiplyPanels(upper + PANEL_STEP / 2, other, 4 * bytes, pair + SUMS_BYTES / 2);
        }
      }
    }
    carry(sums, totals, tileBytes);
  }
  writeTile(matrix, totals, top, left, side);
}
