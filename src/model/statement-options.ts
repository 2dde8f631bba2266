import { LIMITS } from '../base/limits';
import { SINGLES } from '../data/blocks';
import { type DataOptions, SEPARATORS } from '../data/options';
import { ALGORITHMS, COLLIDER_RULES, DEFAULT_SETTINGS, SCORES, type SearchSettings, TESTS } from '../search/settings';
import type { OptionSpec, OptionSpecs } from './options';

export const DATA_OPTIONS: Record<keyof DataOptions, OptionSpec> = {
  kind: { type: 'choice', choices: ['table', 'covariance', 'correlation'], help: 'Rows of cases, or a matrix.' },
  rows: { type: 'integer', least: 1, help: 'The sample size behind a matrix.' },
  sheet: { type: 'text', help: 'The sheet of a workbook, by name or number.' },
  separator: { type: 'choice', choices: Object.keys(SEPARATORS), help: 'What stands between cells.' },
  decimal: { type: 'choice', choices: ['point', 'comma'], help: 'The decimal mark.' },
  header: { type: 'boolean', help: 'Whether the first row holds names.' },
  missing: { type: 'list', help: 'Further values that mean "missing".' },
  discrete: { type: 'names', help: 'Columns to take as categories.' },
  continuous: { type: 'names', help: 'Columns to take as measurements.' },
  ignore: { type: 'names', help: 'Columns to leave out.' },
  columns: { type: 'names', help: 'The only columns to use.' },
};

const SEARCH: Record<keyof SearchSettings, OptionSpec> = {
  name: { type: 'text', help: 'Tells saved searches apart; on the command line, the one to run.' },
  algorithm: { type: 'choice', choices: ALGORITHMS, help: 'By tests; by a score; or by a score for one case.' },
  test: { type: 'choice', choices: TESTS, help: 'The independence test. auto goes by the types of the columns.' },
  alpha: { type: 'number', least: 0, most: 1, exclusive: true, help: 'A p-value above this removes an edge.' },
  depth: {
    type: 'integer',
    least: -1,
    help: 'The largest conditioning set, in the collider tests too; for ges, the most parents that a step may give a node. -1 is no limit.',
  },
  knowledge: { type: 'path', help: "A Tetrad knowledge file or a .causal file, added to the file's own knowledge." },
  'missing-rows': {
    type: 'choice',
    choices: ['listwise', 'testwise'],
    help: 'Drop a row with a missing value from the whole search, or only from the tests that need the value.',
  },
  df: {
    type: 'choice',
    choices: ['adjusted', 'plain'],
    help: "Degrees of freedom of g2 and chi2: adjusted leaves out each stratum's empty rows and columns.",
  },
  'prior-size': { type: 'number', least: 0, exclusive: true, help: 'The equivalent sample size of the prior.' },
  stable: {
    type: 'boolean',
    help: 'Freeze the neighbours within each level, so that the order of the pairs does not matter.',
  },
  colliders: { type: 'choice', choices: COLLIDER_RULES, help: 'How unshielded triples are judged.' },
  'max-p-margin': {
    type: 'number',
    least: 0,
    most: 1,
    help: 'How far the better p-value must lead; a closer triple is ambiguous.',
  },
  'max-p-order': {
    type: 'choice',
    choices: ['global', 'names'],
    help: 'Apply the strongest collider first, or go by name.',
  },
  'max-p-by-depth': { type: 'boolean', help: 'In the global order, apply colliders with smaller sets first.' },
  bidirected: { type: 'boolean', help: 'Let colliders that clash leave <->.' },
  lags: {
    type: 'integer',
    least: 0,
    most: LIMITS.lags,
    help: 'Take the rows as a time series, and look this many steps back.',
  },
  bootstrap: {
    type: 'integer',
    least: 0,
    most: 100_000,
    help: 'Resamples from which to count how often each edge appears.',
  },
  seed: { type: 'integer', least: 0, help: 'Fixes the random draws.' },
  shard: { type: 'text', help: 'One share of the resamples, such as "3/8".' },
  backend: {
    type: 'choice',
    choices: ['auto', 'cpu', 'gpu'],
    help: 'Where the tests run. gpu takes any adapter, a software one too.',
  },
  threads: { type: 'integer', least: 1, most: 256, help: 'CPU threads; one for each core, up to 32, by default.' },
  devices: { type: 'integer', least: 1, most: 16, help: 'GPU devices that share each level.' },
  memory: { type: 'number', least: 1, help: 'Megabytes for the kernels; a job that needs more is refused.' },
  timeout: {
    type: 'number',
    least: 0,
    exclusive: true,
    help: 'Seconds after which the search stops with what it has.',
  },
  score: {
    type: 'choice',
    choices: SCORES,
    help: 'For ges and instance. bic goes by the types of the columns; auto is bdeu if all are discrete, and else bic.',
  },
  penalty: {
    type: 'number',
    least: 0,
    exclusive: true,
    help: "The penalty discount: a factor on BIC's price for each parameter.",
  },
  row: {
    type: 'integer',
    least: 1,
    help: "The instance's row, counted from 1, in the data or in the file that `instance` names.",
  },
  instance: { type: 'path', help: 'A table or a .cas file that holds the instance.' },
  'k-addition': {
    type: 'number',
    least: 0,
    exclusive: true,
    help: "The prior's factor for each edge that the instance adds.",
  },
  'k-deletion': {
    type: 'number',
    least: 0,
    exclusive: true,
    help: "The prior's factor for each edge that the instance deletes.",
  },
  'k-reorientation': {
    type: 'number',
    least: 0,
    exclusive: true,
    help: "The prior's factor for each edge that the instance reverses.",
  },
  disjoint: { type: 'boolean', help: 'Give a column that is in several blocks to the largest.' },
  singles: {
    type: 'choice',
    choices: SINGLES,
    help: 'Columns in no block are each a variable, are left out, or form one block called Noise.',
  },
  verbose: { type: 'boolean', help: 'Log each removal, orientation and tie.' },
};

export const SEARCH_OPTIONS = Object.fromEntries(
  Object.entries(SEARCH).map(([key, spec]) => [
    key,
    { ...spec, default: DEFAULT_SETTINGS[key as keyof SearchSettings] },
  ]),
) as typeof SEARCH;

export const TIER_OPTIONS: OptionSpecs = {
  within: {
    type: 'choice',
    choices: ['allow', 'forbid'],
    default: 'allow',
    help: 'Whether members of the tier may cause each other.',
  },
  causes: {
    type: 'choice',
    choices: ['any', 'next'],
    default: 'any',
    help: 'Which later tiers the members may cause directly.',
  },
};

export const LAGS_OPTIONS: OptionSpecs = {
  initial: { type: 'integer', least: 1, most: LIMITS.lags, default: 1, help: 'The period with which edges repeat.' },
};

/** Any other key on these statements is a field of the user's own. */
export const NODE_OPTIONS: OptionSpecs = {
  title: { type: 'text', help: 'A name for people.' },
  comment: { type: 'text', help: 'What the variable means.' },
  unit: { type: 'text', help: 'Its unit of measurement.' },
  levels: { type: 'list', help: 'A number for each state, or one more cut point than there are states.' },
};

export const TITLE_OPTIONS: OptionSpecs = {
  comment: { type: 'text', help: 'What the model is for.' },
  author: { type: 'text', help: 'Who wrote it.' },
};

export const SET_OPTIONS: OptionSpecs = {
  color: { type: 'text', help: 'The colour of its nodes, such as "#c33".' },
};

export const ROW_OPTIONS: OptionSpecs = {
  experience: { type: 'number', least: 0, help: 'The number of cases that the row is worth, for `learn`.' },
};

export const BLOCK_OPTIONS: OptionSpecs = {
  rank: { type: 'integer', least: 0, help: 'The number of latent dimensions. Without it, it is estimated.' },
};
