// The equations of a Newton step, information × step = gradient, solved by a Cholesky factor.
// Terms are not made independent beforehand: one that adds nothing to those before it is passed over.
import { intAt, realAt, setInt, setReal } from '../memory';
import { SINGULAR } from '../partial';
import { packed } from './block';
import { takeInts, takeReals } from './scratch';
import { addTo, clear, dot } from './vectors';

/** As in src/compute/cpu/regressions.ts. */
export const MOST_COEFFICIENTS = 1024;
/** Information below this is rounding, or is about rows that are predicted for certain. */
export const NO_INFORMATION = 1e-9;

export let coefficients: usize = 0;
export let gradient: usize = 0;
/** A packed triangle. */
export let information: usize = 0;
/** Somewhat larger, for a model's own use. */
export let spareTriangle: usize = 0;
export let step: usize = 0;
let inverses: usize = 0;
let firstNonzeros: usize = 0;

/** For the given terms, and for the tested ones after them: how many count, and gᵀI⁻¹g. */
export let givenRank = 0;
export let givenGain = 0.0;
export let testedRank = 0;
export let testedGain = 0.0;
/** The least information on a tested term that counts. */
export let leastInformation = 0.0;
/** The sum of its inverses. For a linear model, that is about Σ 1/n over the levels. */
export let testedScarcity = 0.0;

export function layOutEquations(): void {
  coefficients = takeReals(MOST_COEFFICIENTS);
  gradient = takeReals(MOST_COEFFICIENTS);
  step = takeReals(MOST_COEFFICIENTS);
  inverses = takeReals(MOST_COEFFICIENTS);
  firstNonzeros = takeInts(MOST_COEFFICIENTS);
  information = takeReals(packed(MOST_COEFFICIENTS, 0));
  spareTriangle = takeReals(packed(MOST_COEFFICIENTS, 0) + 512 * MOST_COEFFICIENTS);
}

export function clearEquations(size: i32): void {
  clear(gradient, size);
  clear(information, packed(size, 0));
}

function rowAt(row: i32): usize {
  return information + ((packed(row, 0) as usize) << 3);
}

function dotBetween(left: usize, right: usize, from: i32, to: i32): f64 {
  if (from >= to) return 0;
  const last = (to - from) & 1 ? realAt(left, to - 1) * realAt(right, to - 1) : 0;
  return inline.always(dot(left + 8 * from, right + 8 * from, 8 * ((to - from) & ~1))) + last;
}

/** Turns a row of the information into that of the factor, and gives its pivot. Leading zeros cost nothing. */
function eliminate(index: i32): f64 {
  const row = rowAt(index);
  let first = 0;
  while (first < index && realAt(row, first) === 0) first++;
  setInt(firstNonzeros, index, first);
  for (let column = first; column < index; column++) {
    const shared = dotBetween(row, rowAt(column), max(first, intAt(firstNonzeros, column)), column);
    setReal(row, column, (realAt(row, column) - shared) * realAt(inverses, column));
  }
  setReal(step, index, realAt(gradient, index) - dotBetween(row, step, first, index));
  return realAt(row, index) - dotBetween(row, row, first, index);
}

/** A tested term counts only if it has more information than `floor`. */
export function factorize(givenSize: i32, size: i32, floor: f64): void {
  givenRank = testedRank = 0;
  givenGain = testedGain = testedScarcity = 0;
  leastInformation = Infinity;
  for (let index = 0; index < size; index++) {
    const pivot = eliminate(index);
    const isGiven = index < givenSize;
    const counts = pivot > max(isGiven ? NO_INFORMATION : floor, SINGULAR * realAt(rowAt(index), index));
    setReal(inverses, index, counts ? 1 / Math.sqrt(pivot) : 0);
    const whitened = realAt(step, index) * realAt(inverses, index);
    setReal(step, index, whitened);
    if (counts && isGiven) {
      givenRank++;
      givenGain += whitened * whitened;
    } else if (counts) {
      testedRank++;
      testedGain += whitened * whitened;
      testedScarcity += 1 / pivot;
      leastInformation = min(leastInformation, pivot);
    }
  }
}

/** After `factorize`, completes `step`. */
export function solve(size: i32): void {
  for (let index = size - 1; index >= 0; index--) {
    const value = realAt(step, index) * realAt(inverses, index);
    const row = rowAt(index);
    setReal(step, index, value);
    for (let column = intAt(firstNonzeros, index); column < index; column++)
      addTo(step, column, -value * realAt(row, column));
  }
}
