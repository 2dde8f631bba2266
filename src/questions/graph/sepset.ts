import { spellSet } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted } from '../../base/wording';
import type { MixedGraph } from '../../graph/mixed-graph';
import { openPath } from '../../graph/separation';
import { type SeparatorProblem, Separators } from '../../graph/separators';
import { ShortSeparators } from '../../graph/short-separator';
import { smallestSeparator } from '../../graph/smallest-separator';
import { ON } from '../context';
import { defineQuestion } from '../question';
import type { Subject } from '../subject';
import { ambiguityNotices, feedbackNotices } from './caveats';
import { asDrawn, selectionClause } from './separation';
import { horizonNotices, olderCauseNotices, selectionTimeNotices } from './time';

function findSet(
  graph: MixedGraph,
  problem: SeparatorProblem,
  smallest: boolean,
  length?: number,
): number[] | undefined {
  if (length !== undefined) return new ShortSeparators(graph, problem, length).find(smallest);
  return smallest ? smallestSeparator(graph, problem) : new Separators(graph, problem).minimal();
}

/** A set that blocks the short paths need not separate. */
function longPathNotices(subject: Subject, { xs, ys }: SeparatorProblem, set: readonly number[]): Notice[] {
  const found = openPath(subject.separations, xs, ys, set);
  if (!found) return [];
  const path = asDrawn(subject, found);
  const message = `The set does not separate them: the longer path ${subject.graph.spellWalk(path)} stays open.`;
  return [{ code: 'left-out', message }, ...olderCauseNotices(subject, subject.graph.edgesOf(path))];
}

export const sepset = defineQuestion({
  name: 'sepset',
  usage: 'sepset X, Y',
  help: 'A minimal set of observed variables that separates X and Y.',
  form: 'pair',
  optional: true,
  yields: 'truth',
  options: {
    ...ON,
    containing: { type: 'names', help: 'Variables that the set must hold.' },
    smallest: { type: 'boolean', default: false, help: 'Find a set with the fewest members.' },
    length: { type: 'integer', least: 1, help: 'Block only the paths with at most this many edges.' },
  },
  async run(stated, context) {
    const containing = (stated.options.containing ?? []).map((name) => ({ name, span: stated.span }));
    const call = { ...stated, given: containing };
    const subject = await context.endlessSubject(call);
    const { graph } = subject;
    const { xs, ys, given } = subject.sides(call);
    const { smallest, length } = call.options;
    context.slowIf(length === undefined ? smallest && graph.edges.length > 5000 : graph.size > 20);
    const problem = { xs, ys, including: subject.withSelected(given, [...xs, ...ys]), allowed: subject.isObserved };
    const found = findSet(subject.separations, problem, smallest, length);
    const set = found && graph.namesOf(found).sort();

    const adjacent = xs.some((x) => ys.some((y) => graph.adjacency.adjacent(x, y)));
    const shortPaths = length === undefined ? undefined : `the paths of up to ${counted(length, 'edge')}`;
    const success = shortPaths ? `${shortPaths} are blocked by` : 'separated by';
    const failure = shortPaths ? `no set blocks ${shortPaths}` : 'no set separates them';
    const mightBeBettered = found ? smallest && found.length > problem.including.length + 1 : !adjacent;
    return {
      json: { set: set ?? null },
      value: set !== undefined,
      summary: set
        ? `${success} ${spellSet(set)}`
        : failure + (adjacent ? ': they share an edge' : selectionClause(subject, given, problem.including)),
      notices: [
        ...(found && shortPaths ? longPathNotices(subject, problem, found) : []),
        ...(mightBeBettered ? horizonNotices(subject, [...xs, ...ys, ...given], 'sets') : []),
        ...(found ? feedbackNotices(subject) : []),
        ...ambiguityNotices(subject),
        ...selectionTimeNotices(subject),
      ],
      highlight: { nodes: graph.namesOf([...xs, ...ys]), given: set },
    };
  },
});
