import { bayes } from './bayes';
import { chi2 } from './chi2';
import type { TestDefinition } from './definition';
import { fisherZ } from './fisher-z';
import { g2 } from './g2';
import { mixed } from './mixed';
import { nonlinear } from './nonlinear';
import { regression } from './regression';

export const TESTS: readonly TestDefinition[] = [fisherZ, g2, chi2, regression, mixed, nonlinear, bayes];
