import type { Span } from '../base/text';
import type { Edge } from '../graph/marks';
import { edgeFinder } from '../language/checks/graph';
import type { Attributes, Model } from '../model/model';
import { error, type Problem, warning } from '../model/problem';
import type { Feature } from './features';

/** Thrown by a reader that cannot go on. */
export class Unreadable extends Error {
  readonly problem: Problem;

  constructor(span: Span, message: string, code: 'bad-file' | 'too-large' = 'bad-file') {
    super(message);
    this.problem = error(code, { start: span.start, end: span.end }, message);
  }
}

const MOST_LOSSES = 50;
const MORE_LOSSES = `More is lost from here on. Only the first ${MOST_LOSSES} losses are listed.`;

/** A text that is being read into a model. */
export class Reading {
  readonly problems: Problem[] = [];

  constructor(
    readonly text: string,
    readonly model: Model,
    readonly fileName = '',
  ) {}

  /** For what the file holds and the model cannot. */
  lose(span: Span, message: string): void {
    const isNew = (text: string): boolean => !this.problems.some((problem) => problem.message === text);
    const said = this.problems.length < MOST_LOSSES ? message : MORE_LOSSES;
    if (isNew(message) && isNew(said))
      this.problems.push(warning('not-converted', { start: span.start, end: span.end }, said));
  }
}

/** Told of each thing that a format cannot hold. */
export type Lose = (message: string) => void;

export interface Format {
  /** For `--from` and `--to`. */
  name: string;
  title: string;
  /** With their dots. */
  extensions: readonly string[];
  /** Whether a file that starts so is of this format. */
  recognizes?(head: string): boolean;
  read?(reading: Reading): void;
  /** The parts of a model that it can hold. A format that only draws has no such list. */
  holds?: readonly Feature[];
  write?(model: Model, lose: Lose): string;
}

export const NETWORK_FEATURES: readonly Feature[] = ['edges', 'title', 'fields', 'nodeFields', 'positions', 'tables'];

/** From the first character that is in no comment of any format. */
export function withoutLeadingComments(text: string): string {
  const comment = /\s+|(?:\/\/|[#%])[^\r\n]*|\/\*.*?\*\//sy;
  let start = 0;
  while (comment.test(text)) start = comment.lastIndex;
  return text.slice(start);
}

/** Finds the attributes of an edge of the model's graph. */
export function edgeAttributes(model: Model): (edge: Edge) => Attributes {
  const find = edgeFinder(model);
  return (edge) => new Map(find(edge).flatMap(({ attributes = [] }) => [...attributes]));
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
