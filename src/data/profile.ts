// Each column as it was read: its type, its levels or range, and its gaps.
import { getOrAdd } from '../base/collections';
import type { DataOptions } from './options';
import { givenScales, orderInScales } from './read/scales';
import { type RowRole, rangeOf, rowRoleOf, typeOf, VARIABLE_TYPES, type VariableType } from './summary';
import { type Column, type Dataset, type DiscreteColumn, MISSING_CODE } from './table';

/** What the `data` line can say of a column. */
export type ColumnChoice = 'automatic' | VariableType | 'left out' | RowRole;

export interface ColumnProfile {
  name: string;
  type: VariableType | 'left out' | RowRole;
  declared: ColumnChoice;
  /** Why it is no variable. */
  reason?: string;
  missing?: number;
  levels?: { level: string; count: number }[];
  /** Its levels are words, so that only a scale can give their order. */
  hasWords?: boolean;
  /** The item of the `scales` option that has its words, and whether that has another column's too. */
  scale?: { index: number; isShared: boolean };
  range?: [least: number, most: number];
  /** Counts in equal steps over the range. */
  histogram?: number[];
  /** The standard deviation, of a variable in a matrix. */
  deviation?: number;
}

const BINS = 20;

function levelCounts({ levels, codes }: DiscreteColumn): ColumnProfile['levels'] {
  const counts = new Int32Array(MISSING_CODE + 1);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return levels.map((level, code) => ({ level, count: counts[code] }));
}

/** Whole numbers get steps of a whole width: otherwise some bars would hold more numbers than others, and look like peaks. */
function binCounts(values: Float64Array, [least, most]: [number, number]): number[] {
  const isWhole = values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const width = isWhole ? Math.ceil((most - least + 1) / BINS) : (most - least) / BINS || 1;
  const binOf = (value: number): number => Math.min(BINS - 1, Math.floor((value - least) / width));
  const counts = new Int32Array(binOf(most) + 1);
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) counts[binOf(values[row])]++;
  return [...counts];
}

function valuesIn(column: Column): Partial<ColumnProfile> {
  const { missing } = column;
  if (column.type === 'discrete') return { missing, levels: levelCounts(column), hasWords: !column.numbers };
  const range = rangeOf(column.values);
  return { missing, range, histogram: range && binCounts(column.values, range) };
}

function declarations(options: DataOptions): (name: string) => ColumnChoice {
  const lists = VARIABLE_TYPES.map((type) => ({ type, names: new Set(options[type]) }));
  const ignored = new Set(options.ignore);
  const chosen = options.columns && new Set(options.columns);
  return (name) => {
    const role = rowRoleOf(name, options);
    if (role) return role;
    if (ignored.has(name) || chosen?.has(name) === false) return 'left out';
    return lists.find(({ names }) => names.has(name))?.type ?? 'automatic';
  };
}

/** A scale that serves just one column counts as that column's declaration. */
function noteScales(profiles: readonly ColumnProfile[], options: DataOptions): void {
  const scales = givenScales(options);
  const users = new Map<number, ColumnProfile[]>();
  for (const profile of profiles) {
    const words = profile.hasWords && profile.levels?.map(({ level }) => level);
    const index = words ? scales.findIndex((scale) => orderInScales(words, [scale])) : -1;
    if (index >= 0) getOrAdd(users, index, () => []).push(profile);
  }
  for (const [index, sharers] of users) {
    for (const profile of sharers) profile.scale = { index, isShared: sharers.length > 1 };
    if (sharers.length === 1 && sharers[0].declared === 'automatic') sharers[0].declared = 'ordinal';
  }
}

/** The variables in the order of the file, and then the other columns. */
export function profilesOf({ data, leftOut }: Dataset, options: DataOptions): ColumnProfile[] {
  const declaredOf = declarations(options);
  const variables: Omit<ColumnProfile, 'declared'>[] =
    data.kind === 'table'
      ? data.columns.map((column) => ({
          name: column.name,
          type: rowRoleOf(column.name, options) ?? typeOf(column),
          ...valuesIn(column),
        }))
      : data.names.map((name, index) => ({ name, type: 'continuous', deviation: data.deviations[index] }));
  const others = [...leftOut].map(([name, reason]) => ({
    name,
    type: rowRoleOf(name, options) ?? ('left out' as const),
    reason,
  }));
  const profiles = [...variables, ...others].map((profile) => ({ ...profile, declared: declaredOf(profile.name) }));
  noteScales(profiles, options);
  return profiles;
}
