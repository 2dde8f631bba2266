// Logistic regression by Newton's method, with halved steps where a whole one overshoots.
import type { Fit } from './fit';
import type { ModelMatrix } from './model-matrix';
import { NormalEquations, soundEquations } from './normal-equations';
import { largestIn } from './rows';
import { type Separation, separationAlong, separationByOne } from './separation';

const MOST_STEPS = 50;
const MOST_HALVINGS = 40;
const MOST_LOG_ODDS = 30;
/** The next step would be about the square of this. */
const LAST_MOVE = 1e-6;
/** A step that moves no log odds by more than this cannot lower the likelihood: no weight grows more than e times. */
const SAFE_MOVE = 1;
/** Rows near 0 or 1 weigh little, so later steps must put up with worse equations than the first. */
const SINGULAR_LATER = 1e-14;
/** If no row moves the wrong way by more than this share of the longest move, the likelihood has no top. */
const WRONG_WAY = 1e-7;
/** A large table is first fitted on about this many of its rows. */
const SAMPLE_ROWS = 2 ** 15;
const SAMPLE_ROWS_PER_COLUMN = 200;
const LEAST_STRIDE = 4;
const SAMPLE_STEPS = 10;
const SAMPLE_MOVE = 0.05;

export interface LogisticFit extends Fit {
  logOdds: Float64Array;
}

/** What a pass finds at some coefficients. The curvature is left in the block. */
interface Visit {
  loss: number;
  gradient: Float64Array;
  /** How far the log odds of any row have moved: at all, and away from its outcome. */
  move: number;
  wrongWay: number;
}

/** On what rows a climb goes, and for how long. */
interface Course {
  stride: number;
  steps: number;
  lastMove: number;
  /** It starts from 0 on all the rows, so singular equations there mean collinear columns. */
  isFromZero?: boolean;
}

export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** No row's log odds move further than this, as each column lies between -1 and 1 and a row fills one of each term. */
function reachOf({ terms }: ModelMatrix, step: Float64Array): number {
  let [reach, first] = [0, 0];
  for (const { width } of terms) {
    reach += largestIn(step.subarray(first, first + width));
    first += width;
  }
  return reach;
}

class Climb {
  private coefficients: Float64Array;
  private logOdds: Float64Array;
  private trial: Float64Array;
  private readonly residuals: Float64Array;

  constructor(
    private readonly matrix: ModelMatrix,
    private readonly events: Float64Array,
  ) {
    this.coefficients = new Float64Array(matrix.columns);
    [this.logOdds, this.trial, this.residuals] = [0, 1, 2].map(() => new Float64Array(matrix.rows));
  }

  private visitRows(predicted: Float64Array, start: number, end: number, found: Visit, needsLoss: boolean): void {
    const { events, logOdds, trial, residuals } = this;
    const { block, masses } = this.matrix;
    const { values, weights } = block;
    let { loss, move, wrongWay } = found;
    for (let row = start; row < end; row++) {
      const sign = 2 * events[row] - 1;
      const eta = predicted[row - start];
      // The odds of the other outcome, kept finite.
      const odds = Math.exp(Math.min(-sign * eta, 300));
      const chance = 1 / (1 + odds);
      const gain = sign * (eta - logOdds[row]);
      if (Math.abs(gain) > move) move = Math.abs(gain);
      if (-gain > wrongWay) wrongWay = -gain;
      if (needsLoss) loss += masses[row] * Math.max(-sign * eta, Math.log1p(odds));
      trial[row] = eta;
      residuals[row] = sign * odds * chance;
      values[row - start] = masses[row] * residuals[row];
      weights[row - start] = masses[row] * odds * chance * chance;
    }
    Object.assign(found, { loss, move, wrongWay });
  }

  private async visit(coefficients: Float64Array, stride: number, isLast = false): Promise<Visit> {
    const { matrix } = this;
    const found: Visit = { loss: 0, gradient: new Float64Array(matrix.columns), move: 0, wrongWay: 0 };
    const visitBlock = (start: number, end: number): void => {
      this.visitRows(matrix.block.predict(coefficients), start, end, found, !isLast);
      if (!isLast) matrix.block.addSums(found.gradient);
    };
    await matrix.pass(visitBlock, { stride, withProducts: !isLast });
    return found;
  }

  private accept(coefficients: Float64Array): void {
    [this.coefficients, this.logOdds, this.trial] = [coefficients, this.trial, this.logOdds];
  }

  private async stepBy(step: Float64Array, from: Visit, stride: number, isLast: boolean): Promise<Visit> {
    for (let halvings = 0; ; halvings++) {
      const coefficients = this.coefficients.map((value, column) => value + step[column] / 2 ** halvings);
      const found = await this.visit(coefficients, stride, isLast);
      const isBetter = found.move <= SAFE_MOVE || found.loss <= from.loss * (1 + 1e-12);
      if (!isBetter && halvings < MOST_HALVINGS) continue;
      this.accept(coefficients);
      return found;
    }
  }

  /** Goes on from the present coefficients. If it finds no top, it gives the direction in which it was going. */
  async run({ stride, steps, lastMove, isFromZero }: Course): Promise<LogisticFit | Float64Array> {
    const { matrix, residuals } = this;
    const { products } = matrix.block;
    let step = this.coefficients;
    let last = await this.visit(this.coefficients, stride);
    this.accept(this.coefficients);
    let equations = await (isFromZero ? soundEquations(matrix, products) : NormalEquations.of(matrix, products));
    for (let count = 0; count < steps && equations instanceof NormalEquations; count++) {
      step = equations.solve(last.gradient);
      // On a large table, the curvature from just before the last step will do.
      const isLast = !isFromZero && reachOf(matrix, step) < lastMove;
      last = await this.stepBy(step, last, stride, isLast);
      if (last.wrongWay <= WRONG_WAY * last.move && largestIn(this.logOdds) > MOST_LOG_ODDS) break;
      if (!isLast) equations = await NormalEquations.of(matrix, products, SINGULAR_LATER);
      if (last.move < lastMove && equations instanceof NormalEquations)
        return { matrix, coefficients: this.coefficients, logOdds: this.logOdds, residuals, equations };
    }
    return step;
  }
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
