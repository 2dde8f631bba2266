import { Knowledge, type KnowledgeRule } from '../../../graph/knowledge';
import type { Edge } from '../../../graph/marks';
import { MixedGraph } from '../../../graph/mixed-graph';
import { patternFault } from '../../../graph/pattern';
import type { ClassGraph } from './class-graph';

/** Whether some DAG of the class respects the knowledge, judging only round the nodes that changed. */
export function isAllowed(graph: ClassGraph, knowledge: Knowledge, touched: Iterable<number>): boolean {
  const { names } = knowledge;
  const members = new Set(touched);
  const edges: Edge[] = [];
  const rules: KnowledgeRule[] = [];
  for (const node of members) {
    if (graph.compelled[node].some((parent) => knowledge.opposes(parent, node))) return false;
    for (const other of graph.neighbours(node)) {
      members.add(other);
      if (other > node) edges.push([names[node], '--', names[other]]);
      if (knowledge.opposes(node, other))
        rules.push({
          kind: 'forbid',
          from: [[names[node]]],
          to: [[names[other]]],
          directed: true,
          source: { text: '' },
        });
    }
  }
  if (rules.length === 0) return true;
  const part = new MixedGraph({ nodes: [...members].map((node) => names[node]), edges });
  return patternFault(part, 'cpdag', new Knowledge(part.names, rules)) === undefined;
}
