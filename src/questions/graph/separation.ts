import { take } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { counted } from '../../base/wording';
import { ARROW } from '../../graph/marks';
import type { MixedGraph, Walk } from '../../graph/mixed-graph';
import { hasDefiniteStatus, hasDefiniteStatusInPag, isCausal, simplePaths } from '../../graph/paths';
import { possibleCauses } from '../../graph/possible-causes';
import { ancestors } from '../../graph/reach';
import { blockerOf, openPath } from '../../graph/separation';
import { INDEPENDENCE, type QuestionCall } from '../../model/question-call';
import { ON } from '../context';
import { defineQuestion, type Highlight, limitOption } from '../question';
import type { Subject } from '../subject';
import { ambiguityNotices } from './caveats';
import { olderCauseNotices, selectionTimeNotices } from './time';

/** A path that was found on a member of a class, with the marks of the graph itself. */
export function asDrawn({ graph, separations }: Subject, path: Walk, foundOn: MixedGraph = separations): Walk {
  if (foundOn === graph) return path;
  const nodes = foundOn.nodesOf(path);
  const slots = path.slots.map((found, step) => {
    const choices = graph.slotsBetween(nodes[step], nodes[step + 1]);
    const isSame = (slot: number): boolean =>
      graph.near[slot] === foundOn.near[found] && graph.far[slot] === foundOn.far[found];
    const isUnsettled = (slot: number): boolean => graph.near[slot] !== ARROW || graph.far[slot] !== ARROW;
    return choices.find(isSame) ?? choices.find(isUnsettled) ?? choices[0];
  });
  return { start: path.start, slots };
}

/** `given` is the stated nodes, followed by the selected ones. */
export function selectionClause({ graph }: Subject, stated: readonly number[], given: readonly number[]): string {
  const selected = graph.namesOf(given.slice(stated.length));
  return selected.length > 0 ? ` (given the selected ${spellList(selected)} too)` : '';
}

export const independence = defineQuestion({
  name: INDEPENDENCE,
  usage: 'X _||_ Y | A, B',
  help: 'Whether the graph separates X and Y given A and B. Either side may be a group.',
  form: 'independence',
  given: true,
  yields: 'truth',
  options: ON,
  async run(call, context) {
    const subject = await context.endlessSubject(call);
    const { graph } = subject;
    const { xs, ys, given: stated } = subject.sides(call);
    const given = subject.withSelected(stated, [...xs, ...ys]);
    const found = openPath(subject.separations, xs, ys, given);
    const path = found && asDrawn(subject, found);
    const selection = selectionClause(subject, stated, given);
    const note = subject.kind === 'cyclic' ? '; in a cyclic model that implies independence if it is linear' : '';
    return {
      json: { answer: !path, path: path && graph.namesOf(graph.nodesOf(path)) },
      value: !path,
      summary:
        (path ? `not separated: ${graph.spellWalk(path)} is open` : `separated: every path is blocked${note}`) +
        selection,
      notices: [
        ...ambiguityNotices(subject),
        ...olderCauseNotices(subject, path && graph.edgesOf(path)),
        ...selectionTimeNotices(subject),
      ],
      highlight: {
        nodes: graph.namesOf([...xs, ...ys]),
        given: graph.namesOf(given),
        edges: path && graph.edgesOf(path),
      },
    };
  },
});

/** `paths` goes by the question's own set, which is easily mistaken for the file's. */
function adjustedNotices(subject: Subject, call: QuestionCall): Notice[] {
  const adjusted = call.given.length > 0 ? [] : subject.graph.namesOf(subject.withRole('adjusted'));
  if (adjusted.length === 0) return [];
  const message = `The paths are not given the adjusted set. For that, add: | ${adjusted.map(spell).join(', ')}`;
  return [{ code: 'adjusted-unused', message }];
}

/** Tells the paths that can be called open or blocked for the whole class. */
function statusIsShared({ graph, separations, kind }: Subject, given: readonly number[]): (path: Walk) => boolean {
  if (graph === separations) return () => true;
  if (kind !== 'pag') return (path) => hasDefiniteStatus(graph, path);
  const [surely, possibly] = [ancestors(graph, given), possibleCauses(graph, given)];
  return (path) =>
    hasDefiniteStatusInPag(graph, path) &&
    (blockerOf(graph, path, given, surely) === undefined || blockerOf(graph, path, given, possibly) !== undefined);
}

export const paths = defineQuestion({
  name: 'paths',
  usage: 'paths X, Y | A',
  help: 'The paths between X and Y, open or blocked given A.',
  form: 'pair',
  optional: true,
  given: true,
  options: { ...ON, ...limitOption(100, 100_000) },
  async run(call, context) {
    const subject = await context.endlessSubject(call);
    const { graph, separations } = subject;
    const { xs, ys, given: stated } = subject.sides(call);
    const given = subject.withSelected(stated, [...xs, ...ys]);
    const limit = call.options.limit;
    context.slowIf(limit * graph.edges.length > 1e5);
    const { items, more } = take(simplePaths(graph, xs, ys), limit);
    // The list may be cut short, but must not suggest that all paths are blocked when one is open.
    const shortestOpen = more ? openPath(separations, xs, ys, given) : undefined;
    const opensCollider = ancestors(separations, given);
    const isOpen = (path: Walk): boolean => blockerOf(graph, path, given, opensCollider) === undefined;
    if (shortestOpen && !items.some(isOpen)) items[items.length - 1] = asDrawn(subject, shortestOpen);
    const listed = items
      .filter(statusIsShared(subject, given))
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
    const summary = `${counted(open.length, 'open path')}, ${listed.length - open.length} blocked${selectionClause(subject, stated, given)}${more ? `; there are more than ${limit}` : ''}`;
    const highlight: Highlight = {
      nodes: graph.namesOf([...xs, ...ys]),
      given: graph.namesOf(given),
      edges: open.flatMap(({ path }) => graph.edgesOf(path)),
    };
    const line = ({ text, causal, blockedAt }: (typeof described)[number]): string =>
      `${text}  (${causal ? 'causal, ' : ''}${blockedAt === undefined ? 'open' : `blocked at ${spell(blockedAt)}`})`;
    const notices = [
      ...adjustedNotices(subject, call),
      ...ambiguityNotices(subject),
      ...noticeIf(
        subject.kind === 'pag' && listed.length < items.length,
        'left-out',
        `The list leaves out ${counted(items.length - listed.length, 'path')} on which a circle leaves a collider in doubt. \`_||_\` allows for all paths.`,
      ),
      ...olderCauseNotices(
        subject,
        listed.flatMap(({ path }) => graph.edgesOf(path)),
      ),
      ...selectionTimeNotices(subject),
    ];
    const details = (): string[] => [summary, ...described.map(line)];
    return { json: { paths: described, more }, summary, details, notices, highlight };
  },
});
