// The outcome's mean under `from` and under `to`, each with its derivative in every row's mass.
import { addDerivatives } from './fit';
import type { Influenced } from './influence';
import { logistic } from './logistic';
import type { OutcomeModel } from './outcome-model';
import { dot, indicatorOf } from './rows';
import type { Study } from './study';
import type { Weighting } from './weighting';

/** The rows at `from`, and those at `to`. */
const ARMS = [0, 1];

function weightsIn({ arms, factors }: Weighting, arm: number): Float64Array {
  const weights = new Float64Array(arms.length);
  for (let row = 0; row < arms.length; row++) weights[row] = Number(arms[row] === arm) * factors[row];
  return weights;
}

/** For each arm's Σ mass × weight × deviation: adds its derivatives by way of the propensity. */
async function addThroughWeights(
  weighting: Weighting,
  deviations: readonly Float64Array[],
  derivatives: Float64Array[],
): Promise<void> {
  const { arms, slopes, matrix } = weighting;
  const { block, masses } = matrix;
  const gradients = ARMS.map(() => new Float64Array(matrix.columns));
  await matrix.pass((start, end) => {
    for (const [arm, own] of deviations.entries()) {
      for (let row = start; row < end; row++)
        block.values[row - start] = Number(arms[row] === arm) * masses[row] * slopes[row] * own[row];
      block.addSums(gradients[arm]);
    }
  });
  await addDerivatives(weighting, gradients, derivatives);
}

function divide(values: Float64Array, divisor: number): Float64Array {
  for (let row = 0; row < values.length; row++) values[row] /= divisor;
  return values;
}

export async function weightedMeans(weighting: Weighting, y: Float64Array): Promise<Influenced[]> {
  const { masses, rows, control } = weighting.matrix;
  const parts = [];
  for (const arm of ARMS) {
    await control.pause();
    const terms = weightsIn(weighting, arm);
    const total = dot(masses, terms);
    let sum = 0;
    for (let row = 0; row < rows; row++) sum += masses[row] * terms[row] * y[row];
    const value = sum / total;
    const deviations = new Float64Array(rows);
    for (let row = 0; row < rows; row++) {
      deviations[row] = y[row] - value;
      terms[row] *= deviations[row];
    }
    parts.push({ value, total, deviations, terms });
  }
  await addThroughWeights(
    weighting,
    parts.map(({ deviations }) => deviations),
    parts.map(({ terms }) => terms),
  );
  return parts.map(({ value, total, terms }) => ({ value, derivatives: divide(terms, total) }));
}

/** The means of the model's predictions in the target, and with a weighting, of its weighted residuals too. */
export async function modelledMeans(model: OutcomeModel, study: Study, weighting?: Weighting): Promise<Influenced[]> {
  const { rows, exposure, isBinary } = study;
  const { matrix, coefficients, residuals } = model;
  const { block, masses } = matrix;
  const targeted = study.target === 'all' ? new Float64Array(rows).fill(1) : indicatorOf(exposure.values, study.to);
  // Each row's weight, then its term in the sum, and at last the mean's derivative.
  const terms: Float64Array[] = [];
  for (const arm of ARMS) {
    await matrix.control.pause();
    terms.push(weighting ? weightsIn(weighting, arm) : new Float64Array(rows));
  }
  const gradients = ARMS.map(() => new Float64Array(matrix.columns));
  await matrix.pass((start, end) => {
    for (const [arm, own] of terms.entries()) {
      block.apply({ variable: exposure, value: arm === 1 ? study.to : study.from });
      const predicted = block.predict(coefficients);
      for (let row = start; row < end; row++) {
        const expected = isBinary ? logistic(predicted[row - start]) : predicted[row - start];
        const slope = isBinary ? expected * (1 - expected) : 1;
        block.values[row - start] = masses[row] * (targeted[row] - own[row]) * slope;
        own[row] = targeted[row] * expected + own[row] * residuals[row];
      }
      block.addSums(gradients[arm]);
    }
  });
  const total = dot(masses, targeted);
  const means = terms.map((own) => dot(masses, own) / total);
  await addDerivatives(model, gradients, terms);
  if (weighting) await addThroughWeights(weighting, [residuals, residuals], terms);
  return terms.map((own, arm) => {
    for (let row = 0; row < rows; row++) own[row] = (own[row] - means[arm] * targeted[row]) / total;
    return { value: means[arm], derivatives: own };
  });
}
