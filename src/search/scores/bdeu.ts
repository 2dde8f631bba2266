import { PRIOR_SIZE } from '../options';
import { createCountedScore } from './counted';
import { defineScore } from './definition';

export const bdeu = defineScore({
  name: 'bdeu',
  help: 'The marginal likelihood of the counts, under a prior that is spread evenly over the cells.',
  citation: 'Heckerman, Geiger and Chickering 1995',
  options: PRIOR_SIZE,
  takes: 'categories',
  auto: { discrete: 1 },
  create: (input) => createCountedScore(input, { kind: 'bdeu', priorSize: input.options['prior-size'] }),
});
