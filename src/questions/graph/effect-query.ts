// What the questions about an effect share: the problem that a call poses, and the words for a set's faults.
import { Fault } from '../../base/fault';
import { byName, spell, spellList } from '../../base/names';
import type { Notice } from '../../base/notice';
import { Adjustment, type EffectQuery } from '../../graph/adjustment';
import { unsettledFirstEdge } from '../../graph/class-effects';
import { directedCycle } from '../../graph/cycles';
import { KIND_NAMES, separationGraph } from '../../graph/kinds';
import type { Edge } from '../../graph/marks';
import { cycleFault, patternFault, patternOf } from '../../graph/pattern';
import type { Pdag } from '../../graph/pdag';
import type { QuestionCall } from '../../model/question-call';
import type { Subject } from '../subject';
import { ancestralAdjustment, type Impasse } from './ancestral-effect';
import { ambiguityNotices } from './caveats';
import { blame } from './obstacle-words';
import { asDrawn } from './separation';
import { olderCauseNotices, selectionTimeNotices } from './time';

export function effectQuery(subject: Subject, call: QuestionCall): EffectQuery {
  const { graph, kind } = subject;
  const { xs: exposures, ys: outcomes } = subject.sides(call);
  const cycle = directedCycle(graph);
  if (cycle && !subject.isAncestral) throw cycleFault(graph, cycle);
  if (!subject.isAncestral && (kind === 'mag' || (kind === 'cyclic' && !graph.hasOnly('->', '<->')))) {
    throw new Fault(
      'unsupported',
      `In ${KIND_NAMES[kind]} a directed edge may hide a common cause, and ${call.name} is not answered for one with ${kind === 'mag' ? 'a -- edge' : 'these marks'}. Draw a DAG with its latent variables.`,
    );
  }
  return {
    exposures,
    outcomes,
    effect: call.options.effect === 'direct' ? 'direct' : 'total',
    isObserved: subject.isObserved,
    selected: subject.withRole('selected'),
  };
}

/** Without the edges that stand for a time-lag graph's past, which are the same in every member. */
export function patternOfSubject({ graph, drawn, past }: Subject): Pdag {
  return patternOf(past ? graph.filtered((_from, mark) => mark !== '<->') : graph, 'pdag', drawn.knowledge);
}

/** The adjustment problem; or, for a class whose members need different sets, the reason. */
export function adjustmentIn(subject: Subject, query: EffectQuery): Adjustment | Impasse {
  const { graph } = subject;
  if (subject.isAncestral) return ancestralAdjustment(subject, query);
  if (!subject.isClass || !graph.marks.has('--')) return new Adjustment(graph, query);
  const pattern = patternOfSubject(subject);
  const settled = pattern.toGraph(graph.names);
  const member = subject.past ? subject.separations : separationGraph(settled, 'pdag');
  const undirected = ([a, b]: readonly number[]): Impasse => ({
    reason: `${spell(graph.names[a])} -- ${spell(graph.names[b])} points either way in the class`,
  });
  if (query.effect === 'total') {
    const edge = unsettledFirstEdge(pattern, query.exposures, query.outcomes);
    return edge ? undirected(edge) : new Adjustment(member, query);
  }
  const [[x], [y]] = [query.exposures, query.outcomes];
  if (query.exposures.length + query.outcomes.length > 2 || patternFault(settled, 'cpdag')) {
    throw new Fault(
      'unsupported',
      'In a class, the direct effect is answered only for one exposure and one outcome in a plain CPDAG.',
    );
  }
  // With no undirected edge at the outcome, all members agree on its parents and its descendants.
  const loose = graph.adjacency.adjacent(x, y)
    ? graph.neighbors(y).find((other) => pattern.joins(y, other))
    : undefined;
  return loose === undefined ? new Adjustment(member, query) : undirected([y, loose]);
}

export interface Judgement {
  valid: boolean;
  reason: string;
  /** The edges of the path that the reason names first, if it names one. */
  path?: Edge[];
  /** The edges of every path that it names. */
  named?: Edge[];
  /** The reason holds against every set, not just this one. */
  isHopeless?: boolean;
}

/**
 * A path through older common causes might be blocked by a set that reaches further back. In a PAG that
 * has other marks than its class, a path that looks possibly causal may be so in no member.
 */
export function isFinal(subject: Subject, { named }: Judgement): boolean {
  if (subject.kind === 'pag') return subject.pagStanding === 'plain' && ambiguityNotices(subject).length === 0;
  return olderCauseNotices(subject, named).length === 0;
}

export function smallestFirst(a: readonly string[], b: readonly string[]): number {
  return a.length - b.length || byName(a.join('\0'), b.join('\0'));
}

/** Whether a set works, and if not, why. Where no set can work, the reason is what defeats them all. */
export function judgeSet(subject: Subject, adjustment: Adjustment | Impasse, set: readonly number[]): Judgement {
  if ('reason' in adjustment) return { valid: false, reason: adjustment.reason, isHopeless: true };
  const flaw = adjustment.flawOf(set);
  if (!flaw) return { valid: true, reason: 'it blocks every biasing path' };
  const obstacle = adjustment.fatal ? undefined : adjustment.obstacle(set);
  if (obstacle) return { valid: false, ...blame(subject, adjustment, obstacle, set), isHopeless: true };
  const { graph } = subject;
  if (flaw.kind === 'open') {
    const walk = asDrawn(subject, flaw.path, adjustment.biasGraph);
    const path = graph.edgesOf(walk);
    return { valid: false, reason: `${graph.spellWalk(walk)} stays open`, path, named: path };
  }
  const name = spell(graph.names[flaw.node]);
  const reasons = {
    unobserved: `${name} is latent`,
    forbidden: `${name} ${subject.kind === 'pag' ? 'is or may be' : 'is'} on a causal path, or an effect of one`,
    end: `${name} is an exposure or an outcome`,
    selected: `the sample is selected on ${name}, which is on a causal path or an effect of one`,
    'mediating-outcome': `the outcome ${name} passes the effect on to another outcome, so each needs a question of its own`,
  };
  return { valid: false, reason: reasons[flaw.kind], isHopeless: adjustment.fatal !== undefined };
}

/** Blocking the paths that selection opens gives the effect in the sample, which need not be the population's. */
export function selectionNotices(subject: Subject, adjustment: Adjustment | undefined): Notice[] {
  const found = adjustment?.selectionPath();
  if (!adjustment || !found) return selectionTimeNotices(subject);
  const { graph } = subject;
  const selected = spellList(graph.namesOf(subject.withRole('selected')));
  const path = graph.spellWalk(asDrawn(subject, found, adjustment.biasGraph));
  const message = `This is the effect among those selected on ${selected}. It may differ in the whole population, as ${path} ties the selection to the outcome.`;
  return [{ code: 'among-selected', message }, ...selectionTimeNotices(subject)];
}
