// G² and Pearson's χ² within strata: Spirtes, Glymour and Scheines (2000), "Causation, Prediction, and Search", 5.5.
import { range } from '../../base/collections';
import { options } from '../../base/options';
import type { CountInput, Kernels, Screening } from '../../compute/backend';
import type { Measures } from '../../compute/batch';
import { categoriesIn } from '../../data/table';
import { chiSquareTail } from '../../numeric/tails';
import type { RunnableTest, TestInput } from './definition';
import type { IndependenceTest } from './independence-test';

export const CONTINGENCY_OPTIONS = options({
  df: {
    type: 'choice',
    choices: ['strict', 'adjusted', 'plain'],
    default: 'strict',
    help: "Degrees of freedom of g2 and chi2: strict and adjusted leave out each stratum's empty rows and columns. A test that has none left removes an edge only under adjusted, as in bnlearn.",
  },
});

/** A pair with more degrees of freedom is not sieved. */
const MOST_SIEVED_DF = 49;

/** A statistic that surely separates, and lies close below the critical value. */
function separatingBound(alpha: number, df: number): number {
  let bound = 0;
  for (let step = 64; step > 0.1; step /= 2) if (chiSquareTail(bound + step, df) > alpha) bound += step;
  return bound;
}

function withoutEmptyTests<Given extends Screening>(screening: Given): Given {
  return { ...screening, pValue: (statistic, df) => (df === 0 ? 0 : screening.pValue(statistic, df)) };
}

/** With no degrees of freedom a test could not have shown a dependence, so a search takes it as not computed. */
function markEmptyTests(measures: Measures): Measures {
  const { statistics, dfs } = measures;
  for (let test = 0; test < dfs.length; test++) if (dfs[test] === 0) statistics[test] = NaN;
  return measures;
}

function contingencyTest(kernels: Kernels, needsFreedom: boolean): IndependenceTest {
  return {
    deepest: Infinity,
    measure: (x, y, set) => kernels.measure(x, y, set),
    run: (batch, work, screening) =>
      needsFreedom
        ? kernels.run(batch, work, screening && withoutEmptyTests(screening)).then(markEmptyTests)
        : kernels.run(batch, work, screening),
    runForTally: (batch, work, tallying) =>
      needsFreedom
        ? kernels.runForTally?.(batch, work, withoutEmptyTests(tallying)).then(markEmptyTests)
        : kernels.runForTally?.(batch, work, tallying),
    doubtfulPairs: (alpha, work) =>
      kernels.pairsAbove?.(
        range(MOST_SIEVED_DF + 1).map((df) => (df === 0 && needsFreedom ? -1 : separatingBound(alpha, df))),
        work,
      ),
    pValue: chiSquareTail,
    dispose: () => kernels.dispose(),
  };
}

export async function createContingencyTest(
  statistic: CountInput['statistic'],
  { data, options: { df }, backends, control }: TestInput<typeof CONTINGENCY_OPTIONS>,
): Promise<RunnableTest> {
  const columns = categoriesIn(data);
  const backend = await backends.best('counts', (columns.length ** 2 * data.rows) / 2, control);
  const input: CountInput = { rows: data.rows, columns, statistic, df: df === 'plain' ? df : 'adjusted' };
  const kernels = await backend.counts(input, control);
  return { test: contingencyTest(kernels, df !== 'adjusted'), backend: () => backend.report() };
}
