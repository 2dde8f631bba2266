// Commands that write another file. The dialog asks before one is replaced; a program may pass the `Uri` instead.

import { basename } from 'node:path';
import * as vscode from 'vscode';
import { inert } from '../../base/wording';
import type { AnswerMessage } from '../../protocol/jobs';
import { showDocument } from '../editing';
import { fileOf } from '../engine';
import type { Parts, Resource } from '../parts';
import { askNumber, DEFAULT_ROWS, documentOf, exists, sibling, uriOf } from '../parts';
import { answer } from './questions';

export async function chooseFile(
  given: unknown,
  beside: vscode.Uri,
  ending: string,
  title: string,
): Promise<vscode.Uri | undefined> {
  return given instanceof vscode.Uri
    ? given
    : vscode.window.showSaveDialog({ title, defaultUri: sibling(beside, ending) });
}

export function announce({ engine }: Parts, file: vscode.Uri, warnings: readonly string[], opens = true): vscode.Uri {
  for (const warning of warnings) engine.log.warn(warning);
  const show = warnings.length > 0 ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
  void show(inert([`Wrote ${basename(file.path)}.`, ...warnings].join(' ')), ...(opens ? ['Open'] : [])).then(
    (choice) => choice && vscode.commands.executeCommand('vscode.open', file),
  );
  return file;
}

export async function simulateData(parts: Parts, resource: Resource, given?: unknown): Promise<vscode.Uri | undefined> {
  const document = await documentOf(parts, resource);
  const rows =
    given instanceof vscode.Uri ? DEFAULT_ROWS : await askNumber(undefined, 'The number of rows', DEFAULT_ROWS);
  const target = rows && (await chooseFile(given, document.uri, '.simulated.csv', 'Simulate Data'));
  if (!target) return undefined;
  const warnings = await parts.engine.track(
    'simulate',
    { file: fileOf(document), options: { rows }, path: target.fsPath },
    { title: 'Simulating' },
  );
  await parts.panel.show(document);
  parts.panel.post({ type: 'tab', tab: 'plots' });
  return announce(parts, target, warnings);
}

export async function importModel(parts: Parts, resource: Resource, given?: unknown): Promise<vscode.Uri | undefined> {
  const active = vscode.window.activeTextEditor?.document;
  const [source] = resource
    ? [uriOf(parts, resource)]
    : active && active.languageId !== 'causal'
      ? [active.uri]
      : ((await vscode.window.showOpenDialog({ title: 'Import as .causal' })) ?? []);
  if (!source) return undefined;
  const beside = sibling(source, '.causal');
  const target = await chooseFile(
    given instanceof vscode.Uri || (await exists(beside)) || source.scheme === 'untitled' ? given : beside,
    source,
    '.causal',
    'Import as .causal',
  );
  if (!target) return undefined;
  // A file that is not open may be gzipped, so the worker reads it.
  const open = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === source.toString());
  const file = open
    ? { ...fileOf(open), ...(open.isUntitled && { path: '/untitled/pasted' }) }
    : { path: source.fsPath };
  const losses = await parts.engine.track(
    'convert',
    { file, path: target.fsPath, target: 'causal' },
    { title: 'Importing' },
  );
  const document = await vscode.workspace.openTextDocument(target);
  await showDocument(document, { preview: false });
  await parts.panel.show(document);
  return losses.length > 0 ? announce(parts, target, losses, false) : target;
}

export async function exportReport(parts: Parts, resource: Resource, given?: unknown): Promise<vscode.Uri | undefined> {
  const document = await documentOf(parts, resource);
  const own = vscode.workspace.getConfiguration('causal', document.uri).get('reportTemplate', '');
  const target = await chooseFile(
    given,
    document.uri,
    /\.(md|markdown)$/i.test(own) ? '.report.md' : '.report.html',
    'Export Report, as .html or .md',
  );
  if (!target) return undefined;
  const warnings = await parts.engine.track(
    'report',
    { file: fileOf(document), path: target.fsPath, template: own || undefined },
    { title: 'Writing the report' },
  );
  return announce(parts, target, warnings);
}

export async function clusterRows(
  parts: Parts,
  resource: Resource,
  given?: unknown,
): Promise<AnswerMessage | undefined> {
  const count = await askNumber(given, 'The number of clusters', 3);
  return count ? answer(parts, resource, `cluster ${count} (scale = true)`) : undefined;
}

export async function saveClusterColumn(parts: Parts, document: vscode.TextDocument, question: string): Promise<void> {
  const target = await chooseFile(undefined, document.uri, '.clusters.csv', 'Save the data with its clusters');
  if (target)
    announce(
      parts,
      target,
      await parts.engine.track(
        'saveClusters',
        { file: fileOf(document), question, path: target.fsPath },
        { title: 'Clustering' },
      ),
    );
}
