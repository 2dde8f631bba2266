// The words for why no adjustment set can work. A path is called open only if it is so given the set in hand.
import { spell, spellList, spellSet } from '../../base/names';
import { joined } from '../../base/wording';
import type { Adjustment } from '../../graph/adjustment';
import type { Edge } from '../../graph/marks';
import type { Walk } from '../../graph/mixed-graph';
import type { Obstacle } from '../../graph/obstacle';
import type { Subject } from '../subject';
import { asDrawn } from './separation';

export interface Blame {
  reason: string;
  /** The path that the reason names first. */
  path: Edge[];
  /** The edges of every path that it names. */
  named: Edge[];
}

function whyUnblockable(
  subject: Subject,
  adjustment: Adjustment,
  obstacle: Obstacle & { kind: 'unblockable' },
): string {
  const { graph } = subject;
  const { isObserved } = adjustment.query;
  const { blockers, openers, path } = obstacle;
  const said = (nodes: readonly number[], ofOne: string, ofMany: string): string[] =>
    nodes.length === 0 ? [] : [`${spellList(graph.namesOf(nodes))} ${nodes.length === 1 ? ofOne : ofMany}`];
  const hidden = blockers.filter((node) => !isObserved(node));
  const cause = adjustment.query.effect === 'total' ? 'exposure' : 'outcome';
  const [is, are] = subject.kind === 'pag' ? ['may be', 'may be'] : ['is', 'are'];
  const clauses = [
    ...said(hidden, 'is unmeasured', 'are unmeasured'),
    ...said(blockers.filter(isObserved), `${is} an effect of the ${cause}`, `${are} effects of the ${cause}`),
    ...(openers.length > 0 ? [`the sample is selected on ${spellList(graph.namesOf(openers))}`] : []),
  ];
  if (clauses.length > 0) return joined(clauses);
  const [[from, mark]] = adjustment.biasGraph.edgesOf(path);
  if (subject.isAncestral) return 'no measured variable lies on it';
  return mark === '<->' ? 'the common cause is unmeasured' : `${spell(from)} is a direct cause of the exposure`;
}

export function blame(subject: Subject, adjustment: Adjustment, obstacle: Obstacle, set: readonly number[]): Blame {
  const { graph } = subject;
  const drawn = (walk: Walk): Walk => asDrawn(subject, walk, adjustment.biasGraph);
  const spelled = (walk: Walk): string => graph.spellWalk(drawn(walk));
  const naming = (reason: string, ...walks: Walk[]): Blame => {
    const paths = walks.map((walk) => graph.edgesOf(drawn(walk)));
    return { reason, path: paths[0], named: paths.flat() };
  };
  const { path } = obstacle;
  if (obstacle.kind === 'unblockable') {
    const state = adjustment.isOpen(path, set) ? 'stays open' : 'has no blocker that may be adjusted for';
    return naming(`${spelled(path)} ${state}, as ${whyUnblockable(subject, adjustment, obstacle)}`, path);
  }
  const { detour, openers } = obstacle;
  const lead = 'closing one path opens another';
  if (adjustment.isOpen(path, set))
    return naming(`${spelled(path)} is open, and with no adjustment ${spelled(detour)} is, so ${lead}`, path, detour);
  const state = adjustment.isOpen(detour, set) ? 'is open' : 'needs blocking';
  const opening = `adjusting for ${spellSet(graph.namesOf(openers))} can open ${spelled(path)}`;
  return naming(`${spelled(detour)} ${state}, and ${opening}, so ${lead}`, detour, path);
}
