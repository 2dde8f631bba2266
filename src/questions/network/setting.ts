// What the questions about a network share: the findings, the budget and the wording of probabilities.

import { Fault } from '../../base/fault';
import { spell } from '../../base/names';
import type { Notice } from '../../base/notice';
import { options, valuesOf } from '../../base/options';
import { rounded } from '../../base/wording';
import { type Adoption, adoptPolicies } from '../../bayes/decisions';
import type { Budget } from '../../bayes/inference';
import { DEFAULT_BUDGET } from '../../bayes/inference';
import type { Evidence, Network } from '../../bayes/network';
import { evidenceOf, networkOf, nodeNamed, requireSoundTables } from '../../model/network';
import { refusePeriod } from '../../model/period';
import type { QuestionCall } from '../../model/question-call';
import type { Context } from '../context';
import type { Answer, Highlight } from '../question';
import { adoptionNotices, likelihoodNotices, networkNotices } from './assumptions';

export const FINDING_OPTIONS = options({
  observed: {
    type: 'choice',
    choices: ['use', 'ignore'],
    default: 'use',
    help: "Whether the file's observe lines count.",
  },
  memory: {
    type: 'number',
    least: 0.001,
    most: 3400,
    default: DEFAULT_BUDGET.bytes / 2 ** 20,
    help: 'Megabytes for the junction tree; a larger one is refused.',
  },
});

/** Larger trees go to the worker. */
const QUICK_ENTRIES = 2e6;

export interface Setting {
  network: Network;
  evidence: Evidence[];
  budget: Budget;
  /** The nodes that the call names. */
  asked: number[];
  /** What any answer in this setting takes for granted. */
  notices: Notice[];
}

/** An answer with nothing to note has no such key. */
export function noticed(notices: readonly Notice[]): Pick<Answer, 'notices'> {
  return notices.length > 0 ? { notices } : {};
}

export function settingOf(
  { findings = [], options, first }: Pick<QuestionCall, 'findings' | 'options' | 'first'>,
  context: Context,
): Setting {
  const { model } = context;
  requireSoundTables(model);
  refusePeriod(model);
  const network = networkOf(model);
  const { memory, observed } = valuesOf(FINDING_OPTIONS, options);
  const budget: Budget = {
    bytes: memory * 2 ** 20,
    beforeWork: (entries) => context.slowIf(entries > QUICK_ENTRIES),
    hurried: !context.services.engine,
  };
  return {
    network,
    budget,
    evidence: evidenceOf(model, network, [...(observed === 'ignore' ? [] : model.findings), ...findings]),
    asked: [...new Set(first.map(({ name }) => nodeNamed(model, network, name)))],
    notices: networkNotices(model, network),
  };
}

/** With every decision following a policy, as probabilities need. */
export function chanceSetting(call: Parameters<typeof settingOf>[0], context: Context): Setting & Adoption {
  const setting = settingOf(call, context);
  const { network, evidence, budget, asked } = setting;
  const utility = asked.find((node) => network.nodes[node].kind === 'utility');
  if (utility !== undefined)
    throw new Fault(
      'bad-question',
      `${spell(network.nodes[utility].name)} is a utility, and has no probabilities. Ask \`decide\`.`,
    );
  if (network.ofKind('chance', 'decision').length === 0)
    throw new Fault('bad-states', 'The network has only utilities. Add a node with states, as in: node Rain: yes, no');
  const adoption = adoptPolicies(network, evidence, [], budget);
  const notices = [
    ...setting.notices,
    ...adoptionNotices(network, evidence, adoption),
    ...likelihoodNotices(network, evidence),
  ];
  return { ...setting, ...adoption, notices };
}

/** Never 0% or 100% unless it is exactly so. */
export function spellBelief(p: number): string {
  if (p > 0 && p < 0.0005) return p < 1e-5 ? `${(100 * p).toExponential(0)}%` : `${rounded(100 * p, 1)}%`;
  return p < 1 && p >= 0.9995 ? '>99.9%' : `${Number((100 * p).toFixed(1))}%`;
}

/** A probability from its logarithm, also where it is too small for a number. */
export function spellLogProbability(log: number): string {
  // Four digits would make a near certainty look like a certain one. The last few are rounding.
  if (log > -1e-4 && log < -1e-12) return rounded(Math.exp(log), 2 - Math.floor(Math.log10(-log)));
  if (log > -700 || log === -Infinity) return rounded(Math.exp(log), 4);
  const exponent = Math.floor(log / Math.LN10);
  const [digits, carry] = Math.exp(log - exponent * Math.LN10)
    .toExponential(3)
    .split('e');
  return `${digits}e${exponent + Number(carry)}`;
}

export function highlightOf({ network, asked, evidence }: Setting): Highlight {
  return { nodes: network.namesOf(asked), given: network.namesOf(evidence.map(({ node }) => node)) };
}
