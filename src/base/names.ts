/** Character-code order (X10 before X2): the one order in which every algorithm works. */
export function byName(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export interface Lagged {
  base: string;
  lag: number;
}

export function laggedName(base: string, lag: number): string {
  return lag === 0 ? base : `${base}[t-${lag}]`;
}

export function splitLag(name: string): Lagged {
  const match = name.endsWith(']') ? /^(.+)\[t-([1-9]\d*)\]$/s.exec(name) : null;
  return match ? { base: match[1], lag: Number(match[2]) } : { base: name, lag: 0 };
}

/** It settles most names, and takes far less time to compile. */
const PLAIN_ASCII_NAME = /^[A-Za-z_][\w.]*$/;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_.]*$/u;

/** A name as it must be typed. */
export function spell(name: string): string {
  if (PLAIN_ASCII_NAME.test(name)) return name;
  const { base, lag } = splitLag(name);
  return laggedName(PLAIN_NAME.test(base) ? base : JSON.stringify(base), lag);
}

export function spellSet(names: readonly string[]): string {
  return `{${names.map(spell).join(', ')}}`;
}

/** Names for a message, cut short when there are many. */
export function spellList(names: readonly string[], most = 8): string {
  const shown = names.slice(0, most).map(spell).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** Takes the wanted name, or with a number after it the first that is free. */
export function claimName(wanted: string, taken: Set<string>, separator = '_'): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = wanted + separator + count;
  taken.add(name);
  return name;
}
