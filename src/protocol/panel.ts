// Between the extension and the panel.

import type { Progress } from '../base/control';
import type { OptionValues } from '../base/options';
import type { GpuReply, GpuRequest } from '../compute/gpu/commands';
import type { Action } from '../language/actions';
import type { Target } from '../language/features/linking';
import type { Pin } from '../language/pins';
import type { Plots } from '../picture/plots';
import type { Printable } from '../picture/print/drawing';
import type { Gallery } from '../questions/classes/gallery';
import type { EffectView } from '../questions/effect-view/effect-view';
import type { BiasPicture } from '../questions/graph/bias-picture';
import type { BeliefPicture } from '../questions/network/belief-picture';
import type { SearchReport } from '../search/report';
import type { TrustReport } from '../search/trust/trust-report';
import type { AnswerMessage, DataOverview, EffectRequest, OtherGraph, PlotRequest, SeparationPage } from './jobs';
import type { ModelView, ServerRequests, Spotlight } from './server';

export const TAB_IDS = ['model', 'data', 'effect', 'result', 'separations', 'samples', 'plots'] as const;
export type TabId = (typeof TAB_IDS)[number];

export interface Run {
  id: string;
  label: string;
  /** The position of its `search` line among the file's. */
  index: number;
  report: SearchReport;
  /** The view's `searchInputs` when it began. */
  inputs: string;
  /** If its rows were simulated: how many, and the view's `digest` when it began. */
  simulated?: { rows: number; digest: string };
  /** What the command laid over the file's search. */
  overrides?: OptionValues;
  /** The alpha slider made it. */
  isRerun?: boolean;
  /** Once it has been checked. */
  trust?: TrustReport;
}

export interface Checking {
  run: string;
  progress: Progress;
}

/** Where the user has dragged the nodes of pictures that the text does not hold, by picture. */
export type KeptPins = Record<string, readonly Pin[] | undefined>;

/** The view on show. */
export interface Snapshot {
  figure: Printable;
  /** Such as "the result". */
  subject: string;
  other?: OtherGraph;
}

export type ToPanel =
  | { type: 'file'; uri: string; name: string; locked: boolean; pins: KeptPins }
  | { type: 'view'; view: ModelView }
  /** Newest first. */
  | { type: 'runs'; runs: Run[] }
  | { type: 'progress'; progress?: Progress }
  /** The run whose trust is being checked, if any. */
  | { type: 'checking'; checking?: Checking }
  | { type: 'estimating'; progress?: Progress }
  | { type: 'highlight'; highlight: Spotlight }
  | { type: 'tab'; tab: TabId }
  | { type: 'answer'; question: string; answer: AnswerMessage }
  | { type: 'reply'; id: number; output?: unknown; error?: string }
  | { type: 'gpu'; id: number; request: GpuRequest }
  | { type: 'snapshot'; id: number }
  | { type: 'copyImage' };

/** `run` is a run's id; without one, a call is about the drawn graph. */
export interface PanelCalls {
  reveal(call: { target: Target }): void;
  /** A file in another format is never edited: its findings are only tried. */
  edit(call: { action: Action }): void;
  preview(call: { adjusted: readonly string[] }): BiasPicture | null;
  keepPins(call: { pins: KeptPins }): void;
  exportView(call: object): void;
  /** Asks for a name, and then adds or renames a node. */
  name(call: { renaming?: string; at?: { x: number; y: number } }): void;
  history(call: { step: 'undo' | 'redo' }): void;
  /**
   * Runs the search of the run `like` again, or else as Run Search does. With `alpha` it is a quiet rerun, which replaces
   * the last such. False if the user backs out of a choice.
   */
  search(call: { like?: string; alpha?: number }): boolean;
  beliefs(call: object): BeliefPicture;
  overview(call: { index: number }): DataOverview | null;
  plots(call: PlotRequest): Plots;
  effect(call: EffectRequest): EffectView;
  stopEstimating(call: object): void;
  saveClusters(call: { question: string }): void;
  /** Opens the text as a new, unsaved file. */
  openText(call: { text: string }): void;
  importFile(call: object): void;
  cancel(call: object): void;
  checkTrust(call: { run: string }): void;
  stopChecking(call: object): void;
  save(call: { run: string }): void;
  lock(call: { locked: boolean }): void;
  why(call: { run: string; a: string; b: string }): string[];
  separations(call: { run: string; filter: string; offset: number; limit: number }): SeparationPage;
  gallery(call: { run?: string; draws: number; seed: number; repair: boolean }): Gallery;
  ask(call: { question: string; run?: string }): AnswerMessage;
  assist(call: { question: string; offset: number }): ReturnType<ServerRequests['causal/assist']>;
}

export type CallName = keyof PanelCalls;

export type FromPanel =
  | { type: 'ready' }
  | { type: 'call'; id: number; name: CallName; input: unknown }
  | { type: 'gpu'; id: number; reply: GpuReply }
  | { type: 'snapshot'; id: number; snapshot?: Snapshot };
