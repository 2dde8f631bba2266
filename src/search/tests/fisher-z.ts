// Fisher (1924), "The distribution of the partial correlation coefficient".
import type { CorrelationKernels, TestwiseKernels } from '../../compute/backend';
import type { WeakestSets } from '../../compute/level';
import { allVaryInPairs } from '../../data/gaps';
import { hasGaps, namesOf, numbersIn } from '../../data/table';
import { zOf } from '../../numeric/fisher';
import { normalCritical, normalTwoSided } from '../../numeric/tails';
import { numericInput } from '../backends';
import { defineTest } from './definition';
import type { IndependenceTest } from './independence-test';

/** For a test given nothing. */
const FEWEST_ROWS = 4;
/** In nanoseconds. */
const LONGEST_UNBROKEN_LEVEL = 2e9;

function turnToZ(outcomes: Uint8Array, { statistics, sizes }: WeakestSets, rows: number): void {
  for (let slot = 0; slot < outcomes.length; slot++)
    if (outcomes[slot] !== 0) statistics[slot] = zOf(statistics[slot], rows, sizes[slot]);
}

function levelsOn(
  kernels: CorrelationKernels | TestwiseKernels,
  rows: number,
): NonNullable<IndependenceTest['levels']> {
  // The square of the partial correlation whose p-value is alpha.
  const critical = (alpha: number, size: number): number =>
    Math.tanh(normalCritical(alpha) / Math.sqrt(rows - 3 - size)) ** 2;
  return {
    dependentPairs: (alpha, work, retests) => kernels.dependentPairs(critical(alpha, 0), work, retests),
    async scan(level, alpha, work) {
      const outcome = await kernels.scan(level, critical(alpha, level.size), work);
      if (outcome.weakest) turnToZ(outcome.outcomes, outcome.weakest, rows);
      return outcome;
    },
  };
}

function fisherZOnKernels(kernels: CorrelationKernels, rows: number): IndependenceTest {
  return {
    deepest: rows - FEWEST_ROWS,
    measure: (x, y, set) => ({ statistic: zOf(kernels.measure(x, y, set).statistic, rows, set.length), df: 0 }),
    async run(batch, work) {
      const measures = await kernels.run(batch, work);
      const { statistics } = measures;
      for (let group = 0; group < batch.groupCount; group++) {
        const size = batch.setSize(group);
        for (let test = batch.firstTest(group), end = batch.endTest(group); test < end; test++)
          statistics[test] = zOf(statistics[test], rows, size);
      }
      return measures;
    },
    pValue: normalTwoSided,
    levels: levelsOn(kernels, rows),
    dispose: () => kernels.dispose(),
  };
}

/** Each test uses the rows that have all of its own variables. */
export function testwiseFisherZ(kernels: TestwiseKernels, rows: number, pairsVary = true): IndependenceTest {
  const levels = levelsOn(kernels, rows);
  // At level 0, only a search by batches reports the pairs that it cannot test, and heeds the deadline.
  const canTestPairs = pairsVary && kernels.allPairsHave(FEWEST_ROWS);
  const needsBatches = !canTestPairs || kernels.firstLevelCost > LONGEST_UNBROKEN_LEVEL;
  return {
    deepest: rows - FEWEST_ROWS,
    measure: (x, y, set) => kernels.measure(x, y, set),
    run: (batch, work, screening) => kernels.run(batch, work, screening),
    pValue: normalTwoSided,
    doubtfulPairs: levels.dependentPairs,
    levels: needsBatches ? undefined : levels,
    dispose: () => kernels.dispose(),
  };
}

export const fisherZ = defineTest({
  name: 'fisher-z',
  help: '√(n − |S| − 3) atanh r, of the partial correlation r given the set S.',
  citation: 'Fisher 1924',
  options: {},
  takes: 'numbers',
  takesMatrix: true,
  takesGaps: true,
  auto: { continuous: 1 },
  gives: 'p-value',
  async create({ data, backends, control }) {
    if (hasGaps(data)) {
      const cpu = backends.cpu("Fisher's z with testwise deletion has no GPU kernel");
      const columns = numbersIn(data);
      const kernels = await cpu.testwise({ rows: data.rows, columns }, control);
      return { test: testwiseFisherZ(kernels, data.rows, allVaryInPairs(columns)), backend: () => cpu.report() };
    }
    const count = namesOf(data).length;
    const work = data.kind === 'matrix' ? count ** 3 / 6 : (count ** 2 * data.rows) / 2;
    const backend = await backends.best('correlations', work, control);
    const kernels = await backend.correlations(numericInput(data), control, 'some');
    return { test: fisherZOnKernels(kernels, data.rows), backend: () => backend.report() };
  },
});
