// What a search hands back.

import type { Notice } from '../base/notice';
import type { Knowledge } from '../graph/knowledge';
import type { Edge, GraphData } from '../graph/marks';
import type { MixedGraph } from '../graph/mixed-graph';
import { patternFault } from '../graph/pattern';
import type { SearchSettings } from './options';

/** What ended the search: nothing left to try, the depth option, the number of rows, or the timeout. */
export type Ending = 'complete' | 'depth' | 'rows' | 'timeout';

export type Verdict = 'collider' | 'noncollider' | 'ambiguous';

export interface LevelSummary {
  level: number;
  tests: number;
  removed: number;
}

/** A class of DAGs over the measured variables, or a class of MAGs, which allows hidden causes. */
export type ResultKind = 'cpdag' | 'pag';

/** What a reader of a report needs to know of its algorithm. */
export interface MethodReport {
  title: string;
  by: 'test' | 'score';
  /** How its marks are read, whether or not they fit together. */
  gives: ResultKind;
  /** Whether another alpha could give another graph. */
  usesAlpha: boolean;
  /** The options whose values the summary states. */
  stated: readonly string[];
}

export interface Validity {
  /** What the method gives; the same, narrowed by the knowledge; or neither. */
  kind: ResultKind | 'knowledge' | 'neither';
  /** Where it fails. */
  reason?: string;
  /** The graph was too large to check, so it may be one after all. */
  isUnchecked?: boolean;
}

export interface ConflictReport {
  nodes: string[];
  message: string;
}

/** How often the resamples held each kind of edge between a pair. */
export interface PairCounts {
  pair: [string, string];
  /** By the mark as read from the first name to the second. */
  counts: Record<string, number>;
}

export interface Stability {
  /** The numbers of the resamples that were run, from 0. */
  resamples: number[];
  pairs: PairCounts[];
}

export interface BlockReport {
  name: string;
  columns: string[];
  rank: number;
}

/** Plain data: this is what `causal search --json` prints and what the panel receives. */
export interface SearchReport {
  graph: GraphData;
  ambiguous: [string, string, string][];
  validity: Validity;
  /** The first ones; `conflictCount` says how many there are. */
  conflicts: ConflictReport[];
  conflictCount: number;
  ending: Ending;
  method: MethodReport;
  /** The test or score that was used, and why. */
  test: string;
  testReason: string;
  rows: number;
  /** Tests of the remaining edges that could not be computed. */
  untestable: number;
  backend: 'cpu' | 'gpu';
  backendReason: string;
  settings: SearchSettings;
  levels: LevelSummary[];
  /** The messages of the notices. */
  warnings: string[];
  notices: Notice[];
  seconds: { read: number; skeleton: number; orient: number; bootstrap?: number };
  stability?: Stability;
  /** If the rows were simulated: what the search should have found. */
  truth?: GraphData;
  /** For one instance: the graph of all the other rows. */
  population?: GraphData;
  /** The score of the population's graph. */
  score?: number;
  /** For one instance: the score of its graph, with the structure prior. */
  instanceScore?: number;
  blocks?: BlockReport[];
}

export interface Separation {
  x: string;
  y: string;
  by: 'test' | 'knowledge' | 'copy';
  /** Only a test gives these. */
  set?: string[];
  p?: number;
}

export interface EdgeStrength {
  edge: Edge;
  /** The largest p-value of the edge's tests, and the set that gave it. */
  p: number;
  set: string[];
}

export interface TripleReport {
  triple: [string, string, string];
  verdict: Verdict;
  reason: string;
}

/** The evidence behind a report. */
export interface Reasons {
  /** Why two variables have the edge that they have, or none: a sentence for each step. */
  why(a: string, b: string): string[];
  /** Those with the largest sets first. */
  separations(involving?: (name: string) => boolean, skip?: number, withEmptySets?: boolean): Iterable<Separation>;
  strengths(): Iterable<EdgeStrength>;
  triples(): Iterable<TripleReport>;
  conflicts(): Iterable<ConflictReport>;
  /** Each removal, orientation and tie, in order. */
  log(): Iterable<string>;
}

/** A finished search. Its set-up must still be open when it is asked for reasons. */
export interface SearchResult extends Reasons {
  readonly report: SearchReport;
  readonly graph: MixedGraph;
  readonly knowledge: Knowledge;
}

export function validityOf(graph: MixedGraph, knowledge: Knowledge): Validity {
  const plain = patternFault(graph, 'cpdag');
  const fault = knowledge.isEmpty ? plain : patternFault(graph, 'cpdag', knowledge);
  return fault ? { kind: 'neither', reason: fault.finding } : { kind: plain ? 'knowledge' : 'cpdag' };
}
