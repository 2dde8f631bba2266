// Logistic regression: its fit, or why there is none.
import { Climb, type LogisticFit, MOST_LOG_ODDS } from './climb';
import type { ModelMatrix } from './model-matrix';
import { largestIn } from './rows';
import { type Separation, separationAlong, separationByOne } from './separation';

const MOST_STEPS = 50;
/** The next step would be about the square of this. */
const LAST_MOVE = 1e-6;
/** A large table is first fitted on about this many of its rows. */
const SAMPLE_ROWS = 2 ** 15;
const SAMPLE_ROWS_PER_COLUMN = 200;
const LEAST_STRIDE = 4;
const SAMPLE_STEPS = 10;
const SAMPLE_MOVE = 0.05;

export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** The likelihood has one top, so a start from a sample only saves steps. Nothing if the sample is of no use. */
async function fromSample(
  matrix: ModelMatrix,
  events: Float64Array,
  lastMove: number,
): Promise<LogisticFit | undefined> {
  const stride = Math.floor(matrix.rows / Math.max(SAMPLE_ROWS, SAMPLE_ROWS_PER_COLUMN * matrix.columns));
  if (stride < LEAST_STRIDE) return undefined;
  const climb = new Climb(matrix, events);
  if ((await climb.run({ stride, steps: SAMPLE_STEPS, lastMove: SAMPLE_MOVE })) instanceof Float64Array)
    return undefined;
  const fit = await climb.run({ stride: 1, steps: SAMPLE_STEPS, lastMove });
  return fit instanceof Float64Array ? undefined : fit;
}

/** `events` are 0 or 1. The log odds are right to about the square of `lastMove`. */
export async function fitLogistic(
  matrix: ModelMatrix,
  events: Float64Array,
  lastMove = LAST_MOVE,
): Promise<LogisticFit | Separation> {
  const plain = await separationByOne(matrix, events);
  if (plain) return plain;
  const fit =
    (await fromSample(matrix, events, lastMove)) ??
    (await new Climb(matrix, events).run({ stride: 1, steps: MOST_STEPS, lastMove, isFromZero: true }));
  if (fit instanceof Float64Array) return separationAlong(matrix, fit);
  return largestIn(fit.logOdds) > MOST_LOG_ODDS ? separationAlong(matrix, fit.coefficients) : fit;
}
