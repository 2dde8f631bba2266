// Values, options and lists as `.causal` text.
import type { OptionValue } from '../base/options';

const LINE_WIDTH = 100;
const WORD = /^[\p{L}_][\p{L}\p{Nd}_]*(-[\p{L}\p{Nd}_]+)*$/u;
const QUOTED_KEYS = new Set([
  'title',
  'comment',
  'author',
  'unit',
  'name',
  'knowledge',
  'sheet',
  'instance',
  'count',
  'time',
]);

function spellNumber(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? 'inf' : '-inf';
}

export function spellValue(value: OptionValue, quoted = false): string {
  if (typeof value === 'object')
    return `{${value.map((item) => (typeof item === 'string' && item.includes('-') ? JSON.stringify(item) : spellValue(item))).join(', ')}}`;
  if (typeof value !== 'string') return typeof value === 'number' ? spellNumber(value) : String(value);
  return !quoted && WORD.test(value) && !['true', 'false', 'inf'].includes(value) ? value : JSON.stringify(value);
}

/** With its leading space, or nothing. */
export function spellOptions(options: Iterable<[string, OptionValue | undefined]> = []): string {
  const given = [...options].flatMap(([key, value]) =>
    value === undefined
      ? []
      : `${WORD.test(key) ? key : JSON.stringify(key)} = ${spellValue(value, QUOTED_KEYS.has(key))}`,
  );
  return given.length > 0 ? ` (${given.join(', ')})` : '';
}

/** A list that goes on in indented lines when it is long. */
export function wrapped(head: string, items: readonly string[]): string {
  const lines = [head];
  items.forEach((item, index) => {
    if (index > 0 && lines[lines.length - 1].length + item.length > LINE_WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${item}${index + 1 < items.length ? ',' : ''}`;
  });
  return lines.join('\n');
}
