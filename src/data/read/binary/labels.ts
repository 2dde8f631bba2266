// Whether a column with value labels is its labels or its numbers.
import { getOrAdd } from '../../../base/collections';
import type { DataOptions } from '../../options';
import { MISSING_CODE } from '../../table';
import { missingMarksOf } from '../missing-codes';
import type { StoredColumn, Value } from './stored-table';

export interface LabelledValue {
  value: Value;
  label: string;
}

/** How a column's values are written as cells. */
export interface Spelling {
  /** The words for its values, in the order of the codes. Absent if it keeps its values. */
  words?: Map<Value, string>;
  /** Values that the missing option names, by themselves or by their labels. */
  missing: Set<Value>;
  /** Labelled values that look like no answer, and are not declared missing. */
  doubtful: LabelledValue[];
}

const NO_ANSWER =
  /\b(refus(ed|al)|declined?|do(es)? ?n[o'’]?t ?know|can ?n?[o'’]?t (say|choose)|no (answer|response|data)|not (applicable|asked|answered|ascertained|available|stated|reported|known|in universe)|prefer not|inapplicable|missing|unknown|skipped|dk|iap|niu)\b/i;
const LOOKS_LIKE_A_CODE = /^(9+[6-9]|77+|88+)$/;
/** With more of its values labelled, a column is one of categories. A scale labelled at its ends and middle has fewer. */
const LABELLED_SHARE = 2 / 3;

function inCodeOrder(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function valuesOf({ cell }: StoredColumn, rows: number, most: number): Set<Value> {
  const values = new Set<Value>();
  for (let row = 0; row < rows && values.size <= most; row++) {
    const value = cell(row);
    if (value !== undefined) values.add(value);
  }
  return values;
}

/** "7" for 7, or "7 years", says nothing that the number does not. */
function repeatsCode({ value, label }: LabelledValue): boolean {
  return (
    label === String(value) || (label.startsWith(`${value} `) && /^\S+ (year|month|week|day|hour)s?$/i.test(label))
  );
}

/** Those that lie off the range of the unlabelled numbers, and off any labelled steps that carry it on. */
function outliers(labelled: readonly LabelledValue[], plain: readonly number[]): LabelledValue[] {
  let [low, high] = [plain[0], plain[plain.length - 1]];
  const reach = Math.max(1, (high - low) / 2);
  const numbers = labelled.map(({ value }) => Number(value));
  const isCode = (value: number): boolean => value < 0 !== plain[0] < 0 || LOOKS_LIKE_A_CODE.test(String(value));
  for (const value of numbers) if (value > high && value <= high + (isCode(value) ? 1 : reach)) high = value;
  for (const value of numbers.toReversed()) if (value < low && value >= low - (isCode(value) ? 1 : reach)) low = value;
  // Zero is "none" far more often than a code.
  return labelled.filter((_, index) => numbers[index] !== 0 && (numbers[index] < low || numbers[index] > high));
}

/** Two codes with one label stay apart. */
function wordsFor(values: readonly Value[], labelOf: (value: Value) => string): Map<Value, string> {
  const sharing = new Map<string, Value[]>();
  const words = values.map((value) => labelOf(value) || String(value));
  for (const [index, word] of words.entries()) getOrAdd(sharing, word, () => []).push(values[index]);
  return new Map(
    words.map((word, index) => [values[index], sharing.get(word)?.length === 1 ? word : `${word} (${values[index]})`]),
  );
}

export function spellingOf(column: StoredColumn, rows: number, options: DataOptions): Spelling {
  const { name, labels, holdsText } = column;
  if (!labels?.size) return { missing: new Set(), doubtful: [] };
  const labelOf = (value: Value): string => labels.get(value)?.trim().normalize('NFC') ?? '';
  const { everywhere, byColumn } = missingMarksOf(options, [name]);
  const marks = new Set([...everywhere, ...(byColumn.get(name) ?? [])]);
  const isMissing = (value: Value): boolean =>
    marks.has(String(value)) || (labelOf(value) !== '' && marks.has(labelOf(value)));
  const occurring = [...valuesOf(column, rows, 2 ** 20)].sort(inCodeOrder);
  const missing = new Set(occurring.filter(isMissing));
  const values = occurring.filter((value) => !missing.has(value));
  const labelled = values
    .map((value) => ({ value, label: labelOf(value) }))
    .filter((entry) => entry.label !== '' && !repeatsCode(entry));
  const noAnswers = labelled.filter(({ label }) => NO_ANSWER.test(label));

  const wantsNumbers = options.continuous?.includes(name) || options.count === name || options.time === name;
  const isCategorical =
    labelled.length === values.length ||
    (labelled.length - noAnswers.length > LABELLED_SHARE * (values.length - noAnswers.length) &&
      values.length < MISSING_CODE);
  // An item such as "age:" says that the column has no codes.
  const isSettled = byColumn.get(name)?.includes('');
  if (holdsText || (isCategorical && !wantsNumbers))
    return { words: wordsFor(values, labelOf), missing, doubtful: isSettled ? [] : noAnswers };
  const hasLabel = new Set(labelled.map(({ value }) => value));
  const plain = values.filter((value) => !hasLabel.has(value)).map(Number);
  const outlying = plain.length > 0 ? outliers(labelled, plain) : [];
  return { missing, doubtful: isSettled ? [] : [...new Set([...noAnswers, ...outlying])] };
}

/** Whether a column has too many values to be taken as a rating. */
export function hasManyValues(column: StoredColumn, rows: number, most: number): boolean {
  return valuesOf(column, rows, most).size > most;
}
