// Fisher (1924), "The distribution of the partial correlation coefficient".
import type { CorrelationKernels } from '../../compute/backend';
import { correlate, standardize } from '../../data/moments';
import { partialCorrelation } from '../../numeric/matrix';
import { normalCritical, normalTwoSided } from '../../numeric/tails';
import { type IndependenceTest, plainTest } from './independence-test';

const ALMOST_ONE = 1 - 2 ** -53;

function zOf(r: number, rows: number, size: number): number {
  const freedom = rows - 3 - size;
  return freedom < 1 ? NaN : Math.atanh(Math.max(-ALMOST_ONE, Math.min(ALMOST_ONE, r))) * Math.sqrt(freedom);
}

export function fisherZ(kernels: CorrelationKernels, rows: number): IndependenceTest {
  const critical = (alpha: number, size: number): number =>
    Math.tanh(normalCritical(alpha) / Math.sqrt(rows - 3 - size)) ** 2;
  return {
    deepest: rows - 4,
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
    levels: {
      dependentPairs: (alpha, work) => kernels.dependentPairs(critical(alpha, 0), work),
      async scan(level, alpha, work) {
        const outcome = await kernels.scan(level, critical(alpha, level.size), work);
        const { statistics = [] } = outcome;
        for (let slot = 0; slot < statistics.length; slot++) statistics[slot] = zOf(statistics[slot], rows, level.size);
        return outcome;
      },
    },
    dispose: () => kernels.dispose(),
  };
}

/** The rows in which none of the columns is NaN. */
export function rowsWithAll(columns: readonly Float64Array[]): number[] {
  const rows: number[] = [];
  for (let row = 0; row < columns[0].length; row++)
    if (!columns.some((column) => Number.isNaN(column[row]))) rows.push(row);
  return rows;
}

/** Each test uses the rows that have all of its own variables. */
export function testwiseFisherZ(columns: readonly Float64Array[]): IndependenceTest {
  return plainTest({
    deepest: columns[0].length - 4,
    measure(x, y, set) {
      const used = [Math.min(x, y), Math.max(x, y), ...Array.from(set)].map((variable) => columns[variable]);
      const rows = rowsWithAll(used);
      const r = partialCorrelation(correlate(used.map((column) => standardize(column, rows))));
      return { statistic: zOf(r, rows.length, set.length), df: 0 };
    },
    pValue: normalTwoSided,
  });
}
