// Values that stand for "missing": those that the missing option gives, and numbers such as -99 that look the part.
import { getOrAdd } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { counted, joined, rounded } from '../../base/wording';
import type { DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { type Column, numbersOf } from '../table';
import { suggests } from './name-hints';

const CODE = /^(-[1-9]|-?(9+[6-9]|77+|88+)|-?99+\.9+|-(66+|11+)|-32768)$/;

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

function tallyOf(values: Float64Array): Tally {
  const tally: Tally = [];
  for (const value of values.filter((each) => !Number.isNaN(each)).sort()) {
    const last = tally.at(-1);
    if (last?.[0] === value) last[1]++;
    else tally.push([value, 1]);
  }
  return tally;
}

function cellsIn(tally: Tally): number {
  return tally.reduce((sum, [, count]) => sum + count, 0);
}

/** Whether the outermost values lie too far from the rest, or are too common, to be its tail. */
function standApart(codes: Tally, rest: Tally): boolean {
  const [code] = codes[codes.length - 1];
  const [[nearest, nearestCount], [farthest]] = [rest[0], rest[rest.length - 1]];
  const [gap, spread] = [Math.abs(code - nearest), Math.abs(nearest - farthest)];
  const count = cellsIn(codes);
  const isOnlyNegative = code < 0 && nearest >= 0;
  if (Math.abs(code) < 10) {
    // -1, 0, 1, 2 is a scale, and 0, 1, 2, 3, 5, 9 is a count with a thin tail.
    if (code < 0)
      return isOnlyNegative && count > 1 && rest.length > 2 && (gap >= 2 || rest.length > 20) && codes.length <= 3;
    const isScale = rest.length === spread + 1 && farthest >= 0 && farthest <= 1 && Number.isInteger(nearest);
    const endsAbruptly = nearestCount >= 0.05 * cellsIn(rest) || count > 2 * nearestCount + 2;
    return (
      isScale &&
      codes[0][0] === 9 &&
      gap >= (count > 2 ? 2 : 4) &&
      endsAbruptly &&
      cellsIn(rest) >= 20 &&
      rest.length > codes.length
    );
  }
  if (count === 1 && Math.abs(code) < 99 && !isOnlyNegative) return false;
  const isHeap = count >= 5 && count > 3 * nearestCount && gap > 0.1 * spread;
  return isOnlyNegative || isHeap || gap > (count > 1 ? 1 : 2) * spread;
}

function isCode(value: number): boolean {
  return value === 9 || (Math.abs(value) >= 1 && CODE.test(String(value)));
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

function suspectIn({ column, least, most }: BoundedColumn): Suspect | undefined {
  const values = (least < 0 && isCode(least)) || isCode(most) ? numbersOf(column) : undefined;
  if (!values) return undefined;
  const tally = tallyOf(values);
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
    const suspect = isSettled(bounded.column.name) ? undefined : suspectIn(bounded);
    if (suspect) getOrAdd(byCodes, suspect.codes.join(), () => []).push(suspect);
  }
  return [...byCodes.values()].map((suspects) => codeNotice(suspects, columns));
}
