// Messages up and down a junction tree: Jensen, Lauritzen and Olesen (1990), "Bayesian updating in causal probabilistic
// networks by local computations". The most probable configuration and the sampling follow Dawid (1992), "Applications
// of a general propagation algorithm for probabilistic expert systems".

import type { Arithmetic, StoredFactor } from './contraction';
import { FactorStore } from './contraction';
import type { Factor, Sizes } from './factor';
import { added, multiplied, normalizedRows, rearranged, statesAt } from './factor';
import type { Clique, JunctionTree } from './junction-tree';

/** Constructing it sends the messages towards the roots. */
export class Propagation {
  /** The logarithm of the sum of the factors' product, or of its maximum. */
  readonly logTotal: number = 0;
  /** The least total of any root, as a logarithm. */
  readonly logLeast: number = 0;
  private readonly store: FactorStore;
  private readonly factors: readonly StoredFactor[];
  private readonly upward = new Map<Clique, StoredFactor>();

  constructor(
    private readonly tree: JunctionTree,
    factors: readonly Factor[],
    private readonly sizes: Sizes,
    private readonly arithmetic: Arithmetic,
  ) {
    this.store = new FactorStore(sizes, arithmetic);
    this.factors = factors.map((factor) => this.store.store(factor));
    for (const clique of tree.cliques) {
      const message = this.store.contract(clique.separator.concat(clique.own), this.inputsOf(clique), [
        clique.separator,
      ])[0];
      this.upward.set(clique, message);
      if (clique.parent) continue;
      const [sum] = this.store.view(message).values;
      const total = arithmetic === 'sum' ? Math.log(sum) : sum;
      this.logTotal += total;
      this.logLeast = Math.min(this.logLeast, total);
    }
  }

  private inputsOf({ factors, children }: Clique): StoredFactor[] {
    return factors
      .map((index) => this.factors[index])
      .concat(children.map((child) => this.upward.get(child) as StoredFactor));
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
    const downward = new Map<Clique, StoredFactor>();
    const found = new Map<number, Float64Array>();
    for (const clique of [...needed].reverse()) {
      const children = clique.children.filter((child) => needed.has(child));
      const own = clique.own.filter((variable) => wanted.has(variable));
      const inputs = this.inputsOf(clique).concat(downward.get(clique) ?? []);
      const sums = this.store.contract(
        clique.separator.concat(clique.own),
        inputs,
        children.map(({ separator }) => separator).concat(own.map((variable) => [variable])),
      );
      sums.forEach((sum, index) => {
        if (index < children.length)
          downward.set(children[index], this.store.divide(sum, this.upward.get(children[index]) as StoredFactor));
        else found.set(sum.variables[0], this.probabilities(this.store.view(sum).values));
      });
    }
    return found;
  }

  /** Fills in `states` from the roots down. `choose` picks among the joint states of a clique's own variables. */
  assign(states: Int32Array, choose: (probabilities: Float64Array) => number): void {
    const { sizes } = this;
    for (let index = this.tree.cliques.length - 1; index >= 0; index--) {
      const clique = this.tree.cliques[index];
      const slices = this.inputsOf(clique).map((factor) =>
        rearranged(this.store.view(factor), clique.own, sizes, states),
      );
      const { values } = (this.arithmetic === 'sum' ? multiplied : added)(slices, clique.own, sizes);
      const chosen = statesAt(
        choose(this.probabilities(values)),
        clique.own.map((variable) => sizes[variable]),
      );
      for (const [position, variable] of clique.own.entries()) states[variable] = chosen[position];
    }
  }
}
