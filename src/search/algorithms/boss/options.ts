import { present } from '../../../base/collections';
import { options } from '../../../base/options';
import { namesOf } from '../../../data/table';
import type { Need } from '../../job';
import type { ScoreSetup } from '../../scores/definition';
import { A_SCORE, scoreSample, setUpScore } from '../../scores/setup';
import { withParentPrice } from './parent-price';

export const BOSS_OPTIONS = options({
  depth: { type: 'integer', least: -1, default: -1, help: 'The most parents that a node may have; -1 is no limit.' },
  restarts: {
    type: 'integer',
    least: 0,
    most: 1_000_000,
    help: 'How often to disturb the best order and search on from there. The default goes by the size of the table.',
  },
});

const GROWING_PENALTY = options({
  penalty: {
    type: 'number',
    least: 0,
    exclusive: true,
    help: 'The same factor, but by default 1 + 1.5 ln(columns) / ln(rows).',
  },
});

/** An extended BIC, since more columns offer more chance parents. It is rounded so that it can be typed as stated. */
export function defaultPenalty(columns: number, rows: number): number {
  return Number((1 + (1.5 * Math.log(columns)) / Math.log(rows)).toFixed(2));
}

export const A_SCORE_WITH_GROWING_PENALTY: Need<ScoreSetup> = {
  kind: 'score',
  options: { ...A_SCORE.options, ...GROWING_PENALTY },
  sample: A_SCORE.sample,
  async setUp({ dataset, settings, backends }, control) {
    const sample = scoreSample(present(dataset), settings, settings.lags);
    const penalty = settings.penalty ?? defaultPenalty(namesOf(sample.data).length, sample.data.rows);
    return withParentPrice(await setUpScore(sample, { ...settings, penalty }, backends, control), Number(penalty));
  },
};
