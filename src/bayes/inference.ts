import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { spellList } from '../base/names';
import { grouped, megabytes, rounded } from '../base/wording';
import type { Random } from '../numeric/random';
import { indexAt } from '../numeric/random';
import type { Arithmetic } from './contraction';
import type { Factor } from './factor';
import { rearranged } from './factor';
import type { JunctionTree } from './junction-tree';
import { compileTree } from './junction-tree';
import type { Evidence, Network } from './network';
import { combined, indicator, intervened } from './network';
import { Propagation } from './propagation';

export interface Budget {
  bytes: number;
  /** Told the number of entries before any work is done on them, so that it can refuse. */
  beforeWork?(entries: number): void;
  /** Spend little on the search for an elimination order. */
  hurried?: boolean;
}

export const DEFAULT_BUDGET: Budget = { bytes: 2 ** 31 };

/**
 * No factor is above 1, so a product that underflows is below 1e-308 for good. Beside a total above this, such products
 * are nothing; under it, the work is done again in logarithms.
 */
const LOG_SAFE = Math.log(1e-200);

/** Exact answers for one set of findings. Only the ancestors of `targets` and of the findings are looked at. */
export class Inference {
  readonly network: Network;
  readonly tree: JunctionTree;
  /** For each node, the state that the findings leave it, or -1. */
  private readonly fixed: Int32Array;
  private readonly factors: Factor[] = [];
  private logConstant: number;
  private collected?: Propagation;

  constructor(
    network: Network,
    evidence: readonly Evidence[],
    targets: readonly number[],
    private readonly budget: Budget = DEFAULT_BUDGET,
  ) {
    this.network = intervened(network, evidence);
    const { sizes } = network;
    const { likelihoods, logScale } = combined(evidence);
    const fixed = new Int32Array(sizes.length).fill(-1);
    [this.fixed, this.logConstant] = [fixed, logScale];
    for (const [node, values] of likelihoods) {
      if (values.filter((weight) => weight > 0).length === 1) fixed[node] = values.indexOf(1);
      else this.factors.push({ variables: [node], values });
    }
    for (const node of this.network.ancestry([...targets, ...likelihoods.keys()])) {
      const whole = this.network.factorOf(node);
      const free = whole.variables.filter((variable) => fixed[variable] < 0);
      const factor = this.network.filled(
        node,
        free.length < whole.variables.length ? rearranged(whole, free, sizes, fixed) : whole,
      );
      if (free.length > 0) this.factors.push(factor);
      else this.logConstant += Math.log(factor.values[0]);
    }
    this.tree = compileTree(
      this.network,
      this.factors.map(({ variables }) => variables),
      budget.hurried,
    );
  }

  private propagate(arithmetic: Arithmetic): Propagation {
    const { tree, network, budget } = this;
    budget.beforeWork?.(tree.size);
    if (tree.bytes > budget.bytes || tree.size > LIMITS.treeEntries) {
      const largest = tree.cliques.toSorted((a, b) => b.size - a.size).slice(0, 3);
      const cliques = largest.map(
        ({ own, separator, size }) =>
          `{${spellList(network.namesOf([...own, ...separator]), 12)}} with ${rounded(size)} entries`,
      );
      const need =
        tree.bytes > budget.bytes
          ? `needs ${rounded(tree.bytes / 2 ** 20)} MB, and the limit is ${megabytes(budget.bytes)}`
          : `has more than ${grouped(LIMITS.treeEntries)} entries`;
      throw new Fault(
        'too-large',
        `The junction tree ${need}. Its largest cliques are ${cliques.join('; ')}. Remove links among them, raise the option memory, or ask for beliefs with method = sampling, which is approximate.`,
        network.namesOf(largest[0].own),
      );
    }
    return new Propagation(tree, this.factors, network.sizes, arithmetic);
  }

  private get propagation(): Propagation {
    if (!this.collected) {
      const plain = this.propagate('sum');
      this.collected = plain.logLeast > LOG_SAFE ? plain : this.propagate('log-sum');
    }
    return this.collected;
  }

  /** The logarithm of the findings' probability. */
  get logEvidence(): number {
    return this.logConstant === -Infinity ? -Infinity : this.logConstant + this.propagation.logTotal;
  }

  /** The findings must be possible. */
  marginals(nodes: readonly number[]): Float64Array[] {
    const found = this.propagation.marginals(new Set(nodes));
    return nodes.map((node) => found.get(node) ?? indicator(this.network.sizes[node], this.fixed[node]));
  }

  /** With the logarithm of P(configuration, findings). */
  mostProbable(): { states: Int32Array; logP: number } {
    const propagation = this.propagate('log-max');
    const states = this.fixed.slice();
    const logP = this.logConstant + propagation.logTotal;
    if (logP > -Infinity)
      propagation.assign(states, (values) => values.indexOf(values.reduce((a, b) => Math.max(a, b))));
    return { states, logP };
  }

  sample(random: Random): Int32Array {
    const states = this.fixed.slice();
    this.propagation.assign(states, (values) => indexAt(random.uniform(), values));
    return states;
  }
}

/** Names findings that cannot hold together, none of which can be spared. */
export function impossibleFault(network: Network, evidence: readonly Evidence[], budget?: Budget): Fault {
  const isImpossible = (some: readonly Evidence[]): boolean =>
    new Inference(network, some, [], budget).logEvidence === -Infinity;
  let clash = [...evidence];
  // Runs of findings are dropped first, so that thousands of them take few propagations.
  for (let run = Math.ceil(clash.length / 2); run > 0; run = run === 1 ? 0 : Math.ceil(run / 2)) {
    for (let start = 0; start < clash.length; ) {
      const rest = clash.toSpliced(start, run);
      if (isImpossible(rest)) clash = rest;
      else start += run;
    }
  }
  const texts = clash.map(({ text }) => text);
  const why = texts.length === 1 ? `${texts[0]} has probability 0` : `${texts.join(' and ')} cannot hold together`;
  return new Fault(
    'impossible-findings',
    `The findings are impossible: ${why}. Retract one, or change the tables.`,
    network.namesOf(clash.map(({ node }) => node)),
  );
}

/** Throws if the findings have probability 0. */
export function infer(
  network: Network,
  evidence: readonly Evidence[],
  targets: readonly number[],
  budget?: Budget,
): Inference {
  const inference = new Inference(network, evidence, targets, budget);
  if (inference.logEvidence === -Infinity) throw impossibleFault(network, evidence, budget);
  return inference;
}
