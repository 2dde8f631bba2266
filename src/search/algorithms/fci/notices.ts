// What a result of FCI or RFCI has to say of itself.
import { spell } from '../../../base/names';
import type { Notice } from '../../../base/notice';
import { counted, grouped } from '../../../base/wording';
import type { KnowledgeRule } from '../../../graph/knowledge';
import { citeRule } from '../../../graph/knowledge-checks';
import type { Edge } from '../../../graph/marks';
import { showsSelection } from '../../../graph/meanings';
import { type MixedGraph, spellEdge } from '../../../graph/mixed-graph';
import type { TestSetup } from '../../tests/definition';
import { endingNotices } from '../pc/notices';
import type { TestSettings } from '../pc/options';
import type { LaterRemoval, PrunedSkeleton } from './pruned-skeleton';

function spellPair({ x, y }: LaterRemoval, names: readonly string[]): string {
  return `${spell(names[x])} and ${spell(names[y])}`;
}

export function stoppingNotices(skeleton: PrunedSkeleton, setup: TestSetup, settings: TestSettings): Notice[] {
  const { first, ending, levels, advice } = skeleton;
  if (ending !== 'timeout' || first.ending === 'timeout')
    return endingNotices({ ending, levels, advice: first.advice }, setup, settings);
  const message = `The search timed out after ${settings.timeout} s, with the neighbours tested but not all that follows. Some edges may be extra, and the marks that rest on them wrong.`;
  return [{ code: 'timed-out', message: advice ? `${message} ${advice}` : message }];
}

/** Where a PAG reads a rule otherwise than a DAG does. */
export function knowledgeNotices(rules: readonly KnowledgeRule[], skeleton: PrunedSkeleton): Notice[] {
  const notices: Notice[] = [];
  const forbidding = rules.find((rule) =>
    rule.kind === 'tier' ? rule.forbidWithin : rule.kind === 'forbid' && rule.directed,
  );
  if (forbidding) {
    const message = `In a PAG, ${citeRule(forbidding)} rules out causing even through other variables. It does not rule out a hidden common cause, so an edge may remain.`;
    notices.push({ code: 'assumed', message });
  }
  const limiting = rules.find((rule) => rule.kind === 'tier' && rule.causesNextOnly);
  if (limiting) {
    const message = `Of ${citeRule(limiting)}, only the order of the tiers is used. An arrow in a PAG may stand for a cause that works through the next tier.`;
    notices.push({ code: 'left-out', message });
  }
  const denied = skeleton.laterRemovals.filter(({ removal }) => removal.by === 'knowledge');
  if (denied.length > 0) {
    const message = `The knowledge removed ${counted(denied.length, 'edge')} that no test separated, such as that of ${spellPair(denied[0], skeleton.knowledge.names)}. In a PAG, forbid A -- B denies a hidden common cause too; to allow one, forbid the two directions instead.`;
    notices.push({ code: 'contradicted', message });
  }
  return notices;
}

export function distantRemovalNotices(skeleton: PrunedSkeleton): Notice[] {
  const distant = skeleton.laterRemovals.filter(({ occasion }) => occasion?.is === 'possible-d-sep');
  if (distant.length === 0) return [];
  const example = spellPair(distant[0], skeleton.knowledge.names);
  const message = `Sets from Possible-D-SEP removed ${counted(distant.length, 'edge')}, such as that of ${example}. So many sets are tried that a weak edge can go by chance. A smaller depth, or rfci, tries fewer.`;
  return [{ code: 'chance-removals', message }];
}

function noticeOnEdges(edges: readonly Edge[], message: (which: string) => string): Notice[] {
  if (edges.length === 0) return [];
  const example = spellEdge(edges[0]);
  return [
    {
      code: 'doubtful-marks',
      message: message(edges.length > 1 ? `${example} and ${grouped(edges.length - 1)} more like it` : example),
    },
  ];
}

/** On data, these marks come from an error of the tests as often as from what they stand for. */
export function doubtfulMarkNotices({ edges }: MixedGraph): Notice[] {
  return [
    ...noticeOnEdges(
      edges.filter(([, mark]) => mark === '<->'),
      (which) =>
        `Take ${which} as a lead. A hidden common cause gives that mark, but so does a weak dependence that a test missed.`,
    ),
    ...noticeOnEdges(
      edges.filter((edge) => showsSelection([edge])),
      (which) =>
        `By ${which}, a variable affects which rows are in the sample. Unless the rows were chosen in such a way, a chance error in the tests is as likely.`,
    ),
  ];
}
