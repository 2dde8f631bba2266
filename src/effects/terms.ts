// The terms of a model, and how each is turned into well-conditioned columns that span the same space.
import { present } from '../base/collections';
import { byName, spell } from '../base/names';
import type { Frame } from './frame';
import type { Spread } from './rows';
import type { Product, Variable } from './study';

export interface Power {
  variable: Variable;
  power: number;
}

/** A measurement enters as ((value - shift) × scale)^power. */
export interface Measured extends Power {
  shift: number;
  scale: number;
}

/** Each level has a position among the indicators, or -1 if it is the reference or does not occur. */
export interface Indicated extends Power {
  positions: Int32Array;
  width: number;
}

export interface Term {
  measured: Measured[];
  indicated: Indicated[];
  /** How many columns it has. */
  width: number;
}

function keyOf(powers: readonly Power[]): string {
  return JSON.stringify(powers.filter(({ power }) => power > 0).map(({ variable, power }) => [variable.name, power]));
}

function powersOf(product: Product, variables: readonly Variable[]): Power[] {
  const names = [...new Set(product.map(({ name }) => name))].sort(byName);
  return names.map((name) => {
    const variable = present(variables.find((each) => each.name === name));
    const power = product.reduce((sum, factor) => sum + (factor.name === name ? factor.power : 0), 0);
    return { variable, power: variable.levels ? Math.min(power, 1) : power };
  });
}

/**
 * The factors whose origin, or reference level, is free: the model has every product with lower powers of them.
 * Centring those is what keeps year, year^2 and year^3 apart.
 */
function freeFactors(powers: readonly Power[], model: ReadonlySet<string>): Set<Power> {
  const free = new Set<Power>();
  let family = [powers];
  for (const [index, factor] of powers.entries()) {
    if (factor.power > model.size) continue;
    const lowered = family.flatMap((member) =>
      Array.from({ length: factor.power }, (_, power) => member.with(index, { ...factor, power })),
    );
    if (!lowered.every((member) => model.has(keyOf(member)))) continue;
    free.add(factor);
    family = [...family, ...lowered];
  }
  return free;
}

function measuredOf(factor: Power, { mean, fromMean, fromZero }: Spread, isFree: boolean): Measured {
  return { ...factor, shift: isFree ? mean : 0, scale: 1 / ((isFree ? fromMean : fromZero) || 1) };
}

/** With a rare level for reference, the other indicators would all but add up to the intercept. */
function indicatedOf(factor: Power, masses: Float64Array, isFree: boolean): Indicated {
  const heaviest = masses.indexOf(masses.reduce((a, b) => Math.max(a, b)));
  const reference = isFree ? heaviest : masses.findIndex((mass) => mass > 0);
  let width = 0;
  const positions = Int32Array.from(masses, (mass, level) => (mass > 0 && level !== reference ? width++ : -1));
  return { ...factor, positions, width };
}

/** The intercept, the variables and their products. Those with one column come first. */
export async function termsOf(
  variables: readonly Variable[],
  products: readonly Product[],
  frame: Frame,
): Promise<Term[]> {
  for (const variable of variables) {
    if (variable.levels) frame.levelMassesOf(variable);
    else frame.spreadOf(variable);
    await frame.control.pause();
  }
  const written = [
    [],
    ...variables.map((variable) => [{ variable, power: 1 }]),
    ...products.map((product) => powersOf(product, variables).filter(({ power }) => power > 0)),
  ];
  const distinct = new Map(written.map((powers) => [keyOf(powers), powers]));
  const model = new Set(distinct.keys());
  const terms = [...distinct.values()].map((powers): Term => {
    const free = freeFactors(powers, model);
    const term: Term = { measured: [], indicated: [], width: 1 };
    for (const factor of powers) {
      const { variable } = factor;
      if (variable.levels) term.indicated.push(indicatedOf(factor, frame.levelMassesOf(variable), free.has(factor)));
      else term.measured.push(measuredOf(factor, frame.spreadOf(variable), free.has(factor)));
    }
    return { ...term, width: term.indicated.reduce((width, factor) => width * factor.width, 1) };
  });
  return [...terms.filter(({ width }) => width === 1), ...terms.filter(({ width }) => width > 1)];
}

export function factorsOf({ measured, indicated }: Term): Power[] {
  return [...measured, ...indicated].sort((a, b) => byName(a.variable.name, b.variable.name));
}

export function holds({ measured, indicated }: Term, variable: Variable): boolean {
  const isIt = (factor: Power): boolean => factor.variable === variable;
  return measured.some(isIt) || indicated.some(isIt);
}

export function namesIn(terms: readonly Term[]): string[] {
  return [...new Set(terms.flatMap(factorsOf).map(({ variable }) => variable.name))];
}

/** As it is written in `terms`. */
export function spellTerm(term: Term): string {
  return factorsOf(term)
    .map(({ variable, power }) => spell(variable.name) + (power > 1 ? `^${power}` : ''))
    .join('*');
}

export function spellLevel({ name, levels }: Variable, value: number): string {
  return `${spell(name)} = ${levels ? levels[value] : value}`;
}
