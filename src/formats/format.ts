import type { Span } from '../base/text';
import type { Model } from '../model/model';
import { error, type Problem, warning } from '../model/problem';

/** Thrown by a reader that cannot go on. */
export class Unreadable extends Error {
  readonly problem: Problem;

  constructor(span: Span, message: string, code: 'bad-file' | 'too-large' = 'bad-file') {
    super(message);
    this.problem = error(code, { start: span.start, end: span.end }, message);
  }
}

/** A text that is being read into a model. */
export class Reading {
  readonly problems: Problem[] = [];

  constructor(
    readonly text: string,
    readonly model: Model,
  ) {}

  /** For what the file holds and the model cannot. */
  lose(span: Span, message: string): void {
    this.problems.push(warning('not-converted', { start: span.start, end: span.end }, message));
  }
}

export interface Format {
  /** For `--from` and `--to`. */
  name: string;
  title: string;
  /** With their dots. */
  extensions: readonly string[];
  /** Whether a file that starts so is of this format. */
  recognizes?(head: string): boolean;
  read?(reading: Reading): void;
  /** Calls `lose` for each thing that the format cannot hold. */
  write?(model: Model, lose: (message: string) => void): string;
}

export interface TextLine extends Span {
  text: string;
}

/** Each line without the white space round it. */
export function linesOf(text: string): TextLine[] {
  return Array.from(text.matchAll(/([^\r\n]*)(\r\n|\n|\r|$)/g), ({ 1: line, index }) => {
    const start = index + line.length - line.trimStart().length;
    return { text: line.trim(), start, end: start + line.trim().length };
  });
}
