// What tests and scores have in common: the columns that they take, and how `auto` chooses among them.
import { spellList } from '../base/names';
import { type Notice, noticeIf, noticeOn } from '../base/notice';
import type { OptionSpecs } from '../base/options';
import type { Column } from '../data/table';
import { isOrdinal } from '../data/trends';

/** Of which types a table's columns are. A matrix is continuous, and a table with an ordinal column is mixed. */
export type Mix = 'continuous' | 'discrete' | 'mixed';

export interface Method<Specs extends OptionSpecs = OptionSpecs> {
  /** As it is typed. */
  name: string;
  help: string;
  citation?: string;
  options: Specs;
  /** Numbers refuse words that have no order, and categories one with too many values. */
  takes: 'numbers' | 'categories' | 'both';
  /** Whether it knows an ordinal column from an unordered one. */
  usesOrder?: boolean;
  /** What it assumes of these columns. */
  noticesOn?(columns: readonly Column[]): Notice[];
  /** Whether a row that a resample draws twice would pass for a dependence so often that it must count once. */
  needsDistinctRows?: boolean;
  takesMatrix?: boolean;
  /** Whether it can leave out a row with a gap only where the missing value is needed. */
  takesGaps?: boolean;
  /** The tables that `auto` may take it for, each with its rank. The lowest rank wins. */
  auto?: Partial<Record<Mix, number>>;
}

/** How the method of a sample is found. */
export interface MethodChoice<Chosen extends Method> {
  /** What a message calls the method, and the option that chooses it. */
  kind: string;
  /** Absent for `auto`. */
  asked?: Chosen;
  /** What `auto` chooses from, and what is suggested in place of a method that does not suit the data. */
  among: readonly Chosen[];
}

function areOfType(columns: readonly Column[], type: string): string[] {
  const names = columns.map(({ name }) => name);
  return names.length === 0 ? [] : [`${spellList(names, 5)} ${names.length === 1 ? 'is' : 'are'} ${type}`];
}

export function mixOf(columns: readonly Column[]): { mix: Mix; reason: string } {
  const ordinal = columns.filter(isOrdinal);
  const unordered = columns.filter((column) => column.type === 'discrete' && !isOrdinal(column));
  const measured = columns.length - ordinal.length - unordered.length;
  if (measured === columns.length) return { mix: 'continuous', reason: 'every column is continuous' };
  if (unordered.length === columns.length) return { mix: 'discrete', reason: 'every column is discrete' };
  if (ordinal.length === columns.length) return { mix: 'mixed', reason: 'every column is ordinal' };
  const named = [...areOfType(ordinal, 'ordinal'), ...(measured > 0 ? areOfType(unordered, 'discrete') : [])];
  return { mix: 'mixed', reason: `${named.join(', ')} and the rest ${measured > 0 ? 'continuous' : 'discrete'}` };
}

export function bestFor<Chosen extends Method>(mix: Mix, methods: readonly Chosen[]): Chosen | undefined {
  const rankOf = ({ auto }: Method): number => auto?.[mix] ?? Infinity;
  const suited = methods.filter((method) => rankOf(method) < Infinity);
  return suited.sort((a, b) => rankOf(a) - rankOf(b))[0];
}

function placeNotices({ name, takes }: Method, columns: readonly Column[], kind: string): Notice[] {
  const worded = columns.filter((column) => column.type === 'discrete' && !column.numbers);
  return noticeOn(
    'assumed',
    takes === 'numbers' ? worded.map((column) => column.name) : [],
    (list) => `The ${name} ${kind} takes the words of ${list} as evenly spaced numbers, in the order of their scale.`,
  );
}

/** What a method makes of the columns that it is given. */
export function methodNotices(
  method: Method,
  columns: readonly Column[],
  { kind, among }: MethodChoice<Method>,
): Notice[] {
  const ordinal = columns.filter(isOrdinal).map(({ name }) => name);
  const better = among.find(({ usesOrder }) => usesOrder);
  const remedy = better ? ` ${kind} = ${better.name} would use it.` : '';
  const message = `The ${method.name} ${kind} ignores the order of the levels of ${spellList(ordinal)}.${remedy}`;
  const losesOrder = ordinal.length > 0 && !method.usesOrder && method.takes !== 'numbers';
  return [
    ...noticeIf(losesOrder, 'assumed', message),
    ...placeNotices(method, columns, kind),
    ...(method.noticesOn?.(columns) ?? []),
  ];
}

/** The keys that some of the methods have, and the chosen one does not. */
export function keysOfOthers(chosen: Pick<Method, 'options'>, all: readonly Pick<Method, 'options'>[]): string[] {
  return all.flatMap(({ options }) => Object.keys(options)).filter((key) => !(key in chosen.options));
}
