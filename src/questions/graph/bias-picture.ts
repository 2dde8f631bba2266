// Which edges carry the effect and which carry bias, for colouring a graph that has an exposure and an outcome.

import { take } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spellList, spellSet } from '../../base/names';
import type { Edge } from '../../graph/marks';
import type { MixedGraph, Walk } from '../../graph/mixed-graph';
import { simplePaths } from '../../graph/paths';
import { ancestors, flags } from '../../graph/reach';
import { blockerOf, openPath } from '../../graph/separation';
import { NOWHERE } from '../../model/problem';
import type { Subject } from '../subject';
import { adjustmentIn, effectQuery, judgeAdjusted } from './adjust';
import { asDrawn } from './separation';

export interface BiasPicture {
  causal: Edge[];
  biasing: Edge[];
  verdict: string;
  /** Absent if the graph cannot say. */
  biased?: boolean;
}

const MOST_PATHS = 2000;
const MOST_EDGES = 300;

/** An open path keeps to the ancestors of its ends and of what is given, so only those are searched. */
function openPaths(
  graph: MixedGraph,
  xs: readonly number[],
  ys: readonly number[],
  given: readonly number[],
): { on: MixedGraph; paths: Walk[] } {
  const relevant = ancestors(graph, [...xs, ...ys, ...given]);
  const on = graph.filtered((from, _mark, to) => relevant.has(from) && relevant.has(to));
  const shortest = openPath(on, xs, ys, given);
  if (!shortest) return { on, paths: [] };
  const opensCollider = ancestors(on, given);
  const listed = on.edges.length <= MOST_EDGES ? take(simplePaths(on, xs, ys), MOST_PATHS).items : [];
  return { on, paths: [shortest, ...listed.filter((path) => blockerOf(on, path, given, opensCollider) === undefined)] };
}

export function biasPicture(subject: Subject): BiasPicture | undefined {
  const { graph } = subject;
  if (subject.withRole('exposure').length === 0 || subject.withRole('outcome').length === 0) return undefined;
  try {
    const query = effectQuery(subject, {
      name: 'adjust',
      span: NOWHERE,
      first: [],
      second: [],
      given: [],
      options: {},
    });
    const adjustment = adjustmentIn(subject, query);
    if (typeof adjustment === 'string')
      return { causal: [], biasing: [], verdict: `No set can work: ${adjustment}.`, biased: true };
    const adjusted = subject.withRole('adjusted');
    const { valid, reason } = judgeAdjusted(subject, adjustment, adjusted);
    const [isCausal, isExposure] = [flags(graph.size, adjustment.causal), flags(graph.size, query.exposures)];
    const causal = graph.filtered(
      (from, mark, to) => mark === '->' && isCausal[to] === 1 && isCausal[from] + isExposure[from] > 0,
    ).edges;
    const { on, paths } = openPaths(adjustment.biasGraph, query.exposures, query.outcomes, [
      ...adjusted,
      ...query.selected,
    ]);
    const biasing = new Set(paths.flatMap((path) => graph.edgesOf(asDrawn(subject, path, on))));
    const effect = `the effect of ${spellList(graph.namesOf(query.exposures))} on ${spellList(graph.namesOf(query.outcomes))}`;
    const [remedy] = valid ? [] : take(adjustment.minimalSets(), 1).items;
    const advice = !remedy
      ? 'no set can work'
      : remedy.length === 0
        ? 'no adjustment is needed'
        : `${spellSet(graph.namesOf(remedy))} would work`;
    const success =
      adjusted.length > 0
        ? `Adjusting for ${spellSet(graph.namesOf(adjusted))} identifies ${effect}.`
        : `No adjustment is needed for ${effect}.`;
    return {
      causal: [...causal],
      biasing: [...biasing],
      verdict: valid ? success : `T${effect.slice(1)} is biased, as ${reason}; ${advice}.`,
      biased: !valid,
    };
  } catch (error) {
    if (error instanceof Fault) return { causal: [], biasing: [], verdict: error.message };
    throw error;
  }
}
