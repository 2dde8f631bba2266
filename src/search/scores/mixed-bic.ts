import { standardize } from '../../data/moments';
import { columnsIn } from '../../data/table';
import { cpuCorrelations } from '../backends';
import { embed } from '../tests/mixed';
import { defineScore, PENALTY } from './definition';
import { type GaussianData, gaussianScore } from './gaussian';
import { mixedGains } from './mixed-gains';

export const mixedBic = defineScore({
  name: 'mixed-bic',
  family: 'bic',
  help: 'BIC of linear regressions, with indicators for the levels of a category.',
  citation: 'Andrews, Ramsey and Cooper 2019',
  options: PENALTY,
  takes: 'both',
  auto: { mixed: 1 },
  async create({ data, options: { penalty }, backends, control }) {
    const { rows } = data;
    const { columns, parts } = embed(columnsIn(data));
    const deviations = columns.map((column) => standardize(column).deviation);
    const kernels = await cpuCorrelations({ rows, columns }, backends, control);
    const embedded: GaussianData = { correlation: (a, b) => kernels.correlation(a, b), rows, deviations, parts };
    const { local, gains = mixedGains(embedded, local, penalty) } = gaussianScore(embedded, penalty);
    return { score: { local, gains }, dispose: () => kernels.dispose() };
  },
});
