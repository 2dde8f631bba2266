// Columns of numbers that name rows or groups, and measure nothing.
import { spell, spellList } from '../../base/names';
import { grouped } from '../../base/wording';
import { type Column, numbersOf } from '../table';
import { type ColumnRequest, MOST_CODES } from './column-request';
import { suggests } from './name-hints';

const FEWEST_ROWS = 5;

/** Row numbers start at 0 or 1, and ids often at 100 or 1001. */
function startsLikeNumbering(first: number): boolean {
  return /^([01]|[1-9]0+[01])$/.test(String(first)) && first !== 2000 && first !== 2001;
}

export function isNamedAsLabel(name: string): boolean {
  return (['id', 'rowNumber', 'individual', 'group', 'code'] as const).some((hint) => suggests(name, hint));
}

function countingKind(first: number, { name, reportOnce }: ColumnRequest): string | undefined {
  if (suggests(name, 'progression')) return undefined;
  if (isNamedAsLabel(name) || startsLikeNumbering(first)) return 'it numbers the rows';
  reportOnce('counts up', (names) => ({
    code: 'assumed',
    severity: 'info',
    message: `The values of ${spellList(names)} go up by one in each row, and are taken as measurements. If they only number the rows, use the ignore option.`,
    fixes: (['ignore', 'continuous'] as const).map((key) => ({ key, value: names.map(spell).join(', ') })),
  }));
  return undefined;
}

function sizesOfGroups(values: Float64Array): number[] {
  const sizes = new Map<number, number>();
  for (const value of values) sizes.set(value, (sizes.get(value) ?? 0) + 1);
  return [...sizes.values()];
}

function countRuns(values: Float64Array): number {
  return values.reduce((runs, value, row) => (value === values[row - 1] ? runs : runs + 1), 0);
}

function reportGroups({ name, report }: ColumnRequest, groups: number, rows: number): string {
  const value = spell(name);
  const canBeDiscrete = groups <= 100;
  report({
    code: 'group-ids',
    severity: 'warning',
    message: `${value} is left out: it seems to name ${grouped(groups)} groups among the ${grouped(rows)} rows. Tests take rows as independent, so differences between groups can show as edges. ${canBeDiscrete ? 'To adjust for them, name it in the discrete option; if' : 'If'} it is a measurement, name it in the continuous option.`,
    fixes: [
      ...(canBeDiscrete ? [{ key: 'discrete', value } as const] : []),
      { key: 'ignore', value },
      { key: 'continuous', value },
    ],
  });
  return 'it holds the ids of groups';
}

function namedKind(all: Float64Array, request: ColumnRequest): string | undefined {
  const { name } = request;
  if (suggests(name, 'progression')) return undefined;
  const isId = suggests(name, 'id') || suggests(name, 'individual');
  const [isRowNumber, isGroup, isCode] = (['rowNumber', 'group', 'code'] as const).map((hint) => suggests(name, hint));
  if (!isId && !isRowNumber && !isGroup && !isCode) return undefined;
  const values = all.filter((value) => !Number.isNaN(value));
  if (!values.every(Number.isInteger)) return undefined;
  const sizes = sizesOfGroups(values);
  if (sizes.length === values.length) {
    const rises = values.every((value, row) => row === 0 || value > values[row - 1]);
    return isId || isCode || rises ? 'it holds ids' : undefined;
  }
  if (sizes.length <= MOST_CODES)
    return suggests(name, 'id') && 2 * sizes.length > values.length ? 'it holds ids' : undefined;
  if (isCode) return 'it holds codes';
  // "school" may be years of schooling, but then its values are neither in runs nor equally common.
  const isLaidOutInGroups = countRuns(values) <= 2 * sizes.length || sizes.every((size) => size === sizes[0]);
  if (!isId && !(isGroup && isLaidOutInGroups)) return undefined;
  return sizes.length > 0.9 * values.length ? 'it holds ids' : reportGroups(request, sizes.length, values.length);
}

/** Why a column of numbers is no variable, if it is none. */
export function identifierKind(numeric: Column, request: ColumnRequest): string | undefined {
  const rows = numeric.type === 'continuous' ? numeric.values.length : numeric.codes.length;
  if (rows < FEWEST_ROWS || (numeric.type === 'discrete' && 2 * numeric.levels.length <= rows)) return undefined;
  const values = numbersOf(numeric);
  if (!values) return undefined;
  const countsUp = Number.isInteger(values[0]) && values.every((value, row) => value === values[0] + row);
  return countsUp ? countingKind(values[0], request) : namedKind(values, request);
}
