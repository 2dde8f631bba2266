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

/** The keys are the flags of `causal search`. */
export interface SearchOptions extends Cancellable {
  algorithm?: 'pc' | 'ges' | 'instance';
  alpha?: number;
  depth?: number;
  [flag: string]: unknown;
}

/** It has the other keys of `causal search --json` too. */
export interface SearchResult {
  graph: Graph;
  ambiguous: readonly (readonly [string, string, string])[];
  backend: 'cpu' | 'gpu';
  warnings: readonly string[];
  /** The result as a .causal file. */
  text: string;
}

/** It has the question's keys in `causal ask --json`, and for an assertion `holds`. */
export interface Answer {
  summary: string;
  [key: string]: unknown;
}

/** The keys are the flags of `causal simulate`. */
export interface SimulateOptions extends Cancellable {
  rows?: number;
  seed?: number;
  /** For each variable, a number, an expression or a state. */
  do?: Record<string, string | number>;
  param?: Record<string, number>;
  error?: Record<string, number>;
  [flag: string]: unknown;
}

export interface Simulation {
  rows: number;
  /** Numbers from equations, and states from a network. */
  columns: Record<string, Float64Array | string[]>;
  warnings: readonly string[];
}

/** Reads a .causal file, a file in any format that can be imported, or a data file. */
export function readModel(path: string): Promise<Model>;

/** `path` settles the text's format, and where the files that it names are looked for. */
export function parseModel(text: string, path?: string): Promise<Model>;

/** Runs the model's saved search, with the options laid over it. */
export function search(model: Model, options?: SearchOptions): Promise<SearchResult>;

export function ask(model: Model, question: string, options?: Cancellable): Promise<Answer>;

export function simulate(model: Model, options?: SimulateOptions): Promise<Simulation>;

/** Frees the threads and the loaded table. A program need not call it to end, and may go on after it. */
export function close(): Promise<void>;
