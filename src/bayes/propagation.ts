// Messages up and down a junction tree: Jensen, Lauritzen and Olesen (1990), "Bayesian updating in causal probabilistic
// networks by local computations". The most probable configuration and the sampling follow Dawid (1992), "Applications
// of a general propagation algorithm for probabilistic expert systems".

import type { Arithmetic } from './contraction';
import { contract } from './contraction';
import type { Factor, Sizes } from './factor';
import { added, multiplied, normalizedRows, rearranged, statesAt } from './factor';
import type { Clique, JunctionTree } from './junction-tree';

/** Constructing it sends the messages towards the roots. */
export class Propagation {
  /** The logarithm of the sum of the factors' product, or of its maximum. */
  readonly logTotal: number = 0;
  /** The least total of any root, as a logarithm. */
  readonly logLeast: number = 0;
  private readonly factors: readonly Factor[];
  private readonly upward = new Map<Clique, Factor>();

  constructor(
    private readonly tree: JunctionTree,
    factors: readonly Factor[],
    private readonly sizes: Sizes,
    private readonly arithmetic: Arithmetic,
  ) {
    this.factors =
      arithmetic === 'sum'
        ? factors
        : factors.map(({ variables, values }) => ({ variables, values: values.map(Math.log) }));
    for (const clique of tree.cliques) {
      const [message] = contract(
        [...clique.separator, ...clique.own],
        this.inputsOf(clique),
        [clique.separator],
        sizes,
        arithmetic,
      );
      this.upward.set(clique, message);
      if (clique.parent) continue;
      const total = arithmetic === 'sum' ? Math.log(message.values[0]) : message.values[0];
      this.logTotal += total;
      this.logLeast = Math.min(this.logLeast, total);
    }
  }

  private inputsOf({ factors, children }: Clique): Factor[] {
    return [
      ...factors.map((index) => this.factors[index]),
      ...children.map((child) => this.upward.get(child) as Factor),
    ];
  }

  private probabilities(values: Float64Array): Float64Array {
    if (this.arithmetic === 'sum') return normalizedRows(values, values.length);
    const most = values.reduce((a, b) => Math.max(a, b));
    return normalizedRows(
      values.map((value) => Math.exp(value - most)),
      values.length,
    );
  }

  /** Messages go down only the branches that hold a wanted variable. */
  marginals(wanted: ReadonlySet<number>): Map<number, Float64Array> {
    const { cliques } = this.tree;
    const needed = new Set<Clique>();
    for (const clique of cliques)
      if (clique.own.some((variable) => wanted.has(variable)) || clique.children.some((child) => needed.has(child)))
        needed.add(clique);
    const downward = new Map<Clique, Factor>();
    const found = new Map<number, Float64Array>();
    for (const clique of [...needed].reverse()) {
      const children = clique.children.filter((child) => needed.has(child));
      const own = clique.own.filter((variable) => wanted.has(variable));
      const inputs = [...this.inputsOf(clique), ...(clique.parent ? [downward.get(clique) as Factor] : [])];
      const wantedSums = [...children.map(({ separator }) => separator), ...own.map((variable) => [variable])];
      const sums = contract([...clique.separator, ...clique.own], inputs, wantedSums, this.sizes, this.arithmetic);
      downward.delete(clique);
      for (const [index, child] of children.entries())
        downward.set(child, this.divided(sums[index], this.upward.get(child) as Factor));
      for (const { variables, values } of sums.slice(children.length))
        found.set(variables[0], this.probabilities(values));
    }
    return found;
  }

  /** In place. Where the child sent zero, nothing that comes back can matter. */
  private divided(sum: Factor, { values: sent }: Factor): Factor {
    const { values } = sum;
    if (this.arithmetic !== 'sum')
      for (let index = 0; index < sent.length; index++) values[index] -= sent[index] === -Infinity ? 0 : sent[index];
    else for (let index = 0; index < sent.length; index++) if (sent[index] !== 0) values[index] /= sent[index];
    return sum;
  }

  /** Fills in `states` from the roots down. `choose` picks among the joint states of a clique's own variables. */
  assign(states: Int32Array, choose: (probabilities: Float64Array) => number): void {
    const { sizes } = this;
    for (let index = this.tree.cliques.length - 1; index >= 0; index--) {
      const clique = this.tree.cliques[index];
      const slices = this.inputsOf(clique).map((factor) => rearranged(factor, clique.own, sizes, states));
      const { values } = (this.arithmetic === 'sum' ? multiplied : added)(slices, clique.own, sizes);
      const chosen = statesAt(
        choose(this.probabilities(values)),
        clique.own.map((variable) => sizes[variable]),
      );
      for (const [position, variable] of clique.own.entries()) states[variable] = chosen[position];
    }
  }
}
