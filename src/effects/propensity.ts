// The chance of being exposed, given the adjustment set: Rosenbaum and Rubin (1983), "The central role of the
// propensity score in observational studies for causal effects".
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import type { LogisticFit } from './climb';
import { Frame } from './frame';
import { fitLogistic, logistic } from './logistic';
import { ModelMatrix } from './model-matrix';
import { indicatorOf } from './rows';
import type { Separation } from './separation';
import type { Study } from './study';
import { spellLevel } from './terms';

/** Leaves the range right to about three digits, which is enough for a warning. */
const ROUGH_MOVE = 0.05;

export interface Propensity extends LogisticFit {
  /** 1 at `to`, and 0 at `from`. */
  arms: Float64Array;
}

export interface PropensityRange {
  /** 0 and 1 if it is separated. */
  least: number;
  most: number;
  isSeparated: boolean;
  /** If it is, what is to blame, as a clause: "every row with site = c has arm = 0". */
  cause?: string;
}

function matrixOf(study: Study, frame: Frame): Promise<ModelMatrix> {
  const { exposure, given, terms } = study;
  const withoutExposure = terms.filter((product) => product.every(({ name }) => name !== exposure.name));
  return ModelMatrix.on(frame, given, withoutExposure);
}

function causeOf(separation: Separation, { exposure, from, to }: Study): string {
  return separation.describe(exposure.name, [spellLevel(exposure, from), spellLevel(exposure, to)]);
}

export function rangeOf({ logOdds }: LogisticFit): { least: number; most: number } {
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < logOdds.length; row++) {
    if (logOdds[row] < least) least = logOdds[row];
    if (logOdds[row] > most) most = logOdds[row];
  }
  return { least: logistic(least), most: logistic(most) };
}

export async function fitPropensity(study: Study, frame: Frame): Promise<Propensity> {
  const { exposure } = study;
  const arms = indicatorOf(exposure.values, study.to);
  const fit = await fitLogistic(await matrixOf(study, frame), arms);
  if ('logOdds' in fit) return { ...fit, arms };
  throw new Fault(
    'no-overlap',
    `The groups of ${spell(exposure.name)} do not overlap: ${causeOf(fit, study)}. No weights can make up for that. Leave out such rows or merge levels, or use method = standardize, which extrapolates.`,
    [exposure.name, ...fit.names],
  );
}

/** For a two-valued exposure, of which `to` must be one value. */
export async function propensityRange(study: Study, control: Control): Promise<PropensityRange> {
  control.report({ message: 'Checking the overlap' });
  const arms = indicatorOf(study.exposure.values, study.to);
  const fit = await fitLogistic(await matrixOf(study, new Frame(study, control)), arms, ROUGH_MOVE);
  if ('logOdds' in fit) return { ...rangeOf(fit), isSeparated: false };
  return { least: 0, most: 1, isSeparated: true, cause: causeOf(fit, study) };
}
