// What a search of some of a graph's variables should find. Hidden variables leave the maximal ancestral graph of
// Richardson and Spirtes (2002), "Ancestral graph Markov models", section 4.

import { magOf } from '../graph/ancestral';
import { directedCycle } from '../graph/cycles';
import { separationGraph } from '../graph/kinds';
import type { KnowledgeRule } from '../graph/knowledge';
import { Knowledge } from '../graph/knowledge';
import { forbiddenEdges, missingEdges } from '../graph/knowledge-checks';
import type { LagWindow } from '../graph/lags';
import { isLatestCopy, presentRules, repeated } from '../graph/lags';
import type { Edge, GraphData } from '../graph/marks';
import { CIRCLE, ENDS, edgeBetween, TAIL } from '../graph/marks';
import { MixedGraph } from '../graph/mixed-graph';
import { pagOfMag } from '../graph/pag';
import { patternFault, patternOf } from '../graph/pattern';
import type { ResultKind } from './report';
import { truePag } from './true-pag';

export interface World {
  graph: MixedGraph;
  /** The variables that the result is held to. */
  seen: readonly string[];
  /** Those that every row is conditioned on. */
  selected: readonly string[];
  rules: readonly KnowledgeRule[];
  window?: LagWindow;
}

export interface Truth {
  graph: GraphData;
  /**
   * `class`: the CPDAG or PAG of the seen variables' own edges. `projected`: a CPDAG with the edges that hidden
   * variables leave, and `pag`: a PAG with those. `ancestral`: no DAG has these independences. `drawn`: the graph has a
   * loop or an open edge, and is as it is. `too-large`: the seen variables' own edges, without those that hidden ones leave.
   */
  kind: 'class' | 'projected' | 'pag' | 'ancestral' | 'drawn' | 'too-large';
}

/** The rules for the marks cost more than the edges squared. */
const MOST_MARKED_EDGES = 1000;

/** The arrowheads that the independences settle; any other end is a tail, as in a CPDAG. */
function settledArrows(mag: MixedGraph): Edge[] {
  return pagOfMag(mag).edges.map(([from, mark, to]) => {
    const [near, far] = ENDS[mark].map((end) => (end === CIRCLE ? TAIL : end));
    return edgeBetween(from, near, far, to);
  });
}

function classOf(dag: MixedGraph, { rules, window }: World): GraphData {
  const knowledge = new Knowledge(dag.names, presentRules(rules));
  const present = new MixedGraph({ nodes: dag.names, edges: dag.edges.filter((edge) => isLatestCopy(edge)) });
  const respected = forbiddenEdges(present, knowledge).length + missingEdges(present, knowledge).length === 0;
  const edges = patternOf(present, 'dag', respected ? knowledge : undefined).edges(dag.names);
  return window ? repeated({ nodes: dag.names, edges }, window) : { nodes: dag.names, edges };
}

/** `gives` is the kind of graph that the search gives. */
export function truthIn(world: World, gives: ResultKind): Truth {
  const { graph, seen, selected, rules, window } = world;
  const own = graph.subgraph(seen);
  if (!graph.hasOnly('->', '<->') || directedCycle(graph)) return { graph: own.toJSON(), kind: 'drawn' };
  const hidesCause = graph.edges.some(([from, , to]) => !own.has(from) && own.has(to));
  if (!hidesCause && selected.length === 0 && own.hasOnly('->'))
    return { graph: gives === 'pag' ? truePag(own, rules) : classOf(own, world), kind: 'class' };
  let mag = magOf(graph, { seen: graph.indicesOf(seen), selected: graph.indicesOf(selected) });
  if (!mag) return { graph: own.toJSON(), kind: 'too-large' };
  if (gives === 'pag') return { graph: truePag(mag, rules), kind: 'pag' };
  // The window's oldest steps lack their causes, so the present's edges stand for all.
  if (window)
    mag = new MixedGraph(repeated({ nodes: mag.names, edges: mag.edges.filter((edge) => isLatestCopy(edge)) }, window));
  if (mag.hasOnly('->')) return { graph: classOf(mag, world), kind: 'projected' };
  if (window || mag.edges.length > MOST_MARKED_EDGES) return { graph: mag.toJSON(), kind: 'ancestral' };
  const pattern = new MixedGraph({ nodes: mag.names, edges: settledArrows(mag) });
  if (patternFault(pattern, 'cpdag')) return { graph: pattern.toJSON(), kind: 'ancestral' };
  // The hidden variables mimic a DAG, whose class the knowledge may narrow further.
  const member = separationGraph(pattern, 'cpdag');
  const knowledge = new Knowledge(member.names, rules);
  const fitting = patternFault(member, 'dag', knowledge) ? undefined : knowledge;
  const edges = patternOf(member, 'dag', fitting).edges(member.names);
  return { graph: { nodes: member.names, edges }, kind: 'projected' };
}
