// The options that belong to no one algorithm, test or score.
import { LIMITS } from '../base/limits';
import { type OptionValues, options, type Values } from '../base/options';

export const SEED = options({
  seed: { type: 'integer', least: 0, default: 1, help: 'Fixes the random draws.' },
});

/** Where the CPU's kernels run, and on which rows. A set-up is made anew if one of them changes. */
export const SETUP_OPTIONS = options({
  lags: {
    type: 'integer',
    least: 0,
    most: LIMITS.lags,
    default: 0,
    help: 'Take the rows as a time series, and look this many steps back.',
  },
  threads: { type: 'integer', least: 1, most: 256, help: 'CPU threads; one for each core, up to 32, by default.' },
  memory: { type: 'number', least: 1, help: 'Megabytes for the kernels; a job that needs more is refused.' },
});

/** Every algorithm takes these. */
export const COMMON_OPTIONS = options({
  name: { type: 'text', help: 'Tells saved searches apart; on the command line, the one to run.' },
  knowledge: { type: 'path', help: "A Tetrad knowledge file or a .causal file, added to the file's own knowledge." },
  bootstrap: {
    type: 'integer',
    least: 0,
    most: 100_000,
    default: 0,
    help: 'Resamples from which to count how often each edge appears.',
  },
  ...SEED,
  shard: { type: 'text', help: 'One share of the resamples, such as "3/8".' },
  ...SETUP_OPTIONS,
  timeout: {
    type: 'number',
    least: 0,
    exclusive: true,
    help: 'Seconds after which the search stops with what it has.',
  },
  verbose: { type: 'boolean', default: false, help: 'Log each step of the search.' },
});

export const DEVICE_OPTIONS = options({
  backend: {
    type: 'choice',
    choices: ['auto', 'cpu', 'gpu'],
    default: 'auto',
    help: 'Where the tests run. auto takes a GPU that a trial has shown to be faster; gpu takes any adapter, a software one too.',
  },
  devices: {
    type: 'integer',
    least: 1,
    most: 16,
    default: 1,
    help: 'Distinct GPU adapters that share each level, as far as there are so many.',
  },
});

export const ALPHA = options({
  alpha: {
    type: 'number',
    least: 0,
    most: 1,
    exclusive: true,
    default: 0.05,
    help: 'A p-value above this removes an edge.',
  },
});

export const PRIOR_SIZE = options({
  'prior-size': {
    type: 'number',
    least: 0,
    exclusive: true,
    default: 1,
    help: 'The equivalent sample size of the prior.',
  },
});

/** Every option of a search, under the key by which it is typed. A definition reads its own through `valuesOf`. */
export type SearchSettings = OptionValues &
  Values<typeof COMMON_OPTIONS & typeof DEVICE_OPTIONS & typeof ALPHA> & { algorithm: string };
