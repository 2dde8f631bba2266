// Options are described once; the parser, the command line, completion and the docs all work from that.
import { closest, didYouMean } from '../base/wording';

export type OptionValue = string | number | boolean | readonly (string | number)[];

export type OptionType =
  | { type: 'number' | 'integer'; least?: number; most?: number; exclusive?: boolean }
  | { type: 'choice'; choices: readonly string[] }
  | { type: 'boolean' | 'text' | 'path' }
  /** `names` are variables or columns; a `list` is any words or numbers. */
  | { type: 'names' | 'list' };

export type OptionSpec = OptionType & { help: string; default?: OptionValue };
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

export type Checked = { value: OptionValue } | { complaint: string; suggestion?: string };

export function describeType(spec: OptionType): string {
  if (spec.type === 'choice') return spec.choices.join(', ').replace(/, ([^,]+)$/, ' or $1');
  if (spec.type === 'number' || spec.type === 'integer') {
    const { least, most, exclusive } = spec;
    const noun = spec.type === 'integer' ? 'a whole number' : 'a number';
    if (least === undefined) return noun;
    if (most === undefined) return `${noun} ${exclusive ? 'above' : 'from'} ${least}`;
    return exclusive ? `${noun} between ${least} and ${most}` : `${noun} from ${least} to ${most}`;
  }
  return {
    boolean: 'true or false',
    text: 'a word or a string',
    path: 'a path',
    names: 'names in braces',
    list: 'a list in braces',
  }[spec.type];
}

export function choicesOf(spec: OptionType): readonly string[] {
  return spec.type === 'choice' ? spec.choices : spec.type === 'boolean' ? ['true', 'false'] : [];
}

/** Checks a value as it was typed, in a file or on the command line. */
export function checkValue(key: string, spec: OptionType, typed: string | readonly string[]): Checked {
  if (spec.type === 'names' || spec.type === 'list') return { value: typeof typed === 'string' ? [typed] : typed };
  const expected = `${key} takes ${describeType(spec)}`;
  if (typeof typed !== 'string') return { complaint: `${expected}, not a list.` };
  if (spec.type === 'number' || spec.type === 'integer') {
    const value = typed.trim() === '' ? NaN : Number(typed);
    const { least = -Infinity, most = Infinity, exclusive } = spec;
    const inRange = exclusive ? value > least && value < most : value >= least && value <= most;
    const fits = spec.type === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value);
    return inRange && fits ? { value } : { complaint: `${expected}, not ${typed || 'nothing'}.` };
  }
  const choices = choicesOf(spec);
  if (choices.length === 0 || choices.includes(typed))
    return { value: spec.type === 'boolean' ? typed === 'true' : typed };
  const suggestion = closest(typed, choices);
  return { complaint: `${expected}, not ${typed}.${didYouMean(suggestion)}`, suggestion };
}

export function pick<Specs extends OptionSpecs, Key extends keyof Specs>(
  specs: Specs,
  ...keys: Key[]
): Pick<Specs, Key> {
  return Object.fromEntries(keys.map((key) => [key, specs[key]])) as Pick<Specs, Key>;
}

export function defaultsOf(specs: OptionSpecs): Record<string, OptionValue> {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([key, spec]) => (spec.default === undefined ? [] : [[key, spec.default]])),
  );
}
