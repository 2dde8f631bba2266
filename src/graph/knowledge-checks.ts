import { take } from '../base/collections';
import { spell } from '../base/names';
import { directedCycles } from './cycles';
import type { EdgeRule, Knowledge, KnowledgeRule } from './knowledge';
import { type Edge, edgeKey } from './marks';
import { MixedGraph, spellEdge } from './mixed-graph';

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

/** The edges of a graph that the knowledge rules out. The knowledge must be bound to the graph's names. */
export function forbiddenEdges(graph: MixedGraph, knowledge: Knowledge): Breach[] {
  if (knowledge.isEmpty) return [];
  return graph.edges.flatMap((edge) => {
    const [from, to] = [graph.index(edge[0]), graph.index(edge[2])];
    // A hidden common cause is no direct cause, so only a rule against the edge as such speaks of it.
    const removal = knowledge.removes(from, to);
    const banned = removal?.kind === 'forbid' && !removal.directed ? removal : undefined;
    const rule = edge[1] === '->' ? knowledge.opposes(from, to) : edge[1] === '--' ? removal : banned;
    return rule ? { rule, edge, message: `${spellEdge(edge)} goes against ${citeRule(rule)}.` } : [];
  });
}

export function missingEdges(graph: MixedGraph, knowledge: Knowledge): Breach[] {
  return [...knowledge.requiredPairs()].flatMap(([a, b, rule]) => {
    if (graph.adjacency.adjacent(a, b)) return [];
    const pair = `${spell(graph.names[a])} and ${spell(graph.names[b])}`;
    return { rule, message: `The graph has no edge between ${pair}, which ${citeRule(rule)} asks for.` };
  });
}
