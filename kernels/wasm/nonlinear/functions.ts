// The functions of a column, made a block at a time from one number for each row. See src/compute/cpu/nonlinear.ts.
import { intAt, realAt, rowOf, setReal } from '../memory';
import { BLOCK_ROWS, STRIP, stripAt } from './strips';

/** A `Family` of src/numeric/function-families.ts. */
@unmanaged
export class Family {
  areContrasts: i32;
  count: i32;
  values: usize;
  coefficients: usize;
}

const FAMILY_BYTES: usize = 16;
const COLUMN_BYTES: usize = 2 * FAMILY_BYTES + 4;

export let rows = 0;
export let blocks = 0;
let columns: usize = 0;

export function useFunctions(header: usize): void {
  rows = intAt(header, 0);
  blocks = (rows + BLOCK_ROWS - 1) / BLOCK_ROWS;
  columns = intAt(header, 1) as usize;
}

function recordOf(variable: i32): usize {
  return columns + (variable as usize) * COLUMN_BYTES;
}

/** The functions by which a variable is tested. */
export function testedFamily(variable: i32): Family {
  return changetype<Family>(recordOf(variable));
}

/** Those by which it is given. */
export function givenFamily(variable: i32): Family {
  return changetype<Family>(recordOf(variable) + FAMILY_BYTES);
}

/** Its normal scores, about their mean. */
export function scoresOf(variable: i32): usize {
  return load<usize>(recordOf(variable) + 2 * FAMILY_BYTES);
}

/** The constant function. */
export function fillOnes(target: usize, block: i32): void {
  const filled = rows - block * BLOCK_ROWS;
  for (let row = 0; row < BLOCK_ROWS; row++) setReal(target, row, row < filled ? 1 : 0);
}

/** The next polynomial is (slope · value + shift) times the last, plus `carry` times the one before that. */
export function fillNext(
  target: usize,
  values: usize,
  last: usize,
  before: usize,
  slope: f64,
  shift: f64,
  carry: f64,
): void {
  const slopes = f64x2.splat(slope);
  const shifts = f64x2.splat(shift);
  const carries = f64x2.splat(carry);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const factor = f64x2.add(f64x2.mul(slopes, v128.load(values + at)), shifts);
    const carried = f64x2.mul(carries, v128.load(before + at));
    v128.store(target + at, f64x2.add(f64x2.mul(factor, v128.load(last + at)), carried));
  }
}

/** The codes past the last row are negative. */
function fillContrast(target: usize, codes: usize, level: f64, atLevel: f64, afterLevel: f64): void {
  const levels = f64x2.splat(level);
  for (let at: usize = 0; at < STRIP; at += 16) {
    const code = v128.load(codes + at);
    const same = v128.and(f64x2.eq(code, levels), f64x2.splat(atLevel));
    const later = v128.and(f64x2.gt(code, levels), f64x2.splat(afterLevel));
    v128.store(target + at, v128.or(same, later));
  }
}

/** The family's first `count` functions on a block, whose constant function is `ones`. */
export function fillFamily(targets: usize, family: Family, count: i32, block: i32, ones: usize): void {
  const values = stripAt(family.values, block);
  let last = ones;
  let before = ones;
  for (let index = 0; index < count; index++) {
    const target = stripAt(targets, index);
    const numbers = rowOf(family.coefficients, index, 3);
    if (family.areContrasts) fillContrast(target, values, index as f64, realAt(numbers, 0), realAt(numbers, 1));
    else fillNext(target, values, last, before, realAt(numbers, 0), realAt(numbers, 1), realAt(numbers, 2));
    before = last;
    last = target;
  }
}
