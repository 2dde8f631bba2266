// The first order of Wienöbst, Henckel and Weichwald (2025): the most correlated pair, and then always the variable
// with the least variance left given those before it. That is a Cholesky factorisation with the smallest pivots.
import { matrix, useCorrelations, variables } from './correlation';
import { intAt, realAt, rowOf, setInt, setReal, shouldStop } from './memory';
import { SINGULAR } from './regression';

function mostCorrelated(): i32 {
  let best = 0;
  let most: f64 = 0;
  for (let x = 0; x < variables; x++) {
    const row = rowOf(matrix, x, variables);
    for (let y = x + 1; y < variables; y++) {
      if (!(abs(realAt(row, y)) > most)) continue;
      best = x;
      most = abs(realAt(row, y));
    }
  }
  return best;
}

/** `count` is rounded up to an even number. */
function dot(a: usize, b: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let at: usize = 0; at < (count as usize) << 3; at += 16)
    sums = f64x2.add(sums, f64x2.mul(v128.load(a + at), v128.load(b + at)));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/**
 * Rearranges `order`. Only the first `rank` variables, an even number, are conditioned on. The scratch area holds
 * `rank` + 1 numbers for each variable.
 */
export function firstOrder(_task: i32, scratch: usize, header: usize, order: usize, rank: i32): void {
  useCorrelations(header);
  const left = scratch;
  const factor = rowOf(left, 1, variables);
  memory.fill(factor, 0, rowOf(0, variables, rank));
  for (let node = 0; node < variables; node++) setReal(left, node, 1);
  let next = mostCorrelated();
  for (let place = 0; place < variables && !shouldStop(); place++) {
    const pivot = intAt(order, next);
    setInt(order, next, intAt(order, place));
    setInt(order, place, pivot);
    const isConditionedOn = place < rank && realAt(left, pivot) > SINGULAR;
    const scale = 1 / Math.sqrt(realAt(left, pivot));
    next = place + 1;
    for (let later = place + 1; later < variables; later++) {
      const node = intAt(order, later);
      if (isConditionedOn) {
        const own = rowOf(factor, node, rank);
        const shared = realAt(rowOf(matrix, pivot, variables), node) - dot(own, rowOf(factor, pivot, rank), place);
        setReal(own, place, shared * scale);
        setReal(left, node, realAt(left, node) - shared * scale * shared * scale);
      }
      if (realAt(left, node) < realAt(left, intAt(order, next))) next = later;
    }
  }
}
