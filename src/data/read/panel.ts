// The unit and time options.
import { spell } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted } from '../../base/wording';
import type { DataNotice } from '../notice';
import { Series } from '../series';
import { type Column, MISSING_CODE, type Timeline } from '../table';
import type { FileCells } from './file-cells';
import { type Labels, ticksOf } from './labels';
import { isDate, type TimeScale, timeScaleOf } from './time-scale';

/** Past this share of steps that are not of the usual length, the times are no grid. */
const MOST_JUMPS = 0.5;

function guessNotices(time: Labels, { guess }: TimeScale): Notice[] {
  if (!guess) return [];
  const reading = guess === 'day-first' ? 'day, month, year' : 'month, day, year';
  const message = `The dates in ${spell(time.name)} could have the day or the month first. They are read as ${reading}. If that is wrong, write them as year-month-day.`;
  return [{ code: 'time-order', message }];
}

function unevenNotices({ name }: Labels, { jumps, order }: Series): Notice[] {
  if (jumps <= MOST_JUMPS * order.length) return [];
  const message = `The times in ${spell(name)} are not evenly spaced, so most rows have no past. Round them to a grid, or number the steps in another column.`;
  return [{ code: 'time-order', message }];
}

export function timelineOf(unit: Labels | undefined, time: Labels, scale: TimeScale): Required<Timeline> {
  const series = new Series(unit?.codes ?? new Int32Array(time.codes.length), ticksOf(time, scale));
  const within = unit ? `, within each ${spell(unit.name)}` : '';
  return {
    series,
    meaning: `A lag is a step of ${scale.spell(series.step)} in ${spell(time.name)}${within}.`,
    doubts: [...guessNotices(time, scale), ...unevenNotices(time, series)],
  };
}

function timeError(message: string): DataNotice {
  return { code: 'time-order', severity: 'error', message };
}

function unreadable({ name, values, codes }: Labels, { place }: FileCells): DataNotice {
  const kindOf = (value: number | string): string => (Number.isFinite(value) ? 'number' : isDate(value) ? 'date' : '');
  const kinds = values.map(kindOf);
  const commoner = kinds.filter((kind) => kind === 'date').length > kinds.length / 2 ? 'date' : 'number';
  const row = codes.findIndex((code) => code >= 0 && kinds[code] !== commoner);
  const flaw =
    values.length === 0
      ? 'it is empty'
      : row < 0
        ? 'some of its dates have the day first, and some the month'
        : `${place(row)} has ${JSON.stringify(String(values[codes[row]]))}`;
  return timeError(
    `${spell(name)} is the time, but ${flaw}. Write all times as numbers, or all as dates such as 2021-03-04, 2021-03 or 2021Q1.`,
  );
}

function repeated(
  [first, second]: [number, number],
  unit: Labels | undefined,
  time: Labels,
  { place }: FileCells,
): DataNotice {
  const shared = [unit, time].flatMap((labels) =>
    labels ? `${spell(labels.name)} = ${labels.values[labels.codes[first]]}` : [],
  );
  const both = shared.join(' and ');
  if (place(first) === place(second))
    return timeError(
      `By its count, ${place(first)} occurs more than once with ${both}, and a time can have only one row. Take out the count or the time option.`,
    );
  const remedy = unit
    ? 'Keep one row for each unit and time.'
    : 'If the rows are of several units, name their column in the unit option; if not, keep one row for each time.';
  return timeError(`Both ${place(first)} and ${place(second)} have ${both}. ${remedy}`);
}

/** Numbers stay as they are. Dates become the number of steps since the first. */
function timeColumn(time: Labels, { ticks }: TimeScale, step: number): Column {
  const first = ticks.reduce((a, b) => Math.min(a, b));
  const worth = time.values.map((value, code) => (typeof value === 'number' ? value : (ticks[code] - first) / step));
  const values = ticksOf(time, { ticks: worth });
  return { type: 'continuous', name: time.name, values, missing: values.filter(Number.isNaN).length };
}

/** With the column as a variable, for a question that names it. */
export function readTime(
  unit: Labels | undefined,
  time: Labels,
  cells: FileCells,
): { timeline?: Timeline; column?: Column; error?: DataNotice } {
  const scale = timeScaleOf(time.values);
  if (!scale) return { error: unreadable(time, cells) };
  const timeline = timelineOf(unit, time, scale);
  const { repeat, step } = timeline.series;
  return repeat ? { error: repeated(repeat, unit, time, cells) } : { timeline, column: timeColumn(time, scale, step) };
}

/** Units are categories, though they be numbered. Nothing if they are too many for that. */
export function unitColumn({ name, values, codes }: Labels): Column | undefined {
  if (values.length >= MISSING_CODE) return undefined;
  return {
    type: 'discrete',
    name,
    levels: values.map(String),
    codes: Uint8Array.from(codes, (code) => (code < 0 ? MISSING_CODE : code)),
    missing: codes.filter((code) => code < 0).length,
  };
}

export function dependenceNotices({ name, values, codes }: Labels): DataNotice[] {
  if (values.length === codes.length) return [];
  const message = `The rows are of ${counted(values.length, 'unit')}, by ${spell(name)}. Tests, scores and intervals take all rows as independent. Where those of one unit are alike, p-values are too small and intervals too narrow; check a search with trust.`;
  return [{ code: 'group-ids', severity: 'info', message }];
}
