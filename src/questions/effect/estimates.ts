// Runs a method's estimator.
import { present } from '../../base/collections';
import type { Control } from '../../base/control';
import type { Design } from '../../data/design';
import { formulaEstimate } from '../../effects/formula-estimate';
import { frontDoor, isManyValued } from '../../effects/front-door';
import { instrumental } from '../../effects/instrumental';
import { aipw, ipw, standardize } from '../../effects/means';
import { regressionContrasts } from '../../effects/regression';
import type { Estimate, Study, Variable } from '../../effects/study';
import { variablesOf } from '../../graph/identification/formula';
import type { Contrast } from './contrast';
import type { Plan } from './plan';
import type { Method } from './report';
import { variableOf } from './study';

export interface Task {
  study: Study;
  contrasts: readonly Contrast[];
  plan: Plan;
  design: Design;
}

function othersInFormula({ study: { exposure, outcome }, plan }: Task): string[] {
  return variablesOf(present(plan.formula)).filter((name) => name !== exposure.name && name !== outcome.name);
}

/** The variables into whose cells the method splits the rows, if it does. */
export function cellVariables(method: Method, task: Task): Variable[] | undefined {
  if (method !== 'formula' && method !== 'front-door') return undefined;
  const names = method === 'formula' ? othersInFormula(task) : present(task.plan.mediators);
  const variables = [task.study.exposure, ...names.map((name) => variableOf(task.design, name))];
  return method === 'front-door' && variables.some(isManyValued) ? undefined : variables;
}

/** One estimate for each contrast. Only a regression has several. */
export async function estimatesBy(method: Method, task: Task, control: Control): Promise<Estimate[]> {
  const { study, contrasts, plan, design } = task;
  const variables = (names?: readonly string[]): Variable[] => present(names).map((name) => variableOf(design, name));
  switch (method) {
    case 'regression':
      return regressionContrasts(study, contrasts, control);
    case 'standardize':
      return [await standardize(study, control)];
    case 'ipw':
      return [await ipw(study, control)];
    case 'aipw':
      return [await aipw(study, control)];
    case 'iv':
      return [await instrumental(study, variables(plan.instruments), control)];
    case 'front-door':
      return [await frontDoor(study, variables(plan.mediators), control)];
    case 'formula':
      return [await formulaEstimate(study, present(plan.formula), variables(othersInFormula(task)), control)];
  }
}
