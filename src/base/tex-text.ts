// A name as LaTeX that prints it, and does nothing else. It needs no package.
import { onOneLine } from './wording';

const SIGNS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...'#$%&_{}'].map((sign) => [sign, `\\${sign}`])),
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{\\char34}',
  '`': '\\textasciigrave{}',
  '…': '\\dots{}',
  '\u00a0': '~',
};

/** Each sign with the name of its macro, or with its look-alike. */
const MATH = new Map(
  `α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ϵ\\epsilon ζ\\zeta η\\eta θ\\theta ϑ\\vartheta ι\\iota κ\\kappa
  λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho σ\\sigma ς\\varsigma τ\\tau υ\\upsilon φ\\varphi ϕ\\phi χ\\chi ψ\\psi
  ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon Φ\\Phi Ψ\\Psi Ω\\Omega
  ≤\\leq ≥\\geq ≠\\neq ≈\\approx ±\\pm ×\\times ·\\cdot −- ∞\\infty →\\rightarrow ←\\leftarrow ⇒\\Rightarrow °^\\circ`
    .split(/\s+/)
    .map((pair) => [pair[0], pair.slice(1)]),
);

/** TeX has no macros for the Greek capitals that look like Latin ones. */
const [GREEK_CAPITALS, LATIN_CAPITALS] = ['ΑΒΕΖΗΙΚΜΝΟΡΤΧ', 'ABEZHIKMNOPTX'];

/** By the combining mark. */
const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0323': 'd',
  '\u0327': 'c',
};

/** What pdflatex reads from UTF-8 and has in its default fonts. */
const KNOWN_AS_IT_IS = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿŒœŁłı¡¿£€§©®™–—‘’“”]/;

function accented(letter: string): string | undefined {
  const [base, ...marks] = letter.normalize('NFD');
  if (marks.length !== 1 || !(marks[0] in ACCENTS) || !/[a-z]/i.test(base)) return undefined;
  return `\\${ACCENTS[marks[0]]}{${base}}`;
}

/** Nothing if pdflatex has no way to print it. */
function spelt(letter: string): string | undefined {
  if (letter in SIGNS) return SIGNS[letter];
  if (KNOWN_AS_IT_IS.test(letter)) return letter;
  if (MATH.has(letter)) return `\\ensuremath{${MATH.get(letter)}}`;
  if (GREEK_CAPITALS.includes(letter)) return LATIN_CAPITALS[GREEK_CAPITALS.indexOf(letter)];
  if (/[₀-₉]/.test(letter)) return `\\textsubscript{${letter.normalize('NFKC')}}`;
  if (/[⁰¹²³⁴-⁹]/.test(letter)) return `\\textsuperscript{${letter.normalize('NFKC')}}`;
  return accented(letter);
}

export function lettersUnknownToTex(text: string): string[] {
  return [...onOneLine(text)].filter((letter) => spelt(letter) === undefined);
}

export function texText(text: string): string {
  const tex = Array.from(onOneLine(text), (letter) => spelt(letter) ?? letter).join('');
  const withoutLigatures = tex.replace(/([-',])(?=\1)/g, '$1{}');
  // After a line break, these would be taken as its options.
  return withoutLigatures.replace(/^\s*([[*])/, '{$1}');
}
