import * as vscode from 'vscode';
import { Fault } from '../base/fault';
import type { Span, TextEdit } from '../base/text';
import { inert } from '../base/wording';
import type { Action } from '../language/actions';
import type { Engine } from './engine';

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** The document in the column that it is already in, or else in the first. */
export function showDocument(
  document: vscode.TextDocument,
  options: vscode.TextDocumentShowOptions = {},
): Thenable<vscode.TextEditor> {
  const viewColumn =
    vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn ??
    vscode.ViewColumn.One;
  return vscode.window.showTextDocument(document, { viewColumn, ...options });
}

export async function editsFor(
  engine: Engine,
  document: vscode.TextDocument,
  action: Action,
): Promise<{ edits: TextEdit[]; version: number }> {
  const { version } = document;
  const outcome = await engine.server.request('causal/edit', document, { action });
  if ('refusal' in outcome) throw new Fault('unsupported', outcome.refusal);
  if (outcome.warning) void vscode.window.showWarningMessage(inert(outcome.warning));
  return { edits: outcome.edits, version };
}

function applied(document: vscode.TextDocument, edits: readonly TextEdit[]): Thenable<boolean> {
  const change = new vscode.WorkspaceEdit();
  for (const { span, text } of edits) change.replace(document.uri, rangeOf(document, span), text);
  return vscode.workspace.applyEdit(change);
}

/** As one step of Undo. */
export async function applyTextEdits(
  document: vscode.TextDocument,
  { edits, version }: { edits: readonly TextEdit[]; version: number },
): Promise<void> {
  if (document.version !== version)
    throw new Fault('unsupported', 'The text changed in the meantime, so nothing was edited. Try again.');
  const before = document.getText();
  if (!(await applied(document, edits)))
    throw new Fault('cannot-write', 'The editor refused the edit. Check that the file is not read-only.');
  // The editor lets a program change a read-only file, but does not mark it as changed, so the change would be lost.
  const after = document.getText();
  if (after === before || document.isDirty || document.isUntitled) return;
  await applied(document, [{ span: { start: 0, end: after.length }, text: before }]);
  throw new Fault('cannot-write', 'The file is read-only. Make it writable, or save a copy.');
}

export async function act(engine: Engine, document: vscode.TextDocument, action: Action): Promise<void> {
  await applyTextEdits(document, await editsFor(engine, document, action));
}
