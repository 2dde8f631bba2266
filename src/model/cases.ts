import { range } from '../base/collections';
import { stateOfValue, valueOfState } from '../bayes/levels';
import type { Variable } from './model';

export { WEIGHT_COLUMN } from '../data/cases';

/** By name, title, `#index` or value; else the state `other` if there is one; else -1. */
export function stateOfCell({ states = [], levels }: Variable, cell: string): number {
  const value = Number(cell);
  const tries = [
    () => states.findIndex(({ name }) => name === cell),
    () => states.findIndex(({ title }) => title === cell),
    () => (/^#\d+$/.test(cell) && Number(cell.slice(1)) < states.length ? Number(cell.slice(1)) : -1),
    () =>
      Number.isNaN(value)
        ? -1
        : levels
          ? stateOfValue(levels, states.length, value)
          : states.findIndex(({ name }) => Number(name) === value),
    () => (isUncertain(cell) ? -1 : states.findIndex(({ name }) => name === 'other')),
  ];
  for (const attempt of tries) if (attempt() >= 0) return attempt();
  return -1;
}

export function isUncertain(cell: string): boolean {
  return /^[~{[<>]|\d\+-\d/.test(cell);
}

/** The states that an interval such as `[0, 10]` or `>4` touches. */
function statesWithin(variable: Variable, low: string, high: string): number[] | undefined {
  const { states = [], levels } = variable;
  const all = range(states.length);
  if (levels && ![low, high].some((end) => Number.isNaN(Number(end)))) {
    const [from, to] = [low === '' ? -Infinity : Number(low), high === '' ? Infinity : Number(high)];
    if (levels.length === states.length) return all.filter((state) => levels[state] >= from && levels[state] < to);
    return all.filter(
      (state) => Math.max(levels[state], levels[state + 1]) > from && Math.min(levels[state], levels[state + 1]) < to,
    );
  }
  const [first, last] = [
    low === '' ? 0 : stateOfCell(variable, low),
    high === '' ? states.length : stateOfCell(variable, high),
  ];
  return first < 0 || last < 0 ? undefined : all.filter((state) => state >= first && state <= last);
}

/** The likelihoods of Netica's sets and intervals: `{a, b}`, `~{a}`, `{a .8, b .3}`, `[0, 10]`, `>4`, and the Gaussian `5+-2`. */
export function weightsOfCell(variable: Variable, cell: string): number[] | undefined {
  const { states = [], levels } = variable;
  const [, mean, sd] = /^(.+)\+-(.+)$/.exec(cell)?.map(Number) ?? [];
  if (sd > 0 && levels)
    return states.map((_, state) =>
      Math.exp(-(((valueOfState(levels, states.length, state, 0.5) - mean) / sd) ** 2) / 2),
    );
  const isNegated = cell.startsWith('~');
  const weights = states.map(() => Number(isNegated));
  for (const member of cell.replace(/^~?\s*\{|\}$/g, '').match(/(\[[^\]]*\]|[^,[])+/g) ?? []) {
    const [, item = '', weight] = /^\s*(\[.*\]|[<>]?\s*\S+)(?:\s+(\S+))?\s*$/.exec(member) ?? [];
    const ends = item.startsWith('[')
      ? item.slice(1, -1).split(',')
      : item.startsWith('>')
        ? [item.slice(1), '']
        : item.startsWith('<')
          ? ['', item.slice(1)]
          : undefined;
    const chosen = ends ? statesWithin(variable, ends[0].trim(), ends[1]?.trim() ?? '') : [stateOfCell(variable, item)];
    if (!chosen || chosen.includes(-1) || (weight !== undefined && !(Number(weight) >= 0))) return undefined;
    for (const state of chosen) weights[state] = Number(weight ?? !isNegated);
  }
  return weights;
}
