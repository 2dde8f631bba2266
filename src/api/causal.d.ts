export const version: string;

export interface Graph {
  readonly nodes: readonly string[];
  readonly edges: readonly (readonly [from: string, mark: '->' | '--' | '<->' | 'o->' | 'o-o' | 'o--', to: string])[];
}

export interface Diagnostic {
  /** From 1. */
  line: number;
  column: number;
  severity: 'error' | 'warning' | 'info';
  code: string;
  message: string;
}

export interface Model {
  readonly path: string;
  /** The drawn graph. */
  readonly graph: Graph;
  /** What is wrong with the text. The data is not read until a job needs it. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A mistake in the model, the data or the request. Its code is one of those in docs/diagnostics.md. */
export class CausalError extends Error {
  readonly code: string;
  constructor(code: string, message: string);
}

export interface Cancellable {
  signal?: AbortSignal;
}

/** Something that a job has assumed, lost or ignored. Its code is one of those in docs/diagnostics.md. */
export interface Notice {
  code: string;
  message: string;
}

/** An array, or as in a flag one string with commas. */
export type List = readonly (string | number)[] | string | number;

/** They override the options of the model's `data` line, for one call. */
export interface DataOptions {
  kind?: 'table' | 'covariance' | 'correlation';
  /** The sample size behind a matrix. */
  rows?: number;
  sheet?: string | number;
  separator?: 'tab' | 'semicolon' | 'pipe' | 'comma' | 'space';
  decimal?: 'point' | 'comma';
  /** Of text that is not Unicode, such as `'windows-1251'`. */
  encoding?: string;
  header?: boolean;
  /** Each row is a variable, and each column a case. */
  transpose?: boolean;
  /** Further values that mean "missing". */
  missing?: List;
  discrete?: List;
  ordinal?: List;
  /** Orders of words, each as `'low < mid < high'`. */
  scales?: List;
  continuous?: List;
  ignore?: List;
  columns?: List;
  /** The column that says how often each row occurs. */
  count?: string;
  /** The column that says who or what each row is about. Lags stay within a unit. */
  unit?: string;
  /** The column of dates or times. Lags join only consecutive times. */
  time?: string;
}

/**
 * The keys are the flags of `causal search`.
 * A relative path to read is looked for beside the model, and then in the working folder.
 */
export interface SearchOptions extends Cancellable, DataOptions {
  algorithm?: 'pc' | 'ges' | 'boss' | 'fci' | 'rfci' | 'instance';
  alpha?: number;
  depth?: number;
  /** For `boss`: how often to disturb the best order and search on. The default goes by the table's size. */
  restarts?: number;
  /** The path of a knowledge file. */
  knowledge?: string;
  /** Search this many rows simulated from the model, and not its data. */
  simulate?: number;
  /** A folder, relative to the working one, for the files that `causal search --out` writes. */
  out?: string;
  [flag: string]: unknown;
}

/** It has the keys of `causal search --json`. */
export interface SearchResult {
  graph: Graph;
  ambiguous: readonly (readonly [string, string, string])[];
  /** The kind of graph that the method gives; the same, narrowed by the knowledge; or neither, with the reason. */
  validity: { kind: 'cpdag' | 'pag' | 'knowledge' | 'neither'; reason?: string };
  /** The first ones; `conflictCount` says how many there are. */
  conflicts: readonly { nodes: readonly string[]; message: string }[];
  conflictCount: number;
  /** Why the search stopped. */
  ending: 'complete' | 'depth' | 'rows' | 'timeout';
  /** The algorithm: whether it goes by tests or a score, and the options that its summary states. */
  method: {
    title: string;
    by: 'test' | 'score';
    gives: 'cpdag' | 'pag';
    usesAlpha: boolean;
    stated: readonly string[];
  };
  /** The test or score that was used, and why. */
  test: string;
  testReason: string;
  rows: number;
  /** Tests of the remaining edges that could not be computed. */
  untestable: number;
  backend: 'cpu' | 'gpu';
  backendReason: string;
  /** Every option, as the search used it. */
  settings: Readonly<Record<string, unknown>>;
  /** For each size of conditioning set. */
  levels: readonly { level: number; tests: number; removed: number }[];
  seconds: { read: number; skeleton: number; orient: number; bootstrap?: number };
  /** After a bootstrap: how often each pair had each mark. */
  stability?: {
    resamples: readonly number[];
    pairs: readonly { pair: readonly [string, string]; counts: Readonly<Record<string, number>> }[];
  };
  /** If the rows were simulated: what the search should have found. */
  truth?: Graph;
  /** For one instance: the graph of all the other rows. */
  population?: Graph;
  /** The score of the population's graph. */
  score?: number;
  /** That of the instance's graph. */
  instanceScore?: number;
  blocks?: readonly { name: string; columns: readonly string[]; rank: number }[];
  version: string;
  /** Of the data, with `bootstrap` or `out`. */
  dataSha256?: string;
  /** Those of the `data` line and of the call together, if there are any. */
  dataOptions?: DataOptions;
  /** What was assumed, lost or ignored, in reading the files and in the search. */
  notices: readonly Notice[];
  /** The messages of the notices. */
  warnings: readonly string[];
  /** The result as a .causal file. */
  text: string;
}

export interface AskOptions extends Cancellable, DataOptions {}

/** It has the question's keys in `causal ask --json`, and for an assertion `holds`. */
export interface Answer {
  summary: string;
  /** The answer's own, and those about the files and the search behind it. */
  notices: readonly Notice[];
  [key: string]: unknown;
}

/** One estimate. Each pair in it is for the exposure's `from`, and then for its `to`. */
export interface Effect {
  estimate: number;
  /** For a ratio, that of its logarithm. */
  standardError: number;
  interval: [low: number, high: number];
  /** The adjustment set. `null` where no causal path leads to the outcome, so that nothing was estimated. */
  given: string[] | null;
  /** Only where the entries of an answer differ in what they compare. */
  contrast?: [from: string, to: string];
  means?: [number, number];
  /** Of the propensity. `shares` has each group's share in 20 equal stretches of it, from 0 to 1. */
  overlap?: { least: number; most: number; effectiveRows: [number, number]; shares: [number[], number[]] };
  /** Standardised differences between the groups, without and with the weights. */
  balance?: { name: string; level?: string; before: number; after: number }[];
  eValue?: { estimate: number; interval: number };
  robustness?: { partialR2: number; estimate: number; interval: number };
  instruments?: string[];
  firstStageF?: number;
  mediators?: string[];
  formula?: string;
}

/** docs/effects.md explains the options that these keys repeat. */
export interface EffectAnswer extends Answer {
  /** One entry; or one for each set of parents in a class; or one for each level against the first. */
  effects: Effect[];
  /** What was compared, on which scale, in whom and by which method. */
  sentence: string;
  /** The rows of the file that were used, and those that lacked a value. */
  rows: number;
  dropped: number;
  /** How many cases the rows stand for, where a column counts them. */
  cases?: number;
  exposure: string;
  outcome: string;
  isBinary: boolean;
  method: 'regression' | 'standardize' | 'ipw' | 'aipw' | 'iv' | 'front-door' | 'formula';
  scale: 'difference' | 'ratio' | 'odds-ratio';
  target: 'all' | 'treated';
  errors: 'classical' | 'robust';
  level: number;
  terms: string[];
  /** Absent for a slope per unit. */
  contrast?: [from: string, to: string];
  event?: string;
  weight?: string;
  count?: string;
}

export interface IdentifyAnswer extends Answer {
  identifiable: boolean;
  strategy?: 'adjustment' | 'front-door' | 'general';
  set?: string[];
  mediators?: string[];
  /** `null` if it is too long to write. */
  formula?: string | null;
  latex?: string | null;
  /** What shows that the effect is not identifiable. */
  hedge?: { outer: string[]; inner: string[] };
}

type Asking<Name extends string> = Name | `${Name} ${string}`;

/** The keys have types where the text of the question is known to the compiler. */
export type AnswerTo<Question extends string> =
  Question extends Asking<'effect'> ? EffectAnswer : Question extends Asking<'identify'> ? IdentifyAnswer : Answer;

/** The keys are the flags of `causal simulate`. */
export interface SimulateOptions extends Cancellable {
  rows?: number;
  seed?: number;
  /** For each variable, a number, an expression or a state. */
  do?: Record<string, string | number>;
  param?: Record<string, number>;
  error?: Record<string, number>;
  /** The path of a model whose parameters override these. It is looked for as those of a search are. */
  params?: string;
  [flag: string]: unknown;
}

export interface Simulation {
  rows: number;
  /** Numbers from equations, and states from a network. */
  columns: Record<string, Float64Array | string[]>;
  /** What was assumed, lost or ignored, in reading the model and in drawing the rows. */
  notices: readonly Notice[];
  /** The messages of the notices. */
  warnings: readonly string[];
}

export interface AppendOptions extends Cancellable {
  /** The case's IDnum; by default one more than the largest in the file. */
  id?: number;
  /** The number of cases that it stands for, in the column NumCases; by default 1. */
  frequency?: number;
}

export interface Appended {
  /** How many the file now has. */
  cases: number;
  /** Absent if the file has no column IDnum, or a number cannot hold it exactly. */
  id?: number;
  /** Among them, each finding that a case cannot hold. */
  notices: readonly Notice[];
}

export interface ConvertOptions extends Cancellable, DataOptions {
  /** The name of a format in docs/formats.md, such as `pdf` or `dagitty`, if the path's ending does not say. */
  to?: string;
  /** Write another graph than the drawn one: an attached graph, a named search, or `result`, which means what it does in `ask`. */
  on?: string;
  /** Draw a figure of the effect of the file's exposure on its outcome, in place of the graph. */
  figure?: 'forest' | 'overlap' | 'balance' | 'formula' | 'hedge';
}

export interface Converted {
  /** Among them, what the format cannot hold. */
  notices: readonly Notice[];
}

export interface DevicesOptions extends Cancellable {
  /** Time a small search on the CPU and on the GPU. `backend: 'auto'` then goes by the result. */
  bench?: boolean;
  threads?: number;
}

/** It has the keys of `causal devices --json`. */
export interface Devices {
  threads: number;
  /** Each place where the GPU kernels might run: the adapter that passed its self-test, or the failure. */
  trials: readonly {
    host: string;
    adapter?: string;
    software?: boolean;
    adapters?: readonly { name: string; details: string; software: boolean }[];
    failure?: string;
  }[];
  /** The times of a `software` adapter say nothing of a GPU. */
  timings: readonly {
    host: string;
    adapter: string;
    software: boolean;
    kind: 'correlations' | 'counts';
    job: string;
    cpuSeconds: number;
    gpuSeconds: number;
    startSeconds: number;
  }[];
  /** The host that a large job may run on, or `CPU`. */
  chosen: string;
  /** What `causal devices` prints. */
  text: string;
}

/** Reads a .causal file, a file in any format that can be imported, or a data file. */
export function readModel(path: string): Promise<Model>;

/** `path` settles the text's format, and where the files that it names are looked for. */
export function parseModel(text: string, path?: string): Promise<Model>;

/** Runs the model's saved search, with the options laid over it. */
export function search(model: Model, options?: SearchOptions): Promise<SearchResult>;

/** `why` and `result` mean the latest `search` of this model or, before any, its first saved search. */
export function ask<Question extends string>(
  model: Model,
  question: Question,
  options?: AskOptions,
): Promise<AnswerTo<Question>>;

export function simulate(model: Model, options?: SimulateOptions): Promise<Simulation>;

/** Adds the model's findings to a .cas or .csv file, relative to the working folder, which is started if it is not there. */
export function append(model: Model, path: string, options?: AppendOptions): Promise<Appended>;

/** Writes a graph or the data in another format, or a figure as SVG, PNG, PDF or TikZ. `path` is relative to the working folder. */
export function convert(model: Model, path: string, options?: ConvertOptions): Promise<Converted>;

/** Says which compute devices were found, and which would be used. */
export function devices(options?: DevicesOptions): Promise<Devices>;

/** Frees the threads and the loaded table. A program need not call it to end, and may go on after it. */
export function close(): Promise<void>;
