// What has to be said of the graph's choices.
import { isOneOf } from '../../base/collections';
import { spellList, spellSet } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { counted } from '../../base/wording';
import { Design } from '../../data/design';
import { judgeSet, selectionNotices } from '../graph/effect-query';
import { ADJUSTING } from './options';
import type { Plan } from './plan';
import { type Rows, weighingOf } from './rows';
import { adjustOption, otherSets } from './sets';
import type { Setting } from './setting';

/** Names a minimal set that more rows have in full, if there is one. */
export function keepingAdvice(setting: Setting, { adjustment }: Plan, rows: Rows): string {
  const { subject, exposure, outcome, options } = setting;
  if (!adjustment || rows.design.dropped === 0 || !isOneOf(ADJUSTING, options.method)) return '';
  let [best, most] = ['', rows.design.data.rows];
  for (const set of otherSets(adjustment)) {
    const names = [exposure, outcome, ...subject.graph.namesOf(set)];
    const kept = new Design(rows.dataset, names, [], weighingOf(rows)).data.rows;
    if (kept <= most) continue;
    [best, most] = [`${adjustOption(setting, set)} is valid too, and would keep ${counted(kept, 'row')}.`, kept];
  }
  return best;
}

function adjustedNotices(setting: Setting, { adjustment, sets }: Plan): Notice[] {
  const { subject, options } = setting;
  const own = subject.withRole('adjusted');
  const spelled = spellSet(subject.graph.namesOf(own));
  if (own.length === 0 || options.adjust || sets.every((set) => set === null || spellSet(set) === spelled)) return [];
  const verdict = adjustment && isOneOf(ADJUSTING, options.method) ? judgeSet(subject, adjustment, own) : undefined;
  const advice = verdict?.valid
    ? ` To use it, add ${adjustOption(setting, own)}.`
    : verdict
      ? ` It is not valid: ${verdict.reason}.`
      : '';
  const message = `The file's adjusted set, ${spelled}, was not used: the graph chooses the set.${advice}`;
  return [{ code: 'adjusted-unused', message }];
}

function classSelectionNotices({ subject }: Setting): Notice[] {
  const selected = subject.graph.namesOf(subject.withRole('selected'));
  const message = `In a class the selection on ${spellList(selected)} is not allowed for, and may bias each value. Direct the edges.`;
  return noticeIf(selected.length > 0, 'among-selected', message);
}

export function graphNotices(setting: Setting, plan: Plan): Notice[] {
  const { adjustment } = plan;
  return [
    ...(adjustment ? selectionNotices(setting.subject, adjustment) : classSelectionNotices(setting)),
    ...adjustedNotices(setting, plan),
  ];
}
