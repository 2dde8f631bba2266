// G² and Pearson's χ² within strata: Spirtes, Glymour and Scheines (2000), "Causation, Prediction, and Search", 5.5.
import type { Kernels } from '../../compute/backend';
import { chiSquareTail } from '../../numeric/tails';
import type { IndependenceTest } from './independence-test';

export function contingencyTest(kernels: Kernels): IndependenceTest {
  return {
    deepest: Infinity,
    measure: (x, y, set) => kernels.measure(x, y, set),
    run: (batch, work, screening) => kernels.run(batch, work, screening),
    pValue: chiSquareTail,
    dispose: () => kernels.dispose(),
  };
}
