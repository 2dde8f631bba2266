// Levels that are numbers in all but spelling: "20-29", "3+", "<5", "10 mg", "2nd".
import { type DecimalMark, parseNumber } from './cells';

const BOUND =
  /^(?:[<>≤≥]=?|under|over|below|above|(?:less|more|fewer) than)\s*(\S+)$|^(\S+?)\s*(?:[+-]|(?:or|and) (?:more|less|fewer|over|older|above|under))$/i;
const NUMBERS = /\d{1,3}(?:,\d{3})+(?![\d\])])|\d+(?:\.\d+)?/g;
const BAND_WORDS =
  /\b(to|and|or|up|under|over|below|above|less|more|fewer|greater|older|younger|than|plus|at|least|between|from|inf|lt|gt|le|ge|k|st|nd|rd|th)\b/g;
export const NOTHING = /^(none|never|no|zero)$/i;

/** The number in "<0.5", "90+" or "65 and over". */
export function boundIn(word: string, mark: DecimalMark): number | undefined {
  const match = BOUND.exec(word);
  const value = match ? parseNumber(match[1] ?? match[2], mark) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

function numbersIn(level: string): number[] {
  return (level.match(NUMBERS) ?? []).map((digits) => Number(digits.replaceAll(',', '')));
}

/** What is left of a level without its numbers and the words that make them a band. */
function unitOf(level: string): string {
  const words = level.toLowerCase().replace(/[^\p{L}]+/gu, ' ');
  return words.replace(BAND_WORDS, '').replace(/(?<=\p{L})s\b| /gu, '');
}

/** `levels` are in the order of their first numbers. "site 1" and "2-1" have numbers too, but are no bands. */
export function areBands(levels: readonly string[]): boolean {
  const bands = levels.filter((level) => !NOTHING.test(level));
  const units = new Set(bands.map(unitOf).filter((unit) => unit !== ''));
  const numbers = bands.map(numbersIn);
  if (units.size > 1 || numbers.some(({ length }) => length > 2)) return false;
  // Intervals as R and pandas write them may be negative, which `numbersIn` does not see.
  if (bands.every((level) => /^[[(].+,.+[)\]]$/.test(level))) return true;
  const ranges = numbers.filter(({ length }) => length === 2);
  const followEachOther = ranges.every(([from, to], index) => from <= to && to <= (ranges[index + 1]?.[0] ?? to) + 1);
  if (ranges.length > 0) return followEachOther;
  const startsWithName = (level: string): boolean => unitOf(level.replace(/\d.*/, '')) !== '';
  // "(1)" and "1a" are codes.
  const isCode = (level: string): boolean => /^[([#]\d+[)\]]?$|^\d+[.)a-f]$/i.test(level);
  return !bands.some((level) => startsWithName(level) || isCode(level));
}
