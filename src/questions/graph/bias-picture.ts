// Which edges carry the effect and which carry bias, for colouring a graph that has an exposure and an outcome.

import { ascending } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spellList, spellSet } from '../../base/names';
import { counted } from '../../base/wording';
import type { Adjustment, EffectQuery } from '../../graph/adjustment';
import type { Edge } from '../../graph/marks';
import { edgesAsDrawn } from '../../graph/open-edges';
import { NOWHERE } from '../../model/problem';
import type { Subject } from '../subject';
import { ancestralEffectNotices, type Impasse } from './ancestral-effect';
import {
  adjustmentIn,
  effectQuery,
  isFinal,
  type Judgement,
  judgeSet,
  selectionNotices,
  smallestFirst,
} from './effect-query';
import { olderCauseNotices } from './time';

export const MOST_SETS = 50;
/** The search for sets runs at each keystroke, so it gets this many visits to a node or an edge in all. */
const VISITS = 100_000;
const ATTEMPTS = { least: 4, most: 500 };

export interface BiasPicture {
  causal: Edge[];
  /** The edges of the biasing paths that are open, and of the path that the verdict blames first. */
  biasing: Edge[];
  verdict: string;
  /** Absent if the graph cannot say. */
  biased?: boolean;
  /** The minimal adjustment sets, smallest first and then by name: `[]` if none can work, `[[]]` if none is needed. */
  sets: string[][];
  /** The list was cut at `MOST_SETS`, or the search was, so there may be others. */
  moreSets: boolean;
}

interface FoundSets {
  sets: string[][];
  isComplete: boolean;
}

function findSets({ graph }: Subject, adjustment: Adjustment): FoundSets {
  const affordable = Math.floor(VISITS / (graph.size + graph.edges.length));
  const attempts = Math.min(Math.max(affordable, ATTEMPTS.least), ATTEMPTS.most);
  const { sets, isComplete } = adjustment.minimalSetsWithin(attempts);
  return { sets: sets.map((set) => graph.namesOf(set)).sort(smallestFirst), isComplete };
}

function adviceOf({ sets, isComplete }: FoundSets): string {
  if (sets[0].length === 0) return 'no adjustment is needed';
  if (isComplete && sets.length === 1) return `${spellSet(sets[0])} would work`;
  return `${isComplete ? '' : 'at least '}${counted(sets.length, 'minimal set')} would work`;
}

function verdictOf(
  subject: Subject,
  query: EffectQuery,
  set: number[],
  judgement: Judgement,
  found: FoundSets,
): string {
  const { graph } = subject;
  const effect = `effect of ${spellList(graph.namesOf(query.exposures))} on ${spellList(graph.namesOf(query.outcomes))}`;
  // A set fails in a MAG or PAG if it fails in any of the DAGs that the graph stands for.
  const biased = subject.isAncestral ? 'may be biased' : 'is biased';
  if (judgement.isHopeless) {
    const finding = isFinal(subject, judgement) ? 'no set can work' : 'no set was found';
    return `The ${effect} ${biased}, and ${finding}: ${judgement.reason}.`;
  }
  if (!judgement.valid) return `The ${effect} ${biased}, as ${judgement.reason}; ${adviceOf(found)}.`;
  if (set.length === 0) return `No adjustment is needed for the ${effect}.`;
  return `Adjusting for ${spellSet(graph.namesOf(set))} identifies the ${effect}.`;
}

function pictureOf(subject: Subject, adjustment: Adjustment, set: number[]): BiasPicture {
  const { graph } = subject;
  const judgement = judgeSet(subject, adjustment, set);
  const { valid, path, named } = judgement;
  const found = findSets(subject, adjustment);
  const verdict = verdictOf(subject, adjustment.query, set, judgement, found);
  const notices = valid ? selectionNotices(subject, adjustment) : olderCauseNotices(subject, named);
  const open = edgesAsDrawn(graph, adjustment.biasingEdges(set));
  return {
    causal: edgesAsDrawn(graph, adjustment.causalEdges()),
    biasing: [...new Set([...open, ...(path ?? [])])],
    verdict: [verdict, ...[...notices, ...ancestralEffectNotices(subject)].map(({ message }) => message)].join(' '),
    biased: !valid,
    sets: found.sets.slice(0, MOST_SETS),
    moreSets: !found.isComplete || found.sets.length > MOST_SETS,
  };
}

function wordsOnly(verdict: string): BiasPicture {
  return { causal: [], biasing: [], verdict, sets: [], moreSets: false };
}

function impassePicture(subject: Subject, { reason, edge }: Impasse): BiasPicture {
  const finding = isFinal(subject, { valid: false, reason }) ? 'No set can work' : 'No set was found';
  return { ...wordsOnly(`${finding}: ${reason}.`), biasing: edge ? [edge] : [], biased: true };
}

function nodesAmong({ graph }: Subject, names: readonly string[]): number[] {
  const known = new Set(names.filter((name) => graph.has(name)));
  return graph.indicesOf([...known]).sort(ascending);
}

/** Judges `adjusted` if it is given, and otherwise the file's own set. Names that the graph lacks are passed over. */
export function biasPicture(drawn: Subject, adjusted?: readonly string[]): BiasPicture | undefined {
  if (drawn.withRole('exposure').length === 0 || drawn.withRole('outcome').length === 0) return undefined;
  try {
    const subject = drawn.endless([]);
    const query = effectQuery(subject, {
      name: 'adjust',
      span: NOWHERE,
      first: [],
      second: [],
      given: [],
      options: {},
    });
    const adjustment = adjustmentIn(subject, query);
    if ('reason' in adjustment) return impassePicture(subject, adjustment);
    return pictureOf(subject, adjustment, adjusted ? nodesAmong(subject, adjusted) : subject.withRole('adjusted'));
  } catch (error) {
    if (error instanceof Fault) return wordsOnly(error.message);
    throw error;
  }
}
