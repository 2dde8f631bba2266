// Two-stage least squares. With several levels of the exposure, the first stage's F is the conditional one of
// Sanderson and Windmeijer (2016), "A weak instrument F-test in linear IV models with multiple endogenous variables".
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell, spellList } from '../base/names';
import { SINGULAR } from '../numeric/matrix';
import { Frame } from './frame';
import { finite } from './influence';
import { fitLinear, type LinearFit } from './least-squares';
import { ModelMatrix } from './model-matrix';
import { coefficientOf, residualSquares } from './regression';
import { dot, indicatorOf } from './rows';
import type { Estimate, Study, Variable } from './study';
import { waldStatistic } from './wald';

/** One column of the exposure. */
interface FirstStage {
  fit: LinearFit;
  column: Float64Array;
  /** Of the rescaled column. */
  predicted: Variable;
}

/** The levels of a category that get an indicator: `to`, and then each other one but `from`. */
function levelsOf({ exposure, from, to }: Study, frame: Frame): number[] {
  const masses = frame.levelMassesOf(exposure);
  return [to, ...[...masses.keys()].filter((level) => level !== from && level !== to && masses[level] > 0)];
}

async function firstStages(matrix: ModelMatrix, columns: readonly Float64Array[], study: Study): Promise<FirstStage[]> {
  const stages: FirstStage[] = [];
  for (const column of columns) {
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
  const { values } = study.exposure;
  const levels = study.exposure.levels && levelsOf(study, frame);
  const needed = levels?.length ?? 1;
  const refusal = unmoved(study, instruments, needed > 1 ? 'each level of ' : '');
  if (columns.length < needed) throw refusal;
  const stages = await firstStages(matrix, levels?.map((level) => indicatorOf(values, level)) ?? [values], study);
  const [own, ...others] = stages;

  control.report({ message: 'Fitting the second stage', fraction: 0.5 });
  const fit = await secondStage(stages, study.outcome.values, study, frame).catch((error: unknown) => {
    throw error instanceof Fault && error.code === 'collinear-columns' ? refusal : error;
  });
  if (!stages.every((stage) => isMoved(stage, fit))) throw refusal;
  const steps = (study.exposure.levels ? 1 : study.to - study.from) / own.fit.outcome.unit;
  const estimate = await coefficientOf(fit, own.predicted, { ...study, from: 0, to: steps });

  const unexplained = others.length > 0 && (await secondStage(others, own.column, study, frame)).residuals;
  const tested = unexplained ? await fitLinear(matrix, unexplained, own.fit.equations) : own.fit;
  const firstStageF = (await waldStatistic(tested, columns, study)) / (columns.length - others.length);
  return { ...finite(estimate, study), firstStageF };
}
