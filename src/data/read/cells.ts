// What the text of one cell means.
import { decodeBytes } from '../../base/text';

export type DecimalMark = 'point' | 'comma';

const MISSING_MARKS = new Set(['', 'na', 'n/a', 'nan', 'null', '?', '*', '.', '#n/a', '<na>']);
const INFINITE = /^([+-]?)(inf|infinity|∞)$/i;

function numberPattern(decimal: string, thousands: string): RegExp {
  const whole = `\\d+|[1-9]\\d{0,2}(?:[${thousands} '’\\u00a0\\u202f\\u2009]\\d{3})+`;
  return new RegExp(`^[+-]?(?:(?:${whole})(?:${decimal}\\d*)?|${decimal}\\d+)(?:[eE][+-]?\\d+)?$`);
}

const NUMBER = { point: numberPattern('\\.', ','), comma: numberPattern(',', '.') };

export function isMissingMark(text: string): boolean {
  return text.length <= 4 && MISSING_MARKS.has(text.toLowerCase());
}

const NO_VALUE =
  /^([-–—_.…:/?*]+|#[A-Z/0]+[!?]|n\.? ?[adrs]\.?|n\/[adr]|missing|unknown|unk|blank|refused|declined|skipped|dk|(do not|don['’]?t) know|no (answer|data|response)|not (applicable|available|answered|asked|known|measured|recorded|reported|stated)|prefer not to (say|answer))$/i;

/** Whether a cell is missing or may well be. Only among numbers is such a word taken as missing unasked. */
export function meansNoValue(text: string): boolean {
  return isMissingMark(text) || NO_VALUE.test(text);
}

/** (2) and 20- may as well be labels, which only their column can tell. */
export function mayBeNegative(text: string): boolean {
  return /^(\(\d+\)|\d+-)$/.test(text);
}

const UNUSUAL = /[−(\uff01-\uff5e]|-$/;

/** Full-width digits, the typographic minus, and the negatives of accounts: (1.5) and 1.5-. */
function plainSigns(cell: string): string {
  return cell
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replaceAll('−', '-')
    .replace(/^\((\d.*)\)$|^(\d.*)-$/, '-$1$2');
}

/** NaN if the text is no number under this decimal mark. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  const text = UNUSUAL.test(cell) ? plainSigns(cell) : cell;
  if (!NUMBER[mark].test(text)) {
    const infinite = INFINITE.exec(text);
    return infinite ? Number(`${infinite[1]}Infinity`) : NaN;
  }
  return Number(mark === 'point' ? text.replace(/[^\d.eE+-]/g, '') : text.replace(/[^\d,eE+-]/g, '').replace(',', '.'));
}

/** The decimal mark that a cell proves; `either` where it is a different number under each, as 1,234 is. */
export function markShownBy(cell: string): DecimalMark | 'either' | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [point, comma] = [!Number.isNaN(parseNumber(cell, 'point')), !Number.isNaN(parseNumber(cell, 'comma'))];
  if (point) return comma ? 'either' : 'point';
  return comma ? 'comma' : undefined;
}

export function looksNumeric(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, 'point')) || !Number.isNaN(parseNumber(cell, 'comma'));
}

/** The text of a cell's bytes, without the spaces and invisible characters round it. */
export function cellText(bytes: Uint8Array): string {
  // `apply` takes any array-like, though its type asks for an array; spreading would go through an iterator.
  if (bytes.length < 64 && bytes.every((byte) => byte > 0x20 && byte < 0x7f))
    return String.fromCharCode.apply(null, bytes as unknown as number[]);
  return decodeBytes(bytes)
    .replace(/^[\s\u200b]+|[\s\u200b]+$/g, '')
    .replace(/\r\n?/g, '\n')
    .normalize('NFC');
}
