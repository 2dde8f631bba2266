// Puts the values of a time column on a scale of whole ticks, on which consecutive times are equally far apart.
import { ascending } from '../../base/collections';
import { counted, rounded } from '../../base/wording';
import { DAY_SECONDS, type DateOrder, dateOf, dayNumber, type Moment, momentOf, monthNamed } from './dates';

export interface TimeScale {
  /** One for each value. */
  ticks: readonly number[];
  /** Says how long so many ticks are. */
  spell(ticks: number): string;
  /** How dates were read that could have been read the other way too. */
  guess?: DateOrder;
}

type Units = readonly (readonly [name: string, ticks: number])[];

const MONTH_UNITS: Units = [
  ['year', 12],
  ['quarter', 3],
  ['month', 1],
];
const DAY_UNITS: Units = [
  ['week', 7],
  ['day', 1],
];
const MILLISECOND_UNITS: Units = [
  ['day', 1000 * DAY_SECONDS],
  ['hour', 3_600_000],
  ['minute', 60_000],
  ['second', 1000],
  ['millisecond', 1],
];

function scaleIn(units: Units, ticks: readonly number[]): TimeScale {
  const spell = (count: number): string => {
    const [name, size] = units.find(([, each]) => count % each === 0) ?? units[0];
    return counted(count / size, name);
  };
  return { ticks, spell };
}

function plainScale(ticks: readonly number[], tickLength = 1): TimeScale {
  return { ticks, spell: (count) => rounded(count * tickLength, tickLength === 1 ? 15 : 3) };
}

function distancesIn(sorted: readonly number[]): number[] {
  return sorted.slice(1).map((value, index) => value - sorted[index]);
}

function distinctSorted(values: readonly number[]): number[] {
  return [...new Set(values)].sort(ascending);
}

/** Months differ in length, so one date in each is counted in months: the same day, or one near the start or the end. */
function monthTicks(days: readonly number[]): number[] | undefined {
  const dates = days.map(dateOf);
  const months = dates.map((date) => 12 * date.getUTCFullYear() + date.getUTCMonth());
  if (new Set(months).size < new Set(days).size) return undefined;
  const ofMonth = distinctSorted(dates.map((date) => date.getUTCDate()));
  return ofMonth[ofMonth.length - 1] - ofMonth[0] < 7 ? months : undefined;
}

/** If no date is on a weekend, Monday follows Friday. */
function weekdayTicks(days: readonly number[]): number[] | undefined {
  // Day 0 was a Thursday.
  const weekOf = (day: number): number => Math.floor((day + 3) / 7);
  const sinceMonday = (day: number): number => day + 3 - 7 * weekOf(day);
  const all = new Set(days);
  if (days.some((day) => sinceMonday(day) > 4) || !days.some((day) => all.has(day + 1))) return undefined;
  const skipsWeekend = days.some((day) => sinceMonday(day) === 4 && all.has(day + 3));
  return skipsWeekend ? days.map((day) => 5 * weekOf(day) + sinceMonday(day)) : undefined;
}

function dayScale(days: readonly number[]): TimeScale {
  const months = monthTicks(days);
  if (months) return scaleIn(MONTH_UNITS, months);
  const weekdays = weekdayTicks(days);
  return weekdays ? scaleIn([['weekday', 1]], weekdays) : scaleIn(DAY_UNITS, days);
}

function momentScale(moments: readonly Moment[]): TimeScale {
  if (moments.every(({ seconds }) => seconds === moments[0].seconds)) return dayScale(moments.map(({ days }) => days));
  const ticks = moments.map(({ days, seconds, offset }) => Math.round(1000 * (DAY_SECONDS * days + seconds - offset)));
  return scaleIn(MILLISECOND_UNITS, ticks);
}

function dateScaleIn(order: DateOrder, words: readonly string[]): TimeScale | undefined {
  const moments: Moment[] = [];
  for (const word of words) {
    const moment = momentOf(word, order);
    if (!moment) return undefined;
    moments.push(moment);
  }
  return momentScale(moments);
}

/** How many ticks the times span. The wrong order of day and month scatters them. */
function spanOf({ ticks }: TimeScale): number {
  return distancesIn(distinctSorted(ticks)).reduce((sum, distance) => sum + distance, 0);
}

function dateScale(words: readonly string[]): TimeScale | undefined {
  const dayFirst = dateScaleIn('day-first', words);
  if (!/^\d\d?[-/.] ?\d/.test(words[0])) return dayFirst;
  const monthFirst = dateScaleIn('month-first', words);
  if (!dayFirst || !monthFirst) return dayFirst ?? monthFirst;
  const isSame = words.every((word) => momentOf(word, 'day-first')?.days === momentOf(word, 'month-first')?.days);
  if (isSame) return dayFirst;
  // Days of one month are as even as months with one day, and the latter is mostly the first.
  const isOnFirsts = (order: DateOrder): boolean =>
    words.every((word) => dateOf(momentOf(word, order)?.days ?? NaN).getUTCDate() === 1);
  const startsAlike = new Set(words.map((word) => Number.parseInt(word, 10))).size === 1;
  const ifEven = startsAlike ? !isOnFirsts('day-first') : isOnFirsts('month-first');
  const gain = spanOf(dayFirst) - spanOf(monthFirst);
  return gain > 0 || (gain === 0 && ifEven)
    ? { ...monthFirst, guess: 'month-first' }
    : { ...dayFirst, guess: 'day-first' };
}

/** Such as 2019/20. */
function seasonScale(words: readonly string[]): TimeScale | undefined {
  const isSeason = (word: string): boolean => {
    const [, first, second] = /^(\d{4})[-/–](\d{4}|\d\d)$/.exec(word) ?? [];
    return first !== undefined && String(Number(first) + 1).endsWith(second);
  };
  if (!words.every(isSeason)) return undefined;
  const years = words.map((word) => Number.parseInt(word, 10));
  return scaleIn([['year', 1]], years);
}

function monthNameScale(words: readonly string[]): TimeScale | undefined {
  return words.every((word) => monthNamed(word) > 0) ? scaleIn([['month', 1]], words.map(monthNamed)) : undefined;
}

/** Such as wave 1, wave 2. */
function numberedScale(words: readonly string[]): TimeScale | undefined {
  const stem = /^\p{L}+[ _.-]?/u.exec(words[0])?.[0];
  if (stem === undefined) return undefined;
  const numbers = words.map((word) => (word.startsWith(stem) ? word.slice(stem.length) : ''));
  return numbers.every((digits) => /^\d+$/.test(digits)) ? plainScale(numbers.map(Number)) : undefined;
}

export function isYear(value: number): boolean {
  return value >= 1000 && value < 2300;
}

/** Such as 20210304, 202103 and 20211: a year, and then a date, a month or a quarter. */
function packedScale(values: readonly number[]): TimeScale | undefined {
  const forms: [size: number, dayOf: (year: number, rest: number) => number][] = [
    [10_000, (year, rest) => dayNumber(year, Math.floor(rest / 100), rest % 100)],
    [100, (year, month) => dayNumber(year, month)],
    [10, (year, quarter) => dayNumber(year, 3 * quarter - 2)],
  ];
  for (const [size, dayOf] of forms) {
    if (!values.every((value) => isYear(value / size))) continue;
    const days = values.map((value) => dayOf(Math.floor(value / size), value % size));
    if (!days.includes(NaN)) return dayScale(days);
  }
  return undefined;
}

/** Such as 1990.4 for a fourth quarter, and 1990.12 for a December. */
function dottedScale(values: readonly number[]): TimeScale | undefined {
  if (!values.every(isYear)) return undefined;
  for (const size of [10, 100]) {
    const packed = values.map((value) => Math.round(value * size));
    const scale = values.every((value, index) => packed[index] / size === value) && packedScale(packed);
    if (scale) return scale;
  }
  return undefined;
}

/** How far from a whole number of ticks a rounded distance may be: twelfths to two places are 0.08 or 0.09 apart. */
const ROUNDING = 0.15;
const FINEST_TICK = 1e-6;

function decimalScale(values: readonly number[]): TimeScale {
  const sorted = distinctSorted(values);
  const distances = distancesIn(sorted);
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  const single = distances.filter((distance) => distance < 1.5 * least);
  const tickLength = single.reduce((sum, distance) => sum + distance, 0) / single.length;
  const steps = distances.map((distance) => distance / tickLength);
  if (steps.some((step) => Math.abs(step - Math.round(step)) > ROUNDING)) {
    const fine = values.map((value) => Math.round(value / FINEST_TICK));
    return plainScale(fine, FINEST_TICK);
  }
  const tickOf = new Map([[sorted[0], 0]]);
  let tick = 0;
  for (const [index, step] of steps.entries()) {
    tick += Math.round(step);
    tickOf.set(sorted[index + 1], tick);
  }
  const ticks = values.map((value) => tickOf.get(value) ?? NaN);
  return plainScale(ticks, tickLength);
}

/** Of distinct values. Nothing unless all are times of one kind. */
export function timeScaleOf(values: readonly (number | string)[]): TimeScale | undefined {
  if (values.length === 0) return undefined;
  if (values.every((value) => typeof value === 'string'))
    return seasonScale(values) ?? dateScale(values) ?? monthNameScale(values) ?? numberedScale(values);
  if (!values.every((value): value is number => Number.isFinite(value))) return undefined;
  if (values.every(Number.isInteger)) return packedScale(values) ?? plainScale(values);
  return dottedScale(values) ?? decimalScale(values);
}

export function isDate(value: number | string): boolean {
  return typeof value === 'string' && (momentOf(value, 'day-first') ?? momentOf(value, 'month-first')) !== undefined;
}
