// The kinds of graph, and what each must satisfy.
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { directedCycle } from './cycles';
import type { Knowledge } from './knowledge';
import { ARROW, type Edge, edgeKey, type Mark, pairKey } from './marks';
import { type MixedGraph, spellEdge } from './mixed-graph';
import { magOfPag, pagOfMag } from './pag';
import { cycleFault, memberOrder, patternFault } from './pattern';
import { Pdag } from './pdag';
import { ancestors } from './reach';
import { blanket } from './separation';
import { Separators } from './separators';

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

/** Richardson and Spirtes (2002), "Ancestral graph Markov models", sections 3.1 and 3.7. */
function magFault(graph: MixedGraph, kind: GraphKind): Fault | undefined {
  const pairs = new Set<string>();
  for (const edge of graph.edges) {
    const [a, b] = graph.indicesOf([edge[0], edge[2]]);
    if (a === b || pairs.has(pairKey(edge[0], edge[2])))
      return wrong(kind, `it may have only one edge between ${spell(edge[0])} and ${spell(edge[2])}.`, edge);
    pairs.add(pairKey(edge[0], edge[2]));
    const hasArrowhead = (node: number): boolean =>
      graph.near.subarray(graph.adjacency.offsets[node], graph.adjacency.offsets[node + 1]).includes(ARROW);
    if (edge[1] === '--' && (hasArrowhead(a) || hasArrowhead(b)))
      return wrong(kind, `an arrowhead meets ${spellEdge(edge)}.`, edge);
    if (edge[1] === '<->' && (ancestors(graph, [a]).has(b) || ancestors(graph, [b]).has(a))) {
      return wrong(kind, `one end of ${spellEdge(edge)} is an ancestor of the other.`, edge);
    }
  }
  for (let x = 0; graph.marks.has('<->') && x < graph.size; x++) {
    for (const y of blanket(graph, [x])) {
      if (
        y < x ||
        graph.adjacency.adjacent(x, y) ||
        new Separators(graph, { xs: [x], ys: [y], including: [], allowed: () => true }).minimal()
      )
        continue;
      const [a, b] = graph.namesOf([x, y]);
      return wrong(kind, `no set separates ${spell(a)} and ${spell(b)}, so they need an edge.`, [a, '<->', b]);
    }
  }
  return undefined;
}

function pagFault(graph: MixedGraph): Fault | undefined {
  const mag = magOfPag(graph);
  const cycle = directedCycle(mag);
  const fault = cycle
    ? wrong('pag', `its marks force the cycle ${mag.spellWalk(cycle)}.`, mag.edgesOf(cycle)[0])
    : magFault(mag, 'pag');
  if (fault) return fault;
  const drawn = new Set(graph.edges.map(edgeKey));
  const differing = pagOfMag(mag).edges.find((edge) => !drawn.has(edgeKey(edge)));
  return differing && wrong('pag', `the class that it describes has ${spellEdge(differing)}.`, differing);
}

/** Why an acyclic graph is not of a kind, if it is not. */
export function kindFault(graph: MixedGraph, kind: GraphKind, knowledge?: Knowledge): Fault | undefined {
  const foreign = graph.edges.find(([, mark]) => !ALLOWED_MARKS[kind].includes(mark));
  if (foreign) return wrong(kind, `it cannot have ${spellEdge(foreign)}. Change the edge, or the graph line.`, foreign);
  if (kind === 'cpdag') return patternFault(graph, 'cpdag') && patternFault(graph, 'cpdag', knowledge);
  return kind === 'mag' ? magFault(graph, kind) : kind === 'pag' ? pagFault(graph) : undefined;
}

/** A graph on which m-separation gives the separations of this one: itself, or a member of the class that it stands for. */
export function separationGraph(graph: MixedGraph, kind: GraphKind): MixedGraph {
  const cycle = kind === 'cyclic' ? undefined : directedCycle(graph);
  if (cycle) throw cycleFault(graph, cycle);
  if (kind === 'cpdag' || kind === 'pdag')
    return Pdag.ordered(graph.adjacency, memberOrder(graph)).toGraph(graph.names);
  if (kind === 'cyclic' && !graph.hasOnly('->', '<->')) {
    throw new Fault('unsupported', 'Separation in a cyclic graph is defined only for -> and <-> edges.');
  }
  const member = kind === 'pag' ? magOfPag(graph) : graph;
  const fault = kind === 'mag' || kind === 'pag' ? magFault(member, kind) : undefined;
  if (fault) throw fault;
  return member;
}
