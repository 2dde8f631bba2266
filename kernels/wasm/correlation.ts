// Correlations as a blocked matrix product, after Goto and van de Geijn (2008), "Anatomy of high-performance
// matrix multiplication". Each entry is summed row by row, so it has the same bits however it is computed.
import { intAt, realAt, rowOf, setReal } from './memory';

const ROWS_PER_PASS = 256;
/** The bytes of one row of a panel, which interleaves four columns. */
const PANEL_ROW: usize = 32;

export let variables = 0;
let rows = 0;
let panels: usize = 0;
export let matrix: usize = 0;

export function useCorrelations(header: usize): void {
  variables = intAt(header, 0);
  rows = intAt(header, 1);
  panels = intAt(header, 2) as usize;
  matrix = intAt(header, 3) as usize;
}

function panelOf(panel: i32): usize {
  return panels + (panel as usize) * (rows as usize) * PANEL_ROW;
}

/** Turns four columns that lie one after another into a panel, centred and of length 1. */
export function standardize(panel: i32, scratch: usize, header: usize): void {
  useCorrelations(header);
  const target = panelOf(panel);
  const count = rows;
  memory.copy(scratch, target, (count as usize) * PANEL_ROW);
  for (let pair = 0; pair < 4; pair += 2) {
    const first = rowOf(scratch, pair, count);
    const second = rowOf(scratch, pair + 1, count);
    const lanes = target + ((pair as usize) << 3);
    const end = lanes + (count as usize) * PANEL_ROW;
    // Measuring from the first value keeps the digits of a column with a huge mean, and makes a constant exactly 0.
    const origin = f64x2(realAt(first, 0), realAt(second, 0));
    let sum = f64x2.splat(0);
    for (let row = 0; row < count; row++) {
      const values = f64x2.sub(f64x2(realAt(first, row), realAt(second, row)), origin);
      v128.store(lanes + (row as usize) * PANEL_ROW, values);
      sum = f64x2.add(sum, values);
    }
    const mean = f64x2.div(sum, f64x2.splat(count as f64));
    let squares = f64x2.splat(0);
    for (let at = lanes; at < end; at += PANEL_ROW) {
      const centred = f64x2.sub(v128.load(at), mean);
      squares = f64x2.add(squares, f64x2.mul(centred, centred));
    }
    const scale = v128.and(f64x2.div(f64x2.splat(1), f64x2.sqrt(squares)), f64x2.gt(squares, f64x2.splat(0)));
    for (let at = lanes; at < end; at += PANEL_ROW) v128.store(at, f64x2.mul(f64x2.sub(v128.load(at), mean), scale));
  }
}

/** Adds the 16 products of two panels, over a stretch of rows, to `sums`. */
function multiplyPanels(left: usize, right: usize, bytes: usize, sums: usize): void {
  let low0 = v128.load(sums, 0);
  let high0 = v128.load(sums, 16);
  let low1 = v128.load(sums, 32);
  let high1 = v128.load(sums, 48);
  let low2 = v128.load(sums, 64);
  let high2 = v128.load(sums, 80);
  let low3 = v128.load(sums, 96);
  let high3 = v128.load(sums, 112);
  const end = left + bytes;
  let other = right;
  for (let at = left; at < end; at += PANEL_ROW) {
    const low = v128.load(other, 0);
    const high = v128.load(other, 16);
    other += PANEL_ROW;
    let value = v128.load64_splat(at, 0);
    low0 = f64x2.add(low0, f64x2.mul(value, low));
    high0 = f64x2.add(high0, f64x2.mul(value, high));
    value = v128.load64_splat(at, 8);
    low1 = f64x2.add(low1, f64x2.mul(value, low));
    high1 = f64x2.add(high1, f64x2.mul(value, high));
    value = v128.load64_splat(at, 16);
    low2 = f64x2.add(low2, f64x2.mul(value, low));
    high2 = f64x2.add(high2, f64x2.mul(value, high));
    value = v128.load64_splat(at, 24);
    low3 = f64x2.add(low3, f64x2.mul(value, low));
    high3 = f64x2.add(high3, f64x2.mul(value, high));
  }
  v128.store(sums, low0, 0);
  v128.store(sums, high0, 16);
  v128.store(sums, low1, 32);
  v128.store(sums, high1, 48);
  v128.store(sums, low2, 64);
  v128.store(sums, high2, 80);
  v128.store(sums, low3, 96);
  v128.store(sums, high3, 112);
}

/** One tile of the lower triangle, `side` panels square, and its mirror image. */
export function correlate(tile: i32, scratch: usize, header: usize, side: i32): void {
  useCorrelations(header);
  const tileRow = ((Math.sqrt(8.0 * (tile as f64) + 1) - 1) / 2) as i32;
  const top = tileRow * side;
  const left = (tile - (tileRow * (tileRow + 1)) / 2) * side;
  const height = min(side, (variables + 3) / 4 - top);
  memory.fill(scratch, 0, (side * side * 128) as usize);
  for (let row = 0; row < rows; row += ROWS_PER_PASS) {
    const skipped = (row as usize) * PANEL_ROW;
    const bytes = (min(ROWS_PER_PASS, rows - row) as usize) * PANEL_ROW;
    for (let a = 0; a < height; a++) {
      for (let b = 0; b < (top === left ? a + 1 : side); b++) {
        multiplyPanels(
          panelOf(top + a) + skipped,
          panelOf(left + b) + skipped,
          bytes,
          rowOf(scratch, a * side + b, 16),
        );
      }
    }
  }
  for (let x = 4 * top; x < min(variables, 4 * (top + side)); x++) {
    const sums = rowOf(scratch, (x / 4 - top) * side, 16) + (((x & 3) as usize) << 5);
    for (let y = 4 * left; y < min(x + 1, 4 * (left + side)); y++) {
      const value = x === y ? 1.0 : realAt(sums, ((y >> 2) - left) * 16 + (y & 3));
      setReal(rowOf(matrix, x, variables), y, value);
      setReal(rowOf(matrix, y, variables), x, value);
    }
  }
}

function computeEntry(x: i32, y: i32): f64 {
  const first = panelOf(x >> 2) + (((x & 3) as usize) << 3);
  const second = panelOf(y >> 2) + (((y & 3) as usize) << 3);
  let sum = 0.0;
  for (let at: usize = 0; at < (rows as usize) * PANEL_ROW; at += PANEL_ROW)
    sum += load<f64>(first + at) * load<f64>(second + at);
  if (x === y) sum = 1;
  setReal(rowOf(matrix, x, variables), y, sum);
  setReal(rowOf(matrix, y, variables), x, sum);
  return sum;
}

/** An entry that is still NaN is computed now: beside a GPU, only a few are ever needed in 64 bits. */
export function correlationOf(x: i32, y: i32): f64 {
  const known = realAt(rowOf(matrix, x, variables), y);
  return known > -2 ? known : computeEntry(x, y);
}

export function correlationAt(header: usize, x: i32, y: i32): f64 {
  useCorrelations(header);
  return correlationOf(x, y);
}

/** Sets bit y of row x for each y < x whose squared correlation with x is above `critical`. */
export function markDependent(x: i32, _scratch: usize, header: usize, critical: f64, bits: usize, words: i32): void {
  useCorrelations(header);
  const row = rowOf(matrix, x, variables);
  for (let word = 0; word < words; word++) {
    let marks = 0;
    for (let y = 32 * word; y < min(x, 32 * word + 32); y++) {
      const r = realAt(row, y);
      marks |= ((r * r > critical) as i32) << y;
    }
    store<i32>(bits + (((x * words + word) as usize) << 2), marks);
  }
}
