// `(key = value, …)` at the end of a statement.

import {
  checkValue,
  type OptionSpec,
  type OptionSpecs,
  type OptionValue,
  type Values,
  valuesOf,
} from '../base/options';
import type { Span } from '../base/text';
import { closest, didYouMean } from '../base/wording';
import type { Attributes } from '../model/model';
import type { Named } from '../model/named';
import { error, type Problem, replacing, spanning } from '../model/problem';
import type { Cursor } from './cursor';

interface Scalar extends Named {
  value: string | number | boolean;
}

const WORD_VALUES = new Map<string, boolean | number>([
  ['true', true],
  ['false', false],
  ['inf', Infinity],
]);

function scalar(cursor: Cursor): Scalar {
  const kind = cursor.next?.kind;
  if (kind === 'string') {
    const string = cursor.string('a value');
    return { ...string, value: string.name };
  }
  const start = cursor.next;
  if (start && cursor.at('-') && cursor.tokens[cursor.index + 1]?.value === 'inf') {
    cursor.index += 2;
    return { name: '-inf', span: spanning(start, cursor.previous), value: -Infinity };
  }
  if (kind !== 'name') {
    const numeral = cursor.numeral('a value');
    return { ...numeral, value: Number(numeral.name) };
  }
  const word = cursor.word('a value');
  return { ...word, value: WORD_VALUES.get(word.name) ?? word.name };
}

function readValue(
  cursor: Cursor,
  spec: OptionSpec | undefined,
  nameUse: 'column' | 'question',
): { typed: string | string[]; free: OptionValue; span: Span } {
  const first = cursor.next ?? cursor.expected('a value');
  const isList = cursor.at('{');
  const named = (read: Named): Scalar => ({ ...read, value: read.name });
  const items = cursor.group(() => {
    if (spec?.type === 'names' || spec?.type === 'name') return named(cursor.name(nameUse));
    return spec?.type === 'path' ? named(cursor.path()) : scalar(cursor);
  });
  const span = spanning(first, cursor.previous);
  if (!isList) return { typed: items[0].name, free: items[0].value, span };
  return {
    typed: items.map(({ name }) => name),
    free: items.map(({ name, value }) => (typeof value === 'boolean' ? name : value)),
    span,
  };
}

function unknownOption(key: string, span: Span, keys: readonly string[]): Problem {
  const meant = closest(key, keys);
  const listing = keys.length > 0 ? ` The options are ${keys.join(', ')}.` : ' It takes none.';
  const fixes = meant ? [replacing(span, meant)] : [];
  return error('bad-option', span, `There is no option ${key} here.${didYouMean(meant) || listing}`, ...fixes);
}

interface Reading {
  /** Unknown keys are kept as the user's own fields. */
  open?: boolean;
  /** What the names in a list are. */
  names?: 'column' | 'question';
  /** It is told where each option stands. */
  spans?: Map<string, Span>;
}

/** Reads the options, if there are any. */
export function readOptions(
  cursor: Cursor,
  specs: OptionSpecs,
  { open = false, names = 'column', spans }: Reading = {},
): Attributes {
  const options: Attributes = new Map();
  if (!cursor.accept('(')) return options;
  while (cursor.next && !cursor.at(')')) {
    const { name: key, span: keySpan } =
      open && cursor.next.kind === 'string' ? cursor.string('a key') : cursor.word('an option');
    const spec = Object.hasOwn(specs, key) ? specs[key] : undefined;
    cursor.expect('=');
    const { typed, free, span } = readValue(cursor, spec, names);
    spans?.set(key, spanning(keySpan, span));
    const checked = spec && checkValue(key, spec, typed);
    if (options.has(key)) cursor.report(error('bad-option', keySpan, `${key} is given twice. Keep one.`));
    else if (checked && 'complaint' in checked) {
      const fixes = checked.suggestion ? [replacing(span, checked.suggestion)] : [];
      cursor.report(error('bad-option', span, checked.complaint, ...fixes));
    } else if (checked || open) options.set(key, checked?.value ?? free);
    else cursor.report(unknownOption(key, keySpan, Object.keys(specs)));
    if (!cursor.accept(',')) break;
  }
  if (cursor.next && !cursor.at(')')) cursor.expected(', or )');
  cursor.expect(')');
  return options;
}

/** Reads the options, each with the type that its spec gives it. One that is absent or wrong has its default. */
export function readValues<Specs extends OptionSpecs>(cursor: Cursor, specs: Specs): Values<Specs> {
  const given = Object.fromEntries(readOptions(cursor, specs));
  // The keys stay in the order in which they were typed, as they are printed in it.
  return { ...given, ...valuesOf(specs, given) };
}
