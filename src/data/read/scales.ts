// The order of a column's words: by a scale, or by the numbers in them.
import { range } from '../../base/collections';
import type { DataOptions } from '../options';
import { NOTHING } from './bands';
import { degreesOf, KNOWN_SCALES } from './known-scales';

/** Each word's step, under its `plainWord`. */
export type Scale = ReadonlyMap<string, number>;

export const STEP = ' < ';

/** "Very_good" and "VeryGood" are both "verygood". Signs stay, as they tell "A-" from "A" and "<5" from "5". */
export function plainWord(word: string): string {
  return word.toLowerCase().replace(/[\s_'’]+|(?<=\p{L})[-.,](?=\s*\p{L})/gu, '');
}

function scaleOf(steps: readonly (readonly string[])[]): Scale {
  return new Map(steps.flatMap((words, step) => words.map((word) => [plainWord(word), step] as const)));
}

export function givenScales({ scales = [] }: DataOptions): Scale[] {
  const stepsOf = (text: string): string[][] => text.split(STEP).map((word) => [word]);
  return scales.map((text) => scaleOf(stepsOf(String(text))));
}

export const ROMAN = scaleOf('0 I II III IV V VI VII VIII IX X'.split(' ').map((numeral) => [numeral]));

let parsedScales: Scale[] | undefined;

function parseScale(text: string): Scale {
  return scaleOf(text.split(STEP).map((step) => step.split('|')));
}

/** The scales that need no option. "Very worried" among the levels brings in the degrees of "worried". */
export function knownScales(levels: readonly string[]): Scale[] {
  const qualities = levels.flatMap((level) => /^(?:very|extremely|somewhat)[\s_.]+(.+)/i.exec(level)?.[1] ?? []);
  const degrees = qualities.slice(0, 1).map((quality) => parseScale(degreesOf(quality)));
  parsedScales ??= [...KNOWN_SCALES, degreesOf('')].map(parseScale);
  return [...parsedScales, ...degrees];
}

/** The positions of the levels from lowest to highest, if each has a rank of its own. */
function orderOfRanks(ranks: readonly (number | undefined)[]): number[] | undefined {
  const known = ranks.filter((rank) => rank !== undefined);
  if (new Set(known).size < ranks.length) return undefined;
  return range(known.length).sort((a, b) => known[a] - known[b]);
}

export function orderInScales(levels: readonly string[], scales: readonly Scale[]): number[] | undefined {
  const words = levels.map(plainWord);
  for (const scale of scales) {
    const order = orderOfRanks(words.map((word) => scale.get(word)));
    if (order) return order;
  }
  return undefined;
}

export function withinScale(words: readonly string[], scales: readonly Scale[]): boolean {
  return scales.some((scale) => words.every((word) => scale.has(plainWord(word))));
}

const FIRST_NUMBER = /^(\D*?)((?<![\p{L}\d])-)?(\d{1,3}(?:,\d{3})+(?![\d\])])|\d+(?:\.\d+)?|\.\d+)/u;
const BELOW = /^(<|≤|(under|below|less than|fewer than|up to|lt)\b)|^[[(]-inf/i;
const ABOVE = /^(>|(over|above|more than|greater than|gt)\b)|\d\s*\+/i;

/** "<5" comes just before "5-9", and ">9" just after "9". */
function numberRank(level: string): number | undefined {
  if (NOTHING.test(level)) return -Number.MAX_VALUE;
  const match = FIRST_NUMBER.exec(level);
  if (!match) return undefined;
  const [, , minus = '', digits] = match;
  // In "15-25k" the k holds for both numbers, and in "500-5k" for the last.
  const [, from = '0', to] = /^\D*(?:([\d.]+)\D+)?([\d.]+)k\b/i.exec(level) ?? [];
  const isInThousands = /^\D*[\d.]+k\b/i.test(level) || Number(from) < Number(to);
  const value = Number(minus + digits.replaceAll(',', '')) * (isInThousands ? 1000 : 1);
  const nudge = 1e-9 * Math.max(1, Math.abs(value));
  return BELOW.test(level) ? value - nudge : ABOVE.test(level) ? value + nudge : value;
}

/** By the first number in each level, as in "1 low", "20-29", "3+" and "<5". */
export function orderByNumbers(levels: readonly string[]): number[] | undefined {
  const order = orderOfRanks(levels.map(numberRank));
  const bands = (order ?? []).map((code) => levels[code]).filter((level) => !NOTHING.test(level));
  // An open band in the middle shows that the numbers are in different units, as in "1M+" and "6 weeks".
  const isMisplaced = (level: string, at: number): boolean =>
    (BELOW.test(level) && at > 0 && !BELOW.test(bands[at - 1]) && bands[at - 1] !== '0') ||
    (ABOVE.test(level) && at + 1 < bands.length && !ABOVE.test(bands[at + 1]));
  return bands.some(isMisplaced) ? undefined : order;
}

/** The one or two levels without which the rest, three or more, lie in a scale. */
export function levelsOffScale(levels: readonly string[], scales: readonly Scale[]): string[] | undefined {
  const words = levels.map(plainWord);
  const misfits = scales
    .map((scale) => levels.filter((_, code) => !scale.has(words[code])))
    .filter(({ length }) => length > 0 && length <= 2 && levels.length - length >= 3);
  return misfits.sort((a, b) => a.length - b.length)[0];
}
