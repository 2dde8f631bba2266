// Newton's method on the likelihood of a logistic model, with shorter steps where a whole one overshoots.
import { SINGULAR } from '../numeric/matrix';
import type { Fit } from './fit';
import type { ModelMatrix } from './model-matrix';
import { NormalEquations, soundEquations } from './normal-equations';
import { largestIn } from './rows';

const LOSS_ROUNDING = 1e-12;
export const MOST_LOG_ODDS = 30;
/** A step that moves no log odds by more than this cannot lower the likelihood: no weight grows more than e times. */
const SAFE_MOVE = 1;
/** Rows near 0 or 1 weigh little, so later steps must put up with worse equations than the first. */
const SINGULAR_LATER = 1e-14;
/** If no row moves the wrong way by more than this share of the longest move, the likelihood has no top. */
const WRONG_WAY = 1e-7;

export interface LogisticFit extends Fit {
  logOdds: Float64Array;
}

/** What a pass finds at some coefficients. */
interface Visit {
  loss: number;
  gradient: Float64Array;
  /** Of the curvature, unless that is singular. */
  equations?: NormalEquations;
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

/** No row's log odds move further than this, as each column lies between -1 and 1 and a row fills one of each term. */
function reachOf({ terms }: ModelMatrix, step: Float64Array): number {
  let [reach, first] = [0, 0];
  for (const { width } of terms) {
    reach += largestIn(step.subarray(first, first + width));
    first += width;
  }
  return reach;
}

export class Climb {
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

  private async equationsHere(singular: number): Promise<NormalEquations | undefined> {
    const found = await NormalEquations.of(this.matrix, this.matrix.block.products, singular);
    return found instanceof NormalEquations ? found : undefined;
  }

  /** A long step is shortened if it lowers the likelihood, or ends where that is too flat to go on from. */
  private async stepBy(step: Float64Array, from: Visit, stride: number): Promise<Visit> {
    for (let share = 1; ; ) {
      const coefficients = this.coefficients.map((value, column) => value + share * step[column]);
      const found = await this.visit(coefficients, stride);
      const isLong = found.move > SAFE_MOVE;
      if (!isLong || found.loss <= from.loss * (1 + LOSS_ROUNDING))
        found.equations = await this.equationsHere(SINGULAR_LATER);
      if (!isLong || found.equations) {
        this.accept(coefficients);
        return found;
      }
      share *= Math.min(1 / 2, MOST_LOG_ODDS / found.move);
    }
  }

  private fitWith(equations: NormalEquations): LogisticFit {
    const { matrix, coefficients, logOdds, residuals } = this;
    return { matrix, coefficients, logOdds, residuals, equations };
  }

  /** Goes on from the present coefficients. If it finds no top, it gives the direction in which it was going. */
  async run({ stride, steps, lastMove, isFromZero }: Course): Promise<LogisticFit | Float64Array> {
    const { matrix } = this;
    let step = this.coefficients;
    let last = await this.visit(this.coefficients, stride);
    this.accept(this.coefficients);
    last.equations = await (isFromZero ? soundEquations(matrix, matrix.block.products) : this.equationsHere(SINGULAR));
    for (let count = 0; count < steps && last.equations; count++) {
      step = last.equations.solve(last.gradient);
      if (!isFromZero && reachOf(matrix, step) < lastMove) {
        // On a large table, the curvature from just before the last step will do.
        const coefficients = this.coefficients.map((value, column) => value + step[column]);
        await this.visit(coefficients, stride, true);
        this.accept(coefficients);
        return this.fitWith(last.equations);
      }
      last = await this.stepBy(step, last, stride);
      if (last.move < lastMove && last.equations) return this.fitWith(last.equations);
      if (last.wrongWay <= WRONG_WAY * last.move && largestIn(this.logOdds) > MOST_LOG_ODDS) break;
    }
    return step;
  }
}
