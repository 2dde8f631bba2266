import type { Screening } from '../backend';
import { NOT_RUN } from '../batch';
import type { RoughMeasures } from './count-batch';

/** Leaves a float its exponent and seven bits, which makes 128 steps from one power of two to the next. */
const DROPPED_BITS = 16;
const STEPS = 2 ** (31 - DROPPED_BITS);
/** A computed p-value falls with its statistic only up to rounding. */
const SLACK = 1e-9;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

function stepBelow(statistic: number): number {
  float[0] = Math.max(0, statistic);
  return floatBits[0] >> DROPPED_BITS;
}

/** Bounds on the p-values of rough statistics. They are read from a grid, so few p-values are computed. */
export class Brackets {
  private readonly grid = new Map<number, number>();

  constructor(
    private readonly rough: RoughMeasures,
    private readonly screening: Screening,
  ) {}

  least(test: number): number {
    const { statistics, dfs, errors } = this.rough;
    if (dfs[test] === NOT_RUN) return 0;
    return (1 - SLACK) * this.at(stepBelow(statistics[test] + errors[test]) + 1, dfs[test]);
  }

  most(test: number): number {
    const { statistics, dfs, errors } = this.rough;
    if (dfs[test] === NOT_RUN) return 1;
    return (1 + SLACK) * this.at(stepBelow(statistics[test] - errors[test]), dfs[test]);
  }

  private at(step: number, df: number): number {
    const key = (df * STEPS + step) | 0;
    let p = this.grid.get(key);
    if (p === undefined) {
      floatBits[0] = step << DROPPED_BITS;
      p = this.screening.pValue(float[0], df);
      this.grid.set(key, p);
    }
    return p;
  }
}
