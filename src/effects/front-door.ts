// The effect through mediators that make a front door: Pearl (1995), "Causal diagrams for empirical research".
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { frontDoorFormula } from '../graph/identification/identify';
import { formulaEstimate } from './formula-estimate';
import { estimateOf, type Influenced } from './influence';
import { fitLinear, type LinearFit, leastSquares, slopeOf } from './least-squares';
import { ModelMatrix } from './model-matrix';
import { indicatorOf } from './rows';
import type { Estimate, Study, Variable } from './study';

/** It holds more than two numbers. The front door goes by cells unless the exposure or a mediator does. */
export function isManyValued({ values, levels }: Variable): boolean {
  const second = values.find((value) => value !== values[0]);
  return !levels && values.some((value) => value !== values[0] && value !== second);
}

/** The sum, over the mediators, of the exposure's slope in each times its slope in the outcome. */
export async function productOfSlopes(
  study: Study,
  mediators: readonly Variable[],
  control: Control,
): Promise<Influenced> {
  const { exposure, from, to } = study;
  const ofOutcome = await leastSquares(study, study.outcome, [exposure, ...mediators], control);
  const onExposure = await ModelMatrix.of(study, [exposure], [], control);
  const derivatives = new Float64Array(study.rows);
  let value = 0;
  let fit: LinearFit | undefined;
  for (const mediator of mediators) {
    // A category counts as an indicator for each level but the first.
    for (let level = 1; level < (mediator.levels?.length ?? 2); level++) {
      const column = mediator.levels ? indicatorOf(mediator.values, level) : mediator.values;
      fit = await fitLinear(onExposure, column, fit?.equations);
      const first = await slopeOf(fit, exposure, from, to);
      const second = await slopeOf(ofOutcome, mediator, 0, level);
      value += first.value * second.value;
      for (let row = 0; row < derivatives.length; row++)
        derivatives[row] += first.derivatives[row] * second.value + first.value * second.derivatives[row];
    }
  }
  return { value, derivatives };
}

export async function frontDoor(study: Study, mediators: readonly Variable[], control: Control): Promise<Estimate> {
  const { exposure, outcome, scale } = study;
  const measured = [exposure, ...mediators].find(isManyValued);
  if (!measured) {
    const names = mediators.map(({ name }) => name);
    return formulaEstimate(study, frontDoorFormula(exposure.name, outcome.name, names), mediators, control);
  }
  if (scale !== 'difference') {
    const why = `${spell(measured.name)} is a measurement, so the front door is linear, and gives no ${scale}.`;
    throw new Fault('bad-question', `${why} Use scale = difference, or declare it \`discrete\`.`, [measured.name]);
  }
  control.report({ message: 'Fitting the two steps of the front door' });
  return estimateOf(await productOfSlopes(study, mediators, control), study);
}
