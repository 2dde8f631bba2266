// Export and Copy as Image, which take the view that the panel has on show.
import * as vscode from 'vscode';
import type { FileTarget } from '../../protocol/jobs';
import type { Snapshot } from '../../protocol/panel';
import { fileOf } from '../engine';
import { documentOf, type Parts, type Resource } from '../parts';
import { announce, chooseFile } from './files';

async function drawsGraph({ engine }: Parts, document: vscode.TextDocument): Promise<boolean> {
  const { diagram } = await engine.server.request('causal/view', document, { names: [] });
  return diagram.nodes.length > 0;
}

/** The panel is opened only for a result that the file has no drawn graph beside. */
async function viewOnShow(parts: Parts, document: vscode.TextDocument): Promise<Snapshot | undefined> {
  const { panel, runs } = parts;
  if (panel.file?.toString() !== document.uri.toString()) {
    if (runs.of(document.uri.toString()).length === 0 || (await drawsGraph(parts, document))) return undefined;
    await panel.show(document);
  }
  return panel.snapshot();
}

function targetOf(targets: readonly FileTarget[], { path }: vscode.Uri): FileTarget | undefined {
  return targets.find(({ extensions }) => extensions.some((ending) => path.toLowerCase().endsWith(ending)));
}

async function pickTarget(
  targets: readonly FileTarget[],
  shown: Snapshot | undefined,
): Promise<FileTarget | undefined> {
  const group = (label: string, members: readonly FileTarget[]): (vscode.QuickPickItem & { target?: FileTarget })[] => [
    { label, kind: vscode.QuickPickItemKind.Separator },
    ...members.map((target) => ({ label: target.title, description: target.extensions[0], target })),
  ];
  const figures = targets.filter(({ isFigure }) => isFigure);
  // The file itself is saved by Save, and a result by Save Result.
  const others = targets.filter(({ isFigure, name }) => !isFigure && name !== 'causal');
  const items = [
    ...group('as a figure', figures),
    ...group('the whole graph or the data, for another program', others),
  ];
  const title = `Export ${shown?.subject ?? 'the model'}`;
  return (await vscode.window.showQuickPick(items, { title, matchOnDescription: true }))?.target;
}

/** A program may pass the file to write. It then gets the model in any format but a figure's, if there is one. */
export async function exportView(parts: Parts, resource: Resource, given?: unknown): Promise<vscode.Uri | undefined> {
  const { engine } = parts;
  const document = await documentOf(parts, resource);
  const targets = await engine.run('targets', {});
  const isAsked = !(given instanceof vscode.Uri);
  // Taking the view can turn the panel to another tab, so it is left alone where the model is wanted anyway.
  const wantsModel = !isAsked && !targetOf(targets, given)?.isFigure && (await drawsGraph(parts, document));
  const shown = wantsModel ? undefined : await viewOnShow(parts, document);
  const picked = isAsked ? await pickTarget(targets, shown) : undefined;
  if (isAsked && !picked) return undefined;
  const to = await chooseFile(given, document.uri, picked?.extensions[0] ?? '', 'Export');
  if (!to) return undefined;
  const named = targetOf(targets, to);
  // A figure's ending that the user has typed over the one that was offered says what is wanted.
  const target = named?.isFigure && picked?.isFigure ? named : picked;
  const job = { file: fileOf(document), path: to.fsPath, target: target?.name };
  const tracking = { title: 'Exporting' };
  if (shown && (target ?? named)?.isFigure)
    return announce(parts, to, await engine.track('figure', { ...job, figure: shown.figure }, tracking));
  return announce(parts, to, await engine.track('convert', { ...job, other: shown?.other }, tracking));
}

/** Only a page that has the focus may write to the clipboard. */
export async function copyImage(parts: Parts, resource: Resource): Promise<void> {
  const { panel } = parts;
  await panel.show(await documentOf(parts, resource));
  await panel.sendView();
  panel.focus();
  panel.post({ type: 'copyImage' });
}
