// From the resamples and the second opinion to a verdict on each edge.
import { isLatestCopy } from '../../graph/lags';
import { type Edge, edgeKey, type Mark, pairKey } from '../../graph/marks';
import { frequencyFinder, supportFinder } from '../bootstrap-shares';
import type { Stability } from '../report';
import type { EdgeVerdict, JudgedEdge, MissingPair } from './trust-report';

const STABLE_ALONE = 0.9;
const STABLE_IF_AGREED = 0.8;
const DOUBTFUL_BELOW = 0.5;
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

/**
 * One weak dependence that every resample misses makes a false collider, and turns an arrow beside it into `<->`. Such
 * an edge is wrong about as often at any share, and a tail that faces no arrowhead comes of like errors.
 */
export function isBeyondResamples(mark: Mark): boolean {
  return mark === '<->' || mark === '--' || mark === 'o--';
}

export function pagVerdictOf(mark: Mark, upheld: number | undefined, isSound: boolean): EdgeVerdict {
  if (upheld === undefined) return 'unsure';
  if (upheld < DOUBTFUL_BELOW) return 'doubtful';
  return isBeyondResamples(mark) ? 'unsure' : verdictOf(upheld, 'silent', isSound);
}

/** An edge of a PAG claims that its pair is joined, and what its arrowheads and tails say. A circle claims nothing. */
export function judgePagEdges(edges: readonly Edge[], { stability, isSound }: Evidence): JudgedEdge[] {
  const [sharesOf, supportOf] = [frequencyFinder(stability), supportFinder(stability)];
  return edges.map((edge) => {
    const upheld = supportOf(edge);
    const verdict = pagVerdictOf(edge[1], stability.resamples.length > 0 ? upheld : undefined, isSound);
    return { edge, ...sharesOf(edge), upheld, verdict };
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
