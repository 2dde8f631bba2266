// Which two values of an exposure are compared, and what of the outcome is measured.
import { isOneOf } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell } from '../../base/names';
import type { Design, Term } from '../../data/design';
import type { DiscreteColumn } from '../../data/table';
import { spellState } from '../../model/states';
import { type EffectOptions, LINEAR, WEIGHTING } from './options';
import type { Compared } from './report';

const MOST_LEVELS_SHOWN = 12;

export interface Contrast {
  /** As they stand among the exposure's values: numbers, or the positions of a category's levels. */
  from: number;
  to: number;
  /** Absent for a slope per unit. */
  values?: Compared;
}

function spellLevels({ levels }: DiscreteColumn): string {
  const shown = levels.slice(0, MOST_LEVELS_SHOWN).map(spellState);
  return shown.join(', ') + (levels.length > MOST_LEVELS_SHOWN ? ', …' : '');
}

function codeOf(column: DiscreteColumn, typed: string): number {
  const { levels, numbers } = column;
  const code = levels.includes(typed) || typed.trim() === '' ? levels.indexOf(typed) : numbers?.indexOf(Number(typed));
  if (code !== undefined && code >= 0) return code;
  throw new Fault(
    'unknown-state',
    `${spell(column.name)} is never ${spellState(typed)} in the rows that are used. Its levels are ${spellLevels(column)}.`,
    [column.name],
  );
}

function ofMeasurement(name: string, { from, to, method }: EffectOptions, isSlope: boolean): Contrast {
  if (from === undefined && to === undefined && isSlope) return { from: 0, to: 1 };
  if (from === undefined || to === undefined) {
    const need = isSlope
      ? 'give both from and to, or neither'
      : `method = ${method} needs from and to, two values of it`;
    throw new Fault('bad-question', `${spell(name)} is a measurement, so ${need}.`);
  }
  const word = [from, to].find((typed) => typed.trim() === '' || !Number.isFinite(Number(typed)));
  if (word !== undefined)
    throw new Fault('unknown-state', `${spell(name)} holds numbers, and ${spellState(word)} is none.`, [name]);
  if (Number(from) === Number(to)) throw new Fault('bad-question', 'from and to must be different values.');
  return { from: Number(from), to: Number(to), values: [from, to] };
}

/** Pairs of positions. A regression compares each numbered level with the first, unless `to` names one. */
function pairsOfLevels(column: DiscreteColumn, options: EffectOptions): [number, number][] {
  const { name, levels, numbers } = column;
  const [from, to] = [options.from, options.to].map((typed) => (typed === undefined ? typed : codeOf(column, typed)));
  if (from !== undefined && from === to) throw new Fault('bad-question', 'from and to must be different levels.');
  const isEachWanted = options.method === 'regression' && numbers !== undefined && to === undefined;
  if (levels.length > 2 && !isEachWanted && (from === undefined || to === undefined))
    throw new Fault(
      'bad-question',
      `${spell(name)} has the levels ${spellLevels(column)}. Say which two to compare, as in (from = ${spellState(levels[0])}, to = ${spellState(levels[1])}).`,
    );
  const baseline = from ?? (to === 0 ? 1 : 0);
  const others = to === undefined ? [...levels.keys()].filter((code) => code !== baseline) : [to];
  return others.map((code) => [baseline, code]);
}

function refuseUncomparable(design: Design, name: string, { method }: EffectOptions): void {
  const column = design.levelled(name);
  if (column?.levels.length === 1)
    throw new Fault(
      'collinear-columns',
      `${spell(name)} is ${spellLevels(column)} in every row that is used, so nothing can be compared.`,
      [name],
    );
  const shown = column && design.discrete(name) ? `: ${spellLevels(column)}` : '';
  if (isOneOf(WEIGHTING, method) && column?.levels.length !== 2)
    throw new Fault(
      'unsupported',
      `method = ${method} weights an exposure that has two values, and ${spell(name)} has more${shown}. Use method = standardize, with from and to.`,
      [name],
    );
}

/** One contrast, or one for each level against the first. With `isSlope`, numbers need no `from` and `to`. */
export function contrastsOf(design: Design, name: string, options: EffectOptions, isSlope: boolean): Contrast[] {
  refuseUncomparable(design, name, options);
  const category = design.category(name);
  const namesOne = (options.from === undefined) !== (options.to === undefined);
  const isByLevel = options.method === 'formula' || (design.isTwoValued(name) && (!isSlope || namesOne));
  const column = category ?? (isByLevel ? design.levelled(name) : undefined);
  if (!column) return [ofMeasurement(name, options, isSlope)];
  const worth = (code: number): number => (category ? code : (column.numbers?.[code] ?? code));
  return pairsOfLevels(column, options).map(([from, to]) => ({
    from: worth(from),
    to: worth(to),
    values: [column.levels[from], column.levels[to]],
  }));
}

function eventTerm(design: Design, name: string, event: string): Term {
  const column = design.levelled(name);
  if (column) return { name, level: column.levels[codeOf(column, event)] };
  throw new Fault(
    'bad-question',
    `event needs the rows of an outcome that has few values, which ${spell(name)} does not.`,
  );
}

/** A measurement as it is, or the indicator of the event. */
export function outcomeTerm(design: Design, name: string, { event, method, scale }: EffectOptions): Term {
  if (event !== undefined) return eventTerm(design, name, event);
  const isBinary = !isOneOf(LINEAR, method) && design.isTwoValued(name);
  const column = isBinary ? design.levelled(name) : design.category(name);
  if (column && column.levels.length <= 2) return { name, level: column.levels.at(-1) };
  if (column)
    throw new Fault(
      'bad-question',
      `${spell(name)} has the levels ${spellLevels(column)}, which have no mean. Say which one's probability is wanted, as in (event = ${spellState(column.levels[1])}).`,
    );
  if (scale === 'difference') return { name };
  const other = design.discrete(name) ? ', or say with event which value counts as 1' : '';
  throw new Fault(
    'bad-question',
    `scale = ${scale} needs an outcome that has two values, which ${spell(name)} does not. Use scale = difference${other}.`,
    [name],
  );
}
