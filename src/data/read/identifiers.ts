// Columns that name rows or groups, and measure nothing.
import { LIMITS } from '../../base/limits';
import { spell, spellList } from '../../base/names';
import { grouped } from '../../base/wording';
import { type Column, numbersOf } from '../table';
import { type ColumnRequest, MOST_CODES } from './column-request';
import { suggests } from './name-hints';

const FEWEST_ROWS = 5;
const FEWEST_NUMBERED = 20;
const MOSTLY_DISTINCT = 0.9;
const PACKED_DATE = /^(1[89]|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/;
export const DATES = 'it holds dates or times';
export const EMPTY = 'it is empty';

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

function reportGroups({ name, report }: ColumnRequest, groups: number, rows: number, areNumbers = true): string {
  const value = spell(name);
  const canBeDiscrete = groups <= LIMITS.levels;
  const remedies = [
    ...(canBeDiscrete ? [{ key: 'discrete', value } as const] : []),
    { key: 'ignore', value } as const,
    ...(areNumbers ? [{ key: 'continuous', value } as const] : []),
  ];
  const adjusting = canBeDiscrete ? ' To adjust for them, name it in the discrete option.' : '';
  const measuring = areNumbers ? ' If it is a measurement, name it in the continuous option.' : '';
  report({
    code: 'group-ids',
    severity: 'warning',
    message: `${value} is left out: it seems to name ${grouped(groups)} groups among the ${grouped(rows)} rows. Tests take rows as independent, so differences between groups can show as edges.${adjusting}${measuring}`,
    fixes: remedies,
  });
  return 'it holds the ids of groups';
}

/** 19950401, or a spreadsheet's count of days, from 1968 to 2036. */
function mayBeDate(value: number): boolean {
  return Number.isNaN(value) || (value >= 25000 && value < 50000) || PACKED_DATE.test(String(value));
}

function namesIndividuals(name: string): boolean {
  return suggests(name, 'id') || suggests(name, 'individual');
}

/** A "cell number" is a count, but then its values neither rise throughout nor all have as many digits as a telephone's. */
function isNumbering(all: Float64Array): boolean {
  const values = all.filter((value) => !Number.isNaN(value));
  if (values.length < FEWEST_NUMBERED || !values.every(Number.isInteger)) return false;
  const rises = values.every((value, row) => row === 0 || value > values[row - 1]);
  return rises || values.every((value) => value >= 1e6 && String(value).length === String(values[0]).length);
}

/** Why a column of too many different words is no variable. */
export function textKind(request: ColumnRequest, different: number, rows: number): string {
  const areGroups = namesIndividuals(request.name) && different <= MOSTLY_DISTINCT * rows;
  return areGroups ? reportGroups(request, different, rows, false) : 'it holds ids or free text';
}

function namedKind(all: Float64Array, request: ColumnRequest): string | undefined {
  const { name } = request;
  if (suggests(name, 'progression')) return undefined;
  if (suggests(name, 'numbering') && isNumbering(all)) return 'it holds ids';
  const isId = namesIndividuals(name);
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
  return sizes.length > MOSTLY_DISTINCT * values.length
    ? 'it holds ids'
    : reportGroups(request, sizes.length, values.length);
}

/** Why a column of numbers is no variable, if it is none. */
export function identifierKind(numeric: Column, request: ColumnRequest): string | undefined {
  const rows = numeric.type === 'continuous' ? numeric.values.length : numeric.codes.length;
  if (rows < FEWEST_ROWS || (numeric.type === 'discrete' && 2 * numeric.levels.length <= rows)) return undefined;
  const values = numbersOf(numeric);
  // Most measurements are cleared by their first value, which spares a look at their names.
  if (!values || Math.abs(values[0] % 1) > 0) return undefined;
  if (suggests(request.name, 'date') && values.every(mayBeDate)) return DATES;
  const countsUp = Number.isInteger(values[0]) && values.every((value, row) => value === values[0] + row);
  return countsUp ? countingKind(values[0], request) : namedKind(values, request);
}
