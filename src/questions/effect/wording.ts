// An estimate in words.
import { spell, spellSet } from '../../base/names';
import { counted, joined, rounded } from '../../base/wording';
import { spellState } from '../../model/states';
import { brief } from '../question';
import type { Findings } from './findings';
import type { Effect, Method } from './report';

const METHOD_NAMES: Record<Method, string> = {
  regression: 'linear regression',
  standardize: 'standardisation',
  ipw: 'inverse probability weighting',
  aipw: 'the doubly robust method',
  iv: 'two-stage least squares',
  'front-door': 'the front door',
  formula: 'the identifying formula',
};
const SCALE_NAMES = { difference: '', ratio: 'risk ratio ', 'odds-ratio': 'odds ratio ' };
const [FEWEST_DIGITS, MOST_DIGITS] = [3, 6];

export function spellNames(names: readonly string[]): string {
  return joined(names.map(spell));
}

export function spellValue(name: string, value: string): string {
  return `${spell(name)} = ${spellState(value)}`;
}

/** It never rounds to 1, which would say that there is no overlap at all. */
export function spellChance(chance: number): string {
  return chance < 0.99 ? rounded(chance) : String(Number((1 - Number(rounded(1 - chance, 2))).toPrecision(15)));
}

/** With enough digits to show two of the distance between the least and the greatest. */
export function toldApart(numbers: readonly number[]): string[] {
  const spread = Math.max(...numbers) - Math.min(...numbers);
  const size = Math.max(...numbers.map(Math.abs));
  const needed = spread > 0 ? Math.floor(Math.log10(size)) - Math.floor(Math.log10(spread)) + 2 : 0;
  const digits = Math.min(Math.max(needed || 0, FEWEST_DIGITS), MOST_DIGITS);
  return numbers.map((number) => rounded(number, digits));
}

function figures({ estimate, interval }: Effect, level: number): string {
  const [value, low, high] = toldApart([estimate, ...interval]);
  return `${value} (${Number((100 * level).toPrecision(12))}% interval ${low} to ${high})`;
}

/** What the estimate goes by: its instruments, its mediators or its set. `unadjusted` stands for an empty set. */
function basisOf({ given, instruments, mediators, formula }: Effect, unadjusted: string): string {
  const adjusting = given?.length ? `adjusting for ${spellSet(given)}` : '';
  if (mediators) return `through ${spellNames(mediators)}`;
  if (!instruments) return adjusting || (formula ? '' : unadjusted);
  const by = `with the instrument${instruments.length > 1 ? 's' : ''} ${spellNames(instruments)}`;
  return adjusting ? `${by}, ${adjusting}` : by;
}

/** One entry, on a short line. */
export function lineOf(effect: Effect, findings: Findings): string {
  const { exposure, outcome, event, level, method, scale, target } = findings;
  const { given, contrast = findings.contrast, estimate } = effect;
  if (!given) return `${estimate}, where no causal path leads there`;
  const measured = event === undefined ? '' : ` in P(${spellValue(outcome, event)})`;
  const compared = contrast ? ` for ${spellValue(exposure, contrast[1])} against ${spellState(contrast[0])}` : '';
  const whom = target === 'treated' ? ' in the treated' : '';
  const how = `${method === 'regression' ? '' : `by ${method}`} ${basisOf(effect, 'adjusting for {}')}`;
  return `${SCALE_NAMES[scale]}${figures(effect, level)}${measured}${compared}${whom}, ${how.trim()}`;
}

/** The level with which the entries compare the others, if they differ in nothing else. */
function baselineOf({ effects }: Findings): string | undefined {
  const sets = new Set(effects.map(({ given }) => JSON.stringify(given)));
  return sets.size === 1 ? effects[0].contrast?.[0] : undefined;
}

function estimatesOf({ effects }: Findings): string {
  return brief(effects.map(({ estimate }) => rounded(estimate)));
}

export function summaryOf(findings: Findings): string {
  const { effects, exposure } = findings;
  if (effects.length === 1) return lineOf(effects[0], findings);
  const baseline = baselineOf(findings);
  if (baseline === undefined) return `one of ${estimatesOf(findings)}, by the DAG`;
  return `${estimatesOf(findings)} for the other levels of ${spell(exposure)} against ${baseline}`;
}

/** What the means are of. */
export function quantityOf({ outcome, reading: { risk } }: Findings, noun = 'probability'): string {
  return risk === undefined ? `the mean of ${spell(outcome)}` : `the ${noun} of ${spellValue(outcome, risk)}`;
}

function populationOf({ effects, exposure, rows, cases, weight, target, contrast }: Findings): string {
  const sample = cases === undefined ? counted(rows, 'row') : counted(Math.round(cases), 'case');
  const source = weight === undefined ? sample : `${sample}, weighted by ${spell(weight)}`;
  const [{ instruments }] = effects;
  if (instruments)
    return `Among those whose ${spell(exposure)} is moved by ${spellNames(instruments)} (from ${source})`;
  if (target === 'treated' && contrast) return `Among those with ${spellValue(exposure, contrast[1])} (from ${source})`;
  return `Over all ${source}`;
}

function changeOf({ effects, exposure, reading: { compared } }: Findings): string {
  if (compared) return `${spellValue(exposure, compared[1])} rather than ${spellState(compared[0])}`;
  const [{ contrast }] = effects;
  if (contrast) return `each other level of ${spell(exposure)} rather than ${spellState(contrast[0])}`;
  return `one unit more of ${spell(exposure)}`;
}

/** What was compared, on which scale, in whom and by which method. */
export function sentenceOf(findings: Findings): string {
  const { effects, exposure, outcome, method, scale, level } = findings;
  const [effect] = effects;
  if (effects.every(({ given }) => !given))
    return `No causal path leads from ${spell(exposure)} to ${spell(outcome)}, so by the graph alone the ${SCALE_NAMES[scale] || 'effect '}is ${effect.estimate}.`;
  const verb = scale === 'difference' ? 'changes' : 'multiplies';
  const quantity = quantityOf(findings, scale === 'odds-ratio' ? 'odds' : 'probability');
  const claim = `${populationOf(findings)}, ${changeOf(findings)} ${verb} ${quantity}`;
  const by = `estimated by ${METHOD_NAMES[method]}`;
  if (effects.length === 1) {
    const how = `${by} ${basisOf(effect, 'with no adjustment')}`;
    return `${claim} by ${figures(effect, level)}, ${how.trim()}.`;
  }
  if (baselineOf(findings) !== undefined) return `${claim} by ${estimatesOf(findings)}, ${by}.`;
  return `${claim} by one of ${estimatesOf(findings)}, depending on how the undirected edges point, ${by}.`;
}
