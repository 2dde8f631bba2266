// A formula in the probabilities of observed variables, as plain data, and its text and LaTeX.
import { spell, splitLag } from '../../base/names';
import { texText } from '../../base/tex-text';

/** A value of a variable. Primes tell a value that is summed over from others of the same variable. */
export interface Mention {
  name: string;
  primes: number;
}

/** A product has two factors or more, and none of them is a product. */
export type Formula =
  | { kind: 'probability'; of: readonly Mention[]; given: readonly Mention[] }
  | { kind: 'sum'; over: readonly Mention[]; body: Formula }
  | { kind: 'product'; factors: readonly Formula[] }
  | { kind: 'ratio'; above: Formula; below: Formula };

export function productOf(factors: readonly Formula[]): Formula {
  return factors.length === 1 ? factors[0] : { kind: 'product', factors };
}

export function partsOf(formula: Formula): readonly Formula[] {
  if (formula.kind === 'probability') return [];
  if (formula.kind === 'sum') return [formula.body];
  return formula.kind === 'product' ? formula.factors : [formula.above, formula.below];
}

/** What each probability mentions, in the order of the text. */
export function mentionsIn(formula: Formula): Mention[] {
  return formula.kind === 'probability' ? [...formula.of, ...formula.given] : partsOf(formula).flatMap(mentionsIn);
}

/** The variables whose data the formula needs, in order of name. */
export function variablesOf(formula: Formula): string[] {
  return [...new Set(mentionsIn(formula).map(({ name }) => name))].sort();
}

/** The variables that it mentions outside any sum over them, in order of name. */
export function freeNamesOf(formula: Formula): string[] {
  const free = (part: Formula): Mention[] => {
    if (part.kind === 'probability') return mentionsIn(part);
    const bound = new Set(part.kind === 'sum' ? part.over.map(spellMention) : []);
    return partsOf(part)
      .flatMap(free)
      .filter((mention) => !bound.has(spellMention(mention)));
  };
  return [...new Set(free(formula).map(({ name }) => name))].sort();
}

export function spellMention({ name, primes }: Mention): string {
  return spell(name) + "'".repeat(primes);
}

/** A sum reaches to the end of its product, so it needs brackets anywhere else. */
export function needsBrackets(factors: readonly Formula[], position: number): boolean {
  return factors[position].kind === 'sum' && position < factors.length - 1;
}

export function formulaText(formula: Formula): string {
  const list = (mentions: readonly Mention[]): string => mentions.map(spellMention).join(', ');
  const bracketed = (part: Formula, isNeeded = false): string =>
    isNeeded || part.kind === 'ratio' ? `(${formulaText(part)})` : formulaText(part);
  switch (formula.kind) {
    case 'probability':
      return `P(${list(formula.of)}${formula.given.length > 0 ? ` | ${list(formula.given)}` : ''})`;
    case 'sum':
      return `sum[${list(formula.over)}] ${bracketed(formula.body)}`;
    case 'product':
      return formula.factors.map((factor, at) => bracketed(factor, needsBrackets(formula.factors, at))).join(' ');
    case 'ratio':
      return [formula.above, formula.below].map((side) => bracketed(side, side.kind !== 'probability')).join(' / ');
  }
}

/** Nothing for a Greek letter that TeX can only write as a Latin one, as another variable may have that name. */
function letterLatex(letter: string): string | undefined {
  return /[A-Za-z]/.test(letter) ? letter : /^\\ensuremath\{(\\\w+)\}$/.exec(texText(letter))?.[1];
}

function wordsLatex(words: string): string {
  // Braces go by name, so that the formula's own stay balanced for any reader.
  const tex = texText(words).replaceAll('\\{', '\\textbraceleft{}').replaceAll('\\}', '\\textbraceright{}');
  if (/^\p{Script=Greek}$/u.test(words)) return `\\textrm{${tex}}`;
  return /^\w+$/.test(words) ? `\\mathit{${tex}}` : `\\textit{${tex}}`;
}

/** A letter is set as mathematics, with any digits after it as a subscript. Other names are set as words. */
export function mentionLatex({ name, primes }: Mention): string {
  const { base, lag } = splitLag(name);
  const [, letter, digits] = /^([A-Za-zΑ-ω])(\d*)$/.exec(base) ?? [];
  const symbol = letter && letterLatex(letter);
  const subscript = [symbol && digits, lag > 0 && `t-${lag}`].filter(Boolean).join(',');
  return (symbol ?? wordsLatex(base)) + "'".repeat(primes) + (subscript ? `_{${subscript}}` : '');
}

/** For mathematics mode. It needs no package. */
export function formulaLatex(formula: Formula): string {
  const list = (mentions: readonly Mention[]): string => mentions.map(mentionLatex).join(', ');
  switch (formula.kind) {
    case 'probability':
      return `P(${list(formula.of)}${formula.given.length > 0 ? ` \\mid ${list(formula.given)}` : ''})`;
    case 'sum':
      return `\\sum_{${list(formula.over)}} ${formulaLatex(formula.body)}`;
    case 'product':
      return formula.factors
        .map(formulaLatex)
        .map((latex, at) => (needsBrackets(formula.factors, at) ? `\\left( ${latex} \\right)` : latex))
        .join(' \\, ');
    case 'ratio':
      return `\\frac{${formulaLatex(formula.above)}}{${formulaLatex(formula.below)}}`;
  }
}
