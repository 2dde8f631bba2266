// Dates, months, quarters and times of day, as people write them.

export type DateOrder = 'day-first' | 'month-first';

/** A month or a quarter is its first day. */
export interface Moment {
  /** Since 1970-01-01, as written. */
  days: number;
  /** Since midnight, as written. */
  seconds: number;
  /** How many seconds its zone is ahead of UTC. */
  offset: number;
}

export const DAY_SECONDS = 86_400;
const DAY_MILLISECONDS = 1000 * DAY_SECONDS;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** From 1; 0 if the word is no month. */
export function monthNamed(word: string): number {
  return word.length < 3 ? 0 : 1 + MONTHS.findIndex((month) => month.startsWith(word.toLowerCase()));
}

export function dateOf(days: number): Date {
  return new Date(days * DAY_MILLISECONDS);
}

/** NaN if there is no such day. */
export function dayNumber(year: number, month: number, day = 1): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / DAY_MILLISECONDS : NaN;
}

/** Two digits are a year from 1969 to 2068, as in POSIX. */
function yearOf(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

/** The Monday of a week of ISO 8601, whose first week holds 4 January. */
function weekStart(year: number, week: number): number {
  const fourth = dayNumber(year, 1, 4);
  const monday = fourth - ((dateOf(fourth).getUTCDay() + 6) % 7);
  return week >= 1 && week <= 53 ? monday + 7 * (week - 1) : NaN;
}

type DayReader = (parts: readonly string[], order: DateOrder) => number;

const DAY_FORMS: [RegExp, DayReader][] = [
  [/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/, ([year, month, day]) => dayNumber(+year, +month, +day)],
  [
    /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/,
    ([first, second, year], order) =>
      order === 'day-first' ? dayNumber(yearOf(year), +second, +first) : dayNumber(yearOf(year), +first, +second),
  ],
  [
    /^(\d\d?)[-/. ]*([a-z]+)[-/., ]*(\d{4}|\d\d)$/i,
    ([day, month, year]) => dayNumber(yearOf(year), monthNamed(month), +day),
  ],
  [/^([a-z]+)\.? (\d\d?),? (\d{4})$/i, ([month, day, year]) => dayNumber(+year, monthNamed(month), +day)],
  [/^(\d{4})(?:[-/:]|[- ]?m)(\d\d?)$/i, ([year, month]) => dayNumber(+year, +month)],
  [/^(\d\d?)[-/](\d{4})$/, ([month, year]) => dayNumber(+year, +month)],
  [/^(\d{4})[-/:. ]*q([1-4])$/i, ([year, quarter]) => dayNumber(+year, 3 * +quarter - 2)],
  [/^q([1-4])[-/ ]*(\d{4})$/i, ([quarter, year]) => dayNumber(+year, 3 * +quarter - 2)],
  [/^(\d{4})[- ]?w(\d\d?)$/i, ([year, week]) => weekStart(+year, +week)],
  [/^(\d{4})[-/ ]?([a-z]+)$/i, ([year, month]) => dayNumber(+year, monthNamed(month))],
  [/^([a-z]+)[-/., ]*(\d{4}|\d\d)$/i, ([month, year]) => dayNumber(yearOf(year), monthNamed(month))],
];

const CLOCK = /(?:^|[T ])(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
const LONGEST = 48;

function daysIn(text: string, order: DateOrder): number {
  for (const [form, read] of DAY_FORMS) {
    const parts = form.exec(text);
    if (parts) return read(parts.slice(1), order);
  }
  return NaN;
}

/** Nothing if the text is no date or time. A time without a date is on day 0. */
export function momentOf(text: string, order: DateOrder): Moment | undefined {
  if (text.length > LONGEST) return undefined;
  const clock = CLOCK.exec(text);
  const date = text.slice(0, clock?.index).replace(/[, ]+$/, '');
  const days = clock && date === '' ? 0 : daysIn(date, order);
  if (Number.isNaN(days)) return undefined;
  const [, hour = 0, minute = 0, second = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = clock ?? [];
  const hours = half ? (+hour % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : +hour;
  const offset = (sign === '-' ? -1 : 1) * (3600 * +zoneHours + 60 * +zoneMinutes);
  return +minute < 60 ? { days, seconds: 3600 * hours + 60 * +minute + +second, offset } : undefined;
}
