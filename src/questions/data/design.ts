// The rows behind a regression, and what has to be said about them.
import { Fault } from '../../base/fault';
import { spell, spellList, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted, grouped } from '../../base/wording';
import { Design } from '../../data/design';
import { lagNotices, lagRemark } from '../../data/lagged';
import type { Dataset } from '../../data/table';
import { tableOf } from '../../data/table';
import { basesOf, lagsIn } from '../../graph/lags';
import type { Model } from '../../model/model';
import { requireColumns } from './columns';

const FEWEST_ROWS = 5;
const FEWEST_CELLS = 2;

function spellGaps({ gaps }: Design): string {
  const worst = gaps.slice(0, 3).map(({ name, missing }) => `${spell(name)} lacks ${grouped(missing)}`);
  return worst.join(', ') + (gaps.length > 3 ? ', …' : '');
}

/** With `weighing` columns, a row may stand for many, so that a table may be as short as its cells. */
export function designOf(
  model: Model,
  dataset: Dataset,
  names: readonly string[],
  weighing: readonly string[] = [],
): Design {
  requireColumns(dataset, [...names, ...weighing]);
  if (lagsIn(names) > 0) tableOf(dataset, 'A lag');
  const design = new Design(dataset, names, model.data?.options.discrete ?? [], weighing);
  const { rows } = design.data;
  const fewest = weighing.length > 0 ? FEWEST_CELLS : FEWEST_ROWS;
  if (rows >= fewest) return design;
  const gaps = design.dropped > 0 ? ` with every value (${spellGaps(design)})` : '';
  const ofLags = lagsIn(names) > 0 ? lagRemark(dataset, rows + design.dropped) : '';
  throw new Fault(
    'too-few-rows',
    `The data has ${counted(rows, 'row')}${gaps}; a fit needs at least ${fewest}.${ofLags}`,
  );
}

/** `advice` is a further sentence. */
export function droppedNotices(design: Design, advice = ''): Notice[] {
  const { dropped, data } = design;
  if (dropped === 0) return [];
  const message = `Dropped ${grouped(dropped)} of ${counted(data.rows + dropped, 'row')} with missing values (${spellGaps(design)}). ${advice}`;
  return [{ code: 'rows-dropped', message: message.trim() }];
}

/** For those of `names` that look like codes with at least `fewest` values, and were used as measurements. */
export function codeNotices(model: Model, design: Design, names: readonly string[], fewest: number): Notice[] {
  const looksCoded = (name: string): boolean =>
    !design.category(name) &&
    (design.discrete(name)?.levels.length ?? 0) >= fewest &&
    !model.data?.options.continuous?.includes(splitLag(name).base);
  const coded = basesOf(names.filter(looksCoded));
  if (coded.length === 0) return [];
  const [verb, pronoun] = coded.length === 1 ? ['has', 'it'] : ['have', 'them'];
  const message = `${spellList(coded)} ${verb} only a few values, which were taken as measurements. If they are codes, name ${pronoun} in the data option discrete; if not, in continuous.`;
  return [{ code: 'codes-as-numbers', message }];
}

export function seriesNotices(dataset: Dataset, { data, dropped }: Design, names: readonly string[]): Notice[] {
  if (lagsIn(names) === 0) return [];
  const ofLags = lagNotices(dataset, data.rows + dropped);
  const message =
    ofLags.length > 0
      ? 'The errors are taken as unrelated from step to step.'
      : 'The rows are taken as the steps of one series, in order and with none left out, and the errors as unrelated from step to step.';
  return [...ofLags, { code: 'assumed', message }];
}
