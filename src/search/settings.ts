import type { SINGLES } from '../data/blocks';

export const TESTS = ['auto', 'fisher-z', 'g2', 'chi2', 'mixed', 'bayes', 'oracle'] as const;
export const ALGORITHMS = ['pc', 'ges', 'instance'] as const;
export const SCORES = ['auto', 'bic', 'bdeu', 'gaussian-bic', 'discrete-bic', 'mixed-bic'] as const;
export const COLLIDER_RULES = ['max-p', 'sepsets', 'conservative', 'majority'] as const;

export type TestName = Exclude<(typeof TESTS)[number], 'auto'>;

/** The keys are spelled as in a `search` line and on the command line. */
export interface TestSettings {
  test: (typeof TESTS)[number];
  df: 'adjusted' | 'plain';
  'missing-rows': 'listwise' | 'testwise';
  'prior-size': number;
  lags: number;
}

export interface OrientationSettings {
  colliders: (typeof COLLIDER_RULES)[number];
  'max-p-margin': number;
  'max-p-order': 'global' | 'names';
  'max-p-by-depth': boolean;
  bidirected: boolean;
}

export interface SearchSettings extends TestSettings, OrientationSettings {
  algorithm: (typeof ALGORITHMS)[number];
  name?: string;
  knowledge?: string;
  alpha: number;
  depth: number;
  stable: boolean;
  backend: 'auto' | 'cpu' | 'gpu';
  threads?: number;
  devices: number;
  memory?: number;
  timeout?: number;
  bootstrap: number;
  seed: number;
  shard?: string;
  verbose: boolean;
  score: (typeof SCORES)[number];
  penalty: number;
  row?: number;
  instance?: string;
  'k-addition': number;
  'k-deletion': number;
  'k-reorientation': number;
  disjoint: boolean;
  singles: (typeof SINGLES)[number];
}

export const DEFAULT_SETTINGS: SearchSettings = {
  algorithm: 'pc',
  test: 'auto',
  alpha: 0.05,
  depth: -1,
  df: 'adjusted',
  'missing-rows': 'listwise',
  'prior-size': 1,
  stable: true,
  colliders: 'max-p',
  'max-p-margin': 0,
  'max-p-order': 'global',
  'max-p-by-depth': true,
  bidirected: false,
  backend: 'auto',
  devices: 1,
  lags: 0,
  bootstrap: 0,
  seed: 1,
  verbose: false,
  score: 'auto',
  penalty: 1,
  'k-addition': 0.1,
  'k-deletion': 0.1,
  'k-reorientation': 0.1,
  disjoint: false,
  singles: 'include',
};
