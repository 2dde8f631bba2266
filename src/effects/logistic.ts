// Logistic regression by Newton's method, with halved steps where a whole one overshoots.
import type { Fit } from './fit';
import { BLOCK_ROWS } from './model-block';
import type { ModelMatrix } from './model-matrix';
import { NormalEquations, soundEquations } from './normal-equations';
import { largestIn } from './rows';
import { type Separation, separationAlong, separationByOne } from './separation';

const MOST_STEPS = 50;
const MOST_HALVINGS = 40;
const MOST_LOG_ODDS = 30;
/** The next step would be about the square of this. */
const LAST_MOVE = 1e-6;
/** A step that moves no log odds by more than this cannot lower the likelihood (Bach 2010, proposition 1). */
const SAFE_MOVE = 1;
/** Rows near 0 or 1 weigh little, so later steps must put up with worse equations than the first. */
const SINGULAR_LATER = 1e-14;
/** If no row moves the wrong way by more than this share of the longest move, the likelihood has no top. */
const WRONG_WAY = 1e-7;
/** A large table is first fitted on about this many of its rows. */
const SAMPLE_ROWS = 2 ** 15;
const LEAST_STRIDE = 4;
const SAMPLE_STEPS = 10;
const SAMPLE_MOVE = 0.05;

export interface LogisticFit extends Fit {
  logOdds: Float64Array;
}

/** What a pass finds at some coefficients. The gradient and the curvature are left in the block. */
interface Visit {
  loss: number;
  /** How far the log odds of any row have moved: at all, and away from its outcome. */
  move: number;
  wrongWay: number;
}

export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

class Climb {
  coefficients: Float64Array;
  logOdds: Float64Array;
  private trial: Float64Array;
  private readonly residuals: Float64Array;

  constructor(
    private readonly matrix: ModelMatrix,
    private readonly events: Float64Array,
  ) {
    this.coefficients = new Float64Array(matrix.columns);
    [this.logOdds, this.trial, this.residuals] = [0, 1, 2].map(() => new Float64Array(matrix.rows));
  }

  private visitBlock(start: number, end: number, found: Visit): void {
    const { events, logOdds, trial, residuals } = this;
    const { block, masses } = this.matrix;
    const { predicted, values, weights } = block;
    let { loss, move, wrongWay } = found;
    block.predict();
    for (let row = start; row < end; row++) {
      const sign = 2 * events[row] - 1;
      const eta = predicted[row - start];
      const odds = Math.exp(-Math.abs(eta));
      const likelier = 1 / (1 + odds);
      const isWrong = Number(sign * eta < 0);
      const gain = sign * (eta - logOdds[row]);
      if (Math.abs(gain) > move) move = Math.abs(gain);
      if (-gain > wrongWay) wrongWay = -gain;
      loss += masses[row] * (isWrong * Math.abs(eta) - Math.log(likelier));
      trial[row] = eta;
      residuals[row] = sign * likelier * (isWrong + (1 - isWrong) * odds);
      values[row - start] = masses[row] * residuals[row];
      weights[row - start] = masses[row] * odds * likelier * likelier;
    }
    block.addSums();
    block.addProducts();
    Object.assign(found, { loss, move, wrongWay });
  }

  private async visit(coefficients: Float64Array, stride: number): Promise<Visit> {
    const found: Visit = { loss: 0, move: 0, wrongWay: 0 };
    this.matrix.block.coefficients.set(coefficients);
    await this.matrix.pass((start, end) => this.visitBlock(start, end, found), undefined, stride);
    return found;
  }

  private accept(coefficients: Float64Array): void {
    [this.coefficients, this.logOdds, this.trial] = [coefficients, this.trial, this.logOdds];
  }

  private async stepBy(step: Float64Array, from: Visit, stride: number): Promise<Visit> {
    for (let halvings = 0; ; halvings++) {
      const coefficients = this.coefficients.map((value, column) => value + step[column] / 2 ** halvings);
      const found = await this.visit(coefficients, stride);
      const isBetter = found.move <= SAFE_MOVE || found.loss <= from.loss * (1 + 1e-12);
      if (!isBetter && halvings < MOST_HALVINGS) continue;
      this.accept(coefficients);
      return found;
    }
  }

  /** Goes on from the present coefficients. If it finds no top, it gives the direction in which it was going. */
  async run(stride: number, steps: number, lastMove: number, isFirst: boolean): Promise<LogisticFit | Float64Array> {
    const { matrix, residuals } = this;
    const { products, sums } = matrix.block;
    let step = this.coefficients;
    let last = await this.visit(this.coefficients, stride);
    this.accept(this.coefficients);
    let equations = await (isFirst ? soundEquations(matrix, products) : NormalEquations.of(matrix, products));
    for (let count = 0; count < steps && equations instanceof NormalEquations; count++) {
      step = equations.solve(sums);
      last = await this.stepBy(step, last, stride);
      if (last.move > SAFE_MOVE / 2 && last.wrongWay <= WRONG_WAY * last.move && largestIn(this.logOdds) > 15) break;
      equations = await NormalEquations.of(matrix, products, SINGULAR_LATER);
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
  const stride = Math.floor(matrix.rows / Math.max(SAMPLE_ROWS, BLOCK_ROWS * matrix.columns));
  if (stride < LEAST_STRIDE) return undefined;
  const climb = new Climb(matrix, events);
  if ((await climb.run(stride, SAMPLE_STEPS, SAMPLE_MOVE, false)) instanceof Float64Array) return undefined;
  const fit = await climb.run(1, SAMPLE_STEPS, lastMove, false);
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
    (await new Climb(matrix, events).run(1, MOST_STEPS, lastMove, true));
  if (fit instanceof Float64Array) return separationAlong(matrix, fit);
  return largestIn(fit.logOdds) > MOST_LOG_ODDS ? separationAlong(matrix, fit.coefficients) : fit;
}
