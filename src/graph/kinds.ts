// The kinds of graph, and what each must satisfy.
import { Fault } from '../base/fault';
import { magFault, memberOfPag, pagFault } from './ancestral-checks';
import { directedCycle } from './cycles';
import type { Knowledge } from './knowledge';
import type { Edge, Mark } from './marks';
import { type MixedGraph, spellEdge } from './mixed-graph';
import { cycleFault, memberOrder, patternFault } from './pattern';
import { Pdag } from './pdag';

export const GRAPH_KINDS = ['dag', 'cpdag', 'pdag', 'admg', 'mag', 'pag', 'cyclic'] as const;
export type GraphKind = (typeof GRAPH_KINDS)[number];

const ALLOWED_MARKS: Record<GraphKind, readonly Mark[]> = {
  dag: ['->'],
  cpdag: ['->', '--'],
  pdag: ['->', '--'],
  admg: ['->', '<->'],
  mag: ['->', '--', '<->'],
  pag: ['->', '--', '<->', 'o->', 'o-o', 'o--'],
  cyclic: ['->', '--', '<->', 'o->', 'o-o', 'o--'],
};

export const KIND_NAMES: Record<GraphKind, string> = {
  dag: 'a DAG',
  cpdag: 'a CPDAG',
  pdag: 'a PDAG',
  admg: 'an ADMG',
  mag: 'a MAG',
  pag: 'a PAG',
  cyclic: 'a cyclic graph',
};

export function kindByMarks(graph: MixedGraph): GraphKind {
  return (['dag', 'cpdag', 'admg', 'mag'] as const).find((kind) => graph.hasOnly(...ALLOWED_MARKS[kind])) ?? 'pag';
}

function wrong(kind: GraphKind, why: string, [from, , to]: Edge): Fault {
  return new Fault('wrong-kind', `This is not ${KIND_NAMES[kind]}: ${why}`, [from, to]);
}

/**
 * Why a graph is not of a kind, if it is not. Cycles are looked for only in a MAG or PAG. A class or a PAG may be narrowed
 * by the knowledge, which must be bound to the graph's names. The code is `too-large` if the check was given up.
 */
export function kindFault(graph: MixedGraph, kind: GraphKind, knowledge?: Knowledge): Fault | undefined {
  const foreign = graph.edges.find(([, mark]) => !ALLOWED_MARKS[kind].includes(mark));
  if (foreign) return wrong(kind, `it cannot have ${spellEdge(foreign)}. Change the edge, or the graph line.`, foreign);
  if (kind === 'cpdag') return patternFault(graph, 'cpdag') && patternFault(graph, 'cpdag', knowledge);
  return kind === 'mag' ? magFault(graph) : kind === 'pag' ? pagFault(graph, knowledge) : undefined;
}

/** A graph on which m-separation gives the separations of this one: itself, or a member of the class that it stands for. */
export function separationGraph(graph: MixedGraph, kind: GraphKind): MixedGraph {
  const cycle = kind === 'cyclic' || kind === 'pag' ? undefined : directedCycle(graph);
  if (cycle) throw cycleFault(graph, cycle);
  if (kind === 'cpdag' || kind === 'pdag')
    return Pdag.ordered(graph.adjacency, memberOrder(graph)).toGraph(graph.names);
  if (kind === 'cyclic' && !graph.hasOnly('->', '<->')) {
    throw new Fault('unsupported', 'Separation in a cyclic graph is defined only for -> and <-> edges.');
  }
  const member = kind === 'pag' ? memberOfPag(graph) : kind === 'mag' ? (magFault(graph) ?? graph) : graph;
  if (member instanceof Fault) throw member;
  return member;
}
