// G² and Pearson's χ² within strata: Spirtes, Glymour and Scheines (2000), "Causation, Prediction, and Search", 5.5.
import { range } from '../../base/collections';
import type { Kernels } from '../../compute/backend';
import { chiSquareTail } from '../../numeric/tails';
import type { IndependenceTest } from './independence-test';

/** A pair with more degrees of freedom is not sieved. */
const MOST_SIEVED_DF = 49;

/** A statistic that surely separates, and lies close below the critical value. */
function separatingBound(alpha: number, df: number): number {
  let bound = 0;
  for (let step = 64; step > 0.1; step /= 2) if (chiSquareTail(bound + step, df) > alpha) bound += step;
  return bound;
}

export function contingencyTest(kernels: Kernels): IndependenceTest {
  return {
    deepest: Infinity,
    measure: (x, y, set) => kernels.measure(x, y, set),
    run: (batch, work, screening) => kernels.run(batch, work, screening),
    doubtfulPairs: (alpha, work) =>
      kernels.pairsAbove?.(
        range(MOST_SIEVED_DF + 1).map((df) => separatingBound(alpha, df)),
        work,
      ),
    pValue: chiSquareTail,
    dispose: () => kernels.dispose(),
  };
}
