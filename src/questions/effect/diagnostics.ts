// The lines after an estimate: what it rests on, and how far to trust it.
import { spell } from '../../base/names';
import { counted, grouped, joined, rounded } from '../../base/wording';
import type { Balance } from '../../effects/study';
import { spellState } from '../../model/states';
import type { Findings } from './findings';
import type { Effect } from './report';
import { quantityOf, spellChance, spellNames, spellValue, toldApart } from './wording';

/** A standardised difference below this is commonly taken as balance. */
const BALANCED = 0.1;
const ALLOWS_NONE = 'already allows for none';

type Line = (effect: Effect, findings: Findings) => string | undefined;

function percent(share: number): string {
  return `${rounded(100 * share)}%`;
}

const instrumentLine: Line = ({ instruments }, { exposure, outcome }) => {
  if (!instruments) return undefined;
  const x = spell(exposure);
  const z = instruments.length === 1 ? spellNames(instruments) : 'each instrument';
  return `Assumes: ${z} is tied to ${spell(outcome)} only through ${x}, and moves ${x} in one direction for everyone. Those whom it does not move may have another effect.`;
};

const strengthLine: Line = ({ firstStageF }, { exposure }) => {
  if (firstStageF === undefined) return undefined;
  if (Number.isFinite(firstStageF)) return `Strength: the first-stage F is ${rounded(firstStageF)}; below 10 is weak.`;
  return `Strength: the first stage predicts ${spell(exposure)} exactly, so the estimate is that of a plain regression.`;
};

const formulaLine: Line = ({ formula }) => formula && `Formula: ${formula}`;

const eventLine: Line = (_effect, { outcome, reading: { risk, otherEvent } }) => {
  if (risk === undefined || otherEvent === undefined) return undefined;
  return `Event: ${spellValue(outcome, risk)}, the second of its two values. For the other, add event = ${spellState(otherEvent)}.`;
};

const meansLine: Line = ({ means }, findings) => {
  const { exposure, contrast } = findings;
  if (!means || !contrast) return undefined;
  const [from, to] = toldApart(means);
  return `Means: ${quantityOf(findings)} would be ${from} with ${spellValue(exposure, contrast[0])}, and ${to} with ${spellValue(exposure, contrast[1])}.`;
};

const overlapLine: Line = ({ overlap, given }, { exposure, contrast, cases }) => {
  if (!overlap || !contrast || !given?.length) return undefined;
  const [from, to] = overlap.effectiveRows.map(Math.round);
  const range = `the chance of ${spellValue(exposure, contrast[1])} runs from ${spellChance(overlap.least)} to ${spellChance(overlap.most)}`;
  return `Overlap: ${range}. After weighting, that group is worth ${counted(to, cases === undefined ? 'row' : 'case')} and the other ${grouped(from)}.`;
};

function worst(balance: readonly Balance[], when: 'before' | 'after'): string {
  // Compared as they are shown, so that rounding errors do not choose between the two levels of a category.
  const gapOf = (each: Balance): number => Math.round(100 * Math.abs(each[when])) / 100;
  const found = balance.reduce((most, each) => (gapOf(each) > gapOf(most) ? each : most));
  const name = found.level === undefined ? spell(found.name) : spellValue(found.name, found.level);
  return `${gapOf(found).toFixed(2)} (${name})`;
}

const balanceLine: Line = ({ balance }) => {
  if (!balance?.length) return undefined;
  const isBalanced = balance.every(({ after }) => Math.abs(after) <= BALANCED);
  const verdict = isBalanced ? '' : ` Above ${BALANCED} the groups still differ: try terms for that variable.`;
  return `Balance: the groups' largest gap, in standard deviations, is ${worst(balance, 'before')} before weighting and ${worst(balance, 'after')} after.${verdict}`;
};

const eValueLine: Line = ({ eValue }, { exposure, outcome }) => {
  if (!eValue) return undefined;
  const ofInterval =
    eValue.interval > 1
      ? `with ${rounded(eValue.interval)} the interval would allow for none`
      : `the interval ${ALLOWS_NONE}`;
  return `E-value: to explain the effect away, a hidden confounder needs a risk ratio of ${rounded(eValue.estimate)} with both ${spell(exposure)} and ${spell(outcome)}; ${ofInterval}.`;
};

const robustnessLine: Line = ({ robustness }, { exposure, outcome, errors }) => {
  if (!robustness) return undefined;
  const { estimate, interval } = robustness;
  // The value goes by the classical interval, which need not be the one that is shown.
  const which = errors === 'classical' ? 'interval' : 'classical interval';
  const ofInterval =
    interval > 0 ? `with ${percent(interval)} the ${which} would allow for none` : `the ${which} ${ALLOWS_NONE}`;
  return `Robustness: to explain the effect away, a hidden confounder must account for ${percent(estimate)} of the remaining variance of both ${spell(exposure)} and ${spell(outcome)}; ${ofInterval}.`;
};

const modelLine: Line = ({ mediators, means }, { method, isBinary, terms, errors }) => {
  const sentences: [applies: boolean, text: string][] = [
    [terms.length > 0, `It also has ${joined(terms)}.`],
    [errors === 'robust' && (method === 'regression' || method === 'iv'), 'The errors are robust (HC1).'],
    [mediators !== undefined && !means, 'Each step is taken as a straight line.'],
    [
      isBinary && method === 'regression',
      'It is linear, though the outcome is binary; method = standardize fits a logistic one.',
    ],
  ];
  const said = sentences.filter(([applies]) => applies).map(([, text]) => text);
  return said.length > 0 ? `Model: ${said.join(' ')}` : undefined;
};

const LINES = [
  instrumentLine,
  strengthLine,
  formulaLine,
  eventLine,
  meansLine,
  overlapLine,
  balanceLine,
  eValueLine,
  robustnessLine,
  modelLine,
];

export function diagnosticsOf(effect: Effect, findings: Findings): string[] {
  return effect.given ? LINES.flatMap((line) => line(effect, findings) ?? []) : [];
}
