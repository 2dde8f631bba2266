// What a graph of `->` and `--` stands for: a DAG's class, a CPDAG, or a CPDAG narrowed by knowledge.
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { type CardinalityOrder, chordlessCycle, maximumCardinalitySearch } from './chordal';
import { cpdagOfOrder } from './cpdag';
import { directedCycle, topologicalOrder } from './cycles';
import { extensionOrder } from './extension';
import type { Knowledge } from './knowledge';
import { citeRule, forbiddenEdges, missingEdges } from './knowledge-checks';
import { TAIL } from './marks';
import { applyMeekRules, explainMeekStep, firstMeekStep, type MeekStep } from './meek';
import { type MixedGraph, spellEdge, type Walk } from './mixed-graph';
import { Pdag } from './pdag';

/**
 * How to take a graph's arrows: as one member of a class (`dag`), as what a class or the knowledge
 * compels (`cpdag`), or as constraints in their own right (`pdag`).
 */
export type Reading = 'dag' | 'cpdag' | 'pdag';

function invalid(graph: MixedGraph, message: string, nodes: readonly number[]): Fault {
  return new Fault('not-a-class', message, graph.namesOf(nodes));
}

export function cycleFault(graph: MixedGraph, cycle: Walk): Fault {
  const message = `The graph has a cycle: ${graph.spellWalk(cycle)}. Remove or reverse one of its edges.`;
  return new Fault('cycle', message, graph.namesOf(graph.nodesOf(cycle)));
}

function requireSimple(graph: MixedGraph): void {
  const other = graph.hasOnly('->', '--') ? undefined : graph.edges.find(([, mark]) => mark !== '->' && mark !== '--');
  if (other) {
    const message = `${spellEdge(other)} has no place in a class of DAGs, which has only -> and --.`;
    throw new Fault('not-a-class', message, [other[0], other[2]]);
  }
  const cycle = directedCycle(graph);
  if (cycle) throw cycleFault(graph, cycle);
  const { offsets, neighbors } = graph.adjacency;
  for (let node = 0; node < graph.size; node++) {
    for (let slot = offsets[node] + 1; slot < offsets[node + 1]; slot++) {
      if (neighbors[slot] !== neighbors[slot - 1]) continue;
      const [a, b] = graph.namesOf([node, neighbors[slot]]).map(spell);
      throw invalid(graph, `${a} and ${b} have two edges between them. Keep one.`, [node, neighbors[slot]]);
    }
  }
}

function requireChordal(graph: MixedGraph, pdag: Pdag): void {
  const labels = pdag.skeleton.components((slot) => pdag.isUndirected(slot));
  const across = new Uint8Array(pdag.heads.length);
  pdag.skeleton.forEachSlot((node, neighbor, slot) => {
    if (labels[node] !== labels[neighbor]) across[slot] = 1;
  });
  const within = pdag.skeleton.without(across);
  const cycle = chordlessCycle(within, maximumCardinalitySearch(within));
  if (cycle) throw chordlessFault(graph, cycle);
}

function chordlessFault(graph: MixedGraph, cycle: readonly number[]): Fault {
  const walk = graph.spellWalk(graph.walkThrough([...cycle, cycle[0]]));
  const message = `The cycle ${walk} has no chord, so every way to direct it makes a cycle or a new collider.`;
  return invalid(graph, message, cycle).withRemedy('Add a chord, or direct two of its edges into one node.');
}

function forcedFault(graph: MixedGraph, step: MeekStep): Fault {
  const name = (node: number): string => spell(graph.names[node]);
  const [a, b] = [name(step.from), name(step.to)];
  const message = `${a} -- ${b} cannot stay undirected (${explainMeekStep(step, name)}).`;
  return invalid(graph, message, [step.from, step.to]).withRemedy(`Write ${a} -> ${b}.`);
}

/** The order of one DAG that keeps the graph's arrows and unshielded colliders. */
export function memberOrder(graph: MixedGraph): number[] {
  requireSimple(graph);
  if (graph.hasOnly('->')) return topologicalOrder(graph);
  const pdag = Pdag.of(graph);
  const order = extensionOrder(pdag);
  if (order) return order;
  const step = firstMeekStep(pdag);
  if (!step) requireChordal(graph, pdag);
  let core: number[] = [];
  extensionOrder(pdag, (remaining) => {
    if (core.length === 0) core = remaining;
    return remaining[0];
  });
  const undirected = core.filter((node) => core.some((other) => pdag.joins(node, other)));
  const edges = graph.subgraph(graph.namesOf(undirected)).edges.filter(([, mark]) => mark === '--');
  const shown = edges.slice(0, 6).map(spellEdge).join(', ');
  throw invalid(
    graph,
    `No DAG fits this graph: every way to direct ${shown} makes a cycle or a new collider.`,
    undirected,
  );
}

/** Directs what the knowledge settles. Returns whether it settled anything. */
function applyKnowledge(graph: MixedGraph, pdag: Pdag, knowledge: Knowledge): boolean {
  let changed = false;
  pdag.skeleton.forEachSlot((from, to, slot) => {
    const rule = knowledge.opposes(to, from);
    if (!rule || pdag.isOut(slot)) return;
    if (pdag.isIn(slot)) {
      const edge = spellEdge([graph.names[to], '->', graph.names[from]]);
      const message = `No DAG of the class respects the knowledge: all have ${edge}, against ${citeRule(rule)}.`;
      throw new Fault('empty-class', message, graph.namesOf([from, to]));
    }
    pdag.heads[slot] = 1;
    changed = true;
  });
  return changed;
}

/**
 * The class that a graph stands for, as the graph whose arrows are just those that all its DAGs share.
 * Throws a `Fault` that shows where, if the graph is no class or the knowledge leaves it empty.
 */
export function patternOf(graph: MixedGraph, reading: Reading, knowledge?: Knowledge): Pdag {
  const drawn = Pdag.of(graph);
  if (reading === 'cpdag') {
    requireSimple(graph);
    const step = firstMeekStep(drawn);
    if (step) throw forcedFault(graph, step);
  }
  const order = memberOrder(graph);
  const pattern = reading === 'pdag' ? drawn.copy() : cpdagOfOrder(graph.adjacency, order);
  const informed = knowledge !== undefined && !knowledge.isEmpty;
  if (informed) {
    const [breach] = [...missingEdges(graph, knowledge), ...forbiddenEdges(graph.remarked(TAIL), knowledge)];
    if (breach) throw new Fault('empty-class', `No DAG of the class respects the knowledge. ${breach.message}`);
  }
  if (reading === 'pdag') applyMeekRules(pattern);
  if (informed && applyKnowledge(graph, pattern, knowledge)) {
    requireSameClass(graph, pattern, order);
    applyMeekRules(pattern);
  }
  if (reading !== 'cpdag') return pattern;
  graph.adjacency.forEachSlot((from, to, slot) => {
    if (!drawn.isOut(slot) || pattern.isOut(slot)) return;
    const [a, b] = graph.namesOf([from, to]).map(spell);
    const remedy = `Write ${a} -- ${b}, add \`require ${a} -> ${b}\`, or declare \`graph pdag\`.`;
    const message = `Nothing compels ${a} -> ${b}: an equivalent DAG has it the other way.`;
    throw invalid(graph, message, [from, to]).withRemedy(remedy);
  });
  return pattern;
}

/** The directed edges must still admit a DAG, and one with the colliders of the DAG that `order` gives. */
function requireSameClass(graph: MixedGraph, narrowed: Pdag, order: readonly number[]): void {
  const member = extensionOrder(narrowed);
  const before = cpdagOfOrder(graph.adjacency, order).heads;
  const after = member ? cpdagOfOrder(graph.adjacency, member).heads : undefined;
  const slot = after ? before.findIndex((head, index) => head !== after[index]) : 0;
  if (slot < 0) return;
  const [a, b] = [graph.adjacency.neighbors[graph.adjacency.twins[slot]], graph.adjacency.neighbors[slot]];
  const where = after ? `a new collider at ${spell(graph.names[b])}` : 'a cycle or a new collider';
  const message = `No DAG of the class respects the knowledge: the directions that it asks for make ${where}.`;
  throw new Fault('empty-class', message, after ? graph.namesOf([a, b]) : []);
}

/** The `Fault` that `patternOf` would throw, if any. */
export function patternFault(graph: MixedGraph, reading: Reading, knowledge?: Knowledge): Fault | undefined {
  try {
    if (reading === 'cpdag' && graph.hasOnly('--') && (knowledge?.isEmpty ?? true)) requireUndirectedClass(graph);
    else patternOf(graph, reading, knowledge);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** The short cut for a graph with no arrows, which is a class exactly if it is chordal. */
export function requireUndirectedClass(graph: MixedGraph): CardinalityOrder {
  requireSimple(graph);
  const search = maximumCardinalitySearch(graph.adjacency);
  const cycle = chordlessCycle(graph.adjacency, search);
  if (cycle) throw chordlessFault(graph, cycle);
  return search;
}
