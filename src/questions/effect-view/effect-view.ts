// All that the Effect tab shows, as plain data.
import { Fault } from '../../base/fault';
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

export async function effectView(context: Context, depth: Depth): Promise<EffectView> {
  const followed = requireFollowed(context.model);
  const identified = await identifiedOf(followed, context);
  const bare = { identified, depth, rows: [], notes: [] };
  if (depth === 'none') return bare;
  try {
    const comparison = await comparisonOf(followed, { isMainOnly: depth === 'main', found: identified.found }, context);
    return { ...bare, ...comparison, isAsked: followed.isAsked && comparison.refusal === undefined };
  } catch (thrown) {
    // What is wrong with the data leaves the identification standing.
    if (thrown instanceof Fault) return { ...bare, refusal: thrown.message };
    throw thrown;
  }
}
