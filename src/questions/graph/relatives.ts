import { ascending } from '../../base/collections';
import { spell, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted } from '../../base/wording';
import { possibleDescendants } from '../../graph/class-effects';
import { lagsIn, shiftName } from '../../graph/lags';
import { ARROW } from '../../graph/marks';
import { patternFault, patternOf } from '../../graph/pattern';
import { ancestors, descendants, Reach, semidirected } from '../../graph/reach';
import { blanket, connected } from '../../graph/separation';
import type { QuestionCall } from '../../model/question-call';
import { ON } from '../context';
import { brief, type Question } from '../question';
import type { Subject } from '../subject';
import { ambiguityNotices, ancestralNotices, undirectedNotices } from './caveats';

interface Relation {
  name: string;
  help: string;
  /** Whether it rests on open paths, and not on the edges alone. */
  byPaths?: boolean;
  /** Whether it follows only `->`. */
  byArrows?: boolean;
  isTransitive?: boolean;
  /** Whether `| A` may follow. */
  given?: boolean;
  find(subject: Subject, nodes: number[], given: number[]): Iterable<number>;
}

type Asked = Pick<QuestionCall, 'first' | 'given'>;

function relativesIn(drawn: Subject, { byPaths, find }: Relation, { first, given }: Asked, oldest = 0): string[] {
  const named = [...first, ...given, { name: shiftName(first[0].name, oldest) }];
  const subject = byPaths ? drawn.endless(named) : drawn.widened(named);
  const found = find(subject, subject.nodes(first), subject.nodes(given));
  return subject.graph.namesOf([...new Set(found)].sort(ascending));
}

/**
 * A time-lag graph goes on both ways, and a list can show neither the future nor all of the past. What it lacks shows
 * when the question is put about an earlier copy, or to a longer graph.
 */
function timeNotices(drawn: Subject, relation: Relation, call: Asked, nodes: readonly string[]): Notice[] {
  const { window } = drawn.drawn;
  if (!window) return [];
  const notices: Notice[] = [];
  const steps = window.initial * Math.max(1, Math.ceil(drawn.longestEdge / window.initial));
  const shifted = (names: Asked['first']): Asked['first'] =>
    names.map(({ name, span }) => ({ name: shiftName(name, steps), span }));
  const ofEarlier = relativesIn(drawn, relation, { first: shifted(call.first), given: shifted(call.given) });
  if (ofEarlier.some((name) => splitLag(name).lag < steps))
    notices.push({
      code: 'left-out',
      message: `There are more in steps after the present. To see some, ask about ${spell(shifted(call.first)[0].name)}.`,
    });
  const listed = new Set(nodes);
  if (relativesIn(drawn, relation, call, window.lags + steps).some((name) => !listed.has(name)))
    notices.push({
      code: 'older-steps',
      message: `The list goes on beyond ${counted(lagsIn(nodes), 'step')} back. Raise \`lags\` to see more.`,
    });
  return notices;
}

function questionOf(relation: Relation): Question {
  const { name, help, given = false } = relation;
  return {
    name,
    usage: `${name} X${given ? ' | A' : ''}`,
    help,
    form: 'names',
    given,
    options: ON,
    async run(call, context) {
      const subject = await context.subject(call);
      if (relation.byPaths) await context.endlessSubject(call);
      const nodes = relativesIn(subject, relation, call);
      return {
        json: { nodes },
        summary: brief(nodes.map(spell)) || 'none',
        details: () => [nodes.map(spell).join(', ') || 'none'],
        notices: [
          ...(relation.byArrows
            ? undirectedNotices(subject, [
                ...call.first.map((named) => named.name),
                ...(relation.isTransitive ? nodes : []),
              ])
            : []),
          ...(relation.byArrows ? ancestralNotices(subject, !relation.isTransitive) : []),
          ...(relation.byPaths ? ambiguityNotices(subject) : []),
          ...timeNotices(subject, relation, call, nodes),
        ],
        highlight: { nodes, given: call.given.map((named) => named.name) },
      };
    },
  };
}

function parentsOf({ graph }: Subject, nodes: number[]): number[] {
  return nodes.flatMap((node) => graph.parents(node));
}

function childrenOf({ graph }: Subject, nodes: number[]): number[] {
  return nodes.flatMap((node) => graph.children(node));
}

/** In a class that knowledge has narrowed, a semidirected path may be directed in no member. */
function possibleDescendantsOf({ graph, drawn, isClass, isAncestral }: Subject, nodes: number[]): number[] {
  // Under selection a node may cause another whatever the mark at that one: only its own arrowhead denies it.
  if (isAncestral)
    return new Reach(graph, nodes, (_node, _arrived, slot) => graph.near[slot] !== ARROW).nodes.slice(nodes.length);
  const isValidClass = isClass && !patternFault(graph, 'pdag', drawn.knowledge);
  if (!isValidClass) return semidirected(graph, nodes).nodes.slice(nodes.length);
  const pattern = patternOf(graph, 'pdag', drawn.knowledge);
  return nodes.flatMap((node) => [...possibleDescendants(pattern, node)]).filter((node) => !nodes.includes(node));
}

const RELATIONS: Relation[] = [
  { name: 'parents', help: 'The direct causes of a node, or of any of a list.', byArrows: true, find: parentsOf },
  { name: 'children', help: 'The direct effects.', byArrows: true, find: childrenOf },
  {
    name: 'ancestors',
    help: 'The nodes with a directed path to it.',
    byArrows: true,
    isTransitive: true,
    find: (subject, nodes) => ancestors(subject.graph, parentsOf(subject, nodes)).nodes,
  },
  {
    name: 'descendants',
    help: 'The nodes that a directed path leads to.',
    byArrows: true,
    isTransitive: true,
    find: (subject, nodes) => descendants(subject.graph, childrenOf(subject, nodes)).nodes,
  },
  {
    name: 'possible-descendants',
    help: 'The nodes that a directed path leads to in some graph of the class.',
    find: possibleDescendantsOf,
  },
  {
    name: 'neighbors',
    help: 'The nodes that share an edge with it.',
    find: ({ graph }, nodes) => nodes.flatMap((node) => graph.neighbors(node)),
  },
  {
    name: 'blanket',
    help: 'Its Markov blanket.',
    byPaths: true,
    find: (subject, nodes) => blanket(subject.separations, nodes),
  },
  {
    name: 'connected',
    help: 'The nodes that are not separated from it, given A.',
    byPaths: true,
    given: true,
    find(subject, nodes, stated) {
      const given = new Set(subject.withSelected(stated, nodes));
      const reached = connected(subject.separations, nodes, [...given]).nodes;
      return reached.slice(nodes.length).filter((node) => !given.has(node));
    },
  },
];

export const RELATIVES: Question[] = RELATIONS.map(questionOf);
