// Numbers that only their column shows to be numbers: 12%, $1,200, 5 kg, (3), 3- and <0.5.
import { spell, spellList } from '../../base/names';
import { distinctValues } from '../table';
import { boundIn } from './bands';
import { type DecimalMark, markShownBy, mayBeNegative, meansNoValue, parseNumber } from './cells';
import { type ColumnRequest, MOST_CODES } from './column-request';
import type { RawColumn } from './raw-column';

const CURRENCY = '(?:[A-Z]{1,2})?\\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|SEK|NOK|DKK|kr\\.?|zł|Rs\\.?';
const UNIT = '[%‰]|°[CF]?|[kmµμn]?g|[kcmµμn]m|m[lL]|lbs?|ms|secs?|mins?|hrs?|yrs?|mph|km/h|(?<=\\s)[\\p{L}/²³]{1,8}';
const AMOUNT = new RegExp(
  `^([(+−-]?)(?:(${CURRENCY})\\s*)?([(+−-]?[\\d.,](?:[\\d.,'’\\s]*\\d)?\\)?)\\s*(${CURRENCY}|${UNIT})?(\\)?)$`,
  'u',
);
const EXPONENTS = new Map(Object.entries({ k: 3, K: 3, M: 6, B: 9 }));
/** Labels may be many; so many are enough to tell them from numbers. */
const WORDS_TRIED = 200;

interface Amount {
  value: number;
  /** Empty for a bare number. */
  unit: string;
}

function partsOf(cell: string): { number: string; unit: string } | undefined {
  const match = AMOUNT.exec(cell);
  if (!match) return undefined;
  const [, sign, before = '', digits, after = '', bracket] = match;
  // "1 day" and "2 days" have one unit.
  return { number: sign + digits + bracket, unit: before + after.replace(/(?<=\p{L}{2})s$/u, '') };
}

export function amountIn(cell: string, mark: DecimalMark): Amount | undefined {
  const parts = partsOf(cell);
  const value = parseNumber(parts?.number ?? cell, mark);
  return Number.isNaN(value) ? undefined : { value, unit: parts?.unit ?? '' };
}

function markOfAmounts(words: readonly string[], request: ColumnRequest): DecimalMark {
  const shown = words.map((word) => markShownBy(partsOf(word)?.number ?? ''));
  const known = shown.find((mark) => mark === 'point' || mark === 'comma') ?? request.decimal;
  if (known) return known;
  const doubtful = words[shown.indexOf('either')];
  if (doubtful && !/^\W*[$£¥₹]/.test(doubtful)) {
    const message = `In ${spell(request.name)}, ${JSON.stringify(doubtful)} is read as ${amountIn(doubtful, 'point')?.value}. If that is wrong, add decimal = comma.`;
    request.report({
      code: 'ambiguous-number',
      severity: 'warning',
      message,
      fixes: [{ key: 'decimal', value: 'comma' }],
    });
  }
  return 'point';
}

/** A few amounts that repeat, such as three doses, stay labels, which have an order. */
function areLabels(raw: RawColumn, words: readonly string[], { declared }: ColumnRequest): boolean {
  if (declared === 'continuous' || words.length > MOST_CODES) return false;
  const numbers = distinctValues(raw.floats(), MOST_CODES - words.length);
  return numbers !== undefined && 2 * (words.length + numbers.length) <= raw.numbers.length;
}

function readAmounts(raw: RawColumn, words: readonly string[], request: ColumnRequest): void {
  const tried = words.slice(0, WORDS_TRIED);
  const marked = tried.filter((word) => partsOf(word)?.unit);
  const units = new Set(marked.map((word) => partsOf(word)?.unit));
  if (units.size !== 1 || marked.length < 0.8 * tried.length || areLabels(raw, words, request)) return;
  const mark = markOfAmounts(marked, request);
  const [unit] = units;
  const example = marked.find((word) => amountIn(word, mark));
  if (!example) return;
  const bare = raw.floats().find((value) => value !== 0 && !Number.isNaN(value));
  raw.readWordsAs((word) => {
    const amount = amountIn(word, mark);
    return amount?.unit === unit ? amount?.value : undefined;
  });
  const reading = `${JSON.stringify(example)} is ${amountIn(example, mark)?.value}`;
  if (bare !== undefined) {
    const message = `${spell(request.name)} has numbers with and without ${unit}. They are taken as on one scale: ${reading}, and ${bare} stays ${bare}. If they are not, write them alike.`;
    request.report({ code: 'cells-read-as', severity: 'warning', message });
    return;
  }
  request.reportOnce('amounts', (names) => ({
    code: 'cells-read-as',
    severity: 'info',
    message: `The signs and units in ${spellList(names)} are dropped, so ${reading}. The discrete option keeps such cells as labels.`,
  }));
}

/** (2) and 20- are negative in accounts, but are labels in a column of codes or bands. */
function readNegatives(raw: RawColumn, words: readonly string[], request: ColumnRequest): void {
  const signed = words.filter(mayBeNegative);
  if (signed.length === 0 || signed.length < 0.8 * words.length) return;
  const numbers = raw.floats().filter((value) => !Number.isNaN(value));
  const [example] = signed;
  const size = -parseNumber(example, 'point');
  const isTopBand =
    signed.length === 1 && example.endsWith('-') && numbers.every((value) => value >= 0 && value < size);
  const areCodes = numbers.length === 0 && signed.length <= 2 * MOST_CODES && request.declared !== 'continuous';
  if (areCodes || (isTopBand && numbers.length > 0)) return;
  raw.readWordsAs((word) => (mayBeNegative(word) ? parseNumber(word, 'point') : undefined));
  const looksLikeAccounts = numbers.length > 0 && !distinctValues(numbers, MOST_CODES) && signed.length > 2;
  if (looksLikeAccounts || request.declared) return;
  request.reportOnce('negatives', (names) => ({
    code: 'cells-read-as',
    severity: 'warning',
    message: `In ${spellList(names)}, cells such as ${example} are read as negative numbers, as in accounts. If they are labels, use the discrete option.`,
    fixes: [{ key: 'discrete', value: names.map(spell).join(', ') }],
  }));
}

/** To read "<0.5" or "90+" as missing would drop just the lowest or the highest cases. */
function readBounds(raw: RawColumn, words: readonly string[], request: ColumnRequest): void {
  const numberIn = (word: string): number | undefined => boundIn(word, request.decimal ?? 'point');
  const bounds = words.slice(0, WORDS_TRIED).filter((word) => numberIn(word) !== undefined);
  if (bounds.length === 0 || words.length > bounds.length + 2) return;
  const few = distinctValues(raw.floats(), MOST_CODES);
  if (few?.every(Number.isInteger) && request.declared !== 'continuous') return;
  raw.readWordsAs(numberIn);
  const limits = bounds
    .map((word) => JSON.stringify(word))
    .sort()
    .join(', ');
  request.reportOnce(`limits ${limits}`, (names) => ({
    code: 'cells-read-as',
    severity: 'warning',
    message: `In ${spellList(names)}, a limit stands in place of some values. It is read as the value, so ${JSON.stringify(bounds[0])} is ${numberIn(bounds[0])}. To drop such cells, add them to the missing option.`,
    fixes: [{ key: 'missing', value: limits }],
  }));
}

/** 1.2K and 3.4M, as financial sites write them. One letter alone may as well be a unit, such as kelvin or molar. */
function readMagnitudes(raw: RawColumn, words: readonly string[], request: ColumnRequest): void {
  const amountOf = (word: string): Amount | undefined => {
    const exponent = EXPONENTS.get(word.slice(-1));
    const amount = exponent && amountIn(word.slice(0, -1), request.decimal ?? 'point');
    return amount ? { ...amount, value: Number((amount.value * 10 ** exponent).toPrecision(15)) } : undefined;
  };
  if (!words.every(amountOf) || areLabels(raw, words, request)) return;
  const letters = new Set(words.map((word) => word.slice(-1)));
  const units = new Set(words.map((word) => amountOf(word)?.unit));
  // Seats such as 12B and 14K have no fractions.
  if (letters.size < 2 || units.size > 1 || !words.some((word) => /[.,]/.test(word))) return;
  raw.readWordsAs((word) => amountOf(word)?.value);
  request.reportOnce('magnitudes', (names) => ({
    code: 'cells-read-as',
    severity: 'info',
    message: `In ${spellList(names)}, K, M and B are read as thousands, millions and billions, so ${JSON.stringify(words[0])} is ${amountOf(words[0])?.value}. The discrete option keeps such cells as labels.`,
  }));
}

/** Turns into numbers those of a column's words that stand for one. */
export function readMarkedNumbers(raw: RawColumn, request: ColumnRequest): void {
  if (request.declared === 'discrete' || raw.hasManyWords || raw.words.size === 0) return;
  for (const read of [readMagnitudes, readAmounts, readNegatives, readBounds]) {
    const words = [...raw.words.keys()].filter((word) => !meansNoValue(word));
    if (words.length > 0) read(raw, words, request);
  }
}
