import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Fault } from '../../base/fault';
import { applyEdits } from '../../base/text';
import type { Action } from '../../language/actions';
import { writeAtomically } from '../../session/files';
import { applyTextEdits, editsFor, showDocument } from '../editing';
import { fileOf } from '../engine';
import { type Parts, sibling } from '../parts';

const PREVIEW_SCHEME = 'causal-preview';
const [AS_NEW, IN_PLACE] = ['As a new .causal file', 'In place of the drawn edges'];

/** Shows what an action would do to the text, and does it if the user agrees. */
async function actAfterPreview(
  { engine }: Parts,
  document: vscode.TextDocument,
  action: Action,
  question: string,
): Promise<void> {
  const change = await editsFor(engine, document, action);
  const preview = vscode.Uri.from({
    scheme: PREVIEW_SCHEME,
    path: `/${basename(document.uri.path)}`,
    query: String(Date.now()),
  });
  const text = applyEdits(document.getText(), change.edits);
  const provider = vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
    provideTextDocumentContent: () => text,
  });
  try {
    await vscode.commands.executeCommand(
      'vscode.diff',
      document.uri,
      preview,
      `${basename(document.uri.path)}: preview`,
      { viewColumn: vscode.ViewColumn.One },
    );
    // A notification would hide itself while the preview is still being read.
    const choice = await vscode.window.showQuickPick(['Apply', 'Discard'], { title: question, ignoreFocusOut: true });
    if (choice === 'Apply') await applyTextEdits(document, change);
  } finally {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await showDocument(document, { preview: false });
    await vscode.window.tabGroups
      .close(
        tabs.filter(
          ({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.scheme === PREVIEW_SCHEME,
        ),
      )
      .then(undefined, () => {});
    provider.dispose();
  }
}

/** Returns the new file, if one was written. */
export async function saveResult(
  parts: Parts,
  document: vscode.TextDocument,
  id?: string,
  to?: vscode.Uri,
): Promise<vscode.Uri | undefined> {
  const run = parts.runs.of(document.uri.toString()).find((candidate) => id === undefined || candidate.id === id);
  if (!run) throw new Fault('unsupported', 'There is no result to save. Run "Causal: Run Search" first.');
  const job = { file: fileOf(document), report: run.report };
  const choice = to ? AS_NEW : await vscode.window.showQuickPick([AS_NEW, IN_PLACE], { title: 'Save the result' });
  if (choice === IN_PLACE) {
    await actAfterPreview(
      parts,
      document,
      { type: 'replaceGraph', text: await parts.engine.run('resultText', job) },
      'Replace the drawn edges with the result?',
    );
  }
  const target =
    choice === AS_NEW &&
    (to ??
      (await vscode.window.showSaveDialog({
        defaultUri: sibling(document.uri, '.result.causal'),
        filters: { 'Causal graph': ['causal'] },
      })));
  if (!target) return undefined;
  await writeAtomically(
    target.fsPath,
    await parts.engine.run('resultText', {
      ...job,
      path: target.fsPath,
      pins: parts.panel.pins.of(document.uri).result,
    }),
  );
  await showDocument(await vscode.workspace.openTextDocument(target), { preview: false });
  return target;
}
