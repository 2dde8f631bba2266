// Schwarz (1978), "Estimating the dimension of a model". A discrete variable enters as indicators, which gives the
// mixed score of Andrews, Ramsey and Cooper (2019).

import { present } from '../../base/collections';
import type { NumericInput } from '../../compute/backend';
import { standardize } from '../../data/moments';
import { SINGULAR } from '../../numeric/matrix';
import { type Correlation, StackedRegression } from '../../numeric/stacked-regression';
import { cpuCorrelations } from '../backends';
import type { PENALTY, RunnableScore, ScoreInput } from './definition';
import type { Score } from './score';

export interface GaussianData {
  correlation: Correlation;
  rows: number;
  /** For each column. */
  deviations: readonly number[];
  /** For each variable, its columns. */
  parts: readonly (readonly number[])[];
}

function priceOf(rows: number, penalty: number): number {
  return (penalty * Math.log(rows)) / 2;
}

function isOneColumnEach(parts: GaussianData['parts']): boolean {
  return parts.every((own, variable) => own.length === 1 && own[0] === variable);
}

/** The log-likelihood, less `penalty` / 2 × ln N for each coefficient, intercept and variance. */
export function gaussianScore({ correlation, rows, deviations, parts }: GaussianData, penalty: number): Score {
  const price = priceOf(rows, penalty);
  const regression = new StackedRegression(correlation);
  const local = (node: number, parents: readonly number[]): number => {
    regression.size = 0;
    for (const parent of parents) for (const column of parts[parent]) regression.add(column);
    const paid = parents.reduce((sum, parent) => sum + parts[parent].length, 0);
    return parts[node].reduce((sum, column, earlier) => {
      const variance = (Math.max(regression.add(column), SINGULAR) * deviations[column] ** 2 * (rows - 1)) / rows;
      return paid + earlier + 2 > rows
        ? -Infinity
        : sum - (rows / 2) * (Math.log(2 * Math.PI * variance) + 1) - price * (paid + earlier + 2);
    }, 0);
  };
  return { local };
}

/** `parts` are, for each variable, its columns in `numbers`, which lie side by side. */
export async function createGaussianScore(
  numbers: NumericInput,
  parts: GaussianData['parts'],
  { data, options, backends, control }: ScoreInput<typeof PENALTY>,
): Promise<RunnableScore> {
  const columns = 'columns' in numbers ? numbers.columns : [];
  // A resample or a lag can leave a column constant, whose likelihood would be infinite.
  const deviationOf = (column: Float64Array): number => standardize(column).deviation || 1;
  const deviations = data.kind === 'matrix' ? data.deviations : columns.map(deviationOf);
  const kernels = await cpuCorrelations(numbers, backends, control);
  try {
    const { rows } = data;
    const price = priceOf(rows, options.penalty);
    const widths = parts.map((own) => own.length);
    const linear = present(await kernels.parentGains?.({ widths, price }, control.withoutDeadline()));
    const correlation: Correlation = (a, b) => kernels.correlation(a, b);
    const { local } = gaussianScore({ correlation, rows, deviations, parts }, options.penalty);
    const orders = isOneColumnEach(parts) ? kernels.orders?.() : undefined;
    return {
      linear: orders && { kernels: orders, price },
      score: { local, gains: (node, parents) => linear.gainsOfEach(node, parents), helpers: linear.helpers },
      dispose: () => kernels.dispose(),
    };
  } catch (error) {
    kernels.dispose();
    throw error;
  }
}
