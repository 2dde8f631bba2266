import { expect } from 'vitest';
import { Control } from '../../src/base/control';
import type { Product, Study, Variable } from '../../src/effects/study';
import { Random } from '../../src/numeric/random';

export const control = new Control();

export function measurement(name: string, values: ArrayLike<number>): Variable {
  return { name, values: Float64Array.from(values) };
}

export function category(name: string, values: ArrayLike<number>, levels: number): Variable {
  return { ...measurement(name, values), levels: Array.from({ length: levels }, (_, index) => `${name}${index}`) };
}

/** From text like `age^2*site`. */
export function products(...texts: string[]): Product[] {
  return texts.map((text) =>
    text.split('*').map((factor) => ({ name: factor.split('^')[0], power: Number(factor.split('^')[1] ?? 1) })),
  );
}

export function studyOf(exposure: Variable, outcome: Variable, more: Partial<Study> = {}): Study {
  const rows = exposure.values.length;
  const plain = { from: 0, to: 1, isBinary: false, given: [], terms: [], level: 0.95 };
  return { rows, exposure, outcome, ...plain, scale: 'difference', target: 'all', errors: 'classical', ...more };
}

/** The exposure `arm` and the outcome `y` depend on `age`, `dose` and `site`. */
export function drawn(seed: number, rows: number, more: Partial<Study> = {}): Study {
  const random = new Random(seed);
  const column = (draw: (row: number) => number): number[] => Array.from({ length: rows }, (_, row) => draw(row));
  const coin = (logOdds: number): number => Number(random.uniform() < 1 / (1 + Math.exp(-logOdds)));
  const age = column(() => Math.round(10 * random.normal()) / 10);
  const dose = column(() => random.below(5) / 2);
  const site = column((row) => [0, 1, 2, 1][row % 4]);
  const arm = column((row) => coin(0.5 * age[row] - 0.3 * dose[row] + 0.3 * site[row]));
  const mean = (row: number): number => 0.6 * arm[row] + 0.4 * age[row] - 0.3 * site[row];
  const y = column((row) => (more.isBinary ? coin(mean(row)) : mean(row) + (1 + arm[row]) * random.normal()));
  const given = [measurement('age', age), measurement('dose', dose), category('site', site, 3)];
  return studyOf(measurement('arm', arm), measurement('y', y), { given, ...more });
}

export function weighted(study: Study, seed: number): Study {
  const random = new Random(seed);
  const weights = Float64Array.from(study.outcome.values, () => (1 + random.below(8)) / 2);
  return { ...study, weights, counts: weights.map(() => 1 + random.below(3)) };
}

/** The study with one of its variables changed. */
export function changed(study: Study, name: string, change: (value: number, row: number) => number): Study {
  const each = (variable: Variable): Variable =>
    variable.name === name ? { ...variable, values: variable.values.map(change) } : variable;
  return { ...study, exposure: each(study.exposure), outcome: each(study.outcome), given: study.given.map(each) };
}

/** Every number in `expected`, to a relative tolerance. */
export function expectNear(found: unknown, expected: unknown, tolerance = 1e-8, path = ''): void {
  if (typeof expected === 'number')
    expect(Math.abs(Number(found) - expected), `${path}: ${found} for ${expected}`).toBeLessThanOrEqual(
      tolerance * Math.abs(expected),
    );
  else if (typeof expected === 'object' && expected !== null)
    for (const [key, value] of Object.entries(expected))
      expectNear(Reflect.get(Object(found), key), value, tolerance, `${path}.${key}`);
  else expect(found, path).toBe(expected);
}
