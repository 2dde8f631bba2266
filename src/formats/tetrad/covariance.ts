import { range } from '../../base/collections';
import type { Moments } from '../../data/table';

/** Tetrad's covariance file: the sample size, the names, and the lower triangle. */
export function covarianceText({ rows, names, correlations, deviations }: Moments): string {
  const triangle = names.map((_, row) =>
    range(row + 1)
      .map((column) => correlations.at(row, column) * deviations[row] * deviations[column])
      .join('\t'),
  );
  const head = names.map((name) => (/[\s,;"]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
  return `${[rows, head.join('\t'), ...triangle].join('\n')}\n`;
}
