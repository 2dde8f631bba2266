import { createCountedScore } from './counted';
import { defineScore, PENALTY } from './definition';

export const discreteBic = defineScore({
  name: 'discrete-bic',
  family: 'bic',
  help: 'BIC of a table of probabilities for each node.',
  citation: 'Schwarz 1978',
  options: PENALTY,
  takes: 'categories',
  auto: { discrete: 2 },
  create: (input) => createCountedScore(input, { kind: 'bic', penalty: input.options.penalty }),
});
