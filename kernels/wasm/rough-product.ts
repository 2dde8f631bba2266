// All the correlations in 16 bits, from the panels of rough-columns.ts. They settle most tests, and only the rest need 64.
import { correlationOf, useCorrelations, variables } from './correlation';
import { intAt, setInt, shouldStop } from './memory';
import { BLOCK_ROWS, PANEL_STEP, panelBytes, ROUGH_ONE } from './rough-columns';
import { columnOfTile, rowOfTile } from './tiles';

/** Eight rows of eight 32-bit numbers, for a pair of panels. */
const SUMS_BYTES: usize = 256;

let rough: usize = 0;
let errors: usize = 0;

export function useRough(header: usize): void {
  useCorrelations(header);
  rough = intAt(header, 7) as usize;
  errors = intAt(header, 8) as usize;
}

/** A row is padded to a multiple of 32 entries. */
export function roughRow(variable: i32): usize {
  return rough + (variable as usize) * ((((variables + 31) & ~31) as usize) << 1);
}

export function roughAt(row: usize, variable: i32): f64 {
  return (load<i16>(row + 2 * (variable as usize)) as f64) * (1 / ROUGH_ONE);
}

/** A rough correlation is within the sum of its two columns' errors. */
export function errorOf(variable: i32): f64 {
  return roughAt(errors, variable);
}

function addTo(sums: usize, low: v128, high: v128): void {
  v128.store(sums, f32x4.add(v128.load(sums), f32x4.convert_i32x4_s(low)));
  v128.store(sums, f32x4.add(v128.load(sums, 16), f32x4.convert_i32x4_s(high)), 16);
}

/** Adds the products of four columns of a panel with another panel, over one block, to `sums`. */
function multiplyBlock(left: usize, right: usize, bytes: usize, sums: usize): void {
  let low0 = i32x4.splat(0);
  let high0 = low0;
  let low1 = low0;
  let high1 = low0;
  let low2 = low0;
  let high2 = low0;
  let low3 = low0;
  let high3 = low0;
  const end = left + bytes;
  for (let at = left, other = right; at < end; at += PANEL_STEP, other += PANEL_STEP) {
    const low = v128.load(other, 0);
    const high = v128.load(other, 16);
    let pair = v128.load32_splat(at, 0);
    low0 = i32x4.add(low0, i32x4.dot_i16x8_s(pair, low));
    high0 = i32x4.add(high0, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(at, 4);
    low1 = i32x4.add(low1, i32x4.dot_i16x8_s(pair, low));
    high1 = i32x4.add(high1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(at, 8);
    low2 = i32x4.add(low2, i32x4.dot_i16x8_s(pair, low));
    high2 = i32x4.add(high2, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(at, 12);
    low3 = i32x4.add(low3, i32x4.dot_i16x8_s(pair, low));
    high3 = i32x4.add(high3, i32x4.dot_i16x8_s(pair, high));
  }
  addTo(sums, low0, high0);
  addTo(sums + 32, low1, high1);
  addTo(sums + 64, low2, high2);
  addTo(sums + 96, low3, high3);
}

function rounded(sums: usize, scales: usize, own: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(f32x4.mul(v128.load(sums), own), v128.load(scales))));
}

/** Writes the entries of a pair of panels, whose first columns are x and y, and their mirror image. */
function writeEntries(sums: usize, scales: usize, x: i32, y: i32): void {
  const across = scales + 4 * (y as usize);
  for (let a: usize = 0; a < 8; a++) {
    const own = v128.load32_splat(scales + 4 * ((x as usize) + a));
    const row = sums + 32 * a;
    const entries = i16x8.narrow_i32x4_s(rounded(row, across, own), rounded(row + 16, across + 16, own));
    v128.store(row, i16x8.max_s(entries, i16x8.splat(-i16.MAX_VALUE)));
    v128.store(roughRow(x + (a as i32)) + 2 * (y as usize), v128.load(row));
  }
  for (let b: usize = 0; b < 8; b++) {
    const row = roughRow(y + (b as i32)) + 2 * (x as usize);
    for (let a: usize = 0; a < 8; a++) store<i16>(row + 2 * a, load<i16>(sums + 32 * a + 2 * b));
  }
}

/** One tile of the lower triangle, `side` panels square, and its mirror image. */
export function correlateRoughly(
  tile: i32,
  scratch: usize,
  header: usize,
  panels: usize,
  scales: usize,
  side: i32,
): void {
  useRough(header);
  const top = side * rowOfTile(tile);
  const left = side * columnOfTile(tile);
  const height = min(side, (variables + 7) / 8 - top);
  const whole = panelBytes();
  memory.fill(scratch, 0, ((side * side) as usize) * SUMS_BYTES);
  for (let from: usize = 0; from < whole && !shouldStop(); from += BLOCK_ROWS << 4) {
    const bytes = min(BLOCK_ROWS << 4, whole - from);
    for (let a = 0; a < height; a++) {
      for (let b = 0; b < (top === left ? a + 1 : side); b++) {
        const down = panels + ((top + a) as usize) * whole + from;
        const across = panels + ((left + b) as usize) * whole + from;
        const sums = scratch + ((a * side + b) as usize) * SUMS_BYTES;
        multiplyBlock(down, across, bytes, sums);
        multiplyBlock(down + 16, across, bytes, sums + SUMS_BYTES / 2);
        if (from + bytes === whole) writeEntries(sums, scales, 8 * (top + a), 8 * (left + b));
      }
    }
  }
}

/** As `markDependent`. Only a pair that is too close to call is computed in 64 bits. */
export function markDependentRoughly(
  x: i32,
  _scratch: usize,
  header: usize,
  critical: f64,
  bits: usize,
  words: i32,
): void {
  useRough(header);
  const row = roughRow(x);
  const own = v128.load16_splat(errors + 2 * (x as usize));
  const below = i16x8.splat(Math.floor(Math.sqrt(critical) * ROUGH_ONE) as i16);
  for (let word = 0; word < words; word++) {
    let sure = 0;
    let possible = 0;
    for (let y = 32 * word; y < min(x, 32 * word + 32); y += 8) {
      const sizes = i16x8.abs(v128.load(row + 2 * (y as usize)));
      const error = i16x8.add_sat_s(own, v128.load(errors + 2 * (y as usize)));
      sure |= i16x8.bitmask(i16x8.gt_s(i16x8.sub_sat_s(sizes, error), below)) << y;
      possible |= i16x8.bitmask(i16x8.ge_s(i16x8.add_sat_s(sizes, error), below)) << y;
    }
    const earlier = x - 32 * word < 32 ? (1 << x) - 1 : -1;
    for (let doubtful = possible & ~sure & earlier; doubtful !== 0; doubtful &= doubtful - 1) {
      const r = correlationOf(x, 32 * word + ctz(doubtful));
      if (r * r > critical) sure |= doubtful & -doubtful;
    }
    setInt(bits, x * words + word, sure & earlier);
  }
}
