// The likely remedy for a statement that cannot be read. A guess is offered only if the parser takes it.
import { addNew, take } from '../../base/collections';
import type { Span, TextEdit } from '../../base/text';
import { error, type Fix, type Problem } from '../../model/problem';
import { formula } from './formula';
import { bareQuestion, bareTitle, roleAfterName, roleOnEdge, tierWithoutColon, wrongKeyword } from './keywords';
import { brokenName } from './names';
import {
  arrowInWords,
  foreignArrow,
  foreignComment,
  foreignLag,
  foreignList,
  foreignMark,
  foreignOptions,
  foreignQuotes,
  semicolons,
  spacedNumbers,
  unwrittenProduct,
} from './signs';
import { outsideEquations, type Slip, type Surroundings } from './slip';

/** In the order in which they are mended. The vaguest come last. */
const SLIPS: readonly Slip[] = [
  bareTitle,
  foreignComment,
  foreignQuotes,
  semicolons,
  outsideEquations(foreignArrow),
  foreignLag,
  foreignOptions,
  formula,
  bareQuestion,
  wrongKeyword,
  tierWithoutColon,
  roleAfterName,
  roleOnEdge,
  unwrittenProduct,
  spacedNumbers,
  outsideEquations(arrowInWords),
  outsideEquations(foreignMark),
  outsideEquations(foreignList),
  brokenName,
];

const MOST_FIXES = 3;
const MOST_GUESSES = 24;
const LONGEST_STATEMENT = 400;
const LONGEST_TITLE = 60;

interface Draft {
  text: string;
  advice: string[];
  title?: string;
}

export interface Mending extends Surroundings {
  isReadable(text: string): boolean;
}

/** A statement may have several slips, so a guess that is still unreadable goes on to the later rules. */
function readableDrafts(typed: string, mending: Mending): Draft[] {
  const tried = new Set([typed]);
  function* from(draft: Draft, firstSlip: number): Generator<Draft> {
    for (let index = firstSlip; index < SLIPS.length && tried.size <= MOST_GUESSES; index++) {
      for (const { text, advice, title } of SLIPS[index](draft.text, mending)) {
        if (!addNew(tried, text)) continue;
        const next = { text, advice: [...draft.advice, advice], title: draft.advice.length === 0 ? title : undefined };
        if (mending.isReadable(text)) yield next;
        else yield* from(next, index + 1);
      }
    }
  }
  return take(from({ text: typed, advice: [] }, 0), MOST_FIXES).items;
}

/** The part that differs, widened to whole words. */
function changeBetween(typed: string, mended: string): TextEdit {
  const shorter = Math.min(typed.length, mended.length);
  let before = 0;
  while (before < shorter && typed[before] === mended[before]) before++;
  let after = 0;
  while (after < shorter - before && typed.at(-1 - after) === mended.at(-1 - after)) after++;
  while (before > 0 && /\S/.test(typed[before - 1])) before--;
  while (after > 0 && /\S/.test(typed[typed.length - after])) after--;
  return { span: { start: before, end: typed.length - after }, text: mended.slice(before, mended.length - after) };
}

function titleOf(replacement: string): string {
  const line = replacement.replaceAll('\n', ' ⏎ ');
  return `Change to ${line.length > LONGEST_TITLE ? `${line.slice(0, LONGEST_TITLE)}…` : line}`;
}

export function remedyFor(text: string, statement: Span, mending: Mending): Problem | undefined {
  if (statement.end - statement.start > LONGEST_STATEMENT) return undefined;
  const typed = text.slice(statement.start, statement.end);
  const drafts = readableDrafts(typed, mending);
  if (drafts.length === 0) return undefined;
  const fixes = drafts.map((draft): Fix => {
    const change = changeBetween(typed, draft.text);
    const span = { start: statement.start + change.span.start, end: statement.start + change.span.end };
    return { title: draft.title ?? titleOf(change.text), edits: [{ span, text: change.text }] };
  });
  return error('syntax', fixes[0].edits[0].span, drafts[0].advice.join(' '), ...fixes);
}
