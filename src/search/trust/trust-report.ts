// How far to believe a search. This is the JSON of the question `trust`.
import type { Edge, GraphData } from '../../graph/marks';
import type { ResultKind } from '../report';

/** From the most believed to the least. */
export const EDGE_VERDICTS = ['firm', 'stable', 'unsure', 'doubtful'] as const;
export type EdgeVerdict = (typeof EDGE_VERDICTS)[number];

export interface JudgedEdge {
  edge: Edge;
  /** The share of resamples that join the pair at all. */
  adjacent: number;
  /** The share that have this very mark. */
  same: number;
  /** In a PAG: the share that have its arrowheads and tails, whatever they have in place of its circles. */
  upheld?: number;
  verdict: EdgeVerdict;
}

/** A pair that the result lacks, but that half of the resamples or the second opinion join. */
export interface MissingPair {
  pair: [string, string];
  adjacent: number;
  inSecondOpinion: boolean;
}

/** An assumption that the data contradicts. */
export interface Alarm {
  code: string;
  names: string[];
  /** It says what to try. */
  message: string;
}

/** How the resamples were drawn. */
export type Resampling = 'bootstrap' | 'half-samples' | 'stretches' | 'units' | 'wishart';

export interface TrustReport {
  /** How the result's marks are read. A PAG is judged by its resamples alone. */
  gives: ResultKind;
  /** With lags, the copies of an edge are all here, and share its verdict. */
  edges: JudgedEdge[];
  missing: MissingPair[];
  alarms: Alarm[];
  /** Sentences on what no check can see. */
  unchecked: string[];
  /** Whether every check behind the alarms was run. If not, no edge is firm. */
  checked: boolean;
  /** How many were searched. */
  resamples: number;
  resampling: Resampling;
  /** Another algorithm's graph of the same rows, under the same knowledge. */
  secondOpinion?: { algorithm: string; graph: GraphData };
}
