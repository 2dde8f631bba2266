import { take } from '../base/collections';
import { spell } from '../base/names';
import { AncestralKnowledge } from './ancestral-knowledge';
import { directedCycles } from './cycles';
import type { EdgeRule, Knowledge, KnowledgeRule } from './knowledge';
import { ARROW, type Edge, edgeKey, TAIL } from './marks';
import { MixedGraph, spellEdge } from './mixed-graph';
import { descendants } from './reach';

export interface Breach {
  rule: KnowledgeRule;
  message: string;
  /** The edge of the graph that is at fault, unless the fault is that one is missing. */
  edge?: Edge;
}

const MOST_REPORTED = 100;

export function citeRule(rule: KnowledgeRule): string {
  return `\`${rule.source.text}\``;
}

/** Where no graph could satisfy the knowledge. */
export function contradictions(knowledge: Knowledge): Breach[] {
  const { names } = knowledge;
  const found: Breach[] = [];
  const arrows = new Map<string, { edge: Edge; rule: EdgeRule }>();
  for (const [a, b, rule] of knowledge.requiredPairs()) {
    const against = rule.directed ? knowledge.forbids(a, b) : knowledge.removes(a, b);
    if (against) {
      const edge = spellEdge([names[a], rule.directed ? '->' : '--', names[b]]);
      found.push({
        rule,
        message: `${edge} is required here, but ${citeRule(against)} rules it out. Remove one of the two.`,
      });
      if (found.length === MOST_REPORTED) return found;
    } else if (rule.directed || knowledge.forbids(a, b) || knowledge.forbids(b, a)) {
      const edge: Edge = knowledge.forbids(a, b) ? [names[b], '->', names[a]] : [names[a], '->', names[b]];
      arrows.set(edgeKey(edge), { edge, rule });
    }
  }
  const graph = new MixedGraph({ nodes: names, edges: [...arrows.values()].map(({ edge }) => edge) });
  for (const cycle of take(directedCycles(graph), MOST_REPORTED).items) {
    const message = `The required edges form a cycle: ${graph.spellWalk(cycle)}. Remove one of them.`;
    const rules = new Set(graph.edgesOf(cycle).flatMap((edge) => arrows.get(edgeKey(edge))?.rule ?? []));
    for (const rule of rules) found.push({ rule, message });
  }
  return found;
}

/** The rule against any edge between two nodes, whatever it stands for. */
function banOf(knowledge: Knowledge, a: number, b: number): KnowledgeRule | undefined {
  const removal = knowledge.removes(a, b);
  return removal?.kind === 'forbid' && !removal.directed ? removal : undefined;
}

/** The edges of a graph that the knowledge rules out. The knowledge must be bound to the graph's names. */
export function forbiddenEdges(graph: MixedGraph, knowledge: Knowledge): Breach[] {
  if (knowledge.isEmpty) return [];
  return graph.edges.flatMap((edge) => {
    const [from, to] = [graph.index(edge[0]), graph.index(edge[2])];
    // A hidden common cause is no direct cause, so only a rule against the edge as such speaks of it.
    const undirected = edge[1] === '--' ? knowledge.removes(from, to) : banOf(knowledge, from, to);
    const rule = edge[1] === '->' ? knowledge.opposes(from, to) : undirected;
    return rule ? { rule, edge, message: `${spellEdge(edge)} goes against ${citeRule(rule)}.` } : [];
  });
}

/** The directed paths of several edges from a node to one that it may not cause; the first for each node. */
function forbiddenPaths(graph: MixedGraph, knowledge: Knowledge): Breach[] {
  return graph.names.flatMap((_name, from) => {
    if (!knowledge.mentioned[from] || graph.children(from).length === 0) return [];
    const effects = descendants(graph, [from]);
    const to = effects.nodes.find((node) => node !== from && knowledge.forbids(from, node));
    const rule = to === undefined ? undefined : knowledge.forbids(from, to);
    if (to === undefined || !rule) return [];
    const path = effects.walkTo(to);
    const message = `${graph.spellWalk(path)} goes against ${citeRule(rule)}, which here denies a cause by any route.`;
    return { rule, edge: graph.edgesOf(path)[0], message };
  });
}

/**
 * The marks of a MAG or PAG that the knowledge rules out. A later tier, or `forbid a -> b`, says that a is no cause of b
 * by any route, which is an arrowhead at a. `require a -> b` states both marks. A circle goes against nothing.
 */
export function ancestralBreaches(graph: MixedGraph, stated: Knowledge): Breach[] {
  if (stated.isEmpty) return [];
  const knowledge = new AncestralKnowledge(stated);
  const against = (node: number, other: number): KnowledgeRule | undefined => {
    const end = graph.near[graph.adjacency.slot(node, other)];
    return end === TAIL ? knowledge.opposes(node, other) : end === ARROW ? knowledge.requires(node, other) : undefined;
  };
  const breaches = graph.edges.flatMap((edge) => {
    const [a, b] = [graph.index(edge[0]), graph.index(edge[2])];
    const rule = knowledge.denies(a, b) ?? against(a, b) ?? against(b, a);
    return rule ? { rule, edge, message: `${spellEdge(edge)} goes against ${citeRule(rule)}.` } : [];
  });
  return breaches.length > 0 ? breaches : forbiddenPaths(graph, knowledge);
}

export function missingEdges(graph: MixedGraph, knowledge: Knowledge): Breach[] {
  return [...knowledge.requiredPairs()].flatMap(([a, b, rule]) => {
    if (graph.adjacency.adjacent(a, b)) return [];
    const pair = `${spell(graph.names[a])} and ${spell(graph.names[b])}`;
    return { rule, message: `The graph has no edge between ${pair}, which ${citeRule(rule)} asks for.` };
  });
}
