import { ARROW, CIRCLE, type Edge, ENDS, type End, pairKey, spellMark, TAIL } from '../graph/marks';
import type { Stability } from './report';

/** The share of resamples that have an edge on a pair, with one of the given marks at each end. */
type ShareOf = (from: string, atFrom: readonly End[], atTo: readonly End[], to: string) => number;

const ANY_END = [TAIL, ARROW, CIRCLE] as const;

function shareFinder({ pairs, resamples }: Stability): ShareOf {
  const byPair = new Map(pairs.map(({ pair, counts }) => [pairKey(...pair), counts]));
  return (from, atFrom, atTo, to) => {
    const counts = byPair.get(pairKey(from, to)) ?? {};
    const [lefts, rights] = from < to ? [atFrom, atTo] : [atTo, atFrom];
    let count = 0;
    for (const left of lefts) for (const right of rights) count += counts[spellMark(left, right)] ?? 0;
    return count / Math.max(1, resamples.length);
  };
}

/** For an edge: the share of resamples that join its pair at all, and that have just this edge. */
export function frequencyFinder(stability: Stability): (edge: Edge) => { adjacent: number; same: number } {
  const shareOf = shareFinder(stability);
  return ([from, mark, to]) => {
    const [atFrom, atTo] = ENDS[mark];
    return { adjacent: shareOf(from, ANY_END, ANY_END, to), same: shareOf(from, [atFrom], [atTo], to) };
  };
}

/** For an edge of a PAG: the share of resamples that say all that it says. A circle says nothing, so any mark bears it out. */
export function supportFinder(stability: Stability): (edge: Edge) => number {
  const shareOf = shareFinder(stability);
  return ([from, mark, to]) => {
    const [atFrom, atTo] = ENDS[mark].map((end) => (end === CIRCLE ? ANY_END : [end]));
    return shareOf(from, atFrom, atTo, to);
  };
}
