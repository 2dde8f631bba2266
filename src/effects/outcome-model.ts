import { Fault } from '../base/fault';
import { spell } from '../base/names';
import type { Fit } from './fit';
import type { Frame } from './frame';
import { fitLinear } from './least-squares';
import { fitLogistic } from './logistic';
import { ModelMatrix } from './model-matrix';
import type { Rescaled } from './rows';
import type { Study } from './study';

/** The outcome given the exposure and the set: logistic if it is binary, else linear. */
export interface OutcomeModel extends Fit {
  outcome: Rescaled;
}

export async function fitOutcome(study: Study, frame: Frame): Promise<OutcomeModel> {
  const { exposure, given, terms, isBinary } = study;
  const { name, values } = study.outcome;
  const matrix = await ModelMatrix.on(frame, [exposure, ...given], terms);
  if (!isBinary) return fitLinear(matrix, values);
  const fit = await fitLogistic(matrix, values);
  if ('logOdds' in fit) return { ...fit, outcome: { values, shift: 0, unit: 1 } };
  const cause = fit.describe(name, ['no event', 'the event']);
  const remedy =
    fit.names.length === 0
      ? 'There is nothing to compare.'
      : 'Merge levels, or use a method without that model: method = regression, or method = ipw if the exposure has two values.';
  throw new Fault('separation', `The logistic model of ${spell(name)} cannot be fitted: ${cause}. ${remedy}`, [
    name,
    ...fit.names,
  ]);
}
