// An estimate in words.
import { spell, spellSet } from '../../base/names';
import { counted, joined, rounded } from '../../base/wording';
import { spellState } from '../../model/states';
import { brief } from '../question';
import type { Effect, EffectReport, Method } from './report';

/** The report before it has its words. `risk` is the outcome's value whose probability the means are, if they are. */
export type Findings = Omit<EffectReport, 'sentence' | 'notices'> & { risk?: string };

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

export function percent(share: number): string {
  return `${rounded(100 * share)}%`;
}

export function spellLevel(level: number): string {
  return `${Number((100 * level).toPrecision(12))}%`;
}

export function spellNames(names: readonly string[]): string {
  return joined(names.map(spell));
}

export function spellValue(name: string, value: string): string {
  return `${spell(name)} = ${spellState(value)}`;
}

/** With enough digits to tell the interval's ends apart. */
function figures({ estimate, interval: [low, high] }: Effect, level: number): string {
  const needed = Math.ceil(Math.log10(Math.abs(estimate) / (high - low))) + 1;
  const digits = needed > FEWEST_DIGITS && high > low ? Math.min(needed, MOST_DIGITS) : FEWEST_DIGITS;
  const [value, from, to] = [estimate, low, high].map((number) => rounded(number, digits));
  return `${value} (${spellLevel(level)} interval ${from} to ${to})`;
}

/** What the estimate goes by: its instruments, its mediators or its set. */
function means({ given, instruments, mediators }: Effect, method: Method): string {
  const adjusting = `adjusting for ${spellSet(given ?? [])}`;
  if (mediators) return `through ${spellNames(mediators)}`;
  if (method === 'formula' && !given?.length) return '';
  if (!instruments) return adjusting;
  const by = `with the instrument${instruments.length > 1 ? 's' : ''} ${spellNames(instruments)}`;
  return given?.length ? `${by}, ${adjusting}` : by;
}

/** One entry, on a short line. */
export function lineOf(effect: Effect, findings: Findings): string {
  const { exposure, outcome, event, level, method, scale, target } = findings;
  const { given, contrast = findings.contrast, estimate } = effect;
  if (!given) return `${estimate}, where no causal path leads there`;
  const measured = event === undefined ? '' : ` in P(${spellValue(outcome, event)})`;
  const compared = contrast ? ` for ${spellValue(exposure, contrast[1])} against ${spellState(contrast[0])}` : '';
  const whom = target === 'treated' ? ' in the treated' : '';
  const how = [method === 'regression' ? '' : `by ${method}`, means(effect, method)].filter(Boolean).join(' ');
  return `${SCALE_NAMES[scale]}${figures(effect, level)}${measured}${compared}${whom}, ${how}`;
}

function comparesLevels({ effects }: Findings): boolean {
  return new Set(effects.map(({ given }) => given?.join('\0'))).size === 1;
}

export function summaryOf(findings: Findings): string {
  const { effects, exposure } = findings;
  if (effects.length === 1) return lineOf(effects[0], findings);
  const estimates = brief(effects.map(({ estimate }) => rounded(estimate)));
  if (!comparesLevels(findings) || !effects[0].contrast) return `one of ${estimates}, by the DAG`;
  return `${estimates} for the other levels of ${spell(exposure)} against ${effects[0].contrast[0]}`;
}

/** What the means are of. */
export function quantityOf({ outcome, risk }: Findings, noun = 'probability'): string {
  return risk === undefined ? `the mean of ${spell(outcome)}` : `the ${noun} of ${spellValue(outcome, risk)}`;
}

function population(findings: Findings): string {
  const { effects, exposure, rows, cases, weight, target, contrast } = findings;
  const sample = cases === undefined ? counted(rows, 'row') : counted(Number(cases.toFixed(2)), 'case');
  const source = weight === undefined ? sample : `${sample}, weighted by ${spell(weight)}`;
  const { instruments } = effects[0];
  if (instruments)
    return `Among those whose ${spell(exposure)} is moved by ${spellNames(instruments)} (from ${source})`;
  if (target === 'treated' && contrast) return `Among those with ${spellValue(exposure, contrast[1])} (from ${source})`;
  return `Over all ${source}`;
}

/** What was compared, on which scale, in whom and by which method. */
export function sentenceOf(findings: Findings): string {
  const { effects, exposure, outcome, contrast, method, scale, level } = findings;
  const [effect] = effects;
  if (effects.every(({ given }) => !given))
    return `No causal path leads from ${spell(exposure)} to ${spell(outcome)}, so by the graph alone the ${SCALE_NAMES[scale] || 'effect '}is ${effect.estimate}.`;
  const change = contrast
    ? `${spellValue(exposure, contrast[1])} rather than ${spellState(contrast[0])}`
    : effect.contrast
      ? `each level of ${spell(exposure)} rather than ${spellState(effect.contrast[0])}`
      : `one unit more of ${spell(exposure)}`;
  const quantity = quantityOf(findings, scale === 'odds-ratio' ? 'odds' : 'probability');
  const claim = `${population(findings)}, ${change} ${scale === 'difference' ? 'changes' : 'multiplies'} ${quantity}`;
  const by = `estimated by ${METHOD_NAMES[method]}`;
  if (effects.length > 1) {
    const amounts = brief(effects.map(({ estimate }) => rounded(estimate)));
    const isOfLevels = comparesLevels(findings) && effect.contrast;
    return `${claim} by ${isOfLevels ? amounts : `one of ${amounts}, depending on how the undirected edges point`}, ${by}.`;
  }
  const how =
    effect.given?.length === 0 && !effect.instruments && !effect.mediators && method !== 'formula'
      ? 'with no adjustment'
      : means(effect, method);
  return `${claim} by ${figures(effect, level)}, ${[by, how].filter(Boolean).join(' ')}.`;
}
