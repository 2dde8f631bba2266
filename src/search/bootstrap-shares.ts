import { type Edge, ENDS, pairKey, spellMark } from '../graph/marks';
import type { Stability } from './report';

/** For an edge: the share of resamples that join its pair at all, and that have just this edge. */
export function frequencyFinder({ pairs, resamples }: Stability): (edge: Edge) => { adjacent: number; same: number } {
  const byPair = new Map(pairs.map(({ pair, counts }) => [pairKey(...pair), counts]));
  return ([from, mark, to]) => {
    const counts = byPair.get(pairKey(from, to)) ?? {};
    const key = from < to ? mark : spellMark(ENDS[mark][1], ENDS[mark][0]);
    const total = Math.max(1, resamples.length);
    return {
      adjacent: Object.values(counts).reduce((sum, count) => sum + count, 0) / total,
      same: (counts[key] ?? 0) / total,
    };
  };
}
