import { standardize } from '../../data/moments';
import { columnsIn } from '../../data/table';
import { withOrderAsNumbers } from '../../data/trends';
import { cpuCorrelations } from '../backends';
import { embed } from '../tests/mixed';
import { defineScore, PENALTY } from './definition';
import { createGaussianScore, type GaussianData, gaussianScore } from './gaussian';
import { mixedGains } from './mixed-gains';

export const mixedBic = defineScore({
  name: 'mixed-bic',
  family: 'bic',
  help: 'BIC of linear regressions, with indicators for the levels of a category, and their places for an ordinal one.',
  citation: 'Andrews, Ramsey and Cooper 2019',
  options: PENALTY,
  takes: 'both',
  usesOrder: true,
  auto: { mixed: 1 },
  async create(input) {
    const { data, options, backends, control } = input;
    const { rows } = data;
    const { columns, parts } = embed(columnsIn(data).map(withOrderAsNumbers));
    if (parts.every((own) => own.length === 1)) return createGaussianScore({ rows, columns }, parts, input);

    // A resample or a lag can leave a column constant, whose likelihood would be infinite.
    const deviations = columns.map((column) => standardize(column).deviation || 1);
    const kernels = await cpuCorrelations({ rows, columns }, backends, control);
    const embedded: GaussianData = { correlation: (a, b) => kernels.correlation(a, b), rows, deviations, parts };
    const { local } = gaussianScore(embedded, options.penalty);
    return { score: { local, gains: mixedGains(embedded, local, options.penalty) }, dispose: () => kernels.dispose() };
  },
});
