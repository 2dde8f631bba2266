// Estimates an effect with each of a plan's sets.
import { isOneOf } from '../../base/collections';
import type { Control } from '../../base/control';
import { Fault } from '../../base/fault';
import type { Notice } from '../../base/notice';
import type { Estimate } from '../../effects/study';
import { formulaText } from '../../graph/identification/formula';
import { extrapolationNotices, overlapNotices, strengthNotices, thinCellNotices } from './data-notices';
import { cellVariables, estimatesBy } from './estimates';
import { regressionOnMatrix } from './matrix';
import { ADJUSTING } from './options';
import type { Effect } from './report';
import { withSparingSet } from './sets';
import { type Analysis, studyOf } from './study';

async function withSet(
  { setting, plan, rows, comparison, terms }: Analysis,
  set: readonly string[],
  control: Control,
): Promise<{ estimates: Estimate[]; notices: Notice[] }> {
  const { design } = rows;
  const { contrasts } = comparison;
  const { method } = setting.options;
  if (design.data.kind === 'matrix')
    return { estimates: [regressionOnMatrix(setting, design.data, contrasts[0], set)], notices: [] };
  const study = studyOf(setting, rows, comparison, set, terms);
  const adjustment = isOneOf(ADJUSTING, method) ? plan.adjustment : undefined;
  const task = { study, contrasts, plan, design };
  const estimates = await estimatesBy(method, task, control).catch((error: unknown) => {
    throw error instanceof Fault && adjustment ? withSparingSet(error, setting, adjustment, set) : error;
  });
  const inCells = cellVariables(method, task);
  const hasArms = isOneOf(ADJUSTING, method) && design.isTwoValued(setting.exposure);
  const notices = [
    ...(hasArms ? await overlapNotices(study, estimates[0], control) : []),
    ...(inCells ? await thinCellNotices(study, inCells, control) : []),
    ...strengthNotices(plan, estimates[0]),
    ...extrapolationNotices(study, contrasts[0]),
  ];
  return { estimates, notices };
}

/** Of the notices that several sets of a class give, the first of each kind. */
export async function effectsOf(
  analysis: Analysis,
  control: Control,
): Promise<{ effects: Effect[]; notices: Notice[] }> {
  const { sets, instruments, mediators } = analysis.plan;
  const { contrasts } = analysis.comparison;
  const formula = analysis.plan.formula && formulaText(analysis.plan.formula);
  const effects: Effect[] = [];
  const notices: Notice[] = [];
  for (const given of sets.filter((set) => set !== null)) {
    const found = await withSet(analysis, given, control);
    for (const [index, estimate] of found.estimates.entries()) {
      const contrast = contrasts.length > 1 ? contrasts[index].values : undefined;
      effects.push({ ...estimate, given, contrast, instruments, mediators, formula });
    }
    notices.push(...found.notices.filter(({ code }) => notices.every((known) => known.code !== code)));
  }
  return { effects, notices };
}
