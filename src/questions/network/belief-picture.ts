// The belief bars of a network's nodes.

import { Fault } from '../../base/fault';
import { splitLag } from '../../base/names';
import { noticeOn } from '../../base/notice';
import { rounded } from '../../base/wording';
import { infer } from '../../bayes/inference';
import type { Network } from '../../bayes/network';
import { expectedUtilities } from '../../bayes/utility';
import { drawnOf } from '../../model/drawn';
import { isNetwork } from '../../model/network';
import { stateNames } from '../../model/states';
import type { Bar, NodeBars } from '../../picture/diagram';
import type { Context } from '../context';
import { solve } from './decide';
import { policyNotes } from './policy-notes';
import { chanceSetting, settingOf, spellBelief, spellLogProbability } from './setting';

export interface BeliefPicture {
  nodes: NodeBars[];
  /** The findings' probability, the expected utility and what is assumed; or why there are no beliefs. */
  note: string;
  failed?: boolean;
}

const MOST_BARS = 24;

/** The nodes whose tables, and those of their ancestors, are filled in. */
function readyNodes(network: Network): Set<number> {
  const ready = new Set<number>();
  for (const node of network.ancestry(network.nodes.keys())) {
    const { table, parents } = network.nodes[node];
    if (table?.every((value) => !Number.isNaN(value)) && parents.every((parent) => ready.has(parent))) ready.add(node);
  }
  return ready;
}

/** The bar shows where the expected value lies between the least and the greatest. */
function utilityBar(values: Float64Array, expected: number): Bar {
  const [low, high] = [Math.min, Math.max].map((extreme) => values.reduce((a, b) => extreme(a, b)));
  const share = (expected - low) / (high - low || 1);
  return { state: '', label: 'expected', share, text: rounded(expected, 4) };
}

/** The longest bars, in the order of their states. */
function longest(bars: readonly Bar[]): Bar[] {
  const shown = new Set(bars.toSorted((a, b) => b.share - a.share).slice(0, MOST_BARS));
  return bars.filter((bar) => shown.has(bar));
}

function picture(context: Context): BeliefPicture {
  const { model } = context;
  const call = { first: [], options: {} };
  const { network, evidence, budget, notices, policies, atRandom } = chanceSetting(call, context);
  const ready = readyNodes(network);
  const targets = network.ofKind('chance', 'decision').filter((node) => ready.has(node));
  const inference = infer(network, evidence, targets, budget);
  const marginals = new Map(inference.marginals(targets).map((values, index) => [targets[index], values]));
  // The utilities of earlier steps do not count, and have no bar.
  const utilities = network.ofKind('utility').filter((node) => splitLag(network.nodes[node].name).lag === 0);
  const valued = utilities.filter((node) => ready.has(node));
  const values = valued.length > 0 ? expectedUtilities(network, evidence, valued, budget) : [];
  const expected = new Map(valued.map((node, index) => [node, values[index]]));
  const solution =
    valued.length > 0 && valued.length === utilities.length ? solve(settingOf(call, context)) : undefined;
  // An option has one expected utility only when nothing is still to be seen before the decision.
  const blind = solution?.policies.filter(({ given, isWhole }) => given.length === 0 && isWhole) ?? [];
  const options = new Map(blind.map(({ decision, utilities: own }) => [decision, own]));
  const excluded = new Set(
    model.findings.flatMap((finding) => (finding.kind === 'not' ? `${finding.node.name}\0${finding.state.name}` : [])),
  );
  const notesOf = (decision: number): string[] => {
    const { name } = network.nodes[decision];
    if (model.findings.some(({ node, kind }) => node.name === name && (kind === 'is' || kind === 'do')))
      return ['settled by a finding'];
    if (atRandom.includes(decision)) return ['taken at random'];
    const best = policies.find((policy) => policy.decision === decision);
    return policyNotes(network, decision, best);
  };
  const nodes = network.nodes.map(({ name, kind }, node): NodeBars => {
    const value = expected.get(node);
    if (value !== undefined) return [name, [utilityBar(network.factorOf(node).values, value)]];
    const bars = (model.variables.get(splitLag(name).base)?.states ?? []).map((state, index): Bar => {
      const share = marginals.get(node)?.[index];
      const utility = options.get(node)?.[index] ?? NaN;
      const belief = share === undefined ? '?' : spellBelief(share);
      return {
        state: state.name,
        label: state.title ?? state.name,
        share: share ?? 0,
        text: Number.isNaN(utility) ? belief : rounded(utility, 4),
        ruledOut: excluded.has(`${name}\0${state.name}`),
      };
    });
    return kind === 'decision' ? [name, longest(bars), notesOf(node)] : [name, longest(bars)];
  });
  const crowded = network.nodes.filter(({ states }) => states.length > MOST_BARS).map(({ name }) => name);
  const cut = noticeOn(
    'left-out',
    crowded,
    (list) => `Only the ${MOST_BARS} most probable states of ${list} are shown.`,
  );
  const notes = [
    ...(evidence.length > 0 ? [`P(findings) = ${spellLogProbability(inference.logEvidence)}.`] : []),
    ...(solution ? [`The best policy has an expected utility of ${rounded(solution.meu, 6)}.`] : []),
    ...[...notices, ...cut].map(({ message }) => message),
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
