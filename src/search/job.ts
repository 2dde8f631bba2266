// What a search is given, and the test or score that is made ready for it.
import type { Control } from '../base/control';
import type { Notice } from '../base/notice';
import type { OptionSpecs } from '../base/options';
import type { BackendReport } from '../compute/backend';
import type { Cases } from '../data/cases';
import type { Dataset, Table } from '../data/table';
import type { KnowledgeRule, Pattern } from '../graph/knowledge';
import type { MixedGraph } from '../graph/mixed-graph';
import type { Backends } from './backends';
import type { SearchSettings } from './options';
import type { BlockReport } from './report';
import type { Sample } from './sample';

export interface BlockRule {
  name?: string;
  members: readonly Pattern[];
  rank?: number;
}

/** A graph that is taken as the truth. */
export interface Oracle {
  /** One on which m-separation means what it should. */
  graph: MixedGraph;
  observed: readonly string[];
  selected: readonly string[];
}

export interface SearchJob {
  settings: SearchSettings;
  /** The options that the user gave, as against defaults. */
  given: readonly string[];
  /** Absent if the oracle answers. */
  dataset?: Dataset;
  oracle(): Oracle;
  blocks: readonly BlockRule[];
  rules: readonly KnowledgeRule[];
  backends: Backends;
  /** The rows of a file that an option names. */
  cases(path: string): Promise<Cases>;
  /** What there is to say of the job's own input, once its variables are known. */
  notices(variables: readonly string[]): Notice[];
}

/** A test or a score that is ready to use. It can serve many searches, and must be disposed of after the last. */
export interface Setup {
  /** Of the test or the score. */
  name: string;
  reason: string;
  /** In name order. */
  variables: readonly string[];
  /** Absent for the oracle. */
  sample?: Sample;
  /** If the variables are blocks of the sample's columns. */
  blocks?: BlockReport[];
  /** The options that another test or score would use, and this one does not. */
  idle: readonly string[];
  backend(): BackendReport;
  /** The same on other rows of the sample's columns. */
  on?(rows: Table, control: Control): Promise<Setup>;
  dispose(): void;
}

/** The part of a job that decides its rows and columns. */
export type SampleJob = Pick<SearchJob, 'settings' | 'blocks'> & { dataset: Dataset };

/** What an algorithm goes by. */
export interface Need<Ready extends Setup = Setup> {
  kind: 'test' | 'score';
  /** Two jobs on the same data that agree in these can share a set-up. */
  options: OptionSpecs;
  /** What `setUp` makes its test or score of. */
  sample(job: SampleJob): Sample;
  setUp(job: SearchJob, control: Control): Promise<Ready>;
}
