// The belief bars of a network's nodes.

import { Fault } from '../../base/fault';
import { splitLag } from '../../base/names';
import { rounded } from '../../base/wording';
import { Inference, infer } from '../../bayes/inference';
import { drawnOf } from '../../model/drawn';
import { isNetwork } from '../../model/network';
import { stateNames } from '../../model/states';
import type { Bar } from '../../picture/diagram';
import type { Context } from '../context';
import { solve } from './decide';
import type { Setting } from './setting';
import { chanceSetting, settingOf, spellBelief, spellLogProbability } from './setting';

export interface BeliefPicture {
  nodes: [name: string, bars: Bar[]][];
  /** The findings' probability and the expected utility, or why there are no beliefs. */
  note: string;
  failed?: boolean;
}

const MOST_BARS = 24;

function utilityBars({ network, evidence, budget }: Setting, node: number): Bar[] {
  const factor = network.filled(node);
  const [low, high] = [Math.min, Math.max].map((extreme) => factor.values.reduce((a, b) => extreme(a, b)));
  // Cooper (1988): scaled to lie between 0 and 1, a utility is the probability of a node with two states.
  const table = Float64Array.from(
    [...factor.values].flatMap((value) => [
      (value - low) / (high - low || 1),
      (high - value) / (high - low || 1) || Number(high === low),
    ]),
  );
  const scaled = network.with(new Map([[node, { kind: 'chance', states: ['high', 'low'], table }]]));
  const [[share]] = new Inference(scaled, evidence, [node], budget).marginals([node]);
  return [{ state: '', label: 'expected', share, text: rounded(low + share * (high - low), 4) }];
}

function picture(context: Context): BeliefPicture {
  const { model } = context;
  const call = { first: [], options: {} };
  const setting = chanceSetting(call, context);
  const { network, evidence, budget } = setting;
  const isReady = new Set<number>();
  for (const node of network.ancestry(network.nodes.keys())) {
    const { table, parents } = network.nodes[node];
    if (table?.every((value) => !Number.isNaN(value)) && parents.every((parent) => isReady.has(parent)))
      isReady.add(node);
  }
  const targets = network.ofKind('chance', 'decision').filter((node) => isReady.has(node));
  const inference = infer(network, evidence, targets, budget);
  const marginals = new Map(inference.marginals(targets).map((values, index) => [targets[index], values]));
  const utilities = network.ofKind('utility');
  const solution =
    utilities.length > 0 && utilities.every((node) => isReady.has(node)) ? solve(settingOf(call, context)) : undefined;
  const excluded = new Set(
    model.findings.flatMap((finding) => (finding.kind === 'not' ? `${finding.node.name}\0${finding.state.name}` : [])),
  );
  const nodes = network.nodes.map(({ name, kind }, node): [string, Bar[]] => {
    if (kind === 'utility') return [name, isReady.has(node) ? utilityBars(setting, node) : []];
    // An option has one expected utility only when nothing is still to be seen before the decision.
    const options = solution?.policies.find(
      ({ decision, given }) => decision === node && given.length === 0,
    )?.utilities;
    const bars = (model.variables.get(splitLag(name).base)?.states ?? []).map((state, index): Bar => {
      const share = marginals.get(node)?.[index];
      const text =
        options && !Number.isNaN(options[index])
          ? rounded(options[index], 4)
          : share === undefined
            ? '?'
            : spellBelief(share);
      return {
        state: state.name,
        label: state.title ?? state.name,
        share: share ?? 0,
        text,
        ruledOut: excluded.has(`${name}\0${state.name}`),
      };
    });
    const least = bars.map(({ share }) => share).sort((a, b) => b - a)[MOST_BARS - 1] ?? 0;
    return [name, bars.filter(({ share }) => share >= least).slice(0, MOST_BARS)];
  });
  const notes = [
    ...(evidence.length > 0 ? [`P(findings) = ${spellLogProbability(inference.logEvidence)}.`] : []),
    ...(solution ? [`The best policy has an expected utility of ${rounded(solution.meu, 6)}.`] : []),
  ];
  return { nodes, note: notes.join(' ') };
}

/** Nothing for a model that is no network. */
export function beliefPicture(context: Context): BeliefPicture | undefined {
  if (!isNetwork(context.model)) return undefined;
  try {
    return picture(context);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // The states still show, so that a click can retract a finding.
    const barsOf = (name: string): Bar[] =>
      stateNames(context.model, name)
        .slice(0, MOST_BARS)
        .map((state) => ({ state, label: state, share: 0, text: '?' }));
    return {
      nodes: drawnOf(context.model).graph.names.map((name) => [name, barsOf(name)]),
      note: error.message,
      failed: true,
    };
  }
}
