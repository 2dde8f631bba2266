import type { Code } from '../base/codes';
import type { Span, TextEdit } from '../base/text';
import type { Severity } from '../data/notice';

export interface Fix {
  title: string;
  edits: TextEdit[];
}

/** A diagnostic: a stable code, a place, what was seen and what to change. */
export interface Problem {
  code: Code;
  severity: Severity;
  message: string;
  span: Span;
  fixes?: Fix[];
}

export function error(code: Code, span: Span, message: string, ...fixes: Fix[]): Problem {
  return { code, severity: 'error', message, span, fixes };
}

export function warning(code: Code, span: Span, message: string, ...fixes: Fix[]): Problem {
  return { code, severity: 'warning', message, span, fixes };
}

export function replacing(span: Span, text: string, title = `Change to ${text}`): Fix {
  return { title, edits: [{ span: { start: span.start, end: span.end }, text }] };
}

export function inserting(offset: number, text: string, title: string): Fix {
  return { title, edits: [{ span: { start: offset, end: offset }, text }] };
}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export const NOWHERE: Span = { start: 0, end: 0 };
