// Two-stage least squares. With several levels of the exposure, the first stage's F is the conditional one of
// Sanderson and Windmeijer (2016), "A weak instrument F-test in linear IV models with multiple endogenous variables".
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell, spellList } from '../base/names';
import { Cholesky, SINGULAR } from '../numeric/matrix';
import { Frame } from './frame';
import { finite } from './influence';
import { fitLinear, type LinearFit } from './least-squares';
import { ModelMatrix } from './model-matrix';
import { coefficientOf, degreesOfFreedom, residualSquares } from './regression';
import { casesIn, dot, indicatorOf, sumOf } from './rows';
import type { Estimate, Study, Variable } from './study';

/** One column of the exposure. */
interface FirstStage {
  fit: LinearFit;
  column: Float64Array;
  /** Of the rescaled column. */
  predicted: Variable;
}

/** The exposure itself; or an indicator of `to`, and then of each other level but `from`. */
function columnsOf({ exposure: { values, levels }, from, to }: Study): Float64Array[] {
  if (!levels) return [values];
  const others = [...levels.keys()].filter((level) => level !== from && level !== to && values.includes(level));
  return [to, ...others].map((level) => indicatorOf(values, level));
}

async function firstStages(matrix: ModelMatrix, study: Study): Promise<FirstStage[]> {
  const stages: FirstStage[] = [];
  for (const column of columnsOf(study)) {
    const fit = await fitLinear(matrix, column, stages.at(0)?.fit.equations);
    const [values] = await matrix.times(fit.coefficients);
    // Terms are told apart by name, and none of a file has a line break.
    stages.push({ fit, column, predicted: { name: study.exposure.name + '\n'.repeat(stages.length), values } });
  }
  return stages;
}

/** Its residuals are taken at the real exposure. */
async function secondStage(
  stages: readonly FirstStage[],
  outcome: Float64Array,
  study: Study,
  frame: Frame,
): Promise<LinearFit> {
  const predictors = [...study.given, ...stages.map(({ predicted }) => predicted)];
  const fit = await fitLinear(await ModelMatrix.on(frame, predictors, study.terms), outcome);
  for (const { predicted, fit: first } of stages) {
    const slope = dot(fit.matrix.change(predicted, 0, 1), fit.coefficients);
    for (let row = 0; row < study.rows; row++) fit.residuals[row] -= slope * first.residuals[row];
  }
  return fit;
}

/** Whether the instruments move a column, apart from the others, by more than rounding. */
function isMoved({ predicted, fit: first }: FirstStage, { matrix, equations }: LinearFit): boolean {
  const change = matrix.change(predicted, 0, 1);
  const moved = 1 / dot(change, equations.solve(change));
  return moved > SINGULAR * residualSquares(first);
}

/** The covariances of some coefficients. */
async function covariancesOf(fit: LinearFit, columns: readonly number[], study: Study): Promise<Float64Array[]> {
  const { matrix, equations, residuals } = fit;
  const df = degreesOfFreedom(fit, study);
  const amongColumns = (all: Float64Array): Float64Array => Float64Array.from(columns, (column) => all[column]);
  const inverse: Float64Array[] = [];
  for (const column of columns) {
    inverse.push(equations.solve(new Float64Array(matrix.columns).fill(1, column, column + 1)));
    await matrix.control.pause();
  }
  if (study.errors === 'classical') {
    const variance = residualSquares(fit) / df;
    return inverse.map((row) => amongColumns(row).map((value) => value * variance));
  }
  // The weights' unit cancels, but its square might not be a number.
  const unit = sumOf(matrix.masses) / casesIn(study);
  const squares = residuals.map((r, row) => ((matrix.masses[row] / unit) * r) ** 2 / (study.counts?.[row] ?? 1));
  const filling = await matrix.productsWith(squares);
  const covariances: Float64Array[] = [];
  for (const row of inverse) {
    const filled = symmetricTimes(filling, row).map((value) => value * unit);
    covariances.push(amongColumns(equations.solve(filled)).map((value) => (value * unit * casesIn(study)) / df));
    await matrix.control.pause();
  }
  return covariances;
}

function symmetricTimes(triangle: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const product = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      product[row] += triangle[row * size + column] * vector[column];
      product[column] += triangle[row * size + column] * vector[row];
    }
    product[row] += triangle[row * size + row] * vector[row];
  }
  return product;
}

/** Wald's statistic for some coefficients being 0. Combinations that have no variance are left out. */
async function waldStatistic(fit: LinearFit, columns: readonly number[], study: Study): Promise<number> {
  if (fit.isExact) return Infinity;
  const covariances = await covariancesOf(fit, columns, study);
  const deviations = covariances.map((row, index) => Math.sqrt(row[index]));
  const factor = new Cholesky();
  const kept: number[] = [];
  for (const [index, row] of covariances.entries()) {
    const correlations = kept.map((other) => row[other] / deviations[index] / deviations[other]);
    if (deviations[index] > 0 && factor.add(correlations) > SINGULAR) kept.push(index);
    await fit.matrix.control.pause();
  }
  const scores = factor.forward(kept.map((index) => fit.coefficients[columns[index]] / deviations[index]));
  return dot(scores, scores);
}

function unmoved({ exposure, given }: Study, instruments: readonly Variable[], finding: string): Fault {
  const names = instruments.map(({ name }) => name);
  const apart = given.length > 0 ? ', apart from the adjustment set' : '';
  return new Fault(
    'collinear-columns',
    `In these rows ${spellList(names)} cannot move ${finding}${spell(exposure.name)}${apart}, so the second stage cannot be fitted. Name other or more \`instruments\`.`,
    [exposure.name, ...names],
  );
}

/** No term may hold the exposure. `firstStageF` is infinite if the instruments and the set determine the exposure. */
export async function instrumental(
  study: Study,
  instruments: readonly Variable[],
  control: Control,
): Promise<Estimate> {
  control.report({ message: 'Fitting the first stage', fraction: 0 });
  const frame = new Frame(study, control);
  const matrix = await ModelMatrix.on(frame, [...study.given, ...instruments], study.terms);
  const excluded = new Set(instruments.map((instrument) => matrix.termOf(instrument)));
  const columns = [...matrix.owners.keys()].filter((column) => excluded.has(matrix.owners[column]));
  const stages = await firstStages(matrix, study);
  const [own, ...others] = stages;
  const refusal = unmoved(study, instruments, others.length > 0 ? 'each level of ' : '');

  control.report({ message: 'Fitting the second stage', fraction: 0.5 });
  const fit = await secondStage(stages, study.outcome.values, study, frame).catch((error: unknown) => {
    throw error instanceof Fault && error.code === 'collinear-columns' ? refusal : error;
  });
  if (columns.length < stages.length || !stages.every((stage) => isMoved(stage, fit))) throw refusal;
  const steps = (study.exposure.levels ? 1 : study.to - study.from) / own.fit.outcome.unit;
  const estimate = await coefficientOf(fit, own.predicted, { ...study, from: 0, to: steps });

  const unexplained = others.length > 0 && (await secondStage(others, own.column, study, frame)).residuals;
  const tested = unexplained ? await fitLinear(matrix, unexplained, own.fit.equations) : own.fit;
  const firstStageF = (await waldStatistic(tested, columns, study)) / (columns.length - others.length);
  return { ...finite(estimate, study), firstStageF };
}
