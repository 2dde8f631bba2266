// Whether an effect is identifiable: Tian and Pearl (2002), "A general identification condition for causal effects".
// What stands in the way is a hedge: Shpitser and Pearl (2006), "Identification of joint interventional distributions
// in recursive semi-Markovian causal models".
import type { NodeSet } from './node-set';
import type { Projection } from './projection';

/** The distribution of `outcomes` when `exposures` are set. */
export interface JointEffect {
  exposures: NodeSet;
  outcomes: NodeSet;
}

interface Forests {
  outer: NodeSet;
  inner: NodeSet;
}

const SHRINKING_STEPS = 3_000_000;

/** The nodes that lead to an outcome without passing an exposure. */
export function relevantTo(graph: Projection, { exposures, outcomes }: JointEffect): NodeSet {
  return graph.ancestors(outcomes, graph.nodes.minus(exposures));
}

/** The largest set that <-> joins up, and that leads to `inner` within itself. */
function hullOf(graph: Projection, inner: NodeSet, within: NodeSet): NodeSet {
  for (let hull = graph.district(inner, within); ; ) {
    const narrower = graph.district(inner, graph.ancestors(inner, hull));
    if (narrower.holds(hull) || inner.holds(narrower)) return narrower;
    hull = narrower;
  }
}

function hedgeWithin(graph: Projection, relevant: NodeSet, within: NodeSet): Forests | undefined {
  for (const inner of graph.districts(relevant.and(within))) {
    const outer = hullOf(graph, inner, within);
    if (!inner.holds(outer)) return { outer, inner };
  }
  return undefined;
}

export function hasHedge(graph: Projection, effect: JointEffect): boolean {
  return hedgeWithin(graph, relevantTo(graph, effect), graph.nodes) !== undefined;
}

/** A hedge with no smaller one inside it, unless finding that takes too long. */
export function smallHedge(graph: Projection, effect: JointEffect): Forests | undefined {
  const relevant = relevantTo(graph, effect);
  let hedge = hedgeWithin(graph, relevant, graph.nodes);
  if (!hedge) return undefined;
  const mostSteps = graph.meter.steps + SHRINKING_STEPS;
  const ends = effect.exposures.or(effect.outcomes);
  // The question's own nodes go last, as a hedge that has them is easier to see.
  for (const node of [...hedge.outer.minus(ends).members, ...hedge.outer.and(ends).members]) {
    if (graph.meter.steps > mostSteps) break;
    if (hedge.outer.has(node)) hedge = hedgeWithin(graph, relevant, hedge.outer.without(node)) ?? hedge;
  }
  return hedge;
}
