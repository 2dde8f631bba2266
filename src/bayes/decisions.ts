// Variable elimination over probabilities and utilities: Jensen, Jensen and Dittmer (1994), "From influence diagrams
// to junction trees".

import { ascending, range } from '../base/collections';
import type { Factor, Sizes } from './factor';
import {
  added,
  indexMap,
  multiplied,
  normalizedRows,
  rearranged,
  sizeOfAll,
  summedTo,
  variablesOf,
  withoutIdle,
} from './factor';
import type { Budget } from './inference';
import { DEFAULT_BUDGET } from './inference';
import type { Evidence, Network, NetworkNode } from './network';
import { combined, intervened } from './network';

export interface Policy {
  decision: number;
  /** What is known at the decision and bears on its utility. */
  given: readonly number[];
  /** A row for each joint state of `given`, and in it each option's expected utility. NaN where that cannot happen. */
  utilities: Float64Array;
}

export interface Solution {
  /** NaN if the findings are impossible. */
  meu: number;
  /** In the order in which the decisions are taken. */
  policies: Policy[];
}

/** Decisions in the order of their lines, except where a path orders them. */
export function decisionOrder(network: Network): number[] {
  return network.ancestry(network.ofKind('decision'), true).filter((node) => network.nodes[node].kind === 'decision');
}

/** For each node, when it becomes known: 2k before the decision k, 2k + 1 for that decision itself. Nothing is forgotten. */
export function stagesOf(network: Network): number[] {
  const decisions = decisionOrder(network);
  const stages = network.nodes.map(() => 2 * decisions.length);
  decisions.forEach((decision, index) => {
    stages[decision] = 2 * index + 1;
    for (const node of network.nodes[decision].informed) stages[node] = Math.min(stages[node], 2 * index);
  });
  return stages;
}

/** The first of the best options in each row. */
function bestOptions({ utilities }: Policy, options: number): number[] {
  return range(utilities.length / options).map((row) => {
    const own = utilities.subarray(row * options, (row + 1) * options);
    const most = own.reduce((best, value) => (Number.isNaN(value) ? best : Math.max(best, value)), -Infinity);
    return Math.max(
      0,
      own.findIndex((value) => value >= most - 1e-12 * Math.abs(most)),
    );
  });
}

class Eliminator {
  constructor(
    public probabilities: Factor[],
    public utilities: Factor[],
    private readonly sizes: Sizes,
    private readonly budget: Budget,
  ) {}

  private takeOut(variable: number): { probabilities: Factor[]; utilities: Factor[] } {
    const has = ({ variables }: Factor): boolean => variables.includes(variable);
    const taken = { probabilities: this.probabilities.filter(has), utilities: this.utilities.filter(has) };
    this.probabilities = this.probabilities.filter((factor) => !has(factor));
    this.utilities = this.utilities.filter((factor) => !has(factor));
    return taken;
  }

  /** Only ratios of probabilities matter here, so each is rescaled to stay clear of underflow. */
  private keep({ variables, values }: Factor): void {
    const most = values.reduce((a, b) => Math.max(a, b)) || 1;
    this.probabilities.push({ variables, values: values.map((value) => value / most) });
  }

  private cheapest(variables: readonly number[]): number {
    const all = [...this.probabilities, ...this.utilities];
    const costs = variables.map((variable) =>
      sizeOfAll(variablesOf(all.filter((factor) => factor.variables.includes(variable))), this.sizes),
    );
    return variables[costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))];
  }

  /** In the user's order as far as it goes, and then the smallest table first. */
  average(variables: readonly number[], preferred: readonly number[] = []): void {
    const left = new Set(variables);
    this.budget.beforeWork?.(left.size ** 3);
    while (left.size > 0) {
      const variable = preferred.find((candidate) => left.has(candidate)) ?? this.cheapest([...left]);
      left.delete(variable);
      this.averageOne(variable);
    }
  }

  private averageOne(variable: number): void {
    const { sizes } = this;
    const { probabilities, utilities } = this.takeOut(variable);
    const without = (variables: readonly number[]): number[] => variables.filter((other) => other !== variable);
    const all = variablesOf([...probabilities, ...utilities]);
    this.budget.beforeWork?.(20 * sizeOfAll(all, sizes));
    const joint = multiplied(probabilities, variablesOf(probabilities), sizes);
    const marginal = summedTo(joint, without(joint.variables), sizes);
    this.keep(withoutIdle(marginal, sizes));
    if (utilities.length === 0) return;
    const weighted = summedTo(multiplied([joint, added(utilities, all, sizes)], all, sizes), without(all), sizes);
    const weights = rearranged(marginal, weighted.variables, sizes).values;
    this.utilities.push({
      variables: weighted.variables,
      values: weighted.values.map((value, index) => (weights[index] > 0 ? value / weights[index] : 0)),
    });
  }

  /** Which joint states of `variables` can happen at all. */
  private support(variables: readonly number[]): Float64Array {
    const copy = new Eliminator(this.probabilities, [], this.sizes, this.budget);
    copy.average(variablesOf(this.probabilities).filter((variable) => !variables.includes(variable)));
    return multiplied(copy.probabilities, variables, this.sizes).values;
  }

  maximize(decision: number): Policy {
    const { sizes } = this;
    const options = sizes[decision];
    // Utilities that are already settled count too, so that the figures are whole expected utilities.
    const given = variablesOf([
      ...this.utilities,
      ...this.probabilities.filter(({ variables }) => variables.includes(decision)),
    ])
      .filter((variable) => variable !== decision)
      .sort(ascending);
    const all = [...given, decision];
    this.budget.beforeWork?.(20 * sizeOfAll(all, sizes));
    const possible = this.support(all);
    const total = added(this.utilities, all, sizes).values;
    const policy = { decision, given, utilities: total.map((value, index) => (possible[index] > 0 ? value : NaN)) };
    const best = bestOptions(policy, options);
    const atBest = (values: Float64Array): Factor => ({
      variables: given,
      values: Float64Array.from(best, (option, row) => values[row * options + option]),
    });
    this.keep(withoutIdle(atBest(multiplied(this.takeOut(decision).probabilities, all, sizes).values), sizes));
    this.utilities = [atBest(total)];
    return policy;
  }
}

/** Optimises the `free` decisions, and any other that has no policy. Findings are known from the start. */
export function solveDecisions(
  whole: Network,
  evidence: readonly Evidence[],
  free: readonly number[],
  budget: Budget = DEFAULT_BUDGET,
): Solution {
  const network = intervened(whole, evidence);
  const { nodes, sizes } = network;
  const stages = stagesOf(whole);
  const isOptimised = (node: number): boolean =>
    nodes[node].kind === 'decision' && (free.includes(node) || !nodes[node].table);
  const { likelihoods } = combined(evidence);
  const fixed = new Int32Array(sizes.length).fill(-1);
  for (const [node, values] of likelihoods)
    if (values.filter((weight) => weight > 0).length === 1) fixed[node] = values.indexOf(1);
  const reduced = (node: number): Factor => {
    const factor = network.factorOf(node);
    return network.filled(
      node,
      rearranged(
        factor,
        factor.variables.filter((variable) => fixed[variable] < 0),
        sizes,
        fixed,
      ),
    );
  };
  const known = whole.ofKind('decision').flatMap((decision) => [decision, ...nodes[decision].informed]);
  const relevant = network
    .ancestry([...network.ofKind('utility'), ...known, ...likelihoods.keys()])
    .filter((node) => nodes[node].kind !== 'utility');
  const soft = [...likelihoods]
    .filter(([node]) => fixed[node] < 0)
    .map(([node, values]) => ({ variables: [node], values }));
  const eliminator = new Eliminator(
    [...relevant.filter((node) => !isOptimised(node)).map(reduced), ...soft],
    network.ofKind('utility').map(reduced),
    sizes,
    budget,
  );
  const policies: Policy[] = [];
  for (let stage = 2 * whole.ofKind('decision').length; stage >= 0; stage--) {
    const members = relevant.filter((node) => stages[node] === stage && fixed[node] < 0);
    if (members.some(isOptimised)) policies.unshift(eliminator.maximize(members[0]));
    else eliminator.average(members, network.elimination);
  }
  const isPossible = eliminator.probabilities.every(({ values }) => values[0] > 0);
  return { meu: isPossible ? added(eliminator.utilities, [], sizes).values[0] : NaN, policies };
}

/** A policy as a table of choices, over just the nodes that change the choice. */
export function policyTable(policy: Policy, sizes: Sizes): Pick<NetworkNode, 'parents' | 'table'> {
  const options = sizes[policy.decision];
  const isPossible = (row: number): boolean =>
    policy.utilities.subarray(row * options, (row + 1) * options).some((value) => !Number.isNaN(value));
  let choices: Factor = {
    variables: policy.given,
    values: Float64Array.from(bestOptions(policy, options), (option, row) => (isPossible(row) ? option : NaN)),
  };
  for (const variable of policy.given) {
    const rest = choices.variables.filter((other) => other !== variable);
    const merged = new Float64Array(sizeOfAll(rest, sizes)).fill(NaN);
    const { values } = choices;
    const agrees = indexMap(choices.variables, rest, sizes).every((target, row) => {
      if (Number.isNaN(merged[target])) merged[target] = values[row];
      return Number.isNaN(values[row]) || merged[target] === values[row];
    });
    if (agrees) choices = { variables: rest, values: merged };
  }
  const table = new Float64Array(choices.values.length * options);
  for (const [row, option] of choices.values.entries()) table[row * options + (option || 0)] = 1;
  return { parents: choices.variables, table };
}

/** The network in which each decision without a policy is taken optimally; with no utility to go by, at random. */
export function withPolicies(network: Network, evidence: readonly Evidence[], budget?: Budget): Network {
  const cut = intervened(network, evidence);
  const open = cut.ofKind('decision').filter((node) => !cut.nodes[node].table);
  if (open.length === 0) return network;
  const atRandom = (node: number): [number, Partial<NetworkNode>] => [
    node,
    { parents: [], table: normalizedRows(new Float64Array(network.sizes[node]), network.sizes[node]) },
  ];
  const { policies } =
    network.ofKind('utility').length > 0 ? solveDecisions(network, evidence, [], budget) : { policies: [] };
  return network.with(
    new Map([
      ...open.map(atRandom),
      ...policies.map((policy) => [policy.decision, policyTable(policy, network.sizes)] as const),
    ]),
  );
}
