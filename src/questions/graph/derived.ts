// Questions whose answer is another graph.

import { Fault } from '../../base/fault';
import { noticeIf } from '../../base/notice';
import { counted } from '../../base/wording';
import { type GraphKind, KIND_NAMES } from '../../graph/kinds';
import type { KnowledgeRule } from '../../graph/knowledge';
import { repeated } from '../../graph/lags';
import type { Edge, GraphData } from '../../graph/marks';
import { MixedGraph, spellEdge } from '../../graph/mixed-graph';
import { patternOf } from '../../graph/pattern';
import { blanket } from '../../graph/separation';
import { printModel } from '../../language/print';
import { modelOfGraph } from '../../model/drawn';
import { NOWHERE } from '../../model/problem';
import { ON } from '../context';
import { type Answer, brief, defineQuestion } from '../question';
import { ambiguityNotices, hiddenNodeNotices } from './caveats';

/** `kind` and `knowledge` are printed with the graph, where its marks would be misread without them. */
export function graphAnswer(graph: GraphData, kind?: GraphKind, knowledge: KnowledgeRule[] = []): Answer {
  const stated = { kind: kind && { kind, span: NOWHERE }, knowledge };
  return {
    json: { graph },
    summary: brief(graph.edges.slice(0, 20).map(spellEdge), '; ') || `${counted(graph.nodes.length, 'node')}, no edges`,
    details: () => [printModel({ ...modelOfGraph(graph), ...stated }).trimEnd()],
    isSource: true,
    highlight: { edges: graph.edges },
  };
}

export const subgraph = defineQuestion({
  name: 'subgraph',
  usage: 'subgraph A, B, C',
  help: 'These nodes, with the edges among them.',
  form: 'names',
  options: ON,
  async run(call, context) {
    const subject = (await context.subject(call)).widened(call.first);
    const { graph, kind, isAncestral } = subject;
    const part = graph.subgraph(graph.namesOf(subject.nodes(call.first)));
    const note = `The other nodes are cut out, with the paths through them. To hide them instead, make them \`latent\` and ask \`${kind}\`.`;
    const notices = noticeIf(isAncestral && part.size < graph.size, 'left-out', note);
    return { ...graphAnswer(part.toJSON(), isAncestral ? kind : undefined), notices };
  },
});

export const cpdag = defineQuestion({
  name: 'cpdag',
  usage: 'cpdag',
  help: 'The class of the DAG: an edge stays directed only if every equivalent DAG has it so.',
  form: 'nothing',
  options: {
    ...ON,
    knowledge: { type: 'boolean', default: false, help: "Also direct what the file's knowledge settles." },
  },
  async run(call, context) {
    const subject = await context.subject(call);
    if (subject.isAncestral || !subject.graph.hasOnly('->', '--'))
      throw new Fault(
        'unsupported',
        `A CPDAG is a class of DAGs, and this graph is ${KIND_NAMES[subject.kind]}. For a class that allows hidden causes, ask \`pag\`.`,
      );
    const { graph, knowledge } = subject.classPart;
    const pattern = patternOf(graph, 'dag', call.options.knowledge || subject.drawn.window ? knowledge : undefined);
    const answer = graphAnswer({ nodes: graph.names, edges: pattern.edges(graph.names) });
    return { ...answer, notices: hiddenNodeNotices(subject) };
  },
});

export const moral = defineQuestion({
  name: 'moral',
  usage: 'moral',
  help: 'The undirected graph that joins each node to its Markov blanket.',
  form: 'nothing',
  options: ON,
  async run(call, context) {
    const subject = await context.subject(call);
    const { separations, past } = await context.endlessSubject(call);
    const graph = past
      ? new MixedGraph({ nodes: separations.names, edges: separations.edges.filter((edge) => !past.edges.has(edge)) })
      : separations;
    context.slowIf(graph.size > 2000);
    const { names } = graph;
    const edges = names.flatMap((name, node) =>
      blanket(graph, [node])
        .filter((other) => other > node)
        .map((other): Edge => [name, '--', names[other]]),
    );
    const { window } = subject.drawn;
    if (!window) return { ...graphAnswer({ nodes: names, edges }), notices: ambiguityNotices(subject) };
    // Two nodes may have their common child in the future, so each pair is taken from whichever copy has it.
    return graphAnswer(repeated({ nodes: names, edges }, window));
  },
});
