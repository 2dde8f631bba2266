// The lines after an estimate: what it rests on, and how far to trust it.
import { spell } from '../../base/names';
import { grouped, joined, rounded } from '../../base/wording';
import type { Balance } from '../../effects/study';
import { spellState } from '../../model/states';
import type { Effect } from './report';
import { type Findings, percent, quantityOf, spellNames, spellValue } from './wording';

/** A standardised difference below this is commonly taken as balance: Austin and Stuart (2015). */
const BALANCED = 0.1;

type Line = (effect: Effect, findings: Findings) => string | undefined;

const instrumentLine: Line = ({ instruments }, { exposure, outcome }) => {
  if (!instruments) return undefined;
  const [z, x] = [spellNames(instruments), spell(exposure)];
  const [reaches, moves] = instruments.length === 1 ? ['reaches', 'moves'] : ['reach', 'each move'];
  return `Assumes: ${z} ${reaches} ${spell(outcome)} only through ${x}, and ${moves} everyone's ${x} the same way or not at all. It is everyone's effect only if that is the same for all.`;
};

const strengthLine: Line = ({ firstStageF }) =>
  firstStageF === undefined ? undefined : `Strength: the first-stage F is ${rounded(firstStageF)}; below 10 is weak.`;

const formulaLine: Line = ({ formula }) => formula && `Formula: ${formula}`;

const meansLine: Line = ({ means }, findings) => {
  const { exposure, contrast } = findings;
  if (!means || !contrast) return undefined;
  const [from, to] = means.map((mean) => rounded(mean));
  return `Means: ${quantityOf(findings)} would be ${from} with ${spellValue(exposure, contrast[0])}, and ${to} with ${spellState(contrast[1])}.`;
};

const overlapLine: Line = ({ overlap }, { exposure, contrast }) => {
  if (!overlap || !contrast) return undefined;
  const [from, to] = overlap.effectiveRows.map((rows) => grouped(Math.round(rows)));
  return `Overlap: the chance of ${spellValue(exposure, contrast[1])} runs from ${spellChance(overlap.least)} to ${spellChance(overlap.most)}. Weighted, the groups are worth ${from} rows at ${spellState(contrast[0])} and ${to} at ${spellState(contrast[1])}.`;
};

/** It never rounds to 1, which would say that there is no overlap at all. */
export function spellChance(chance: number): string {
  return chance < 0.99 ? rounded(chance) : String(Number((1 - Number(rounded(1 - chance, 2))).toPrecision(15)));
}

function worst(balance: readonly Balance[], when: 'before' | 'after'): string {
  const found = balance.reduce((most, each) => (Math.abs(each[when]) > Math.abs(most[when]) ? each : most));
  const name = found.level === undefined ? spell(found.name) : spellValue(found.name, found.level);
  return `${rounded(Math.abs(found[when]), 2)} (${name})`;
}

const balanceLine: Line = ({ balance }) => {
  if (!balance?.length) return undefined;
  const isBalanced = balance.every(({ after }) => Math.abs(after) <= BALANCED);
  const verdict = isBalanced ? '' : ` More than ${BALANCED} is a poor match: add terms for that variable.`;
  return `Balance: the groups' largest gap, in standard deviations, is ${worst(balance, 'before')} before weighting and ${worst(balance, 'after')} after.${verdict}`;
};

const eValueLine: Line = ({ eValue }, { exposure, outcome }) => {
  if (!eValue) return undefined;
  const ofInterval =
    eValue.interval > 1
      ? `${rounded(eValue.interval)} would bring the interval to no effect`
      : 'the interval holds no effect as it is';
  return `E-value: to explain the effect away, a hidden confounder needs a risk ratio of ${rounded(eValue.estimate)} with both ${spell(exposure)} and ${spell(outcome)}; ${ofInterval}.`;
};

const robustnessLine: Line = ({ robustness }, { exposure, outcome }) => {
  if (!robustness) return undefined;
  const ofInterval =
    robustness.interval > 0
      ? `${percent(robustness.interval)} would bring the interval to 0`
      : 'the interval holds 0 as it is';
  return `Robustness: to explain the effect away, a hidden confounder must explain ${percent(robustness.estimate)} of the remaining variance of both ${spell(exposure)} and ${spell(outcome)}; ${ofInterval}.`;
};

const modelLine: Line = (_effect, { method, isBinary, terms, errors }) => {
  const isLinear = method === 'regression' || method === 'iv';
  const parts = [
    ...(terms.length > 0 ? [`further terms ${joined(terms)}`] : []),
    ...(isLinear && errors === 'robust' ? ['robust errors'] : []),
  ];
  const straight =
    isBinary && method === 'regression'
      ? [
          'A straight line was fitted to a binary outcome; method = standardize fits a logistic curve, and gives ratios too.',
        ]
      : [];
  const sentences = [...(parts.length > 0 ? [`With ${parts.join('; ')}.`] : []), ...straight];
  return sentences.length > 0 ? `Model: ${sentences.join(' ')}` : undefined;
};

const LINES = [
  instrumentLine,
  strengthLine,
  formulaLine,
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
