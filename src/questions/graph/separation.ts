import { take } from '../../base/collections';
import { spell, spellList, spellSet } from '../../base/names';
import { counted } from '../../base/wording';
import type { MixedGraph, Walk } from '../../graph/mixed-graph';
import { hasDefiniteStatus, isCausal, simplePaths } from '../../graph/paths';
import { ancestors } from '../../graph/reach';
import { blockerOf, openPath } from '../../graph/separation';
import { Separators } from '../../graph/separators';
import { INDEPENDENCE } from '../../model/question-call';
import { type Highlight, limitOption, ON, type Question } from '../question';
import type { Subject } from '../subject';

/** A path that was found on a member of a class, with the marks of the graph itself. */
export function asDrawn({ graph, separations }: Subject, path: Walk, foundOn: MixedGraph = separations): Walk {
  if (foundOn === graph) return path;
  if (graph === separations) {
    const edges = foundOn.edgesOf(path);
    const nodes = foundOn.nodesOf(path);
    const slotFor = (step: number): number => {
      let slot = graph.adjacency.slot(nodes[step], nodes[step + 1]);
      while (graph.edges[graph.edgeIndex(slot)] !== edges[step]) slot++;
      return slot;
    };
    return { start: path.start, slots: path.slots.map((_, step) => slotFor(step)) };
  }
  return graph.walkThrough(foundOn.nodesOf(path));
}

export const independence: Question = {
  name: INDEPENDENCE,
  usage: 'X _||_ Y | A, B',
  help: 'Whether the graph separates X and Y given A and B. Either side may be a group.',
  form: 'independence',
  given: true,
  yields: 'truth',
  options: ON,
  async run(call, context) {
    const subject = await context.subject(call);
    const { graph } = subject;
    const { xs, ys, given: stated } = subject.sides(call);
    const given = subject.withSelected(stated, [...xs, ...ys]);
    const found = openPath(subject.separations, xs, ys, given);
    const path = found && asDrawn(subject, found);
    const selection =
      given.length > stated.length
        ? ` (given the selected ${spellList(graph.namesOf(given.slice(stated.length)))} too)`
        : '';
    const note = subject.kind === 'cyclic' ? '; in a cyclic model that implies independence if it is linear' : '';
    return {
      json: { answer: !path, path: path && graph.namesOf(graph.nodesOf(path)) },
      value: !path,
      summary:
        (path ? `not separated: ${graph.spellWalk(path)} is open` : `separated: every path is blocked${note}`) +
        selection,
      highlight: {
        nodes: graph.namesOf([...xs, ...ys]),
        given: graph.namesOf(given),
        edges: path && graph.edgesOf(path),
      },
    };
  },
};

export const sepset: Question = {
  name: 'sepset',
  usage: 'sepset X, Y',
  help: 'A minimal set of observed variables that separates X and Y.',
  form: 'pair',
  optional: true,
  yields: 'truth',
  options: { ...ON, containing: { type: 'names', help: 'Variables that the set must hold.' } },
  async run(call, context) {
    const subject = await context.subject(call);
    const { graph } = subject;
    const containing = ((call.options.containing ?? []) as string[]).map((name) => ({ name, span: call.span }));
    const { xs, ys, given } = subject.sides({ ...call, given: containing });
    const including = subject.withSelected(given, [...xs, ...ys]);
    const found = new Separators(subject.separations, { xs, ys, including, allowed: subject.isObserved }).minimal();
    const set = found && graph.namesOf(found).sort();
    const adjacent = xs.some((x) => ys.some((y) => graph.adjacency.adjacent(x, y)));
    return {
      json: { set: set ?? null },
      value: set !== undefined,
      summary: set ? `separated by ${spellSet(set)}` : `no set separates them${adjacent ? ': they share an edge' : ''}`,
      highlight: { nodes: graph.namesOf([...xs, ...ys]), given: set },
    };
  },
};

export const paths: Question = {
  name: 'paths',
  usage: 'paths X, Y | A',
  help: 'The paths between X and Y, open or blocked given A.',
  form: 'pair',
  optional: true,
  given: true,
  options: { ...ON, ...limitOption(100, 100_000) },
  async run(call, context) {
    const subject = await context.subject(call);
    const { graph, separations } = subject;
    const { xs, ys, given: stated } = subject.sides(call);
    const given = subject.withSelected(stated, [...xs, ...ys]);
    const limit = call.options.limit as number;
    context.slowIf(limit * graph.edges.length > 1e5);
    const { items, more } = take(simplePaths(graph, xs, ys), limit);
    // The list may be cut short, but must not suggest that all paths are blocked when one is open.
    const shortestOpen = more ? openPath(separations, xs, ys, given) : undefined;
    const opensCollider = ancestors(separations, given);
    const isOpen = (path: Walk): boolean => blockerOf(graph, path, given, opensCollider) === undefined;
    if (shortestOpen && !items.some(isOpen)) items[items.length - 1] = asDrawn(subject, shortestOpen);
    const listed = items
      .filter((path) => graph === separations || hasDefiniteStatus(graph, path))
      .map((path) => ({ path, blocker: blockerOf(graph, path, given, opensCollider) }))
      .sort(
        (a, b) =>
          Number(a.blocker !== undefined) - Number(b.blocker !== undefined) ||
          a.path.slots.length - b.path.slots.length,
      );
    const described = listed.map(({ path, blocker }) => ({
      nodes: graph.namesOf(graph.nodesOf(path)),
      text: graph.spellWalk(path),
      open: blocker === undefined,
      causal: isCausal(graph, path),
      blockedAt: blocker === undefined ? undefined : graph.names[blocker],
    }));
    const open = listed.filter(({ blocker }) => blocker === undefined);
    const summary = `${counted(open.length, 'open path')}, ${listed.length - open.length} blocked${more ? `; there are more than ${limit}` : ''}`;
    const highlight: Highlight = {
      nodes: graph.namesOf([...xs, ...ys]),
      given: graph.namesOf(given),
      edges: open.flatMap(({ path }) => graph.edgesOf(path)),
    };
    const line = ({ text, causal, blockedAt }: (typeof described)[number]): string =>
      `${text}  (${causal ? 'causal, ' : ''}${blockedAt === undefined ? 'open' : `blocked at ${spell(blockedAt)}`})`;
    return { json: { paths: described, more }, summary, details: () => [summary, ...described.map(line)], highlight };
  },
};
