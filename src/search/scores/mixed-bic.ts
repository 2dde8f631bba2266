import { columnsIn } from '../../data/table';
import { withOrderAsNumbers } from '../../data/trends';
import { embed } from '../tests/mixed';
import { defineScore, PENALTY } from './definition';
import { createGaussianScore } from './gaussian';

export const mixedBic = defineScore({
  name: 'mixed-bic',
  family: 'bic',
  help: 'BIC of linear regressions, with indicators for the levels of a category, and their places for an ordinal one.',
  citation: 'Andrews, Ramsey and Cooper 2019',
  options: PENALTY,
  takes: 'both',
  usesOrder: true,
  auto: { mixed: 1 },
  create(input) {
    const { columns, parts } = embed(columnsIn(input.data).map(withOrderAsNumbers));
    return createGaussianScore({ rows: input.data.rows, columns }, parts, input);
  },
});
