// The formula of an effect that has no hedge, from the factors Q[S] of Tian and Pearl (2002). Q[S] is the distribution
// of the nodes S when all others are set.
import { Algebra, type Factor, lengthOf, type Product, TooMuchWork, times } from './algebra';
import { hasHedge, type JointEffect, relevantTo } from './hedge';
import type { NodeSet } from './node-set';
import type { Projection } from './projection';

const HIDING_STEPS = 3_000_000;

/** From Q[whole] to Q of one of its districts, whose nodes are peeled off in runs from the end. */
function districtFactor(
  graph: Projection,
  algebra: Algebra,
  whole: NodeSet,
  ofWhole: Product,
  district: NodeSet,
): Product {
  let factor: Product = new Map();
  for (let [rest, ofRest] = [whole, ofWhole]; rest.meets(district); ) {
    const before = graph.ancestors(rest.minus(district), rest);
    const run = rest.minus(before);
    factor = times(factor, algebra.normalized(ofRest, run));
    const earlier = graph.ancestors(before.and(district), before);
    if (!earlier.isEmpty) ofRest = algebra.sum(ofRest, rest.minus(earlier));
    rest = earlier;
  }
  return factor;
}

/** Q[target], by turns of keeping the target's ancestors and keeping its district. */
function factorOf(graph: Projection, algebra: Algebra, target: NodeSet): Product {
  const ancestors = graph.ancestors(target);
  let district = graph.district(target, ancestors);
  const factors = new Map<Factor, number>();
  for (const node of district.members) factors.set(algebra.probability(node, ancestors.below(node)), 1);
  let factor: Product = factors;
  while (!target.holds(district)) {
    const kept = graph.ancestors(target, district);
    factor = algebra.sum(factor, district.minus(kept));
    district = graph.district(target, kept);
    if (!district.holds(kept)) factor = districtFactor(graph, algebra, kept, factor, district);
  }
  return factor;
}

function formulaIn(graph: Projection, effect: JointEffect, given: NodeSet): Product | undefined {
  const algebra = new Algebra(graph);
  const relevant = relevantTo(graph, effect);
  try {
    const factors = graph.districts(relevant).map((district) => factorOf(graph, algebra, district));
    const whole = factors.reduce((product, factor) => times(product, factor));
    const joint = algebra.sum(whole, relevant.minus(effect.outcomes));
    return given.isEmpty ? joint : algebra.normalized(joint, effect.outcomes.minus(given));
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

/**
 * Hides each node, in turn, that the effect can be identified without: after Tikka and Karvanen (2018), "Enhancing
 * identification of causal effects by pruning". Trying many at once gives the same result sooner.
 */
function pruned(graph: Projection, effect: JointEffect, spare: readonly number[]): Projection {
  const mostSteps = graph.meter.steps + HIDING_STEPS;
  const hide = (from: Projection, nodes: readonly number[]): Projection => {
    if (graph.meter.steps > mostSteps) return from;
    const smaller = from.hiding(nodes);
    if (!hasHedge(smaller, effect)) return smaller;
    const half = nodes.length >> 1;
    return half === 0 ? from : hide(hide(from, nodes.slice(0, half)), nodes.slice(half));
  };
  return hide(graph, spare);
}

/**
 * The effect on the outcomes that are not `given`, given those that are: a few right formulas, of which the caller takes
 * the shortest. There is none if each would have more than `mostLength` probabilities, or is too much work.
 */
export function generalFormulas(graph: Projection, effect: JointEffect, given: NodeSet, mostLength: number): Product[] {
  const spare = graph.nodes.minus(effect.exposures).minus(effect.outcomes).members;
  const graphs = [pruned(graph, effect, spare), pruned(graph, effect, spare.toReversed()), graph];
  const distinct = new Map(graphs.map((each) => [each.nodes.key, each]));
  return [...distinct.values()]
    .flatMap((each) => formulaIn(each, effect, given) ?? [])
    .filter((product) => lengthOf(product) <= mostLength);
}
