// What a MAG and a PAG must satisfy: Richardson and Spirtes (2002), "Ancestral graph Markov models", sections 3.1 and 3.7.
import { present } from '../base/collections';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { magOf } from './ancestral';
import { AncestralKnowledge } from './ancestral-knowledge';
import { Ancestry, MOST_ANCESTRY_NODES } from './ancestry';
import { chordlessCycle, maximumCardinalitySearch } from './chordal';
import { directedCycle } from './cycles';
import type { Knowledge } from './knowledge';
import { ARROW, CIRCLE, type Edge, TAIL } from './marks';
import { type MixedGraph, spellEdge } from './mixed-graph';
import { NeighborSets } from './neighbor-sets';
import { discriminatedSlots, pagOfMag } from './pag';
import { candidateMags } from './pag-member';
import { descendants } from './reach';
import type { MarkRule } from './settled-marks';

type Kind = 'MAG' | 'PAG';

function wrong(kind: Kind, why: string, nodes: readonly string[]): Fault {
  return new Fault('wrong-kind', `This is not a ${kind}: ${why}`, nodes);
}

function tooLarge(kind: Kind): Fault {
  return new Fault('too-large', `The graph is too large to be checked as a ${kind}.`).withRemedy(
    'Ask about a part of it.',
  );
}

function edgeAt(graph: MixedGraph, slot: number): Edge {
  return graph.edges[graph.edgeIndex(slot)];
}

function endsOf([from, , to]: Edge): string[] {
  return [from, to];
}

/** Where the tails and arrowheads contradict each other, whatever the circles stand for. */
export function markFault(graph: MixedGraph, kind: Kind): Fault | undefined {
  const { offsets, neighbors, twins } = graph.adjacency;
  const owner = (slot: number): number => neighbors[twins[slot]];
  const double = neighbors.findIndex((other, slot) => other === neighbors[slot + 1] && owner(slot) === owner(slot + 1));
  if (double >= 0) {
    const [a, b] = endsOf(edgeAt(graph, double));
    return wrong(kind, `it may have only one edge between ${spell(a)} and ${spell(b)}.`, [a, b]);
  }
  const cycle = directedCycle(graph);
  if (cycle) return wrong(kind, `it has the cycle ${graph.spellWalk(cycle)}.`, graph.namesOf(graph.nodesOf(cycle)));
  const hasHead = graph.names.map((_name, node) =>
    graph.near.subarray(offsets[node], offsets[node + 1]).includes(ARROW),
  );
  const met = graph.edges.find((edge) => edge[1] === '--' && graph.indicesOf(endsOf(edge)).some((end) => hasHead[end]));
  if (met) return wrong(kind, `an arrowhead meets ${spellEdge(met)}, an edge that only selection gives.`, endsOf(met));
  if (!graph.marks.has('->') || !(graph.marks.has('<->') || graph.marks.has('o->'))) return undefined;
  if (graph.size > MOST_ANCESTRY_NODES) return tooLarge(kind);
  const ancestry = new Ancestry(graph);
  const slot = graph.near.findIndex((end, at) => end === ARROW && ancestry.leads(owner(at), neighbors[at]));
  if (slot < 0) return undefined;
  const path = descendants(graph, [owner(slot)]).walkTo(neighbors[slot]);
  const why = `one end of ${spellEdge(edgeAt(graph, slot))} is an ancestor of the other, by ${graph.spellWalk(path)}, which its arrowhead denies.`;
  return wrong(kind, why, graph.namesOf(graph.nodesOf(path)));
}

export function magFault(graph: MixedGraph, kind: Kind = 'MAG'): Fault | undefined {
  const fault = markFault(graph, kind);
  if (fault || !graph.marks.has('<->') || !graph.marks.has('->')) return fault;
  const maximal = magOf(graph, { seen: [...graph.names.keys()], selected: [] });
  if (!maximal) return tooLarge(kind);
  const missing = maximal.edges.find(([a, , b]) => !graph.adjacency.adjacent(graph.index(a), graph.index(b)));
  if (!missing) return undefined;
  const [a, b] = endsOf(missing);
  return wrong(kind, `no set separates ${spell(a)} and ${spell(b)}, so they need an edge.`, [a, b]);
}

/** An unshielded collider of `mag` that `pag` does not have. The two share their slots. */
function addedCollider(pag: MixedGraph, mag: MixedGraph): number[] | undefined {
  const { adjacency } = mag;
  const sets = new NeighborSets(adjacency);
  const heads = sets.where((slot) => mag.near[slot] === ARROW);
  for (let middle = 0; middle < mag.size; middle++) {
    for (let slot = adjacency.offsets[middle]; slot < adjacency.offsets[middle + 1]; slot++) {
      const a = adjacency.neighbors[slot];
      if (pag.near[slot] !== CIRCLE || mag.near[slot] !== ARROW || !sets.holdsStranger(heads, middle, a)) continue;
      const isOther = (b: number): boolean =>
        b !== a && !adjacency.adjacent(a, b) && sets.has(heads, adjacency.slot(middle, b));
      return [a, middle, ...adjacency.around(middle).filter(isOther).subarray(0, 1)];
    }
  }
  return undefined;
}

/** Why a way to fill in the circles gives no MAG of the PAG's class. */
function candidateFault(pag: MixedGraph, mag: MixedGraph): Fault | undefined {
  const noMag = (why: string, nodes: readonly string[]): Fault =>
    wrong('PAG', `no way was found to fill in its circles. ${why}`, nodes);
  const collider = addedCollider(pag, mag);
  if (collider) {
    const triple = pag.spellWalk(pag.walkThrough(collider));
    return noMag(`The nearest makes a collider of ${triple}, which is drawn as none.`, pag.namesOf(collider));
  }
  const fault = magFault(mag, 'PAG');
  if (fault?.code !== 'wrong-kind' || pag.hasOnly('->', '<->', '--')) return fault;
  return noMag(`In the nearest,${fault.message.slice(fault.message.indexOf(':') + 1)}`, fault.nodes);
}

function ringFault(pag: MixedGraph): Fault | undefined {
  const circles = pag.filtered((_from, mark) => mark === 'o-o').adjacency;
  const ring = chordlessCycle(circles, maximumCardinalitySearch(circles));
  if (!ring || pag.subgraph(pag.namesOf(ring)).edges.length > ring.length) return undefined;
  const walk = pag.spellWalk(pag.walkThrough([...ring, ring[0]]));
  return wrong('PAG', `${walk} has no chord, so any arrows on it make a cycle or a collider.`, pag.namesOf(ring));
}

function findMember(pag: MixedGraph): MixedGraph | Fault {
  const contradiction = markFault(pag, 'PAG');
  if (contradiction) return contradiction;
  let first: Fault | undefined;
  for (const mag of candidateMags(pag)) {
    const fault = candidateFault(pag, mag);
    if (fault?.code === 'too-large') return fault;
    first ??= fault;
    if (fault) continue;
    const open = discriminatedSlots(mag).find((slot) => pag.near[slot] === CIRCLE);
    if (open === undefined) return mag;
    const edge = edgeAt(pag, open);
    const why = `the separations depend on a circle of ${spellEdge(edge)}, so a PAG would have a tail or an arrowhead there.`;
    return wrong('PAG', why, endsOf(edge));
  }
  return ringFault(pag) ?? present(first);
}

/** Gives the `Fault` of a graph that is too dense, in place of throwing it. */
function orFault<Value>(work: () => Value): Value | Fault {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

const members = new WeakMap<MixedGraph, MixedGraph | Fault>();

/**
 * A MAG that has the graph's tails and arrowheads and no other unshielded collider. All such MAGs then have the same
 * separations. The graph may have more marks or fewer than the PAG of their class.
 */
export function memberOfPag(pag: MixedGraph): MixedGraph | Fault {
  const member = members.get(pag) ?? orFault(() => findMember(pag));
  members.set(pag, member);
  return member;
}

/** The marks of a MAG that the knowledge states. To forbid an edge is to deny that its start is a cause by any route. */
export function statedBy(stated: Knowledge, mag: MixedGraph): MarkRule {
  const knowledge = new AncestralKnowledge(stated);
  return (node, other, slot) =>
    (mag.near[slot] === TAIL ? knowledge.requires(node, other) : knowledge.opposes(node, other)) !== undefined;
}

/** Nothing if the graph is a PAG, or one that the knowledge has narrowed. */
export function pagFault(graph: MixedGraph, knowledge?: Knowledge): Fault | undefined {
  const mag = memberOfPag(graph);
  if (mag instanceof Fault) return mag;
  return orFault(() => {
    const plain = pagOfMag(mag);
    const differs = (pag: MixedGraph, slot: number, advice = ''): Fault => {
      const [drawn, due] = [graph, pag].map((each) => spellEdge(edgeAt(each, slot)));
      const fault = wrong('PAG', `the class that it describes has ${due}, not ${drawn}.`, endsOf(edgeAt(pag, slot)));
      return advice ? fault.withRemedy(advice) : fault;
    };
    const lacking = graph.near.findIndex((end, slot) => end === CIRCLE && plain.near[slot] !== CIRCLE);
    if (lacking >= 0) return differs(plain, lacking);
    const isStated = knowledge && !knowledge.isEmpty ? statedBy(knowledge, mag) : undefined;
    const isUsed: MarkRule | undefined =
      isStated && ((node, other, slot) => graph.near[slot] !== CIRCLE && isStated(node, other, slot));
    const narrowed = isUsed ? pagOfMag(mag, isUsed) : plain;
    const surplus = graph.near.findIndex((end, slot) => end !== CIRCLE && narrowed.near[slot] === CIRCLE);
    if (surplus < 0) return undefined;
    return differs(narrowed, surplus, 'If knowledge gives the mark, state it with `tier`, `forbid` or `require`.');
  });
}
