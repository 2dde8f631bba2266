// Chooses the score for a search or a question, and makes it ready.
import { present } from '../../base/collections';
import type { Control } from '../../base/control';
import { type OptionValues, options, unionOf, valuesOf } from '../../base/options';
import { type Dataset, namesOf } from '../../data/table';
import type { Backends } from '../backends';
import type { Need, SampleJob } from '../job';
import { keysOfOthers } from '../method';
import { prepareSample, type Sample } from '../sample';
import type { ScoreDefinition, ScoreSetup } from './definition';
import { cached } from './score';
import { SCORES } from './scores';

const ON_ONE_THREAD = 'One thread: a greedy search takes its steps in turn.';
const ON_THREADS = 'WebAssembly: the threads share the candidates for each step.';

const FAMILIES = [...new Set(SCORES.flatMap(({ family }) => family ?? []))];

export const SCORE_CHOICE = options({
  score: {
    type: 'choice',
    choices: ['auto', ...FAMILIES, ...SCORES.map(({ name }) => name)],
    default: 'auto',
    help: 'The score. bic goes by the types of the columns; auto is bdeu if all are discrete, and else bic.',
  },
});

/** Those of all the scores together. */
export const SCORES_OPTIONS = unionOf(SCORES);

/** Scores of different graphs compare only on the same rows, so rows with gaps are always dropped. */
export function scoreSample(
  dataset: Dataset,
  settings: OptionValues,
  lags: number,
  only?: readonly string[],
): Sample<ScoreDefinition> {
  const { score } = valuesOf(SCORE_CHOICE, settings);
  const asked = SCORES.find(({ name }) => name === score);
  const among = FAMILIES.includes(score) ? SCORES.filter(({ family }) => family === score) : SCORES;
  return prepareSample(dataset, { kind: 'score', asked, among, lags, only });
}

export async function setUpScore(
  sample: Sample<ScoreDefinition>,
  settings: OptionValues,
  backends: Backends,
  control: Control,
): Promise<ScoreSetup> {
  const { data, method, reason } = sample;
  const used = valuesOf(method.options, settings);
  const made = await method.create({ data, options: used, backends, control });
  return {
    score: cached(made.score),
    linear: made.linear,
    name: method.name,
    reason,
    variables: namesOf(data),
    sample,
    options: used,
    idle: keysOfOthers(method, SCORES),
    backend: () => ({ backend: 'cpu', reason: (made.score.helpers?.size ?? 1) > 1 ? ON_THREADS : ON_ONE_THREAD }),
    on: (rows, quiet) => setUpScore({ ...sample, data: rows }, settings, backends, quiet),
    dispose: () => made.dispose?.(),
  };
}

function sampleOf({ dataset, settings }: SampleJob): Sample<ScoreDefinition> {
  return scoreSample(dataset, settings, settings.lags);
}

/** For an algorithm that goes by a score. */
export const A_SCORE: Need<ScoreSetup> = {
  kind: 'score',
  options: { ...SCORE_CHOICE, ...SCORES_OPTIONS },
  sample: sampleOf,
  async setUp({ dataset, settings, blocks, backends }, control) {
    return setUpScore(sampleOf({ dataset: present(dataset), settings, blocks }), settings, backends, control);
  },
};
