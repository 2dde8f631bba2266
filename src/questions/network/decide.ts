import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell, spellList, splitLag } from '../../base/names';
import { rounded } from '../../base/wording';
import type { Policy, Solution } from '../../bayes/decisions';
import { policyTable, solveDecisions } from '../../bayes/decisions';
import { normalizedRows, statesAt } from '../../bayes/factor';
import { impossibleFault } from '../../bayes/inference';
import type { Network } from '../../bayes/network';
import { tableLines } from '../../language/print-network';
import type { NodeTable } from '../../model/model';
import { tableOfNode } from '../../model/network';
import { spellState, stateNames } from '../../model/states';
import type { Question } from '../question';
import { aligned, brief } from '../question';
import type { Setting } from './setting';
import { FINDING_OPTIONS, highlightOf, settingOf } from './setting';

export interface PolicyReport {
  given: string[];
  /** Those that can happen. */
  rows: { when: string[]; best: string[]; expectedUtilities: Record<string, number> }[];
}

function reportPolicy(network: Network, { decision, given, utilities }: Policy): PolicyReport {
  const { states: options } = network.nodes[decision];
  const sizes = given.map((node) => network.sizes[node]);
  const rows = range(utilities.length / options.length).flatMap((row) => {
    const open = options
      .map((option, index): [string, number] => [option, utilities[row * options.length + index]])
      .filter(([, value]) => !Number.isNaN(value));
    const most = Math.max(...open.map(([, value]) => value));
    const when = statesAt(row, sizes).map((state, axis) => network.nodes[given[axis]].states[state]);
    return open.length === 0
      ? []
      : {
          when,
          best: open.filter(([, value]) => value >= most - 1e-12 * Math.abs(most)).map(([option]) => option),
          expectedUtilities: Object.fromEntries(open),
        };
  });
  return { given: network.namesOf(given), rows };
}

/** A head and a row for each situation. */
export function policyCells(network: Network, policy: Policy): string[][] {
  const { given, rows } = reportPolicy(network, policy);
  const { name, states } = network.nodes[policy.decision];
  return [
    [...given.map(spell), spell(name), ...states.map(spellState)],
    ...rows.map(({ when, best, expectedUtilities }) => [
      ...when.map(spellState),
      best.map(spellState).join(' or '),
      ...states.map((option) =>
        Object.hasOwn(expectedUtilities, option) ? rounded(expectedUtilities[option], 6) : '',
      ),
    ]),
  ];
}

/** Throws if there is nothing to decide, or the findings are impossible. */
export function solve({ network, evidence, budget, asked }: Setting): Solution {
  const other = asked.find((node) => network.nodes[node].kind !== 'decision');
  if (other !== undefined) throw new Fault('bad-question', `${spell(network.nodes[other].name)} is no decision.`);
  if (network.ofKind('utility').length === 0)
    throw new Fault(
      'bad-question',
      'The network has no utility to decide by. Add one, as in: utility Gain(Choice) { … }',
    );
  const solution = solveDecisions(network, evidence, asked.length > 0 ? asked : network.ofKind('decision'), budget);
  if (!Number.isNaN(solution.meu)) return solution;
  const anyChoice = network
    .ofKind('decision')
    .map(
      (node) =>
        [
          node,
          { parents: [], table: normalizedRows(new Float64Array(network.sizes[node]), network.sizes[node]) },
        ] as const,
    );
  throw impossibleFault(network.with(new Map(anyChoice)), evidence, budget);
}

export const decide: Question = {
  name: 'decide',
  usage: 'decide D | A = yes',
  help: "The best policies, with each option's expected utility; for every decision, if none is named.",
  form: 'names',
  optional: true,
  findings: true,
  yields: 'number',
  options: FINDING_OPTIONS,
  async run(call, context) {
    const setting = settingOf(call, context);
    const { network, asked } = setting;
    const { meu, policies: all } = solve(setting);
    const policies = all.filter(({ decision }) => asked.length === 0 || asked.includes(decision));
    context.slowIf(policies.some(({ utilities }) => utilities.length > 10_000));
    const tables = policies.map(
      (policy) =>
        tableOfNode(network, { ...network.nodes[policy.decision], ...policyTable(policy, network.sizes) }) as NodeTable,
    );
    const choices = tables.map(
      ({ node, parents, values }) =>
        `${spell(node)} ${parents.length > 0 ? `depends on ${spellList(parents)}` : `= ${spellState(stateNames(context.model, node)[values[0]])}`}`,
    );
    const total = `expected utility ${rounded(meu, 6)}`;
    return {
      json: {
        meu,
        policies: Object.fromEntries(
          policies.map((policy) => [network.nodes[policy.decision].name, reportPolicy(network, policy)]),
        ),
      },
      value: meu,
      summary: [total, ...(choices.length > 0 ? [brief(choices, '; ')] : [])].join('; '),
      details: () => [total, ...policies.flatMap((policy) => ['', ...aligned(policyCells(network, policy))])],
      highlight: highlightOf({ ...setting, asked: policies.map(({ decision }) => decision) }),
      insert: tables
        .filter(({ node }) => splitLag(node).lag === 0)
        .flatMap((table) => tableLines(context.model, table))
        .join('\n'),
    };
  },
};
