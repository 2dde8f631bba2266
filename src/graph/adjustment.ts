// Covariate adjustment: van der Zander, Liśkiewicz and Textor (2019) for the total effect in DAGs and ADMGs,
// and Pearl's (2009) single-door criterion for the direct effect in a linear model. In a MAG or PAG, the criterion of
// Perković, Textor, Kalisch and Maathuis (2018) is applied to one member of the class.
import { take } from '../base/collections';
import { ARROW, type Edge } from './marks';
import type { MixedGraph, Walk } from './mixed-graph';
import { type Obstacle, obstacleBetween } from './obstacle';
import { openEdges } from './open-edges';
import { possibleCauses, possibleEffects } from './possible-causes';
import { ancestors, descendants, flags } from './reach';
import { blockerOf, connected, openPath } from './separation';
import { Separators } from './separators';

export interface EffectQuery {
  exposures: readonly number[];
  outcomes: readonly number[];
  effect: 'total' | 'direct';
  isObserved(node: number): boolean;
  /** Conditioned on whether one likes it or not. */
  selected: readonly number[];
}

export type Flaw =
  | { kind: 'unobserved' | 'forbidden' | 'end' | 'selected' | 'mediating-outcome'; node: number }
  | { kind: 'open'; path: Walk };

/** The nodes after an exposure on the paths that may be causal and meet no exposure again. */
function causalNodes(graph: MixedGraph, exposures: readonly number[], outcomes: readonly number[]): number[] {
  const after = possibleEffects(graph, exposures, exposures);
  return possibleCauses(graph, outcomes, exposures).nodes.filter((node) => after.has(node));
}

export class Adjustment {
  /** Without the edges that start the effect; every open path left is a biasing one. */
  readonly biasGraph: MixedGraph;
  readonly causal: readonly number[];
  private readonly forbidden: Uint8Array;
  private readonly isEnd: Uint8Array;
  /** The selected nodes that are no ends of the effect; every set is taken with them. */
  readonly selected: readonly number[];
  /** What no set can mend. */
  readonly fatal?: Flaw;

  /**
   * `ancestral` is the MAG or PAG that is asked about, and `graph` is then a MAG with its marks. It must have no
   * `doubtfulCausalPath`.
   */
  constructor(
    readonly graph: MixedGraph,
    readonly query: EffectQuery,
    private readonly ancestral?: MixedGraph,
  ) {
    const { exposures, outcomes, effect } = query;
    this.causal = causalNodes(ancestral ?? graph, exposures, outcomes);
    // Where there is no direct edge the effect is 0, and any set that separates the two shows that.
    const isDirectlyAffected = (outcome: number): boolean =>
      graph.parents(outcome).some((parent) => exposures.includes(parent));
    const affected = effect === 'total' ? this.causal : outcomes.filter(isDirectlyAffected);
    const [isExposure, isAffected] = [flags(graph.size, exposures), flags(graph.size, affected)];
    this.biasGraph = graph.filtered((from, mark, to) => !(mark === '->' && isExposure[from] && isAffected[to]));
    this.forbidden = flags(graph.size, possibleEffects(ancestral ?? graph, affected).nodes);
    this.isEnd = flags(graph.size, [...exposures, ...outcomes]);
    this.selected = query.selected.filter((node) => !this.isEnd[node]);

    const selectedEffect = query.selected.find((node) => this.forbidden[node] && !isExposure[node]);
    // The direct effect on a later outcome needs an earlier one held fixed, and its own effect needs it free.
    const leadsToOutcome = (outcome: number): boolean =>
      causalNodes(
        graph,
        exposures,
        outcomes.filter((other) => other !== outcome),
      ).includes(outcome);
    const mediating = effect === 'direct' ? affected.find(leadsToOutcome) : undefined;
    if (selectedEffect !== undefined) this.fatal = { kind: 'selected', node: selectedEffect };
    else if (mediating !== undefined) this.fatal = { kind: 'mediating-outcome', node: mediating };
  }

  /** Whether a set may hold the node. */
  readonly isUsable = (node: number): boolean =>
    this.query.isObserved(node) && !this.forbidden[node] && !this.isEnd[node];

  /** The valid sets that hold `kept` and no needless other node. They leave out the selected nodes. */
  *minimalSets(kept: readonly number[] = []): Generator<number[]> {
    if (this.fatal) return;
    const { exposures: xs, outcomes: ys } = this.query;
    const including = [...new Set([...this.selected, ...kept])];
    const separators = new Separators(this.biasGraph, { xs, ys, including, allowed: this.isUsable });
    for (const set of separators.all()) yield [...kept, ...set.slice(including.length)];
  }

  /** The minimal sets that a bounded search finds; each attempt takes linear time. */
  minimalSetsWithin(attempts: number): { sets: number[][]; isComplete: boolean } {
    if (this.fatal) return { sets: [], isComplete: true };
    const { exposures: xs, outcomes: ys } = this.query;
    const separators = new Separators(this.biasGraph, { xs, ys, including: this.selected, allowed: this.isUsable });
    const { items, more } = take(separators.attempts(), attempts);
    const sets = items.flatMap((set) => (set ? [set.slice(this.selected.length)] : []));
    return { sets, isComplete: !more };
  }

  /** A valid set that keeps much of `set`: each member stays if it can, given those that stayed before it. */
  mended(set: readonly number[]): number[] | undefined {
    const completed = (kept: readonly number[]): number[] | undefined => this.minimalSets(kept).next().value;
    let kept: number[] = [];
    for (const node of set.filter(this.isUsable)) if (completed([...kept, node])) kept = [...kept, node];
    return completed(kept);
  }

  /** The observed ancestors that may be adjusted for. If this set fails, every set does. */
  private everythingUsable(): number[] {
    const { exposures, outcomes } = this.query;
    const { nodes } = ancestors(this.graph, [...exposures, ...outcomes, ...this.selected]);
    return nodes.filter((node) => this.isUsable(node) && !this.selected.includes(node));
  }

  /** The path that defeats every set, if there is one. */
  obstacle(set: readonly number[]): Obstacle | undefined {
    const { exposures: xs, outcomes: ys } = this.query;
    const sides = { xs, ys, selected: this.selected, candidates: this.everythingUsable() };
    return obstacleBetween(this.biasGraph, sides, set.filter(this.isUsable));
  }

  private givenWith(set: readonly number[]): number[] {
    return [...set, ...this.selected].filter((node) => !this.isEnd[node]);
  }

  /** For a path of `biasGraph`. */
  isOpen(path: Walk, set: readonly number[]): boolean {
    return blockerOf(this.biasGraph, path, this.givenWith(set)) === undefined;
  }

  /** Why a set is not valid; nothing if it is. */
  flawOf(set: readonly number[]): Flaw | undefined {
    const { exposures, outcomes, isObserved } = this.query;
    if (this.fatal) return this.fatal;
    const node = set.find((member) => !this.isUsable(member));
    if (node !== undefined) {
      if (!isObserved(node)) return { kind: 'unobserved', node };
      return { kind: this.isEnd[node] ? 'end' : 'forbidden', node };
    }
    const path = openPath(this.biasGraph, exposures, outcomes, [...set, ...this.selected]);
    return path && { kind: 'open', path };
  }

  /** A path that makes the selected differ from the population in their outcomes, whatever the exposure. */
  selectionPath(): Walk | undefined {
    const { outcomes, selected } = this.query;
    const sources = selected.filter((node) => !outcomes.includes(node));
    return this.causal.length > 0 ? openPath(this.biasGraph, sources, outcomes, []) : undefined;
  }

  /** The edges of the causal paths. */
  causalEdges(): readonly Edge[] {
    const graph = this.ancestral ?? this.graph;
    const isCausal = flags(graph.size, this.causal);
    const isStart = flags(graph.size, [...this.causal, ...this.query.exposures]);
    const leadsOn = (from: number, to: number): boolean => isStart[from] === 1 && isCausal[to] === 1;
    return graph.filtered(
      (from, mark, to) => mark !== '<->' && leadsOn(from, to) && (mark !== 'o-o' || leadsOn(to, from)),
    ).edges;
  }

  /** The edges of the biasing paths that a set leaves open. */
  biasingEdges(set: readonly number[]): Edge[] {
    return openEdges(this.biasGraph, this.query.exposures, this.query.outcomes, this.givenWith(set));
  }

  /** The valid set of least asymptotic variance, where it is observed: Henckel, Perković and Maathuis (2022). */
  optimalSet(): number[] | undefined {
    const { graph, query } = this;
    // The variance depends on the hidden causes, which a MAG does not show.
    if (this.ancestral) return undefined;
    const affected = query.effect === 'total' && this.causal.length > 0 ? this.causal : query.outcomes;
    if (affected.some((node) => graph.neighbors(node, ARROW, ARROW).length > 0)) return undefined;
    const excluded = flags(graph.size, [...query.exposures, ...query.outcomes, ...query.selected]);
    const parents = new Set(affected.flatMap((node) => graph.parents(node)));
    const set = [...parents].filter((node) => !this.forbidden[node] && !excluded[node]).sort((a, b) => a - b);
    return this.flawOf(set) ? undefined : set;
  }

  /**
   * Each instrument, with the set that makes it one: van der Zander, Textor and Liśkiewicz (2015), "Efficiently
   * finding conditional instruments for causal inference". Effects of the exposure are not accepted.
   */
  *instruments(): Generator<{ node: number; given: number[] }> {
    const { graph, biasGraph, selected, isUsable: allowed } = this;
    const { exposures, outcomes } = this.query;
    // Selecting on the exposure joins an instrument to the exposure's hidden causes.
    if (this.fatal || exposures.some((node) => this.query.selected.includes(node))) return;
    const effects = descendants(graph, exposures);
    for (let node = 0; node < graph.size; node++) {
      if (!allowed(node) || effects.has(node) || selected.includes(node)) continue;
      const given = new Separators(biasGraph, { xs: outcomes, ys: [node], including: selected, allowed }).minimal();
      if (given && connected(biasGraph, [node], given).has(exposures[0]))
        yield { node, given: given.slice(selected.length) };
    }
  }
}
