// From the rows and the options to what an estimator takes.
import { isOneOf } from '../../base/collections';
import { Fault } from '../../base/fault';
import { byName, spell } from '../../base/names';
import type { Design, Term } from '../../data/design';
import type { Product, Study, Variable } from '../../effects/study';
import { type Contrast, contrastsOf, outcomeTerm } from './contrast';
import { errorsOf, LINEAR } from './options';
import type { Plan } from './plan';
import type { Rows } from './rows';
import type { Setting } from './setting';

/** What is compared, and what is measured. */
export interface Comparison {
  contrasts: Contrast[];
  outcome: Term;
}

/** All that is settled before anything is fitted. */
export interface Analysis {
  setting: Setting;
  plan: Plan;
  rows: Rows;
  comparison: Comparison;
  terms: readonly Product[];
}

export function variableOf(design: Design, name: string): Variable {
  const category = design.category(name);
  if (!category) return { name, values: design.valuesOf({ name }) };
  return { name, values: new Float64Array(category.codes), levels: category.levels };
}

/** Whether the front door is taken through straight lines, and not through the means of cells. */
function isLinearFrontDoor({ exposure }: Setting, { mediators }: Plan, design: Design): boolean {
  return (
    mediators !== undefined &&
    [exposure, ...mediators].some((name) => !design.category(name) && !design.isTwoValued(name))
  );
}

export function comparisonOf(setting: Setting, plan: Plan, design: Design): Comparison {
  const { exposure, outcome, options } = setting;
  const isLinear = isLinearFrontDoor(setting, plan, design);
  if (isLinear && options.scale !== 'difference')
    throw new Fault(
      'bad-question',
      `With a measured exposure or mediator the front door is linear, and gives only a difference. Take out scale = ${options.scale}.`,
    );
  return {
    contrasts: contrastsOf(design, exposure, options, isLinear || isOneOf(LINEAR, options.method)),
    outcome: outcomeTerm(design, outcome, options),
  };
}

export function studyOf(
  { exposure: name, options }: Setting,
  { design, weights, counts }: Rows,
  { contrasts: [{ from, to }], outcome }: Comparison,
  set: readonly string[],
  terms: readonly Product[],
): Study {
  const { scale, target, level } = options;
  const exposure = variableOf(design, name);
  const raised = terms.flat().find((factor) => factor.power > 1 && design.category(factor.name));
  if (raised)
    throw new Fault(
      'bad-question',
      `${spell(raised.name)} is a category, so it has no powers, and each of its levels has a coefficient already. Take the power out of terms.`,
    );
  if (target === 'treated' && !exposure.values.includes(to))
    throw new Fault(
      'bad-question',
      `The treated are the rows in which ${spell(name)} is ${to}, and there are none. Use target = all.`,
    );
  return {
    rows: design.data.rows,
    weights,
    counts,
    exposure,
    from,
    to,
    outcome: { name: outcome.name, values: design.valuesOf(outcome) },
    isBinary: outcome.level !== undefined,
    given: set.toSorted(byName).map((member) => variableOf(design, member)),
    terms,
    scale,
    target,
    errors: errorsOf(options),
    level,
  };
}
