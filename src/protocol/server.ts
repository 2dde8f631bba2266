// The requests that the extension adds to the language server protocol. Offsets count UTF-16 units.

import type { Span, TextEdit } from '../base/text';
import type { Action } from '../language/actions';
import type { Completions } from '../language/features/completion';
import type { Target } from '../language/features/linking';
import type { Trial } from '../model/findings';
import type { Problem } from '../model/problem';
import type { Diagram, DiagramNode } from '../picture/diagram';
import type { BiasPicture } from '../questions/graph/bias-picture';
import type { BeliefPicture } from '../questions/network/belief-picture';
import type { Highlight } from '../questions/question';
import type { AnswerMessage, DataOverview } from './jobs';

/** A file in any format, with its text as the editor has it. */
export interface Shown {
  uri: string;
  text: string;
}

export interface ModelView {
  title?: string;
  diagram: Diagram;
  /** The text has syntax errors, so the picture may be partial. */
  broken?: string;
  /** Only `.causal` text can be drawn in. */
  editable: boolean;
  /** The nodes that `names` asked for, styled by the model. */
  resultNodes: DiagramNode[];
  /** If there is an exposure and an outcome. Its paths are not yet in the diagram. */
  bias?: BiasPicture;
  findings: { name: string; text: string }[];
  /** Changes whenever a search of the file could come out differently. */
  searchInputs: string;
  /** Changes whenever the Effect tab could come out differently. Absent if the file is about no one effect. */
  effectInputs?: string;
  /** The `ask effect` lines that it can follow. */
  effectLines: string[];
  /** Changes with the errors of the text, which may stop a search. */
  errors: string;
  searches: string[];
  hasData: boolean;
  /** As the `data` line has it. */
  dataPath?: string;
  /** It has equations or tables. */
  isGenerative: boolean;
  /** Changes with the text and the trials, but not with the layout. */
  digest: string;
  /** Of a network. If they need the worker, a key that changes when they might. */
  beliefs?: BeliefPicture | { slow: string };
  /** What a foreign file holds that could not be read. */
  losses: string[];
}

/** What the cursor or a click points at. */
export interface Spotlight extends Highlight {
  /** Present if it is an answer, which a legend explains and a figure keeps. */
  meaning?: string;
}

export interface ServerRequests {
  'causal/view'(request: Shown & { names: readonly string[]; trials?: readonly Trial[] }): ModelView;
  /** Nothing if a newer request took over. */
  'causal/overview'(request: Shown & { index: number }): DataOverview | null;
  /** As if just these nodes were adjusted for. */
  'causal/preview'(request: Shown & { adjusted: readonly string[] }): BiasPicture | null;
  'causal/locate'(request: Shown & { target: Target }): Span | null;
  'causal/thingsAt'(request: Shown & { offset: number; names: readonly string[] }): Spotlight;
  'causal/edit'(request: Shown & { action: Action }): { edits: TextEdit[]; warning?: string } | { refusal: string };
  /** For a question that is being typed in the console. */
  'causal/assist'(request: Shown & { question: string; offset: number }): {
    completions: Completions;
    problems: Problem[];
    hover?: string;
  };
  /** Hands over the worker's answer to a slow line, to be shown at its end until the text changes. */
  'causal/answered'(request: Shown & { question: string; answer: AnswerMessage }): null;
}

export type ServerMethod = keyof ServerRequests;

/** Sent with `{uri}` when a file that a document depends on has changed. */
export const INPUTS_CHANGED = 'causal/inputsChanged';

export interface ServerSetup {
  /** In Restricted Mode, the only folders that may be read. */
  roots?: string[];
  /** Whether the client has the commands that lenses call. */
  lenses?: boolean;
}
