// From the resamples and the second opinion to a verdict on each edge.
import { isLatestCopy } from '../../graph/lags';
import { type Edge, edgeKey, pairKey } from '../../graph/marks';
import { frequencyFinder } from '../bootstrap-shares';
import type { Stability } from '../report';
import type { EdgeVerdict, JudgedEdge, MissingPair } from './trust-report';

const STABLE_ALONE = 0.9;
const STABLE_IF_AGREED = 0.8;
const WORTH_MENTION = 0.5;

/** What the second opinion says of an edge. It is `silent` if it only directs an edge that has no direction. */
export type Opinion = 'agrees' | 'disagrees' | 'silent';

export interface Evidence {
  stability: Stability;
  /** The edges of the second opinion, if there is one. */
  second?: readonly Edge[];
  /** Whether every check was run, and none raised an alarm. */
  isSound: boolean;
}

export function verdictOf(same: number, opinion: Opinion, isSound: boolean): EdgeVerdict {
  if (opinion === 'disagrees') return 'doubtful';
  if (same < (opinion === 'agrees' ? STABLE_IF_AGREED : STABLE_ALONE)) return 'unsure';
  return isSound ? 'firm' : 'stable';
}

function byPair(edges: readonly Edge[]): Map<string, Edge> {
  return new Map(edges.map((edge) => [pairKey(edge[0], edge[2]), edge]));
}

function opinionOn(edge: Edge, second: ReadonlyMap<string, Edge> | undefined): Opinion {
  if (!second) return 'silent';
  const [from, mark, to] = edge;
  const other = second.get(pairKey(from, to));
  if (!other) return 'disagrees';
  if (edgeKey(other) === edgeKey(edge)) return 'agrees';
  return mark === '--' ? 'silent' : 'disagrees';
}

export function judgeEdges(edges: readonly Edge[], { stability, second, isSound }: Evidence): JudgedEdge[] {
  const sharesOf = frequencyFinder(stability);
  const secondByPair = second && byPair(second);
  return edges.map((edge) => {
    const { adjacent, same } = sharesOf(edge);
    return { edge, adjacent, same, verdict: verdictOf(same, opinionOn(edge, secondByPair), isSound) };
  });
}

/** The most often joined first. With lags, only the latest copy of each. */
export function missingPairs(edges: readonly Edge[], { stability, second = [] }: Evidence): MissingPair[] {
  const sharesOf = frequencyFinder(stability);
  const [inResult, inSecond] = [byPair(edges), byPair(second)];
  const resampled = stability.pairs.map(({ pair: [a, b] }): Edge => [a, '--', b]);
  return [...byPair([...resampled, ...second])]
    .filter(([key, edge]) => !inResult.has(key) && isLatestCopy(edge))
    .map(([key, edge]): MissingPair => {
      const [a, , b] = edge;
      return { pair: a < b ? [a, b] : [b, a], adjacent: sharesOf(edge).adjacent, inSecondOpinion: inSecond.has(key) };
    })
    .filter(({ adjacent, inSecondOpinion }) => inSecondOpinion || adjacent >= WORTH_MENTION)
    .sort((a, b) => b.adjacent - a.adjacent);
}
