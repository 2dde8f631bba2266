// Fits the model of a discrete response by Newton's method, with halved steps where a whole one would overshoot.
import { realAt, setReal } from '../memory';
import { coefficients, factorize, givenGain, MOST_COEFFICIENTS, NO_INFORMATION, solve, step } from './equations';
import { evaluateMultinomial, multinomialSize, startMultinomial } from './multinomial';
import { evaluateOrdinal, ordinalSize, startOrdinal } from './ordinal';
import { takeReals } from './scratch';
import { termCount } from './terms';

const MOST_STEPS = 100;
const MOST_HALVINGS = 30;
/** The log-likelihood is known no better than this. */
const ROUNDING = 1e-9;

let isOrdinal: bool = false;
let before: usize = 0;

export function layOutLikelihood(): void {
  before = takeReals(MOST_COEFFICIENTS);
}

export function useModel(ordered: bool): void {
  isOrdinal = ordered;
}

export function sizeFor(terms: i32): i32 {
  return isOrdinal ? ordinalSize(terms) : multinomialSize(terms);
}

export function start(): void {
  if (isOrdinal) startOrdinal();
  else startMultinomial();
}

/** Sets the gradient and the information, and gives the log-likelihood if it is wanted. */
export function evaluate(wantsValue: bool): f64 {
  return isOrdinal ? evaluateOrdinal(wantsValue) : evaluateMultinomial(wantsValue);
}

function move(size: i32, share: f64): void {
  for (let index = 0; index < size; index++)
    setReal(coefficients, index, realAt(before, index) + share * realAt(step, index));
}

/**
 * Moves the coefficients until the deviance is expected to be within `tolerance` of its least, which has a limit under
 * separation too; or until it has fallen by `enough`. Gives its fall.
 */
export function climb(tolerance: f64, enough: f64): f64 {
  const size = sizeFor(termCount);
  const first = evaluate(true);
  let value = first;
  let lastGain = 0.0;
  for (let steps = 0; steps < MOST_STEPS && 2 * (value - first) < enough; steps++) {
    factorize(size, size, NO_INFORMATION);
    solve(size);
    memory.copy(before, coefficients, 8 * size);
    move(size, 1);
    // Close to the maximum each step squares the share of the gain that is left.
    const gain = givenGain;
    const shrinking = gain < min(1, lastGain) ? gain / lastGain : 1;
    if (gain * shrinking * shrinking < tolerance) return 2 * (value - first) + gain;
    lastGain = gain;
    const floor = value - ROUNDING * Math.abs(value);
    let next = evaluate(true);
    for (let halvings = 1; !(next >= floor); halvings++) {
      if (halvings > MOST_HALVINGS) {
        move(size, 0);
        return 2 * (value - first);
      }
      move(size, 0.5 ** halvings);
      next = evaluate(true);
    }
    value = next;
  }
  return 2 * (value - first);
}
