// The outcome's mean under each of two exposures, by standardisation, by weighting, or by both at once: Hernán and
// Robins (2020), "Causal Inference: What If", chapters 12 and 13; Robins, Rotnitzky and Zhao (1994).
import type { Control } from '../base/control';
import { derivativesThrough } from './fit';
import { contrastOf, finite, type Influenced } from './influence';
import { fitOutcome, type OutcomeModel, predictions } from './outcome-model';
import { fitPropensity } from './propensity';
import { dot, indicatorOf, inStretches, type Rescaled, rescaled } from './rows';
import { eValuesOf } from './sensitivity';
import type { Estimate, Study } from './study';
import { balanceOf, overlapOf, type Weighting, weightingOf } from './weighting';

function addTo(sums: Float64Array, values: Float64Array): void {
  for (let row = 0; row < sums.length; row++) sums[row] += values[row];
}

/**
 * Σ mass × above / Σ mass × below. `through` has the first sum's derivatives by way of the models, with the ratio
 * held fixed, and becomes the ratio's.
 */
function ratioOf(above: Float64Array, below: Float64Array, through: Float64Array, masses: Float64Array): Influenced {
  const total = dot(masses, below);
  const value = dot(masses, above) / total;
  for (let row = 0; row < masses.length; row++) through[row] = (through[row] + above[row] - value * below[row]) / total;
  return { value, derivatives: through };
}

/** For Σ mass × weight × deviation in one arm: its derivatives by way of the propensity. `deviations` is used up. */
async function throughWeights(weighting: Weighting, arm: number, deviations: Float64Array): Promise<Float64Array> {
  const { arms, slopes, matrix } = weighting;
  for (let row = 0; row < arms.length; row++) deviations[row] *= Number(arms[row] === arm) * slopes[row];
  return derivativesThrough(weighting, await matrix.sumsWith(deviations));
}

async function weightedMean(weighting: Weighting, y: Float64Array, arm: number): Promise<Influenced> {
  const { arms, factors } = weighting;
  const { masses, rows } = weighting.matrix;
  const [weights, products, deviations] = [0, 1, 2].map(() => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    weights[row] = Number(arms[row] === arm) * factors[row];
    products[row] = weights[row] * y[row];
  }
  const mean = dot(masses, products) / dot(masses, weights);
  for (let row = 0; row < rows; row++) deviations[row] = y[row] - mean;
  return ratioOf(products, weights, await throughWeights(weighting, arm, deviations), masses);
}

/** The mean of the model's predictions in the target, and with a weighting, of its weighted residuals too. */
async function modelledMean(
  model: OutcomeModel,
  study: Study,
  arm: number,
  weighting?: Weighting,
): Promise<Influenced> {
  const { rows, exposure, isBinary } = study;
  const { matrix, residuals } = model;
  const value = arm === 1 ? study.to : study.from;
  const targeted = study.target === 'all' ? new Float64Array(rows).fill(1) : indicatorOf(exposure.values, study.to);
  const terms = await predictions(model, study, value);
  const slopes = new Float64Array(rows);
  await inStretches(rows, matrix.control, (start, end) => {
    for (let row = start; row < end; row++) {
      const expected = terms[row];
      const weight = weighting ? Number(weighting.arms[row] === arm) * weighting.factors[row] : 0;
      terms[row] = targeted[row] * expected + weight * residuals[row];
      slopes[row] = (targeted[row] - weight) * (isBinary ? expected * (1 - expected) : 1);
    }
  });
  const through = await derivativesThrough(model, await matrix.sumsWith(slopes, { variable: exposure, value }));
  if (weighting) {
    slopes.set(residuals);
    addTo(through, await throughWeights(weighting, arm, slopes));
  }
  return ratioOf(terms, targeted, through, matrix.masses);
}

/** The means are those of the rescaled outcome. */
async function compared(
  meanOf: (arm: number) => Promise<Influenced>,
  { shift, unit }: Rescaled,
  study: Study,
  control: Control,
): Promise<Estimate> {
  control.report({ message: 'Working out the standard error', fraction: 0.7 });
  const from = await meanOf(0);
  const to = await meanOf(1);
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
  return weightingOf(await fitPropensity(study, control), study);
}

async function withChecks(estimate: Estimate, weighting: Weighting, study: Study): Promise<Estimate> {
  weighting.matrix.control.report({ message: 'Checking the overlap and the balance', fraction: 0.9 });
  return { ...estimate, overlap: await overlapOf(weighting, study), balance: await balanceOf(weighting, study) };
}

export async function standardize(study: Study, control: Control): Promise<Estimate> {
  control.report({ message: 'Fitting the outcome', fraction: 0 });
  const model = await fitOutcome(study, control);
  return compared((arm) => modelledMean(model, study, arm), model.outcome, study, control);
}

/** Every row must be at `from` or at `to`. */
export async function ipw(study: Study, control: Control): Promise<Estimate> {
  const weighting = await weightingFor(study, control);
  const { values } = study.outcome;
  const outcome = study.isBinary ? { values, shift: 0, unit: 1 } : rescaled(values, weighting.matrix.masses);
  const estimate = await compared((arm) => weightedMean(weighting, outcome.values, arm), outcome, study, control);
  return withChecks(estimate, weighting, study);
}

/** Every row must be at `from` or at `to`. */
export async function aipw(study: Study, control: Control): Promise<Estimate> {
  const weighting = await weightingFor(study, control);
  control.report({ message: 'Fitting the outcome', fraction: 0.35 });
  const model = await fitOutcome(study, control);
  const estimate = await compared((arm) => modelledMean(model, study, arm, weighting), model.outcome, study, control);
  return withChecks(estimate, weighting, study);
}
