// Without a time option, lags go by the order of the rows. This looks for columns that speak against that order.
import { spell } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted, grouped } from '../../base/wording';
import { Series } from '../series';
import type { Timeline } from '../table';
import type { CellReader } from './file-cells';
import { type Labels, labelsOf, ticksOf } from './labels';
import { timelineOf } from './panel';
import { isDate, isYear, type TimeScale, timeScaleOf } from './time-scale';

export interface ReadableColumn {
  name: string;
  cellAt: CellReader;
}

interface Clock {
  labels: Labels;
  scale: TimeScale;
  ticks: Float64Array;
  /** Dates and years are times in any order. A column called time or days may as well be a measurement. */
  isCalendar: boolean;
}

const CALENDAR_WORD = /^(year|yr|date|datetime|timestamp)$/;
const TIME_WORD = /^(time|t|day|days|week|weeks|month|months|quarter|qtr|hour|wave|period|visit|session|trial|round)$/;
const UNIT_WORD =
  /^(id|pid|nr|unit|subject|subj|participant|person|patient|individual|household|firm|company|country|county|city|school|site|station|plot|animal)$/;
/** Birth_year and days_in_hospital say something of a row, and not when it was measured. */
const QUALIFIER =
  /^(of|the|no|num|number|index|id|code|name|obs|survey|calendar|fiscal|study|report|time|date|stamp|utc)$/;

function isNamedBy(name: string, word: RegExp): boolean {
  const words =
    name
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return words.some((each) => word.test(each)) && words.every((each) => word.test(each) || QUALIFIER.test(each));
}

function isNamedAsTime(name: string): boolean {
  return isNamedBy(name, CALENDAR_WORD) || isNamedBy(name, TIME_WORD);
}

function isNamedAsUnit({ name }: { name: string }): boolean {
  return isNamedBy(name, UNIT_WORD);
}

/** Whether a column of numbers that is no variable is worth keeping for `surveyedTimeline`. */
export function isNamedAsUnitOrTime(name: string): boolean {
  return isNamedAsTime(name) || isNamedAsUnit({ name });
}

function firstCell({ cellAt }: ReadableColumn, rows: number): ReturnType<CellReader> {
  let row = 0;
  while (row < rows - 1 && cellAt(row) === undefined) row++;
  return cellAt(row);
}

function clockOf(column: ReadableColumn, rows: number): Clock[] {
  const first = firstCell(column, rows) ?? '';
  if (!isDate(first) && !isNamedAsTime(column.name)) return [];
  const labels = labelsOf(column.name, column.cellAt, rows);
  const scale = labels.values.length > 1 && timeScaleOf(labels.values);
  if (!scale) return [];
  const isCalendar =
    isNamedBy(column.name, CALENDAR_WORD) || (isNamedAsTime(column.name) && (isDate(first) || isYear(+first)));
  return [{ labels, scale, ticks: ticksOf(labels, scale), isCalendar }];
}

/** How often the time rises, stays and falls from one row of a unit to its next. */
function movesOf({ ticks }: Clock, units: Int32Array): { rises: number; stays: number; falls: number } {
  const latest = new Float64Array(units.length).fill(NaN);
  const moves = { rises: 0, stays: 0, falls: 0 };
  for (const [row, unit] of units.entries()) {
    if (unit < 0 || Number.isNaN(ticks[row])) continue;
    if (ticks[row] > latest[unit]) moves.rises++;
    else if (ticks[row] === latest[unit]) moves.stays++;
    else if (ticks[row] < latest[unit]) moves.falls++;
    latest[unit] = ticks[row];
  }
  return moves;
}

/** Whether the clock gives each row of a unit a time of its own. */
function keepsTime(clock: Clock, units: Int32Array): boolean {
  const { rises, stays, falls } = movesOf(clock, units);
  if (stays > 0) return false;
  return rises === 0 || falls === 0 || (clock.isCalendar && !new Series(units, clock.ticks).repeat);
}

function isInBlocks({ codes, values }: Labels): boolean {
  return codes.filter((code, row) => code >= 0 && code !== codes[row - 1]).length === values.length;
}

/** Each is a column of words or whole numbers that repeat. The likeliest come first. */
function possibleUnits(columns: readonly ReadableColumn[], rows: number): Labels[] {
  const mayLabel = (column: ReadableColumn): boolean => {
    const first = firstCell(column, rows) ?? NaN;
    return !isNamedAsTime(column.name) && (typeof first === 'string' ? !isDate(first) : Number.isInteger(first));
  };
  const rank = (labels: Labels): number => Number(!isNamedAsUnit(labels)) + Number(!isInBlocks(labels));
  return columns
    .filter(mayLabel)
    .map(({ name, cellAt }) => labelsOf(name, cellAt, rows))
    .filter(({ values }) => values.length > 1 && 2 * values.length <= rows)
    .map((labels) => ({ labels, rank: rank(labels) }))
    .sort((a, b) => a.rank - b.rank || a.labels.values.length - b.labels.values.length)
    .map(({ labels }) => labels);
}

/** Two blocks may as well be a before and an after. */
function looksLikeUnits(labels: Labels): boolean {
  const areWords = typeof labels.values[0] === 'string';
  return isNamedAsUnit(labels) || (areWords && labels.values.length > 2 && isInBlocks(labels));
}

function doubt(message: string): Notice[] {
  return [{ code: 'time-order', message }];
}

/** For a clock that keeps time within the units. */
function clockDoubts(clock: Clock, units: Int32Array): Notice[] {
  const name = spell(clock.labels.name);
  const { rises, falls } = movesOf(clock, units);
  const remedy = `Set the data option time = ${name}`;
  if (falls > 0) {
    const flaw = rises === 0 ? 'runs backwards' : 'is not in order';
    return doubt(`${name} ${flaw}, but a lag is taken from the row above. ${remedy}.`);
  }
  const { jumps, step } = new Series(units, clock.ticks);
  if (jumps === 0) return [];
  return doubt(
    `${name} has gaps or uneven steps, which lags cross: in ${counted(jumps, 'place')} the step is not ${clock.scale.spell(step)}. ${remedy} to join only consecutive times.`,
  );
}

/** Years in order, with months or days that start again within them, are a series in order. */
function isOneCalendar(clocks: readonly Clock[], units: Int32Array): boolean {
  return clocks.length > 1 && clocks.some((clock) => movesOf(clock, units).falls === 0);
}

function unitDoubts({ name, values }: Labels, clock?: Clock): Notice[] {
  const remedy = clock
    ? `options unit = ${spell(name)}, time = ${spell(clock.labels.name)}`
    : `option unit = ${spell(name)}`;
  return doubt(
    `The rows look like ${grouped(values.length)} series, one for each ${spell(name)}, but lags take them as one, and so run from one into another. Set the data ${remedy}.`,
  );
}

/** For clocks none of which keeps time over all the rows. */
function panelDoubts(clocks: readonly Clock[], candidates: readonly Labels[], rows: number): Notice[] {
  for (const unit of candidates) {
    const clock = clocks.find((each) => keepsTime(each, unit.codes));
    if (clock) return unitDoubts(unit, clock);
  }
  const asOne = new Int32Array(rows);
  const unit = candidates.find(isOneCalendar(clocks, asOne) ? isNamedAsUnit : looksLikeUnits);
  return unit ? unitDoubts(unit) : restartDoubts(clocks, asOne);
}

const LEAST_RISES_FOR_A_FALL = 3;

/** For clocks none of which keeps time within the units. */
function restartDoubts(clocks: readonly Clock[], units: Int32Array): Notice[] {
  if (isOneCalendar(clocks, units)) return [];
  const moves = clocks.map((clock) => movesOf(clock, units));
  const index = moves.findIndex(
    ({ rises, falls }, at) => clocks[at].isCalendar || (falls > 0 && rises >= LEAST_RISES_FOR_A_FALL * falls),
  );
  if (index < 0) return [];
  const flaw = moves[index].falls > 0 ? 'starts again or repeats' : 'is the same in several rows';
  return doubt(
    `${spell(clocks[index].labels.name)} ${flaw}, but a lag is taken from the row above. Unless that is the step before, name each row's unit and time in the data options unit and time.`,
  );
}

/** `unit` is what that option names, and `columns` are the others. */
export function surveyedTimeline(columns: readonly ReadableColumn[], rows: number, unit?: Labels): Timeline {
  const units = unit?.codes ?? new Int32Array(rows);
  const clocks = columns
    .flatMap((column) => clockOf(column, rows))
    .sort((a, b) => Number(b.isCalendar) - Number(a.isCalendar) || b.labels.values.length - a.labels.values.length);
  const clock = clocks.find((each) => keepsTime(each, units));
  if (unit)
    return {
      series: Series.inRowOrder(units),
      meaning: `A lag is the row before of the same ${spell(unit.name)}.`,
      doubts: clock ? clockDoubts(clock, units) : restartDoubts(clocks, units),
    };
  if (!clock) return { doubts: panelDoubts(clocks, possibleUnits(columns, rows), rows) };
  const [named] = possibleUnits(columns.filter(isNamedAsUnit), rows);
  if (named) return { doubts: unitDoubts(named, clock) };
  const timeline = timelineOf(undefined, clock.labels, clock.scale);
  const { order, jumps } = timeline.series;
  const isNewestFirst = clock.isCalendar && movesOf(clock, units).rises === 0 && order.length === rows;
  if (!isNewestFirst || jumps > 0) return { doubts: clockDoubts(clock, units) };
  const meaning = `${spell(clock.labels.name)} runs backwards, so the rows are taken in reverse order. ${timeline.meaning}`;
  return { ...timeline, meaning };
}
