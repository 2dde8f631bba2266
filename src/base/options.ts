// Options are described once; the parser, the command line, completion and the docs all work from that.
import { getOrAdd } from './collections';
import { closest, didYouMean, joined } from './wording';

export type OptionValue = string | number | boolean | readonly (string | number)[];

export type OptionType =
  | { type: 'number' | 'integer'; least?: number; most?: number; exclusive?: boolean }
  | { type: 'choice'; choices: readonly string[] }
  | { type: 'boolean' | 'text' | 'path' }
  /** A `name` and `names` are variables or columns; a `list` is any words or numbers. */
  | { type: 'name' | 'names' | 'list' };

export type OptionSpec = OptionType & {
  help: string;
  default?: OptionValue;
  /** It has an effect only if another option has this value. */
  onlyWith?: readonly [key: string, value: OptionValue];
};
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

/** Options that have been checked against their specs, by key. */
export type OptionValues = Readonly<Record<string, OptionValue | undefined>>;

interface ValueByType {
  number: number;
  integer: number;
  choice: string;
  boolean: boolean;
  text: string;
  path: string;
  name: string;
  names: readonly string[];
  list: readonly (string | number)[];
}

type ValueOf<Spec extends OptionSpec> = Spec extends { choices: readonly (infer Choice extends string)[] }
  ? Choice
  : ValueByType[Spec['type']];

/** Each option with the type that its spec gives it. One without a default may be undefined. */
export type Values<Specs extends OptionSpecs> = {
  readonly [Key in keyof Specs as Specs[Key] extends { default: OptionValue } ? Key : never]: ValueOf<Specs[Key]>;
} & { readonly [Key in keyof Specs]?: ValueOf<Specs[Key]> };

/** Keeps the literal types of the specs, from which `Values` works. */
export function options<const Specs extends OptionSpecs>(specs: Specs): Specs {
  return specs;
}

export type Checked = { value: OptionValue } | { complaint: string; suggestion?: string };

export function describeType(spec: OptionType): string {
  if (spec.type === 'choice') return joined(spec.choices, 'or');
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
    name: 'a name',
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
  // The entries are those of just these keys.
  return Object.fromEntries(keys.map((key) => [key, specs[key]])) as Pick<Specs, Key>;
}

export function defaultsOf(specs: OptionSpecs): Record<string, OptionValue> {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([key, spec]) => (spec.default === undefined ? [] : [[key, spec.default]])),
  );
}

/** The values of these options, with their defaults. `given` must have been checked against the same specs. */
export function valuesOf<Specs extends OptionSpecs>(specs: Specs, given: OptionValues): Values<Specs> {
  const entries = Object.entries(specs).map(([key, spec]) => [key, given[key] ?? spec.default]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The options of several definitions. Where they describe one key differently, its help has each description. */
export function unionOf(owners: readonly { name: string; options: OptionSpecs }[]): OptionSpecs {
  const keys = new Set(owners.flatMap((owner) => Object.keys(owner.options)));
  const specOf = (key: string): OptionSpec => {
    const users = owners.filter((owner) => key in owner.options);
    const namesByHelp = new Map<string, string[]>();
    for (const user of users) getOrAdd(namesByHelp, user.options[key].help, () => []).push(user.name);
    const helps = [...namesByHelp].map(
      ([help, names]) => `For ${joined(names)}: ${help[0].toLowerCase()}${help.slice(1)}`,
    );
    const first = users[0].options[key];
    return helps.length === 1 ? first : { ...first, help: helps.join(' ') };
  };
  return Object.fromEntries([...keys].map((key) => [key, specOf(key)]));
}
