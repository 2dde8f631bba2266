// The outcome's mean under each of two exposures, by standardisation, by weighting, or by both at once: Hernán and
// Robins (2020), "Causal Inference: What If", chapters 12 and 13; Robins, Rotnitzky and Zhao (1994).
import type { Control } from '../base/control';
import { modelledMeans, weightedMeans } from './arm-means';
import { balanceOf } from './balance';
import { Frame } from './frame';
import { contrastOf, finite, type Influenced } from './influence';
import { fitOutcome } from './outcome-model';
import { fitPropensity } from './propensity';
import { type Rescaled, rescaled } from './rows';
import { eValuesOf } from './sensitivity';
import type { Estimate, Study } from './study';
import { overlapOf, type Weighting, weightingOf } from './weighting';

/** The means are those of the rescaled outcome. */
async function compared(
  means: () => Promise<Influenced[]>,
  { shift, unit }: Rescaled,
  study: Study,
  control: Control,
): Promise<Estimate> {
  control.report({ message: 'Working out the standard error', fraction: 0.7 });
  const [from, to] = await means();
  await control.pause();
  const found = contrastOf(from, to, study);
  if (study.isBinary) {
    if (!(from.value > 0 && to.value > 0)) return finite(found, study);
    await control.pause();
    const ratio = study.scale === 'ratio' ? found : contrastOf(from, to, study, 'ratio');
    return finite({ ...found, eValue: eValuesOf(ratio) }, study);
  }
  const { estimate, standardError, interval } = found;
  const inUnits: Estimate = {
    estimate: unit * estimate,
    standardError: unit * standardError,
    interval: [unit * interval[0], unit * interval[1]],
    means: [shift + unit * from.value, shift + unit * to.value],
  };
  return finite(inUnits, study);
}

async function weightingFor(study: Study, control: Control): Promise<Weighting> {
  control.report({ message: 'Fitting the propensity', fraction: 0 });
  return weightingOf(await fitPropensity(study, new Frame(study, control)), study);
}

async function withChecks(estimate: Estimate, weighting: Weighting, study: Study): Promise<Estimate> {
  weighting.matrix.control.report({ message: 'Checking the overlap and the balance', fraction: 0.9 });
  return { ...estimate, overlap: await overlapOf(weighting, study), balance: await balanceOf(weighting, study) };
}

export async function standardize(study: Study, control: Control): Promise<Estimate> {
  control.report({ message: 'Fitting the outcome', fraction: 0 });
  const model = await fitOutcome(study, new Frame(study, control));
  return compared(() => modelledMeans(model, study), model.outcome, study, control);
}

/** Every row must be at `from` or at `to`. */
export async function ipw(study: Study, control: Control): Promise<Estimate> {
  const weighting = await weightingFor(study, control);
  const { values } = study.outcome;
  const outcome = study.isBinary ? { values, shift: 0, unit: 1 } : rescaled(values, weighting.matrix.masses);
  const estimate = await compared(() => weightedMeans(weighting, outcome.values), outcome, study, control);
  return withChecks(estimate, weighting, study);
}

/** Every row must be at `from` or at `to`. */
export async function aipw(study: Study, control: Control): Promise<Estimate> {
  const weighting = await weightingFor(study, control);
  control.report({ message: 'Fitting the outcome', fraction: 0.35 });
  const model = await fitOutcome(study, weighting.matrix.frame);
  const estimate = await compared(() => modelledMeans(model, study, weighting), model.outcome, study, control);
  return withChecks(estimate, weighting, study);
}
