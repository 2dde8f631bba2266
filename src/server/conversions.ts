// From the engine's plain data to the protocol's.
import {
  type Diagnostic,
  DiagnosticSeverity,
  type TextEdit as LspEdit,
  type Position,
  type Range,
} from 'vscode-languageserver';
import type { LineIndex, Span, TextEdit } from '../base/text';
import type { Problem } from '../model/problem';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

export function rangeOf(lines: LineIndex, { start, end }: Span): Range {
  return { start: lines.position(start), end: lines.position(end) };
}

export function offsetOf(lines: LineIndex, { line, character }: Position): number {
  const { start = lines.text.length } = lines.lineSpan(line);
  return Math.min(start + character, start + lines.lineText(line).length, lines.text.length);
}

export function editsOf(lines: LineIndex, edits: readonly TextEdit[]): LspEdit[] {
  return edits.map(({ span, text }) => ({ range: rangeOf(lines, span), newText: text }));
}

export function diagnosticOf(lines: LineIndex, { span, severity, code, message }: Problem): Diagnostic {
  return { range: rangeOf(lines, span), severity: SEVERITIES[severity], code, message, source: 'causal' };
}
