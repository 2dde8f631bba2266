import { range } from '../../base/collections';
import type { Control } from '../../base/control';
import { standardize } from '../../data/moments';
import type { Dataset, DiscreteColumn } from '../../data/table';
import { namesOf, numbersOf } from '../../data/table';
import type { Sample } from '../sample';
import { prepareSample } from '../sample';
import type { SearchSettings, TestSettings } from '../settings';
import { DEFAULT_SETTINGS } from '../settings';
import type { Backends } from '../test-setup';
import { embed } from '../tests/mixed';
import type { DiscreteSettings } from './discrete';
import { discreteScore } from './discrete';
import { gaussianBic } from './gaussian';
import type { Score } from './score';
import { cached } from './score';

export type ScoreSettings = Pick<SearchSettings, 'score' | 'penalty' | 'prior-size' | 'lags'>;

/** A score that is ready to use, and must be disposed of. */
export interface ScoreSetup {
  score: Required<Score>;
  name: string;
  dispose(): void;
}

const COLUMNS_AS: Record<SearchSettings['score'], TestSettings['test']> = {
  auto: 'auto',
  bic: 'auto',
  'gaussian-bic': 'fisher-z',
  'discrete-bic': 'g2',
  'mixed-bic': 'mixed',
  bdeu: 'g2',
};

/** Scores of different graphs compare only on the same rows, so rows with gaps are always dropped. */
export function scoreSample(dataset: Dataset, { score, lags }: ScoreSettings, only?: readonly string[]): Sample {
  const sample = prepareSample(dataset, { ...DEFAULT_SETTINGS, lags, test: COLUMNS_AS[score] }, only);
  return { ...sample, warnings: sample.warnings.map((warning) => warning.replace(/ missing-rows = .*/, '')) };
}

export function discreteSettings({ score, penalty, 'prior-size': priorSize }: ScoreSettings): DiscreteSettings {
  return { kind: score === 'auto' || score === 'bdeu' ? 'bdeu' : 'bic', penalty, priorSize };
}

export async function setUpScore(
  { data, test }: Sample,
  settings: ScoreSettings,
  backends: Backends,
  control: Control,
): Promise<ScoreSetup> {
  if (data.kind === 'table' && test === 'g2') {
    const chosen = discreteSettings(settings);
    return {
      score: cached(discreteScore(data.columns as DiscreteColumn[], chosen)),
      name: chosen.kind === 'bic' ? 'discrete-bic' : 'bdeu',
      dispose() {},
    };
  }
  const { rows } = data;
  const single = range(namesOf(data).length).map((variable) => [variable]);
  const { columns, parts } =
    data.kind === 'matrix'
      ? { columns: [], parts: single }
      : test === 'mixed'
        ? embed(data.columns)
        : { columns: data.columns.map((column) => numbersOf(column) as Float64Array), parts: single };
  const deviations = data.kind === 'matrix' ? data.deviations : columns.map((column) => standardize(column).deviation);
  const kernels = await backends
    .cpu('')
    .correlations(data.kind === 'matrix' ? data : { rows, columns }, control.withoutDeadline());
  const score = gaussianBic(
    { correlation: (a, b) => kernels.correlation(a, b), rows, deviations, parts },
    settings.penalty,
  );
  return {
    score: cached(score),
    name: test === 'mixed' ? 'mixed-bic' : 'gaussian-bic',
    dispose: () => kernels.dispose(),
  };
}
