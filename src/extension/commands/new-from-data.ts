// A first model for a table.
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Fault, messageOf } from '../../base/fault';
import { starterText } from '../../language/starter';
import type { SavedSearch } from '../../model/model';
import { showDocument } from '../editing';
import { exists, type Parts, type Resource, sibling } from '../parts';

const TABLE_ENDINGS = 'csv tsv tab psv txt dat data cas cov xlsx dta sav zsav parquet pq'.split(' ');
export const DATA_FILE = new RegExp(`\\.(${TABLE_ENDINGS.join('|')})(\\.gz)?$`, 'i');

async function freePlaceBeside(table: vscode.Uri): Promise<vscode.Uri> {
  let place = sibling(table, '.causal');
  for (let count = 2; await exists(place); count++) place = sibling(table, `-${count}.causal`);
  return place;
}

/** Writes a new file beside the table. Nothing that is there is replaced. */
export async function writeStarter(
  { engine }: Parts,
  table: vscode.Uri,
  search?: SavedSearch['settings'],
): Promise<vscode.Uri> {
  const summary = await engine.track('summarize', { path: table.fsPath, options: {} }, { title: 'Reading the data' });
  const model = await freePlaceBeside(table);
  try {
    await writeFile(model.fsPath, starterText(basename(table.path), summary, search), { flag: 'wx' });
  } catch (error) {
    throw new Fault('cannot-write', `${model.fsPath} cannot be written: ${messageOf(error)}.`);
  }
  return model;
}

async function askForTable(): Promise<vscode.Uri | undefined> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const chosen = await vscode.window.showOpenDialog({
    title: 'Start a Model from This Data',
    defaultUri: active && DATA_FILE.test(active.path) ? active : vscode.workspace.workspaceFolders?.[0].uri,
    filters: { Tables: [...TABLE_ENDINGS, 'gz'], 'All files': ['*'] },
  });
  return chosen?.[0];
}

export async function newFromData(parts: Parts, resource: Resource): Promise<vscode.Uri | undefined> {
  const table = typeof resource === 'string' ? vscode.Uri.parse(resource) : (resource ?? (await askForTable()));
  if (!table) return undefined;
  const document = await vscode.workspace.openTextDocument(await writeStarter(parts, table));
  await showDocument(document, { preview: false });
  await parts.panel.show(document);
  parts.panel.post({ type: 'tab', tab: 'data' });
  return document.uri;
}
