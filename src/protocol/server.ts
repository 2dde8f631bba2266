// The requests that the extension adds to the language server protocol. Offsets count UTF-16 units.

import type { Span, TextEdit } from '../base/text';
import type { Action } from '../language/actions';
import type { Completions } from '../language/features/completion';
import type { Target } from '../language/features/linking';
import type { Problem } from '../model/problem';
import type { Diagram, DiagramNode } from '../picture/diagram';
import type { BeliefPicture } from '../questions/network/belief-picture';
import type { Highlight } from '../questions/question';
import type { AnswerMessage } from './jobs';

/** A file in any format, with its text as the editor has it. */
export interface Shown {
  uri: string;
  text: string;
}

export interface ModelView {
  diagram: Diagram;
  /** The text has syntax errors, so the picture may be partial. */
  broken?: string;
  /** Only `.causal` text can be drawn in. */
  editable: boolean;
  /** The nodes that `names` asked for, styled by the model. */
  resultNodes: DiagramNode[];
  verdict?: { text: string; biased?: boolean };
  /** Changes whenever a search of the file could come out differently. */
  searchInputs: string;
  searches: string[];
  hasData: boolean;
  /** It has equations or tables. */
  isGenerative: boolean;
  /** Changes with the text, but not with its layout. */
  digest: string;
  /** Of a network. If they need the worker, a key that changes when they might. */
  beliefs?: BeliefPicture | { slow: string };
  /** What a foreign file holds that could not be read. */
  losses: string[];
}

export interface ServerRequests {
  'causal/view'(request: Shown & { names: readonly string[] }): ModelView;
  'causal/locate'(request: Shown & { target: Target }): Span | null;
  'causal/thingsAt'(request: Shown & { offset: number; names: readonly string[] }): Highlight;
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
