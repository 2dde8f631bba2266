// What `identify` says of an effect that has no formula: the hedge, what is to blame, and what could be done.
import { spell, spellList } from '../../base/names';
import { joined } from '../../base/wording';
import { Adjustment } from '../../graph/adjustment';
import { curesOf, type DrawnHedge, drawnHedge, type Unmeasured } from '../../graph/identification/blame';
import { type Hedge, type IdentifyQuery, isIdentifiable } from '../../graph/identification/identify';
import { type MixedGraph, spellEdge } from '../../graph/mixed-graph';
import type { Answer } from '../question';
import { targetText } from './formula-answer';

const MOST_NAMED = 6;
/** Advice is looked for until the graph's edges have been passed about this many times in all. */
const ADVICE_EDGES = 200_000;
const MOST_TRIES = 24;

const braced = (names: readonly string[]): string => `{${spellList(names)}}`;

function spellUnmeasured(things: readonly Unmeasured[], conjunction = 'and'): string {
  const shown = things
    .slice(0, MOST_NAMED)
    .map((one) => (typeof one === 'string' ? spell(one) : `the cause behind ${spellEdge(one)}`));
  return joined(things.length > MOST_NAMED ? [...shown, `${things.length - MOST_NAMED} more`] : shown, conjunction);
}

function obstacleLines(
  graph: MixedGraph,
  query: IdentifyQuery,
  { outer, inner }: Hedge,
  { culprits }: DrawnHedge,
): string[] {
  const [exposures, given] = [query.exposures, query.given].map((nodes) => graph.namesOf(nodes));
  const causes = spellList(outer.filter((name) => !inner.includes(name) && [...exposures, ...given].includes(name)));
  const isOfOutcomes = inner.every((name) => query.outcomes.includes(graph.index(name)));
  const onward = isOfOutcomes ? '' : `, which bears on the outcome${given.length > 0 ? ' or the condition' : ''}`;
  return [
    `The obstacle is called a hedge. Hidden causes tie ${braced(outer)} together, and arrows within that set lead from ${causes} into its inner part ${braced(inner)}${onward}. What passes along the arrows cannot be told from what the hidden causes do.`,
    `To blame: ${spellUnmeasured(culprits)}.`,
  ];
}

function measuringAdvice(graph: MixedGraph, query: IdentifyQuery, drawn: DrawnHedge): string {
  const tries = Math.min(MOST_TRIES, Math.ceil(ADVICE_EDGES / (graph.edges.length + 10 * graph.size)));
  const cures = curesOf(graph, query, drawn, tries);
  if (cures.length === 0) return 'Measure hidden causes, starting with these. There may be other hedges too.';
  const what = cures.length > 1 ? spellUnmeasured(cures.flat(), 'or') : spellUnmeasured(cures[0]);
  return `Measure ${what}. The effect would then be identifiable.`;
}

function instrumentAdvice(graph: MixedGraph, query: IdentifyQuery): string[] {
  const { exposures, outcomes, given } = query;
  if (exposures.length + outcomes.length + given.length > 2) return [];
  if (graph.size * graph.edges.length > 10 * ADVICE_EDGES)
    return ['Ask `instruments`, which may find a way for a linear effect.'];
  const [x, y] = graph.namesOf([...exposures, ...outcomes]).map(spell);
  const [found] = new Adjustment(graph, { ...query, effect: 'total', selected: [] }).instruments();
  if (!found)
    return [`Find an instrument: a cause of ${x} that has no other tie to ${y}. None was found in the graph.`];
  const condition = found.given.length > 0 ? ` given ${braced(graph.namesOf(found.given))}` : '';
  const instrument = spell(graph.names[found.node]);
  return [
    `Use the instrument ${instrument}${condition}, if the effect can be taken to be linear and the same for all: effect ${x} -> ${y} (method = iv, instruments = {${instrument}}).`,
  ];
}

function conditionAdvice(graph: MixedGraph, query: IdentifyQuery): string[] {
  if (query.given.length === 0 || !isIdentifiable(graph, { ...query, given: [] })) return [];
  return [
    `Leave out the condition ${spellList(graph.namesOf(query.given))}. The effect in the whole population is identifiable.`,
  ];
}

/** The hedge is one of `graph`. Advice must also hold in `whole`, which has the same nodes and may have more edges. */
export function hedgeAnswer(graph: MixedGraph, query: IdentifyQuery, hedge: Hedge, whole = graph): Answer {
  const drawn = drawnHedge(graph, query.isObserved, hedge);
  const { culprits, hidden, edges } = drawn;
  const blamed = {
    latent: culprits.filter((one) => typeof one === 'string'),
    edges: culprits.filter((one) => typeof one !== 'string'),
  };
  const ways = (): string[] => [
    ...conditionAdvice(whole, query),
    measuringAdvice(whole, query, drawn),
    ...instrumentAdvice(whole, query),
  ];
  return {
    json: { identifiable: false, hedge, blamed },
    value: false,
    summary: `not identifiable: hidden causes tie ${braced(hedge.outer)} into a hedge`,
    details: () => [
      `The effect is not identifiable. Two models with this graph can agree on all that is observed and differ in ${targetText(graph, query)}, so more rows would not help.`,
      ...obstacleLines(graph, query, hedge, drawn),
      'Ways forward:',
      ...ways().map((way) => `  ${way}`),
    ],
    highlight: { nodes: [...hedge.outer, ...hidden], edges },
  };
}
