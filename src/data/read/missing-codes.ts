// Values that stand for "missing": those that the missing option gives, and numbers such as -99 that look the part.
import { getOrAdd, range } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { counted, joined, rounded } from '../../base/wording';
import type { DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { type Column, numbersOf } from '../table';
import { suggests } from './name-hints';

const CODE = /^(-[1-9]|-?(9+[6-9]|77+|88+)|-?99+\.9+|-(66+|11+)|-32768)$/;
/** A code lies at least this share of the other values' range beyond them. */
const HEAP_GAP = 0.1;
const SAMPLED = 500;

export interface MissingMarks {
  everywhere: string[];
  /** From items such as "mood: 9". A column that is named here is not searched for codes. */
  byColumn: Map<string, string[]>;
}

export function missingMarksOf({ missing = [] }: DataOptions, names: readonly string[]): MissingMarks {
  const marks: MissingMarks = { everywhere: [], byColumn: new Map() };
  for (const item of missing.map(String)) {
    const name = item.includes(':') ? names.findLast((each) => `${item} `.startsWith(`${each}: `)) : undefined;
    if (name) getOrAdd(marks.byColumn, name, () => []).push(item.slice(name.length + 2));
    else marks.everywhere.push(item);
  }
  return marks;
}

/** A column of numbers, with bounds on its values that cost no pass over it. */
export interface BoundedColumn {
  column: Column;
  least: number;
  most: number;
}

/** A column's values from one end inwards, with how often each occurs. */
type Tally = [value: number, count: number][];

function tallyOf(values: Iterable<number>): Tally {
  const counts = new Map<number, number>();
  for (const value of values) if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => a - b);
}

function sampleOf(column: Column): readonly number[] {
  if (column.type === 'discrete') return column.numbers ?? [];
  const { values } = column;
  const size = Math.min(values.length, SAMPLED);
  const picked = range(size).map((index) => values[Math.floor((index * values.length) / size)]);
  return picked.filter((value) => !Number.isNaN(value));
}

/** Nearly every column is cleared by a sample, in which ordinary values come close to its extremes. */
function mayHoldCodes({ column, least, most }: BoundedColumn): boolean {
  const [isLowCode, isHighCode] = [least < 0 && isCode(least), isCode(most)];
  if (!isLowCode && !isHighCode) return false;
  const sample = sampleOf(column);
  const ordinary = sample.filter((value) => !isCode(value));
  if (ordinary.length === 0) return true;
  const [low, high] = [Math.min(...ordinary), Math.max(...ordinary)];
  const near = HEAP_GAP * (high - low);
  const mayBeLow = low >= 0 || (least < -10 && low - least > near);
  const mayBeHigh =
    most === 9
      ? ![6, 7, 8].every((step) => sample.includes(step)) && sample.every(Number.isInteger)
      : most - high > near;
  return (isLowCode && mayBeLow) || (isHighCode && mayBeHigh);
}

/** Of many measurements, a sample and all that lie at or beyond its ends, which spares sorting them all. */
function valuesToTally(column: Column): Iterable<number> {
  if (column.type === 'discrete' || column.values.length <= 4 * SAMPLED) return numbersOf(column) ?? [];
  const ordinary = sampleOf(column).filter((value) => !isCode(value));
  const [low, high] = [Math.min(...ordinary), Math.max(...ordinary)];
  const kept = ordinary.filter((value) => value > low && value < high);
  const { values } = column;
  for (let row = 0; row < values.length; row++) if (values[row] <= low || values[row] >= high) kept.push(values[row]);
  return kept;
}

function cellsIn(tally: Tally): number {
  return tally.reduce((sum, [, count]) => sum + count, 0);
}

/** The outermost values of a column, and the others. Both run inwards. */
interface End {
  codes: Tally;
  rest: Tally;
  /** Between the two. */
  gap: number;
  /** The range of the rest. */
  spread: number;
}

function isRunOfWholeNumbers({ rest, spread }: End): boolean {
  return rest.length === spread + 1 && rest.every(([value]) => Number.isInteger(value));
}

/** -1 or -9 under values that are never negative. -1, 0, 1, 2 is a scale. */
function areSmallNegativeCodes(end: End): boolean {
  const { codes, rest, gap } = end;
  if (rest[0][0] < 0 || rest.length < 3 || codes.length > 3 || cellsIn(codes) < 2) return false;
  return rest.length > 20 || (gap >= 2 && (isRunOfWholeNumbers(end) || codes[0][0] <= -7));
}

/** 9 above a scale from 0 or 1. A count such as 0, 1, 2, 3, 9 thins out before it gets there. */
function isNineOffScale(end: End): boolean {
  const { codes, rest, gap, spread } = end;
  const [[top, atTop], count] = [rest[0], cellsIn(codes)];
  const isScale = isRunOfWholeNumbers(end) && [0, 1].includes(top - spread) && rest.length > codes.length;
  const endsAbruptly = atTop >= 0.05 * cellsIn(rest) || count > 2 * atTop + 2;
  return codes[0][0] === 9 && isScale && endsAbruptly && gap >= (count > 2 ? 2 : 4) && cellsIn(rest) >= 20;
}

/** Whether the outermost values lie too far from the rest, or are too common, to be its tail. */
function standApart(codes: Tally, rest: Tally): boolean {
  const [code] = codes[codes.length - 1];
  const [[nearest, atNearest], [farthest]] = [rest[0], rest[rest.length - 1]];
  const end = { codes, rest, gap: Math.abs(code - nearest), spread: Math.abs(nearest - farthest) };
  if (Math.abs(code) < 10) return code < 0 ? areSmallNegativeCodes(end) : isNineOffScale(end);
  if (code < 0 && nearest >= 0) return true;
  const count = cellsIn(codes);
  if (count === 1) return Math.abs(code) >= 99 && end.gap > 2 * end.spread;
  const isHeap = count >= 5 && count > 3 * atNearest;
  return end.gap > (isHeap ? HEAP_GAP : 1) * end.spread;
}

function isCode(value: number): boolean {
  return value === 9 || (Number.isInteger(10 * value) && CODE.test(String(value)));
}

function codesAtEnd(tally: Tally): Tally {
  const isCompanion = (value: number): boolean => isCode(value) || (tally[0][0] === 9 && (value === 8 || value === 7));
  const candidates = tally.findIndex(([value]) => !isCompanion(value));
  for (let size = Math.min(candidates, tally.length - 2); size > 0; size--) {
    const [codes, rest] = [tally.slice(0, size), tally.slice(size)];
    const pointOutwards = codes.every(([value]) => value > 0 === value > rest[0][0]);
    if (pointOutwards && standApart(codes, rest)) return codes;
  }
  return [];
}

interface Suspect {
  name: string;
  codes: number[];
  cells: number;
  /** The range of the other values. */
  others: string;
}

function suspectIn({ column, least }: BoundedColumn): Suspect | undefined {
  const tally = tallyOf(valuesToTally(column));
  const high = codesAtEnd(tally.toReversed());
  const mayBeNegative = least > -10 && suggests(column.name, 'signed');
  const low = mayBeNegative ? [] : codesAtEnd(tally.slice(0, tally.length - high.length));
  const found = [...low, ...high.reverse()];
  if (found.length === 0) return undefined;
  const others = `${rounded(tally[low.length][0], 4)} to ${rounded(tally[tally.length - 1 - high.length][0], 4)}`;
  return { name: column.name, codes: found.map(([value]) => value), cells: cellsIn(found), others };
}

function codeNotice(suspects: readonly Suspect[], columns: readonly BoundedColumn[]): DataNotice {
  const [{ name, codes, cells, others }] = suspects;
  const names = suspects.map((suspect) => suspect.name);
  const suspected = new Set(names);
  const mayBeRealElsewhere = columns.some(
    ({ column, least, most }) => !suspected.has(column.name) && codes.some((code) => code >= least && code <= most),
  );
  const items = mayBeRealElsewhere
    ? names.flatMap((each) => codes.map((code) => JSON.stringify(`${each}: ${code}`)))
    : codes.map(String);
  const shown = items.length > 4 ? [...items.slice(0, 3), '…'] : items;
  const likewise = names.length > 1 ? ` So it is in ${spellList(names.slice(1))}.` : '';
  return {
    code: 'missing-code',
    severity: 'warning',
    message: `${spell(name)} has ${joined(codes.map(String))} in ${counted(cells, 'row')}, and otherwise runs from ${others}.${likewise} That looks like a code for "missing", but is used as a value. If it is one, add missing = {${shown.join(', ')}}.`,
    fixes: [
      { key: 'missing', value: items.join(', ') },
      { key: 'missing', value: names.map((each) => JSON.stringify(`${each}:`)).join(', ') },
    ],
  };
}

/** One for each set of codes. `isSettled` says whether the options have spoken of a column's codes. */
export function missingCodeNotices(
  columns: readonly BoundedColumn[],
  isSettled: (name: string) => boolean,
): DataNotice[] {
  const byCodes = new Map<string, Suspect[]>();
  for (const bounded of columns) {
    const suspect = mayHoldCodes(bounded) && !isSettled(bounded.column.name) && suspectIn(bounded);
    if (suspect) getOrAdd(byCodes, suspect.codes.join(), () => []).push(suspect);
  }
  return [...byCodes.values()].map((suspects) => codeNotice(suspects, columns));
}
