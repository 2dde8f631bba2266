// Which columns of a few whole numbers are ratings or counts. The codes of regions look the same, so it takes evidence.
import { getOrAdd } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import type { DataNotice } from '../notice';
import type { DiscreteColumn } from '../table';
import { ratingsAmong } from './battery';
import { suggests } from './name-hints';

const FEWEST_STEPS = 4;

function endsOf({ numbers = [] }: DiscreteColumn): [least: number, most: number] {
  return [numbers[0], numbers[numbers.length - 1]];
}

/** One step may be unused, if the others are many. */
function isRunOfSteps(column: DiscreteColumn): boolean {
  const [least, most] = endsOf(column);
  const { length } = column.levels;
  return length >= FEWEST_STEPS && most - least + 1 <= length + (length > FEWEST_STEPS ? 1 : 0);
}

function speaksForItself(column: DiscreteColumn): boolean {
  const { name, levels } = column;
  const [least, most] = endsOf(column);
  if (suggests(name, 'count')) return least >= 0;
  if (levels.length < FEWEST_STEPS) return false;
  const isCentred = least === -most && isRunOfSteps(column);
  return isCentred || (suggests(name, 'rating') && !/type|code|kind/i.test(name));
}

/** Steps need not be even: a loan runs for 12, 36, 60 or 120 months. */
function mayBeOrdered({ name, levels }: DiscreteColumn): boolean {
  return levels.length >= FEWEST_STEPS && !suggests(name, 'nominal');
}

/** Columns that overlap in all but an end step, which nobody may have chosen, count as on one range. */
function byRange(columns: readonly DiscreteColumn[]): DiscreteColumn[][] {
  const groups = new Map<string, DiscreteColumn[]>();
  const ranges = new Map<string, number>();
  for (const column of columns) ranges.set(endsOf(column).join(), (ranges.get(endsOf(column).join()) ?? 0) + 1);
  for (const column of columns) {
    const [least, most] = endsOf(column);
    const near = [`${least},${most}`, `${least - 1},${most}`, `${least},${most + 1}`];
    const commonest = near.reduce((best, key) => ((ranges.get(key) ?? 0) >= (ranges.get(best) ?? 0) ? key : best));
    getOrAdd(groups, commonest, () => []).push(column);
  }
  return [...groups.values()];
}

/** In a battery Q1 … Q9, an item that goes with no other is still a rating. */
function withSiblings(ratings: readonly DiscreteColumn[], group: readonly DiscreteColumn[]): DiscreteColumn[] {
  const stemOf = ({ name }: DiscreteColumn): string => name.replace(/\d+\p{L}?$/u, '#');
  const stems = new Set(2 * ratings.length > group.length ? ratings.map(stemOf) : []);
  return [...ratings, ...group.filter((column) => stems.has(stemOf(column)))];
}

/** `columns` hold whole numbers, and no option gives their type. */
export function judgeWholeNumbers(columns: readonly DiscreteColumn[]): {
  ordered: Set<DiscreteColumn>;
  doubtful: string[];
} {
  const ordered = new Set(columns.filter(speaksForItself));
  const runs = columns.filter((column) => isRunOfSteps(column) && mayBeOrdered(column));
  for (const group of byRange(runs)) for (const column of withSiblings(ratingsAmong(group), group)) ordered.add(column);
  const isDoubtful = (column: DiscreteColumn): boolean => !ordered.has(column) && mayBeOrdered(column);
  return { ordered, doubtful: columns.filter(isDoubtful).map(({ name }) => name) };
}

export function orderedNotice(columns: readonly DiscreteColumn[]): DataNotice {
  const names = columns.map(({ name }) => name);
  const { levels } = columns.find(({ numbers }) => !numbers) ?? columns[0];
  const steps = levels.length > 5 ? [...levels.slice(0, 2), '…', ...levels.slice(-1)] : levels;
  const value = names.map(spell).join(', ');
  return {
    code: 'looks-ordinal',
    severity: 'info',
    message: `${spellList(names)} ${names.length > 1 ? 'are taken as ordinal (such as ' : 'is taken as ordinal ('}${steps.join(' < ')}). The discrete option takes a column as unordered.`,
    fixes: [
      { key: 'ordinal', value },
      { key: 'discrete', value },
    ],
  };
}

export function doubtfulNotice(names: readonly string[]): DataNotice {
  const value = names.map(spell).join(', ');
  return {
    code: 'looks-ordinal',
    severity: 'info',
    message: `The numbers in ${spellList(names)} are taken as unordered categories in searches and tests. Name ratings and counts in the ordinal option, which finds more of their edges, and codes in the discrete option.`,
    fixes: [
      { key: 'ordinal', value },
      { key: 'discrete', value },
    ],
  };
}
