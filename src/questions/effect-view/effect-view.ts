// All that the Effect tab shows, as plain data.
import { Fault } from '../../base/fault';
import { spellSet } from '../../base/names';
import type { Context } from '../context';
import { type Comparison, comparisonOf } from './comparison';
import { requireFollowed } from './followed';
import { type Identified, identifiedOf } from './identified';

/** How much is estimated: nothing, the file's own line, or every set and method. */
export type Depth = 'none' | 'main' | 'all';

export interface EffectView extends Comparison {
  identified: Identified;
  depth: Depth;
  /** Whether a line of the file gives the main estimate. */
  isAsked?: boolean;
  /** What reading the file and its data has assumed. */
  notes: string[];
}

/** Where the estimates would seem to contradict the identification. */
function bridgingNotes({ found }: Identified, { rows }: Comparison): string[] {
  if (found && !found.identifiable && rows.some(({ effect }) => effect?.instruments))
    return ['An instrument still gives an estimate, under assumptions that go beyond the graph.'];
  const { given, instruments, mediators } = rows.find(({ kind }) => kind === 'main')?.effect ?? {};
  if (!found?.identifiable || found.strategy !== 'adjustment' || !given || instruments || mediators) return [];
  return spellSet(given.toSorted()) === spellSet(found.set)
    ? []
    : ['That is a smallest set; the estimate uses another valid one.'];
}

export async function effectView(context: Context, depth: Depth, line?: string): Promise<EffectView> {
  const followed = requireFollowed(context.model, line);
  const identified = await identifiedOf(followed, context);
  const bare = { identified, depth, rows: [], notes: [] };
  if (depth === 'none') return bare;
  try {
    const comparison = await comparisonOf(followed, { isMainOnly: depth === 'main', found: identified.found }, context);
    identified.notes.push(...bridgingNotes(identified, comparison));
    return { ...bare, ...comparison, isAsked: followed.asked !== undefined && comparison.refusal === undefined };
  } catch (thrown) {
    // What is wrong with the data leaves the identification standing.
    if (thrown instanceof Fault) return { ...bare, refusal: thrown.message };
    throw thrown;
  }
}
