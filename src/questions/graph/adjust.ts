import { spellSet } from '../../base/names';
import type { Adjustment } from '../../graph/adjustment';
import type { Context } from '../context';
import { ON } from '../context';
import { brief, defineQuestion, limitOption } from '../question';
import type { Subject } from '../subject';
import { ancestralEffectNotices, type Impasse } from './ancestral-effect';
import { latentEndNotices } from './caveats';
import { adjustmentIn, effectQuery, isFinal, judgeSet, selectionNotices, smallestFirst } from './effect-query';
import { horizonNotices, olderCauseNotices } from './time';

const QUICK_MS = 100;
const QUICK_ANCESTRAL_EDGES = 10_000;

/** The smallest first. */
async function listSets(
  { graph }: Subject,
  adjustment: Adjustment | undefined,
  limit: number,
  context: Context,
): Promise<{ sets: string[][]; more: boolean }> {
  const sets: string[][] = [];
  const started = performance.now();
  let more = false;
  for (const set of adjustment?.minimalSets() ?? []) {
    more = sets.length === limit;
    if (more) break;
    sets.push(graph.namesOf(set));
    context.slowIf(performance.now() - started > QUICK_MS);
    await context.control.pause();
  }
  sets.sort(smallestFirst);
  return { sets, more };
}

interface AdjustedReport {
  set: string[];
  valid: boolean;
  reason: string;
  /** The change that would make a failing set work, if any can. */
  add?: string[];
  remove?: string[];
}

function reportAdjusted(subject: Subject, adjustment: Adjustment | Impasse, own: readonly number[]): AdjustedReport {
  const { graph } = subject;
  const { valid, reason } = judgeSet(subject, adjustment, own);
  const report = { set: graph.namesOf(own), valid, reason };
  const mended = valid || 'reason' in adjustment ? undefined : adjustment.mended(own);
  if (!mended) return report;
  return {
    ...report,
    add: graph.namesOf(mended.filter((node) => !own.includes(node))),
    remove: graph.namesOf(own.filter((node) => !mended.includes(node))),
  };
}

function spellVerdict({ valid, reason, add = [], remove = [] }: AdjustedReport): string {
  if (valid) return 'the adjusted set works';
  const changes = [
    ...(remove.length > 0 ? [`remove ${spellSet(remove)}`] : []),
    ...(add.length > 0 ? [`add ${spellSet(add)}`] : []),
  ];
  return `the adjusted set fails: ${reason}${changes.length > 0 ? `; to mend it, ${changes.join(' and ')}` : ''}`;
}

export const adjust = defineQuestion({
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
    const subject = await context.endlessSubject(call);
    const { graph } = subject;
    context.slowIf(subject.isAncestral && graph.edges.length > QUICK_ANCESTRAL_EDGES);
    const query = effectQuery(subject, call);
    const ends = [...query.exposures, ...query.outcomes];
    const adjustment = adjustmentIn(subject, query);
    const [impasse, solvable] = 'reason' in adjustment ? [adjustment] : [undefined, adjustment];
    const { sets, more } = await listSets(subject, solvable, call.options.limit, context);
    const best = solvable?.optimalSet();
    const optimal = best ? graph.namesOf(best) : null;
    const own = subject.withRole('adjusted');
    const adjusted = own.length > 0 ? reportAdjusted(subject, adjustment, own) : undefined;
    const judgement = judgeSet(subject, adjustment, own);
    const obstacle = judgement.isHopeless ? judgement : undefined;
    // An obstacle is in the headline already.
    const verdict = adjusted && (obstacle ? 'the adjusted set fails' : spellVerdict(adjusted));

    const standIns = obstacle || adjusted ? olderCauseNotices(subject, judgement.named) : [];
    const isSettled = obstacle ? isFinal(subject, obstacle) : sets[0].length === 0;
    const needsSet = sets[0]?.length > 0;
    let headline = needsSet ? `adjust for ${brief(sets.map(spellSet), ' or ', more)}` : 'no adjustment is needed';
    if (obstacle) headline = `${isSettled ? 'no set can work' : 'no set was found'}: ${obstacle.reason}`;
    return {
      json: { sets, more, optimal, adjusted, blamed: impasse?.edge },
      value: adjusted ? adjusted.valid : sets.length > 0,
      summary: verdict ? `${headline}; ${verdict}` : headline,
      details: () => [
        ...(needsSet
          ? [`adjust for ${sets.length > 1 ? 'any one of' : 'this set'}:`, ...sets.map((set) => `  ${spellSet(set)}`)]
          : [headline]),
        ...(more ? [`There are more than ${sets.length}; raise the limit to see them.`] : []),
        ...(optimal ? [`optimal (least variance): ${spellSet(optimal)}`] : []),
        ...(verdict ? [verdict] : []),
        ...(impasse?.advice ? [impasse.advice] : []),
      ],
      notices: [
        ...selectionNotices(subject, obstacle ? undefined : solvable),
        ...latentEndNotices(subject, ends),
        ...standIns,
        ...ancestralEffectNotices(subject),
        ...(isSettled ? [] : horizonNotices(subject, ends, 'sets')),
      ],
      highlight: { nodes: graph.namesOf(ends), given: sets[0], edges: impasse?.edge && [impasse.edge] },
    };
  },
});
