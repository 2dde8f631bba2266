// The columns of a table, centred and of length 1, so that a correlation is the product of two of them.
// A product has the same bits however it is computed: each quarter of the rows is summed in two lanes, the quarters
// are added in order, and then the lanes.
import { intAt, realAt, rowOf, setReal } from './memory';

export let rows = 0;
/** A column is padded with zeros to four quarters of whole vectors. */
export let quarterBytes: usize = 0;
let columns: usize = 0;

export function useUnitColumns(header: usize): void {
  rows = intAt(header, 1);
  quarterBytes = (((rows + 7) >> 3) as usize) << 4;
  columns = intAt(header, 2) as usize;
}

export function unitColumn(variable: i32): usize {
  return columns + (variable as usize) * (quarterBytes << 2);
}

export function sumOfLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

function productAt(left: usize, right: usize): v128 {
  return f64x2.mul(v128.load(left), v128.load(right));
}

export function productOf(x: i32, y: i32): f64 {
  const quarter = quarterBytes;
  const start = unitColumn(x);
  const apart = unitColumn(y) - start;
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let at = start; at < start + quarter; at += 16) {
    const other = at + apart;
    first = f64x2.add(first, productAt(at, other));
    second = f64x2.add(second, productAt(at + quarter, other + quarter));
    third = f64x2.add(third, productAt(at + 2 * quarter, other + 2 * quarter));
    fourth = f64x2.add(fourth, productAt(at + 3 * quarter, other + 3 * quarter));
  }
  return sumOfLanes(f64x2.add(f64x2.add(f64x2.add(first, second), third), fourth));
}

function pad(column: usize, value: f64): void {
  for (let row = rows; rowOf(0, row, 1) < quarterBytes << 2; row++) setReal(column, row, value);
}

/** Takes `origin` from each value, and returns the sum of what is left. */
function shift(column: usize, origin: f64): f64 {
  const origins = f64x2.splat(origin);
  const end = column + (quarterBytes << 2);
  let even = f64x2.splat(0);
  let odd = even;
  pad(column, origin);
  for (let at = column; at < end; at += 32) {
    const low = f64x2.sub(v128.load(at), origins);
    const high = f64x2.sub(v128.load(at, 16), origins);
    v128.store(at, low);
    v128.store(at, high, 16);
    even = f64x2.add(even, low);
    odd = f64x2.add(odd, high);
  }
  return sumOfLanes(f64x2.add(even, odd));
}

export function standardize(variable: i32, _scratch: usize, header: usize): void {
  useUnitColumns(header);
  const column = unitColumn(variable);
  // Measuring from the first value keeps the digits of a column with a huge mean, and makes a constant exactly 0.
  const sum = shift(column, realAt(column, 0));
  shift(column, sum / (rows as f64));
  const squares = productOf(variable, variable);
  const scale = f64x2.splat(squares > 0 ? 1 / Math.sqrt(squares) : 0);
  const end = column + (quarterBytes << 2);
  for (let at = column; at < end; at += 16) v128.store(at, f64x2.mul(v128.load(at), scale));
}

/** Writes a column in 32 bits. It may write one number more. */
export function narrowColumn(header: usize, variable: i32, target: usize): void {
  useUnitColumns(header);
  const column = unitColumn(variable);
  const bytes = (rows as usize) << 2;
  for (let at: usize = 0; at < bytes; at += 8)
    v128.store64_lane(target + at, f32x4.demote_f64x2_zero(v128.load(column + 2 * at)), 0);
}
