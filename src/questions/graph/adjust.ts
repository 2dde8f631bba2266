import { Fault } from '../../base/fault';
import { spell, spellSet } from '../../base/names';
import { Adjustment, type EffectQuery } from '../../graph/adjustment';
import { unsettledFirstEdge } from '../../graph/class-effects';
import { directedCycle } from '../../graph/cycles';
import { KIND_NAMES, separationGraph } from '../../graph/kinds';
import { cycleFault, patternFault, patternOf } from '../../graph/pattern';
import type { Pdag } from '../../graph/pdag';
import type { QuestionCall } from '../../model/question-call';
import { brief, limitOption, ON, type Question } from '../question';
import type { Subject } from '../subject';
import { asDrawn } from './separation';

export function effectQuery(subject: Subject, call: QuestionCall): EffectQuery {
  const { graph, kind } = subject;
  const { xs: exposures, ys: outcomes } = subject.sides(call);
  const cycle = directedCycle(graph);
  if (cycle) throw cycleFault(graph, cycle);
  if (kind === 'mag' || kind === 'pag' || (kind === 'cyclic' && !graph.hasOnly('->', '<->'))) {
    throw new Fault(
      'unsupported',
      `In ${KIND_NAMES[kind]} a directed edge may hide a common cause, so ${call.name} is not answered for one. Draw a DAG with its latent variables.`,
    );
  }
  const selected = subject.withSelected([], [...exposures, ...outcomes]);
  return {
    exposures,
    outcomes,
    effect: call.options.effect === 'direct' ? 'direct' : 'total',
    isObserved: subject.isObserved,
    selected,
  };
}

export function patternOfSubject({ graph, drawn }: Subject): Pdag {
  return patternOf(graph, 'pdag', drawn.knowledge);
}

/** The adjustment problem; or, for a class whose members need different sets, the reason. */
export function adjustmentIn(subject: Subject, query: EffectQuery): Adjustment | string {
  const { graph } = subject;
  if (!subject.isClass || graph.hasOnly('->')) return new Adjustment(graph, query);
  const pattern = patternOfSubject(subject);
  const settled = pattern.toGraph(graph.names);
  const member = separationGraph(settled, 'pdag');
  const undirected = ([a, b]: readonly number[]): string =>
    `${spell(graph.names[a])} -- ${spell(graph.names[b])} points either way in the class`;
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

/** Whether the file's own `adjusted` set works, and if not, why. */
export function judgeAdjusted(
  subject: Subject,
  adjustment: Adjustment | string,
  set: readonly number[],
): { valid: boolean; reason: string } {
  if (typeof adjustment === 'string') return { valid: false, reason: adjustment };
  const verdict = adjustment.judge(set);
  if (verdict.valid) return { valid: true, reason: 'it blocks every biasing path' };
  const { graph } = subject;
  if (verdict.unobserved !== undefined)
    return { valid: false, reason: `${spell(graph.names[verdict.unobserved])} is latent` };
  if (verdict.forbidden !== undefined)
    return {
      valid: false,
      reason: `${spell(graph.names[verdict.forbidden])} is on a causal path, or an effect of one`,
    };
  return {
    valid: false,
    reason: `${verdict.open && graph.spellWalk(asDrawn(subject, verdict.open, adjustment.biasGraph))} stays open`,
  };
}

export const adjust: Question = {
  name: 'adjust',
  usage: 'adjust X -> Y',
  help: "The minimal adjustment sets, the optimal one, and a verdict on the file's `adjusted` set.",
  form: 'effect',
  optional: true,
  yields: 'truth',
  options: {
    effect: {
      type: 'choice',
      choices: ['total', 'direct'],
      default: 'total',
      help: 'Which effect is to be estimated.',
    },
    ...limitOption(1000, 1_000_000),
    ...ON,
  },
  async run(call, context) {
    const subject = await context.subject(call);
    const { graph } = subject;
    const query = effectQuery(subject, call);
    const adjustment = adjustmentIn(subject, query);
    const solvable = typeof adjustment === 'string' ? undefined : adjustment;
    const found: string[][] = [];
    const started = performance.now();
    let more = false;
    for (const set of solvable?.minimalSets() ?? []) {
      more = found.length === call.options.limit;
      if (more) break;
      found.push(graph.namesOf(set));
      context.slowIf(performance.now() - started > 100);
      await context.control.pause();
    }
    const sets = found.sort((a, b) => a.length - b.length || (a.join('\0') < b.join('\0') ? -1 : 1));
    const best = solvable?.optimalSet();
    const optimal = best ? graph.namesOf(best) : null;
    const own = subject.withRole('adjusted');
    const adjusted =
      own.length > 0 ? { set: graph.namesOf(own), ...judgeAdjusted(subject, adjustment, own) } : undefined;
    const verdict = adjusted && `the adjusted set ${adjusted.valid ? 'works' : `fails: ${adjusted.reason}`}`;
    const obstacle = sets.length === 0 ? obstacleOf(subject, adjustment, query) : '';
    const headline =
      sets.length === 0
        ? `no set can work: ${obstacle}`
        : sets[0].length === 0
          ? 'no adjustment is needed'
          : `adjust for ${brief(sets.map(spellSet), ' or ', more)}`;
    return {
      json: { sets, more, optimal, adjusted },
      value: adjusted ? adjusted.valid : sets.length > 0,
      summary: verdict ? `${headline}; ${verdict}` : headline,
      details: () => [
        ...(sets[0]?.length > 0
          ? [`adjust for ${sets.length > 1 ? 'any one of' : 'this set'}:`, ...sets.map((set) => `  ${spellSet(set)}`)]
          : [headline]),
        ...(more ? [`There are more than ${sets.length}; raise the limit to see them.`] : []),
        ...(optimal ? [`optimal (least variance): ${spellSet(optimal)}`] : []),
        ...(verdict ? [verdict] : []),
      ],
      highlight: { nodes: graph.namesOf([...query.exposures, ...query.outcomes]), given: sets[0] },
    };
  },
};

function obstacleOf(subject: Subject, adjustment: Adjustment | string, query: EffectQuery): string {
  if (typeof adjustment === 'string') return adjustment;
  const { reason } = judgeAdjusted(subject, adjustment, adjustment.everythingUsable());
  return query.selected.length > 0 || !reason.endsWith('stays open')
    ? reason
    : `${reason} even given every usable ancestor`;
}

export const instruments: Question = {
  name: 'instruments',
  usage: 'instruments X -> Y',
  help: 'The instrumental variables for the effect, each with what it must be conditioned on.',
  form: 'effect',
  optional: true,
  yields: 'truth',
  options: ON,
  async run(call, context) {
    const subject = await context.subject(call);
    const { graph } = subject;
    const query = effectQuery(subject, call);
    if (!graph.hasOnly('->', '<->'))
      throw new Fault(
        'unsupported',
        'Instruments depend on how the undirected edges point. Direct them, or insert a sampled DAG.',
      );
    if (query.exposures.length + query.outcomes.length > 2)
      throw new Fault('bad-question', 'Instruments are found for one exposure and one outcome.');
    context.slowIf(graph.size * graph.edges.length > 2e5);
    const found = [...new Adjustment(graph, query).instruments()].map(({ node, given }) => ({
      name: graph.names[node],
      given: graph.namesOf(given),
    }));
    const lines = found.map(({ name, given }) => spell(name) + (given.length > 0 ? ` given ${spellSet(given)}` : ''));
    return {
      json: { instruments: found },
      value: found.length > 0,
      summary: brief(lines, '; ') || 'there is no instrument',
      details: lines.length > 0 ? () => lines : undefined,
      highlight: { nodes: found.map(({ name }) => name) },
    };
  },
};
