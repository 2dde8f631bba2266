// An identifying formula with frequencies for its probabilities. Each row's influence is the derivative of that value.
import { getOrAdd, present, range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { grouped, joined } from '../base/wording';
import { type Formula, variablesOf } from '../graph/identification/formula';
import { cellsOf } from './cells';
import { type Plan, planOf, type Slot } from './formula-plan';
import { FormulaTables, MASS, OUTCOME } from './formula-tables';
import { contrastOf, type Influenced } from './influence';
import { massesOf, rescaled, sumOf } from './rows';
import type { Estimate, Study, Variable } from './study';

/**
 * What a cell with no rows makes of a value. Its own probability is a `zero`, which stays 0 whatever the rows weigh.
 * What is conditional on it is a `gap`, and has no value.
 */
interface Lack {
  kind: 'zero' | 'gap';
  empty: readonly Slot[];
}

/** A number is a position on the tape. */
type Worth = number | Lack;

/** More values than this were probably not meant as categories. */
const FEW_VALUES = 10;

const lack = (kind: Lack['kind'], slots: readonly Slot[]): Lack => ({
  kind,
  empty: slots.map((slot) => ({ ...slot })),
});

class Evaluation {
  private readonly sums = new Map<Plan, Map<string, Worth>>();

  constructor(private readonly tables: FormulaTables) {}

  of(plan: Plan): Worth {
    const { tables } = this;
    if (plan.kind === 'product') return this.product(plan.factors);
    if (plan.kind === 'ratio') return this.ratio(plan.above, plan.below);
    if (plan.kind === 'sum') {
      const known = getOrAdd(this.sums, plan, () => new Map<string, Worth>());
      return getOrAdd(known, plan.free.map(({ code }) => code).join(), () => this.sum(plan));
    }
    const below = tables.read(plan.given, MASS);
    if (below === undefined) return lack('gap', plan.given);
    if (plan.kind === 'mean' && plan.isUnit) return tables.tape.one;
    const above = tables.read(plan.free, plan.kind === 'mean' ? OUTCOME : MASS);
    return above === undefined ? lack('zero', plan.free) : tables.tape.over(above, below);
  }

  /** A gap does no harm in a product that is 0 anyway. */
  private product(factors: readonly Plan[]): Worth {
    const { tape } = this.tables;
    let product: Worth = tape.one;
    for (const factor of factors) {
      const worth = this.of(factor);
      if (typeof worth !== 'number' && worth.kind === 'zero') return worth;
      if (typeof product === 'number') product = typeof worth === 'number' ? tape.times(product, worth) : worth;
    }
    return product;
  }

  private ratio(abovePlan: Plan, belowPlan: Plan): Worth {
    const below = this.of(belowPlan);
    if (typeof below !== 'number') return { ...below, kind: 'gap' };
    const above = this.of(abovePlan);
    return typeof above === 'number' ? this.tables.tape.over(above, below) : above;
  }

  private sum({ over, body, guide }: Plan & { kind: 'sum' }): Worth {
    const { tables } = this;
    const group = guide && tables.groupOf(guide.given);
    const isGuided = guide !== undefined && group !== undefined;
    const codes = isGuided ? tables.groupingOf(guide.free).codesIn(group) : range(tables.column(over).values.length);
    let total: Worth | undefined;
    for (const code of codes) {
      over.code = code;
      const worth = this.of(body);
      if (typeof worth === 'number') total = typeof total === 'number' ? tables.tape.plus(total, worth) : worth;
      else if (worth.kind === 'gap') return worth;
      else total ??= worth;
    }
    return present(total);
  }
}

function spellValue({ name, levels }: Variable, value: number): string {
  const level = levels?.[value] ?? String(value);
  return `${spell(name)} = ${/^-?[\d.]+$/.test(level) ? level : spell(level)}`;
}

function emptyCellFault(tables: FormulaTables, { empty }: Lack): Fault {
  const columns = empty.map((slot) => tables.column(slot));
  const cell = joined(columns.map(({ variable, values }, at) => spellValue(variable, values[empty[at].code])));
  const wide = columns.find(({ values }) => values.length > FEW_VALUES);
  const remedy = wide
    ? `Each of the ${grouped(wide.values.length)} values of ${spell(wide.variable.name)} counts as a category. Group them into a few, or use another method.`
    : 'Merge rare levels, or keep to the part of the data in which each combination occurs.';
  const names = columns.map(({ variable }) => variable.name);
  return new Fault('no-overlap', `The formula needs rows with ${cell}, and there are none. ${remedy}`, names);
}

/** The outcome's means under `from` and under `to`. `others` holds the formula's other variables. */
export async function formulaMeans(
  study: Study,
  formula: Formula,
  others: readonly Variable[],
  control: Control,
): Promise<Influenced[]> {
  const { rows, exposure, outcome } = study;
  const used = new Set(variablesOf(formula));
  const occupied = await cellsOf(rows, [exposure, ...others.filter(({ name }) => used.has(name))], control);
  const masses = massesOf(study);
  const total = sumOf(masses);
  // A risk of 0 or 1 must come out exactly, and a measurement must lose no digits to an offset.
  const y = study.isBinary ? { values: outcome.values, shift: 0, unit: 1 } : rescaled(outcome.values, masses);
  const shares = masses.map((mass) => mass / total);
  const { cells } = occupied;
  const tables = new FormulaTables(occupied, [
    cells.totals(shares),
    cells.totals(shares.map((share, row) => share * y.values[row])),
  ]);
  const setting: Slot = { name: exposure.name, code: 0 };
  const plan = planOf(formula, setting, outcome.name);
  tables.refuseTooLarge(plan, 2);

  const evaluation = new Evaluation(tables);
  const means: Influenced[] = [];
  for (const value of [study.from, study.to]) {
    await control.pause();
    setting.code = tables.column(setting).values.indexOf(value);
    if (setting.code < 0)
      throw new Fault('no-overlap', `No row has ${spellValue(exposure, value)}. Compare two values that occur.`, [
        exposure.name,
      ]);
    const mean = evaluation.of(plan);
    if (typeof mean !== 'number') throw emptyCellFault(tables, mean);
    const onTape = tables.tape.derivativesOf(mean);
    const [inMass, inOutcome] = [tables.byCell(onTape, MASS), tables.byCell(onTape, OUTCOME)];
    const derivatives = y.values.map(
      (own, row) => (y.unit * (inMass[cells.groups[row]] + own * inOutcome[cells.groups[row]])) / total,
    );
    means.push({ value: y.shift + y.unit * tables.tape.valueAt(mean), derivatives });
  }
  return means;
}

/** `formula` is what `identifyEffect` gives for the exposure and the outcome, and `others` holds its other variables. */
export async function formulaEstimate(
  study: Study,
  formula: Formula,
  others: readonly Variable[],
  control: Control,
): Promise<Estimate> {
  control.report({ message: 'Working out the formula' });
  const [from, to] = await formulaMeans(study, formula, others, control);
  return contrastOf(from, to, study);
}
