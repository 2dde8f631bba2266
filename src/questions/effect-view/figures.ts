// The figures of an effect, which the panel shows and Export, the command and the API write.
import { spellSet } from '../../base/names';
import type { Overlap } from '../../effects/study';
import { balancePlot } from '../../picture/effect/balance';
import { forestPlot } from '../../picture/effect/forest';
import { formulaFigure } from '../../picture/effect/formula';
import { overlapPlot, type Weighting } from '../../picture/effect/overlap';
import type { Printable } from '../../picture/print/drawing';
import { spellChance } from '../effect/wording';
import type { EffectView } from './effect-view';
import type { EstimateRow } from './estimates';

export const EFFECT_FIGURES = ['forest', 'overlap', 'balance', 'formula', 'hedge'] as const;
export type EffectFigure = (typeof EFFECT_FIGURES)[number];

export interface Looking {
  /** The row whose set the overlap and the balance are for. Without one, the main row. */
  row?: EstimateRow;
  width?: number;
}

export function mainRow({ rows }: EffectView): EstimateRow | undefined {
  return rows.find(({ kind }) => kind === 'main');
}

/** The row itself if it was weighted, or else one that was, with the same set. */
function weightedRow(
  view: EffectView,
  row = mainRow(view) ?? view.rows.find(({ report }) => report),
): EstimateRow | undefined {
  const alike = view.rows.filter(({ heading }) => heading === row?.heading);
  return [row, ...alike].find((each) => each?.effect?.overlap);
}

function weightingOf({ report, effect }: EstimateRow, { least, most }: Overlap): Weighting {
  const [from, to] = effect?.contrast ?? report?.contrast ?? [];
  const given = effect?.given ?? [];
  return {
    arms: [`${report?.exposure} = ${from}`, `${report?.exposure} = ${to}`],
    given: given.length > 0 ? spellSet(given) : 'nothing',
    ends: [least, most].map(spellChance),
  };
}

/** Nothing if the effect has no such figure. */
export function effectFigure(
  name: EffectFigure,
  view: EffectView,
  { row, width }: Looking = {},
): Printable | undefined {
  const { forest, identified } = view;
  if (name === 'forest') return forest && forestPlot(forest, width);
  if (name === 'formula') return identified.formula && formulaFigure(identified.formula.equation);
  if (name === 'hedge') return identified.hedge?.figure;
  const weighted = weightedRow(view, row);
  const { overlap, balance = [] } = weighted?.effect ?? {};
  if (!weighted || !overlap || balance.length === 0) return undefined;
  const weighting = weightingOf(weighted, overlap);
  return name === 'overlap' ? overlapPlot(overlap, weighting, width) : balancePlot(balance, weighting, width);
}
