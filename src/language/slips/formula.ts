// Model formulas as R and lavaan write them.
import { DISTRIBUTIONS } from '../../sem/distributions';
import type { Rewrite, Slip } from './slip';

const FORMULA = /^([^~=()]+?)\s*(=~|~~|~)\s*([^~=()]+)$/;
const INTERCEPT = /^[01]$/;

function group(names: readonly string[]): string {
  return names.length === 1 ? names[0] : `{${names.join(', ')}}`;
}

export const formula: Slip = (typed): Rewrite[] => {
  const [, left, sign, right] = FORMULA.exec(typed) ?? [];
  if (!sign) return [];
  const summands = right.split('+').filter((term) => !INTERCEPT.test(term.trim()));
  const terms = [...new Set(summands.flatMap((term) => term.split(/[*:]/)).map((term) => term.trim()))];
  // A coefficient makes it an equation, and a distribution's name a draw that is still being typed.
  const isName = (term: string): boolean => /^[\p{L}_"]/u.test(term) && !(term.length > 1 && DISTRIBUTIONS.has(term));
  if (terms.length === 0 || !terms.every(isName) || /\s[-/^]|[/^]/.test(right)) return [];
  if (sign === '~~') return [{ text: `${left} <-> ${group(terms)}`, advice: 'A hidden common cause is written <->.' }];
  if (sign === '=~') {
    const text = `latent ${left}\n${left} -> ${group(terms)}`;
    const title = `Change to a latent ${left} with edges`;
    return [{ text, title, advice: 'A factor is a latent variable with an edge to each indicator.' }];
  }
  const advice = '~ takes a distribution, not a formula. Draw the causes with ->, or write an equation with =.';
  return [
    { text: `${group(terms)} -> ${left}`, advice },
    { text: `${left} = ${right}`, advice },
  ];
};
