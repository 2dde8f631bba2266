import { getOrAdd, present } from '../base/collections';
import { ARROW, CIRCLE, type Edge, ENDS, type End, edgeKey, type GraphData, hasCircle, pairKey, TAIL } from './marks';

/** A ratio with nothing to count is null. */
export interface Accuracy {
  precision: number | null;
  recall: number | null;
}

/** Two edges on one pair, with other marks. */
export interface Difference {
  found: Edge;
  reference: Edge;
  /** Each has one arrowhead, and those are at opposite ends. */
  reversed: boolean;
  /** Set if they differ only where one has a circle, so that both can be true. */
  byCircles?: true;
}

export interface Comparison {
  /** The pairs whose edges differ: Tsamardinos, Brown and Aliferis (2006). */
  shd: number;
  adjacencies: Accuracy;
  arrowheads: Accuracy;
  /** Only if a graph has circles. Without them, every end that is no arrowhead is a tail. */
  tails?: Accuracy;
  same: Edge[];
  /** Only in the reference. */
  missing: Edge[];
  extra: Edge[];
  different: Difference[];
}

function byPair(edges: readonly Edge[]): Map<string, Edge[]> {
  const pairs = new Map<string, Edge[]>();
  for (const edge of edges) getOrAdd(pairs, pairKey(edge[0], edge[2]), () => []).push(edge);
  return pairs;
}

function endsOfKind({ edges }: GraphData, kind: End): Set<string> {
  const ends = new Set<string>();
  for (const [from, mark, to] of edges) {
    if (ENDS[mark][0] === kind) ends.add(`${to}\0${from}`);
    if (ENDS[mark][1] === kind) ends.add(`${from}\0${to}`);
  }
  return ends;
}

export function hasCircles({ edges }: GraphData): boolean {
  return edges.some(hasCircle);
}

function differenceOf(found: Edge, reference: Edge): Difference {
  const isOneWay = ([, mark]: Edge): boolean => mark === '->' || mark === 'o->';
  const isTurned = found[0] !== reference[0];
  const reversed = isTurned && isOneWay(found) && isOneWay(reference);
  const theirs = isTurned ? ENDS[reference[1]].toReversed() : ENDS[reference[1]];
  const clashes = ENDS[found[1]].some((end, side) => end !== theirs[side] && end !== CIRCLE && theirs[side] !== CIRCLE);
  return { found, reference, reversed, ...(!clashes && !reversed && { byCircles: true }) };
}

function accuracy(found: ReadonlySet<string>, reference: ReadonlySet<string>): Accuracy {
  const right = [...found].filter((key) => reference.has(key)).length;
  return {
    precision: found.size > 0 ? right / found.size : null,
    recall: reference.size > 0 ? right / reference.size : null,
  };
}

export function compareGraphs(found: GraphData, reference: GraphData): Comparison {
  const [ours, theirs] = [byPair(found.edges), byPair(reference.edges)];
  const accuracyOf = (kind: End): Accuracy => accuracy(endsOfKind(found, kind), endsOfKind(reference, kind));
  const comparison: Comparison = {
    shd: 0,
    adjacencies: accuracy(new Set(ours.keys()), new Set(theirs.keys())),
    arrowheads: accuracyOf(ARROW),
    ...((hasCircles(found) || hasCircles(reference)) && { tails: accuracyOf(TAIL) }),
    same: [],
    missing: [],
    extra: [],
    different: [],
  };
  for (const pair of new Set([...ours.keys(), ...theirs.keys()])) {
    const [here, there] = [ours.get(pair) ?? [], theirs.get(pair) ?? []];
    const lacking = (edges: Edge[], others: Edge[]): Edge[] =>
      edges.filter((edge) => !others.some((other) => edgeKey(other) === edgeKey(edge)));
    const [extra, missing] = [lacking(here, there), lacking(there, here)];
    comparison.same.push(...lacking(here, extra));
    if (extra.length + missing.length > 0) comparison.shd++;
    if (extra.length > 0 && missing.length > 0)
      comparison.different.push(differenceOf(present(extra.shift()), present(missing.shift())));
    comparison.extra.push(...extra);
    comparison.missing.push(...missing);
  }
  return comparison;
}

/** The end of a count of edges with other marks: how many of those contradict nothing. */
export function circlesClause(different: readonly Difference[]): string {
  const count = different.filter(({ byCircles }) => byCircles).length;
  return count > 0 ? ` (${count} only where one graph has a circle)` : '';
}

export function describeComparison({ same, missing, extra, different }: Comparison): string {
  const reversed = different.filter((pair) => pair.reversed).length;
  return `${same.length} in both, ${missing.length} missing, ${extra.length} extra, ${reversed} reversed, ${different.length - reversed} with other marks${circlesClause(different)}.`;
}
