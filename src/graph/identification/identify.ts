// Whether P(Y | do(X), Z) follows from the distribution of the observed nodes, and by what formula. The step from a
// conditional effect to a joint one is IDC: Shpitser and Pearl (2006), "Identification of conditional interventional
// distributions".
import { Fault } from '../../base/fault';
import { LIMITS } from '../../base/limits';
import { grouped } from '../../base/wording';
import { Adjustment } from '../adjustment';
import { topologicalOrder } from '../cycles';
import type { MixedGraph } from '../mixed-graph';
import { ancestors, descendants } from '../reach';
import { smallestSeparator } from '../smallest-separator';
import { type Formula, type Mention, mentionsIn, productOf } from './formula';
import { smallestFrontDoor } from './front-door';
import { generalFormulas } from './general';
import { hasHedge, type JointEffect, smallHedge } from './hedge';
import type { NodeSet } from './node-set';
import { Projection } from './projection';
import { written } from './written';

/** The three groups are observed, and share no node. */
export interface IdentifyQuery {
  exposures: readonly number[];
  outcomes: readonly number[];
  given: readonly number[];
  isObserved(node: number): boolean;
}

/** Two sets that <-> joins up, and that lead to the same causes of the outcomes. Only the outer one holds an exposure. */
export interface Hedge {
  outer: string[];
  inner: string[];
}

export type Identification =
  | { identifiable: true; strategy: 'adjustment'; set: string[]; formula: Formula }
  | { identifiable: true; strategy: 'front-door'; mediators: string[]; formula: Formula }
  /** The formula is null if it is too long to write: see `LIMITS.formulaLength`. */
  | { identifiable: true; strategy: 'general'; formula: Formula | null }
  | { identifiable: false; hedge: Hedge };

const mentions = (names: readonly string[], primes = 0): Mention[] => names.map((name) => ({ name, primes }));
const probability = (of: Mention[], ...given: Mention[][]): Formula => ({
  kind: 'probability',
  of,
  given: given.flat(),
});
const sum = (over: Mention[], ...factors: Formula[]): Formula => ({ kind: 'sum', over, body: productOf(factors) });

export function frontDoorFormula(exposure: string, outcome: string, mediators: readonly string[]): Formula {
  const [x, other, y, m] = [mentions([exposure]), mentions([exposure], 1), mentions([outcome]), mentions(mediators)];
  return sum(m, probability(m, x), sum(other, probability(y, m, other), probability(other)));
}

function byAdjustment(graph: MixedGraph, query: IdentifyQuery): Identification | undefined {
  const { exposures, outcomes, given, isObserved } = query;
  const effects = descendants(graph, exposures);
  if (given.some((node) => effects.has(node))) return undefined;
  const { biasGraph, causal } = new Adjustment(graph, { ...query, effect: 'total', selected: [] });
  const forbidden = descendants(graph, causal);
  const allowed = (node: number): boolean => isObserved(node) && !forbidden.has(node);
  const found = smallestSeparator(biasGraph, { xs: exposures, ys: outcomes, including: given, allowed });
  if (!found) return undefined;
  const set = graph.namesOf(found.slice(given.length)).sort();
  const [x, y, z] = [exposures, outcomes, given].map((nodes) => mentions(graph.namesOf(nodes)));
  const w = mentions(set);
  const formula = set.length === 0 ? probability(y, x, z) : sum(w, probability(y, x, w, z), probability(w, z));
  return { identifiable: true, strategy: 'adjustment', set, formula };
}

function byFrontDoor(
  graph: MixedGraph,
  { exposures, outcomes, given, isObserved }: IdentifyQuery,
): Identification | undefined {
  if (exposures.length + outcomes.length + given.length > 2) return undefined;
  const [[exposure], [outcome]] = [exposures, outcomes];
  const found = smallestFrontDoor(graph, { exposure, outcome, isObserved });
  if (!found) return undefined;
  const mediators = graph.namesOf(found);
  const formula = frontDoorFormula(graph.names[exposure], graph.names[outcome], mediators);
  return { identifiable: true, strategy: 'front-door', mediators, formula };
}

/** The joint effect that a question reduces to, among the ancestors of its outcomes and conditions. */
interface Reduced {
  projection: Projection;
  effect: JointEffect;
  /** The conditions that are left, which count among the effect's outcomes. */
  given: NodeSet;
}

function reduced(graph: MixedGraph, query: IdentifyQuery): Reduced {
  const causes = ancestors(graph, [...query.outcomes, ...query.given]);
  if (causes.nodes.length > LIMITS.identifiedNodes) {
    const sizes = `${grouped(causes.nodes.length)} nodes lead to the outcomes, and the limit is ${grouped(LIMITS.identifiedNodes)}`;
    throw new Fault('too-large', `The graph is too large to identify an effect that no set adjusts for: ${sizes}.`);
  }
  // What comes before the exposures is best put first, where the formulas of the textbooks have it.
  const effects = descendants(graph, query.exposures);
  const order = topologicalOrder(graph)
    .filter((node) => causes.has(node))
    .sort((a, b) => Number(effects.has(a)) - Number(effects.has(b)));
  const projection = Projection.of(graph, order, query.isObserved);
  const [exposures, outcomes, conditions] = [query.exposures, query.outcomes, query.given].map((nodes) =>
    projection.setOf(nodes.filter((node) => causes.has(node)).map((node) => order.indexOf(node))),
  );
  // A condition with no back-door path to an outcome may as well be set (the second rule of the do-calculus).
  const given = conditions.and(projection.connected(outcomes, conditions, projection.nodes.minus(exposures)).byArrow);
  const effect = { exposures: exposures.or(conditions.minus(given)), outcomes: outcomes.or(given) };
  return { projection, effect, given };
}

function namedHedge({ projection, effect }: Reduced): Hedge | undefined {
  const hedge = smallHedge(projection, effect);
  return hedge && { outer: projection.namesOf(hedge.outer), inner: projection.namesOf(hedge.inner) };
}

/** The verdict alone, which is far less work than a formula. */
export function isIdentifiable(graph: MixedGraph, query: IdentifyQuery): boolean {
  const { projection, effect } = reduced(graph, query);
  return !hasHedge(projection, effect);
}

export function hedgeOf(graph: MixedGraph, query: IdentifyQuery): Hedge | undefined {
  return namedHedge(reduced(graph, query));
}

/** The graph must be acyclic, with only -> and <-> edges. */
export function identifyEffect(graph: MixedGraph, query: IdentifyQuery): Identification {
  const simple = byAdjustment(graph, query) ?? byFrontDoor(graph, query);
  if (simple) return simple;
  const { projection, effect, given } = reduced(graph, query);
  const hedge = namedHedge({ projection, effect, given });
  if (hedge) return { identifiable: false, hedge };
  const formulas = generalFormulas(projection, effect, given, LIMITS.formulaLength)
    .map((product) => written(projection, product, effect.exposures.or(effect.outcomes)))
    .sort((a, b) => mentionsIn(a).length - mentionsIn(b).length);
  return { identifiable: true, strategy: 'general', formula: formulas[0] ?? null };
}
