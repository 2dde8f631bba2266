// Between the worker process and its client.

import type { Code } from '../base/codes';
import type { Progress } from '../base/control';
import type { OptionSpecs, OptionValues } from '../base/options';
import type { GpuReply, GpuRequest } from '../compute/gpu/commands';
import type { DataNotice, OptionFix } from '../data/notice';
import type { DataOptions } from '../data/options';
import type { ColumnProfile } from '../data/profile';
import type { DataSummary } from '../data/summary';
import type { GraphData } from '../graph/marks';
import type { Pin } from '../language/pins';
import type { Trial } from '../model/findings';
import type { Problem } from '../model/problem';
import type { Plots } from '../picture/plots';
import type { Printable } from '../picture/print/drawing';
import type { Gallery } from '../questions/classes/gallery';
import type { Depth, EffectView } from '../questions/effect-view/effect-view';
import type { BeliefPicture } from '../questions/network/belief-picture';
import type { Highlight } from '../questions/question';
import type { SimulateOptions } from '../questions/simulation';
import type { SearchPreview } from '../search/preview';
import type { SearchReport, Separation } from '../search/report';
import type { TrustReport } from '../search/trust/trust-report';

/** A file as the editor has it, saved or not. */
export interface OpenFile {
  path: string;
  text: string;
  /** The findings that have been tried on it, if it is in another format. */
  trials?: readonly Trial[];
}

/** A graph that is on show in place of the file's own. */
export type OtherGraph = ({ report: SearchReport } | { graph: GraphData }) & { pins?: readonly Pin[] };

export interface AnswerMessage {
  summary: string;
  text: string;
  highlight?: Highlight;
  /** What is wrong with the question itself; its span is in the question's text. */
  problem?: Problem;
  /** What the answer has found wrong in the file. */
  problems: Problem[];
  /** What the answer drops, assumes or ignores. `text` ends with these too. */
  notes?: string[];
  /** Definitions to write into the file, and the text of a new model. */
  insert?: string;
  model?: string;
  plots?: Plots;
}

export interface PlotRequest {
  /** The file's data, or rows simulated with this seed. */
  from: 'data' | number;
  pair?: readonly [string, string];
}

export interface EffectRequest {
  /** Without one, it estimates only if that is cheap. */
  depth?: Depth;
  /** The text of the `ask effect` line to follow, if not the first. */
  line?: string;
}

export interface AlgorithmChoice {
  name: string;
  /** When to choose it. */
  advice: string;
  isRecommended: boolean;
  /** The options that it cannot run without. */
  asks: OptionSpecs;
}

export interface FileTarget {
  name: string;
  title: string;
  extensions: readonly string[];
  /** It holds a picture, and so the `figure` job can write it. */
  isFigure: boolean;
}

/** What a case file says of a case besides its values. */
export interface CaseLabels {
  id?: number;
  frequency?: number;
}

export interface Appended {
  /** How many the file now has. */
  cases: number;
  /** Absent if the file has no column of ids, or a number cannot hold it exactly. */
  id?: number;
}

export interface SeparationPage {
  rows: Separation[];
  more: boolean;
}

export interface ShownNotice extends Omit<DataNotice, 'fixes'> {
  fixes: (OptionFix & { title: string })[];
}

export interface ShownColumn extends ColumnProfile {
  /** Why the search will not use it, though it was read. */
  unused?: string;
  notices: ShownNotice[];
}

/** What the Data tab shows. */
export interface DataOverview {
  isMatrix: boolean;
  rows: number;
  /** None if the file could not be read. */
  columns: ShownColumn[];
  /** Those that concern no one column. */
  notices: ShownNotice[];
  search: SearchPreview;
}

/** `result` is the id of a search that the worker has kept. */
export interface Jobs {
  summarize(job: { path: string; options: DataOptions }): DataSummary;
  /** `index` is the position of the `search` line whose rows and columns are told. */
  overview(job: { file: OpenFile; index: number }): DataOverview;
  search(job: {
    file: OpenFile;
    index: number;
    overrides: OptionValues;
    defaults?: OptionValues;
    simulated?: SimulateOptions;
  }): { id: string; report: SearchReport };
  ask(job: { file: OpenFile; question: string; result?: string }): AnswerMessage;
  gallery(job: { file: OpenFile; result?: string; draws: number; seed: number; repair: boolean }): Gallery;
  trust(job: { file: OpenFile; result: string }): TrustReport;
  why(job: { result: string; a: string; b: string }): string[];
  separations(job: { result: string; filter: string; offset: number; limit: number }): SeparationPage;
  /** The result as a file of its own at `path`, or without one as lines for the searched file. */
  resultText(job: { file: OpenFile; report: SearchReport; path?: string; pins?: readonly Pin[] }): string;
  beliefs(job: { file: OpenFile }): BeliefPicture;
  plots(job: { file: OpenFile } & PlotRequest): Plots;
  effect(job: { file: OpenFile } & EffectRequest): EffectView;
  algorithms(job: object): AlgorithmChoice[];
  targets(job: object): readonly FileTarget[];
  // These write the file at `path`. The lists that they give are warnings.
  simulate(job: { file: OpenFile; options: SimulateOptions; path: string }): string[];
  /** Without a text the file is read from the disk, and without a target the path decides. */
  convert(job: {
    file: Pick<OpenFile, 'path'> & Partial<OpenFile>;
    path: string;
    target?: string;
    other?: OtherGraph;
  }): string[];
  /** `file` is the one that the figure is of. Neither it nor a file that it names is overwritten. */
  figure(job: { figure: Printable; path: string; target?: string; file: OpenFile }): string[];
  report(job: { file: OpenFile; path: string; template?: string }): string[];
  saveClusters(job: { file: OpenFile; question: string; path: string }): string[];
  appendCase(job: { file: OpenFile; path: string; labels?: CaseLabels }): Appended & { warnings: string[] };
  devices(job: { bench?: boolean; threads?: number }): string[];
}

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<Jobs[Name]>;

export interface WorkerSetup {
  /** In Restricted Mode, the only folders that may be read. */
  roots?: string[];
  /** Whether a panel can be asked to host the GPU kernels. */
  hasPanel?: boolean;
}

export type ToWorker =
  | { type: 'job'; id: number; name: JobName; input: unknown }
  | { type: 'cancel'; id: number }
  | { type: 'gpu'; id: number; reply: GpuReply };

export type FromWorker =
  /** Its temporary files, which it cannot remove if it is killed. */
  | { type: 'unfinished'; paths: string[] }
  | { type: 'progress'; id: number; progress: Progress }
  | { type: 'done'; id: number; output: unknown }
  /** A failure without a code is a bug. */
  | { type: 'failed'; id: number; message: string; code?: Code }
  | { type: 'cancelled'; id: number }
  | { type: 'gpu'; id: number; request: GpuRequest };
