import { ascending } from '../../base/collections';
import { spell } from '../../base/names';
import { ancestors, descendants, semidirected } from '../../graph/reach';
import { blanket, connected } from '../../graph/separation';
import { brief, ON, type Question } from '../question';
import type { Subject } from '../subject';

type Finder = (subject: Subject, nodes: number[], given: number[]) => Iterable<number>;

function relatives(name: string, help: string, find: Finder, given = false): Question {
  return {
    name,
    usage: `${name} X${given ? ' | A' : ''}`,
    help,
    form: 'names',
    given,
    options: ON,
    async run(call, context) {
      const subject = await context.subject(call);
      const [asked, conditioned] = [subject.nodes(call.first), subject.nodes(call.given)];
      const nodes = subject.graph.namesOf([...new Set(find(subject, asked, conditioned))].sort(ascending));
      return {
        json: { nodes },
        summary: brief(nodes.map(spell)) || 'none',
        details: () => [nodes.map(spell).join(', ') || 'none'],
        highlight: { nodes, given: subject.graph.namesOf(conditioned) },
      };
    },
  };
}

export const RELATIVES: Question[] = [
  relatives('parents', 'The direct causes of a node, or of any of a list.', ({ graph }, nodes) =>
    nodes.flatMap((node) => graph.parents(node)),
  ),
  relatives('children', 'The direct effects.', ({ graph }, nodes) => nodes.flatMap((node) => graph.children(node))),
  relatives(
    'ancestors',
    'The nodes with a directed path to it.',
    ({ graph }, nodes) =>
      ancestors(
        graph,
        nodes.flatMap((node) => graph.parents(node)),
      ).nodes,
  ),
  relatives(
    'descendants',
    'The nodes that a directed path leads to.',
    ({ graph }, nodes) =>
      descendants(
        graph,
        nodes.flatMap((node) => graph.children(node)),
      ).nodes,
  ),
  relatives('possible-descendants', 'The nodes that a semidirected path leads to.', ({ graph }, nodes) =>
    semidirected(graph, nodes).nodes.slice(nodes.length),
  ),
  relatives('neighbors', 'The nodes that share an edge with it.', ({ graph }, nodes) =>
    nodes.flatMap((node) => graph.neighbors(node)),
  ),
  relatives('blanket', 'Its Markov blanket.', (subject, nodes) => blanket(subject.separations, nodes)),
  relatives(
    'connected',
    'The nodes that are not separated from it, given A.',
    (subject, nodes, stated) => {
      const given = new Set(subject.withSelected(stated, nodes));
      return connected(subject.separations, nodes, [...given])
        .nodes.slice(nodes.length)
        .filter((node) => !given.has(node));
    },
    true,
  ),
];
