// Covariate adjustment: van der Zander, Liśkiewicz and Textor (2019) for the total effect in DAGs and ADMGs,
// and Pearl's (2009) single-door criterion for the direct effect in a linear model.
import { ARROW } from './marks';
import type { MixedGraph, Walk } from './mixed-graph';
import { ancestors, descendants, flags, Reach } from './reach';
import { connected, openPath } from './separation';
import { Separators } from './separators';

export interface EffectQuery {
  exposures: readonly number[];
  outcomes: readonly number[];
  effect: 'total' | 'direct';
  isObserved(node: number): boolean;
  /** Conditioned on whether one likes it or not. */
  selected: readonly number[];
}

export type SetVerdict = { valid: true } | { valid: false; forbidden?: number; unobserved?: number; open?: Walk };

/** The nodes after an exposure on the causal paths that meet no exposure again. */
function causalNodes(graph: MixedGraph, exposures: readonly number[], outcomes: readonly number[]): number[] {
  const isExposure = flags(graph.size, exposures);
  const avoiding = (along: (slot: number) => boolean, from: readonly number[]): Reach =>
    new Reach(graph, from, (_node, _arrived, slot) => along(slot) && !isExposure[graph.adjacency.neighbors[slot]]);
  const after = avoiding((slot) => graph.pointsOut(slot), exposures);
  return avoiding((slot) => graph.pointsIn(slot), outcomes).nodes.filter((node) => after.has(node));
}

export class Adjustment {
  /** Without the edges that start the effect; every open path left is a biasing one. */
  readonly biasGraph: MixedGraph;
  readonly causal: readonly number[];
  private readonly forbidden: Uint8Array;

  constructor(
    private readonly graph: MixedGraph,
    private readonly query: EffectQuery,
  ) {
    const { exposures, outcomes, effect } = query;
    this.causal = causalNodes(graph, exposures, outcomes);
    // Where there is no direct edge the effect is 0, and any set that separates the two shows that.
    const isDirectlyAffected = (outcome: number): boolean =>
      graph.parents(outcome).some((parent) => exposures.includes(parent));
    const affected = effect === 'total' ? this.causal : outcomes.filter(isDirectlyAffected);
    const [isExposure, isAffected] = [flags(graph.size, exposures), flags(graph.size, affected)];
    this.biasGraph = graph.filtered((from, mark, to) => !(mark === '->' && isExposure[from] && isAffected[to]));
    this.forbidden = flags(graph.size, descendants(graph, affected).nodes);
  }

  /** The sets leave out the selected nodes, which are conditioned on anyway. */
  *minimalSets(): Generator<number[]> {
    const { exposures, outcomes, selected, isObserved } = this.query;
    if (selected.some((node) => this.forbidden[node])) return;
    const allowed = (node: number): boolean => isObserved(node) && !this.forbidden[node];
    const separators = new Separators(this.biasGraph, { xs: exposures, ys: outcomes, including: selected, allowed });
    for (const set of separators.all()) yield set.slice(selected.length);
  }

  /** The observed ancestors that may be adjusted for. If this set fails, every set does. */
  everythingUsable(): number[] {
    const { exposures, outcomes, selected, isObserved } = this.query;
    const ends = [...exposures, ...outcomes, ...selected];
    return ancestors(this.graph, ends)
      .nodes.slice(ends.length)
      .filter((node) => isObserved(node) && !this.forbidden[node]);
  }

  judge(set: readonly number[]): SetVerdict {
    const { exposures, outcomes, selected, isObserved } = this.query;
    const given = [...set, ...selected];
    const unobserved = set.find((node) => !isObserved(node));
    const forbidden = given.find((node) => this.forbidden[node] || exposures.includes(node) || outcomes.includes(node));
    const open = openPath(this.biasGraph, exposures, outcomes, given);
    return unobserved === undefined && forbidden === undefined && !open
      ? { valid: true }
      : { valid: false, unobserved, forbidden, open };
  }

  /** The valid set of least asymptotic variance, where it is observed: Henckel, Perković and Maathuis (2022). */
  optimalSet(): number[] | undefined {
    const { graph, query } = this;
    const affected = query.effect === 'total' && this.causal.length > 0 ? this.causal : query.outcomes;
    if (affected.some((node) => graph.neighbors(node, ARROW, ARROW).length > 0)) return undefined;
    const excluded = flags(graph.size, [...query.exposures, ...query.outcomes, ...query.selected]);
    const parents = new Set(affected.flatMap((node) => graph.parents(node)));
    const set = [...parents].filter((node) => !this.forbidden[node] && !excluded[node]).sort((a, b) => a - b);
    return this.judge(set).valid ? set : undefined;
  }

  /**
   * Each instrument, with the set that makes it one: van der Zander, Textor and Liśkiewicz (2015), "Efficiently
   * finding conditional instruments for causal inference". Effects of the exposure are not accepted.
   */
  *instruments(): Generator<{ node: number; given: number[] }> {
    const { graph, biasGraph, forbidden } = this;
    const { exposures, outcomes, selected, isObserved } = this.query;
    if (selected.some((node) => forbidden[node])) return;
    const effects = descendants(graph, exposures);
    const allowed = (node: number): boolean =>
      isObserved(node) && !forbidden[node] && !exposures.includes(node) && !outcomes.includes(node);
    for (let node = 0; node < graph.size; node++) {
      if (!allowed(node) || effects.has(node) || selected.includes(node)) continue;
      const given = new Separators(biasGraph, { xs: outcomes, ys: [node], including: selected, allowed }).minimal();
      if (given && connected(biasGraph, [node], given).has(exposures[0]))
        yield { node, given: given.slice(selected.length) };
    }
  }
}
