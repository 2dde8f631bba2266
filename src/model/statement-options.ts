import { LIMITS } from '../base/limits';
import { type OptionSpec, options } from '../base/options';
import type { DataOptions } from '../data/options';

export const DATA_OPTIONS = options({
  kind: { type: 'choice', choices: ['table', 'covariance', 'correlation'], help: 'Rows of cases, or a matrix.' },
  rows: { type: 'integer', least: 1, help: 'The sample size behind a matrix.' },
  sheet: { type: 'text', help: 'The sheet of a workbook, by name or number.' },
  separator: {
    type: 'choice',
    choices: ['tab', 'semicolon', 'pipe', 'comma', 'space'],
    help: 'What stands between cells.',
  },
  decimal: { type: 'choice', choices: ['point', 'comma'], help: 'The decimal mark.' },
  encoding: { type: 'text', help: 'The encoding of text that is not Unicode, such as "windows-1251".' },
  header: { type: 'boolean', help: 'Whether the first row holds names.' },
  transpose: { type: 'boolean', help: 'Whether each row is a variable, and each column a case.' },
  missing: { type: 'list', help: 'Further values that mean "missing".' },
  discrete: { type: 'names', help: 'Columns to take as categories.' },
  ordinal: { type: 'names', help: 'Columns to take as categories in order, such as ratings.' },
  scales: { type: 'list', help: 'Orders of words, each as "low < mid < high". A column of such words is ordinal.' },
  continuous: { type: 'names', help: 'Columns to take as measurements.' },
  ignore: { type: 'names', help: 'Columns to leave out.' },
  columns: { type: 'names', help: 'The only columns to use.' },
  count: { type: 'name', help: 'The column that says how often each row occurs.' },
  unit: { type: 'name', help: 'The column that says who or what each row is about. Lags stay within a unit.' },
  time: { type: 'name', help: 'The column of dates or times. Lags join only consecutive times.' },
}) satisfies Record<keyof DataOptions, OptionSpec>;

export const TIER_OPTIONS = options({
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
});

export const LAGS_OPTIONS = options({
  initial: { type: 'integer', least: 1, most: LIMITS.lags, default: 1, help: 'The period with which edges repeat.' },
});

/** Any other key on these statements is a field of the user's own. */
export const NODE_OPTIONS = options({
  title: { type: 'text', help: 'A name for people.' },
  comment: { type: 'text', help: 'What the variable means.' },
  unit: { type: 'text', help: 'Its unit of measurement.' },
  levels: { type: 'list', help: 'A number for each state, or one more cut point than there are states.' },
});

export const TITLE_OPTIONS = options({
  comment: { type: 'text', help: 'What the model is for.' },
  author: { type: 'text', help: 'Who wrote it.' },
});

export const SET_OPTIONS = options({
  color: { type: 'text', help: 'The colour of its nodes, such as "#c33".' },
});

export const ROW_OPTIONS = options({
  experience: { type: 'number', least: 0, help: 'The number of cases that the row is worth, for `learn`.' },
});

export const BLOCK_OPTIONS = options({
  rank: { type: 'integer', least: 0, help: 'The number of latent dimensions. Without it, it is estimated.' },
});
