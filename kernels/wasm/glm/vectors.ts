// Arithmetic on arrays of an even number of reals. Lengths are in bytes.
import { realAt } from '../memory';

/** Adding this rounds a number to a whole one, which then stands in the low bits. */
const ROUNDER = 6755399441055744.0;
/** Products of smaller powers would be so tiny that arithmetic on them is slow. */
const LEAST_EXPONENT = -200.0;
const LARGEST_EXPONENT = 700.0;
// Constants are loaded, as the compiler would otherwise rebuild each of them in every turn of a loop.
const EXP = memory.data<f64>([LEAST_EXPONENT, LARGEST_EXPONENT, Math.LOG2E, ROUNDER, Math.LN2]);
const TAYLOR = memory.data<f64>([1, 0.5, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320]);

export function addTo(array: usize, index: i32, amount: f64): void {
  store<f64>(array + ((index as usize) << 3), realAt(array, index) + amount);
}

export function clear(array: usize, count: i32): void {
  memory.fill(array, 0, (count as usize) << 3);
}

export function dot(left: usize, right: usize, bytes: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(left + at), v128.load(right + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(left + at, 16), v128.load(right + at, 16)));
  }
  if (at < bytes) even = f64x2.add(even, f64x2.mul(v128.load(left + at), v128.load(right + at)));
  const sum = f64x2.add(even, odd);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

export function multiply(target: usize, left: usize, right: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(target + at, f64x2.mul(v128.load(left + at), v128.load(right + at)));
}

export function addMultiple(target: usize, values: usize, factor: f64, bytes: usize): void {
  const both = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(both, v128.load(values + at))));
}

export function fill(target: usize, value: f64, bytes: usize): void {
  const both = f64x2.splat(value);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, both);
}

/** `term` plus x times the next, for two terms of the series. */
function twoTerms(x: v128, term: usize): v128 {
  return f64x2.add(v128.load64_splat(term), f64x2.mul(x, v128.load64_splat(term, 8)));
}

/** In place, to nine digits: eˣ = 2ᵏeʳ, with eʳ from its series, summed by Estrin's scheme. */
export function exponentiate(values: usize, bytes: usize): void {
  for (let at = values, end = values + bytes; at < end; at += 16) {
    const x = f64x2.pmin(f64x2.pmax(v128.load(at), v128.load64_splat(EXP)), v128.load64_splat(EXP, 8));
    const rounder = v128.load64_splat(EXP, 24);
    const power = f64x2.add(f64x2.mul(x, v128.load64_splat(EXP, 16)), rounder);
    const rest = f64x2.sub(x, f64x2.mul(f64x2.sub(power, rounder), v128.load64_splat(EXP, 32)));
    const square = f64x2.mul(rest, rest);
    const low = f64x2.add(
      inline.always(twoTerms(rest, TAYLOR)),
      f64x2.mul(square, inline.always(twoTerms(rest, TAYLOR + 16))),
    );
    const high = f64x2.add(
      inline.always(twoTerms(rest, TAYLOR + 32)),
      f64x2.mul(square, inline.always(twoTerms(rest, TAYLOR + 48))),
    );
    const series = f64x2.add(low, f64x2.mul(f64x2.mul(square, square), high));
    const ofRest = f64x2.add(v128.load64_splat(TAYLOR), f64x2.mul(rest, series));
    v128.store(at, i64x2.add(ofRest, i64x2.shl(power, 52)));
  }
}

/** Σ frequency · log(chance), for frequencies of 0 and 1. It multiplies the chances, and keeps the powers of two apart. */
export function logProduct(chances: usize, frequencies: usize, bytes: usize): f64 {
  const one = f64x2.splat(1);
  const least = f64x2.splat(1e-300);
  const fractionBits = i64x2.splat(0xfffffffffffff);
  let fraction = one;
  let powers = i64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const floor = f64x2.add(f64x2.sub(one, v128.load(frequencies + at)), least);
    const product = f64x2.mul(fraction, f64x2.pmax(v128.load(chances + at), floor));
    powers = i64x2.add(powers, i64x2.shr_u(product, 52));
    fraction = v128.or(v128.and(product, fractionBits), one);
  }
  const bias = 1023 * ((bytes >> 3) as i64);
  const power = i64x2.extract_lane(powers, 0) + i64x2.extract_lane(powers, 1) - bias;
  return Math.log(f64x2.extract_lane(fraction, 0) * f64x2.extract_lane(fraction, 1)) + (power as f64) * Math.LN2;
}
