// Adjustment in a MAG or PAG: what is refused, why no set may work, and what the answer rests on.
import { Fault } from '../../base/fault';
import { spell, spellList } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { Adjustment, type EffectQuery } from '../../graph/adjustment';
import { KIND_NAMES } from '../../graph/kinds';
import { CIRCLE, type Edge } from '../../graph/marks';
import { spellEdge, type Walk } from '../../graph/mixed-graph';
import { doubtfulCausalPath } from '../../graph/possible-causes';
import type { Subject } from '../subject';
import { ambiguityNotices } from './caveats';

/** Why no set can work, where the reason is an edge and not an open path. */
export interface Impasse {
  reason: string;
  edge?: Edge;
  /** What would help. */
  advice?: string;
}

const DRAW_A_DAG = 'Draw the DAG that you believe, with its `latent` and `selected` nodes.';

function refusalOf(subject: Subject, { effect }: EffectQuery): string | undefined {
  const { graph, drawn, result, selectedNames } = subject;
  const kind = KIND_NAMES[subject.kind];
  if (drawn.window) return `Adjustment is not answered in ${kind} with lags. ${DRAW_A_DAG}`;
  if (effect === 'direct')
    return `In ${kind} an edge may pass through unmeasured variables, so only the total effect is answered. Ask for that. For the direct one: ${DRAW_A_DAG}`;
  const uncovered = `and the rule for adjusting in ${kind} does not cover selection.`;
  if (selectedNames.length > 0)
    return `The sample is selected on ${spellList(selectedNames)}, ${uncovered} ${DRAW_A_DAG}`;
  const edge = graph.edges.find(([, mark]) => mark === '--' || mark === 'o--');
  if (!edge) return undefined;
  const remedy = result
    ? `On data such an edge is as likely to be chance, so try another alpha. Or: ${DRAW_A_DAG}`
    : `If you mean "undecided", write o-o. Or: ${DRAW_A_DAG}`;
  return `${spellEdge(edge)} says that the sample is selected, ${uncovered} ${remedy}`;
}

function impasseOf({ graph }: Subject, path: Walk): Impasse {
  const [edge] = graph.edgesOf(path);
  const [from, to] = graph.namesOf(graph.nodesOf(path)).map(spell);
  const first = graph.spellWalk({ ...path, slots: path.slots.slice(0, 1) });
  const named = path.slots.length > 1 ? `${first}, which starts ${graph.spellWalk(path)},` : first;
  const reasons: Partial<Record<Edge[1], string>> = {
    '->': `${named} is not visible, so a hidden common cause of ${from} and ${to} cannot be ruled out`,
    'o->': `${named} is open at ${from}, so ${from} may cause ${to} or only share a hidden cause with it`,
  };
  return {
    reason:
      reasons[edge[1]] ?? `the direction of ${named} is open, so either may cause the other, or a hidden cause both`,
    edge,
    advice: `A measured cause of ${from} that has no edge with ${to} could settle this. If you know more than the graph shows, draw a DAG.`,
  };
}

export function ancestralAdjustment(subject: Subject, query: EffectQuery): Adjustment | Impasse {
  const refusal = refusalOf(subject, query);
  if (refusal) throw new Fault('unsupported', refusal);
  const { graph, separations } = subject;
  const path = doubtfulCausalPath(graph, query.exposures, query.outcomes);
  return path ? impasseOf(subject, path) : new Adjustment(separations, query, graph);
}

function hasUnusedKnowledge({ graph, drawn: { knowledge } }: Subject): boolean {
  const { neighbors, twins } = graph.adjacency;
  return graph.near.some((end, slot) => {
    const [node, other] = [neighbors[twins[slot]], neighbors[slot]];
    return end === CIRCLE && (knowledge.opposes(node, other) ?? knowledge.requires(node, other));
  });
}

/** What an adjustment set in a PAG rests on. */
export function ancestralEffectNotices(subject: Subject): Notice[] {
  if (subject.kind !== 'pag') return [];
  const { result, pagStanding } = subject;
  const cautious = 'A set that is given works in every MAG that has these marks, but other sets may work too.';
  return [
    ...ambiguityNotices(subject),
    ...noticeIf(pagStanding === 'narrowed', 'assumed', `Knowledge has narrowed this PAG. ${cautious}`),
    ...noticeIf(
      pagStanding instanceof Fault,
      'assumed',
      `${pagStanding instanceof Fault ? pagStanding.finding : ''} Its marks are taken as they stand. ${cautious}`,
    ),
    ...noticeIf(
      !result && hasUnusedKnowledge(subject),
      'left-out',
      'Only the drawn marks count, and the knowledge would settle more. `pag (knowledge = true)` gives those.',
    ),
    ...noticeIf(
      result?.report.settings.algorithm === 'rfci',
      'assumed',
      "RFCI's result is read as a PAG, though it may hold an edge that FCI would remove.",
    ),
  ];
}
