// Which of a table's first rows hold names, questions or units, and not cases.
import { addNew, range } from '../../base/collections';
import { boundIn } from './bands';
import { isMissingMark, looksNumeric, meansNoValue, parseNumber } from './cells';
import { amountIn } from './marked-numbers';
import type { TextRecord } from './records';

const COLUMNS_JUDGED = 50;
const MOST_FURTHER_ROWS = 3;
/** What Qualtrics and SurveyMonkey write below the names. */
const SURVEY_MARK = /^\{"ImportId"|^(Open-Ended )?Response$/;
const QUESTION = /\p{L} .*\?/u;

function cellsBelow(body: readonly TextRecord[], column: number): string[] {
  return body.map(({ cells }) => cells[column] ?? '').filter((cell) => !isMissingMark(cell));
}

function mostly(holds: (cell: string) => boolean, cells: readonly string[]): boolean {
  return 2 * cells.filter(holds).length > cells.length;
}

export function isHeader(first: readonly string[], body: readonly TextRecord[]): boolean {
  const words = [...first.keys()].filter((column) => !isMissingMark(first[column]) && !looksNumeric(first[column]));
  if (words.length === 0) {
    // pandas numbers the columns of a table that has no names.
    const names = first[0] === '' ? first.slice(1) : first;
    const counts = names.length > 2 && names.every((name, index) => name === String(index));
    return counts && (first[0] === '' || body.some(({ cells }) => cells.some((cell) => /[.,]/.test(cell))));
  }
  const some = words.slice(0, COLUMNS_JUDGED);
  if (some.some((column) => mostly(looksNumeric, cellsBelow(body, column)))) return true;
  if (first.some((cell) => looksNumeric(cell) && /[.,]/.test(cell))) return false;
  const recurring = some.filter((column) => cellsBelow(body, column).includes(first[column]));
  return 2 * recurring.length < some.length || body.length === 0;
}

function numberIn(cell: string): number {
  const value = parseNumber(cell, 'point');
  return Number.isNaN(value) ? parseNumber(cell, 'comma') : value;
}

function isFarFrom(value: number, others: readonly number[]): boolean {
  const [least, most] = [Math.min(...others), Math.max(...others)];
  return Math.max(least - value, value - most) > 3 * (most - least);
}

/** Whether a row of numbers, such as years or wavelengths, is too unlike those below it to be a case. */
export function isNumericHeader(first: readonly string[], body: readonly TextRecord[]): boolean {
  const columns = range(Math.min(first.length, COLUMNS_JUDGED)).slice(looksNumeric(first[0]) ? 0 : 1);
  const heads = columns.map((column) => numberIn(first[column]));
  if (body.length < 4 || heads.length < 2 || heads.some(Number.isNaN) || new Set(heads).size < heads.length)
    return false;
  const below = columns.map((column) => cellsBelow(body, column).map(numberIn).filter(Number.isFinite));
  if (below.some(({ length }) => length < 2)) return false;
  const steps = heads.slice(1).map((head, index) => head - heads[index]);
  const isEven = steps.length > 1 && steps.every((step) => Math.abs(step / steps[0] - 1) < 1e-6);
  const standsApart = heads.every((head, index) => isFarFrom(head, below[index]));
  const isAloneWhole =
    heads.every(Number.isInteger) &&
    below.every((values) => 2 * values.filter(Number.isInteger).length < values.length);
  const rises = steps.every((step) => step > 0);
  return standsApart ? rises || isEven || isAloneWhole : isAloneWhole && (isEven || (rises && heads.length > 4));
}

function isQuantity(cell: string): boolean {
  return (['point', 'comma'] as const).some((mark) => amountIn(cell, mark) || boundIn(cell, mark) !== undefined);
}

function isFurtherHeader({ cells }: TextRecord, below: readonly TextRecord[]): boolean {
  // Printed tables number their columns (1), (2), (3).
  if (cells.length > 2 && cells.every((cell, column) => cell === `(${column + 1})`)) return true;
  const filled = range(Math.min(cells.length, COLUMNS_JUDGED)).filter((column) => !meansNoValue(cells[column]));
  // "site 1" is like "site 2", and one date like another.
  const formOf = (cell: string): string => cell.replace(/\d+/g, '0');
  const isLikeNoCase = (column: number): boolean =>
    !isQuantity(cells[column]) && !cellsBelow(below, column).map(formOf).includes(formOf(cells[column]));
  // The row also spells out the boxes to tick, whose words do recur below.
  if (filled.filter((column) => SURVEY_MARK.test(cells[column]) && isLikeNoCase(column)).length > 1) return true;
  if (below.length < 3 || !filled.every(isLikeNoCase)) return false;
  const cases = below.slice(below.length > 4 ? MOST_FURTHER_ROWS - 1 : 0);
  const overNumbers = filled.filter((column) => mostly(isQuantity, cellsBelow(cases, column)));
  const overCategories = filled.filter((column) => {
    const others = cellsBelow(cases, column);
    return others.length >= 8 && 3 * new Set(others).size <= others.length;
  });
  const isFromSurvey = filled.some((column) => SURVEY_MARK.test(cells[column]) || QUESTION.test(cells[column]));
  if (isFromSurvey && overNumbers.length + overCategories.length > 0) return true;
  const isUnit = (column: number): boolean => /^[([].*[)\]]$/.test(cells[column]);
  if (overNumbers.length >= 2 || overNumbers.some(isUnit)) return true;
  if (overNumbers.length === 1) return cells.length === 2 || filled.length === 1 || overCategories.length > 0;
  return overCategories.length >= 4;
}

/** How many of the rows below the names are more of the header: questions, units or a survey tool's ids. */
export function furtherHeaderRows(body: readonly TextRecord[]): number {
  const importIds = body.slice(0, MOST_FURTHER_ROWS).findIndex(({ cells }) => cells[0].startsWith('{"ImportId"'));
  let count = importIds + 1;
  while (count < Math.min(MOST_FURTHER_ROWS, body.length) && isFurtherHeader(body[count], body.slice(count + 1)))
    count++;
  return count;
}

/** A name that spans several columns stands over the first alone, so the others take theirs from the row below. */
export function withNamesFrom(names: readonly string[], { cells }: TextRecord): string[] {
  const taken = new Set(names);
  return names.map((name, column) => {
    const lower = cells[column] ?? '';
    return name === '' && column > 0 && addNew(taken, lower) ? lower : name;
  });
}
