import * as vscode from 'vscode';
import type { SearchReport } from '../../search/report';
import { showDocument } from '../editing';
import { askNumber, DEFAULT_ROWS, exists, type Parts, type Resource, sibling, uriOf } from '../parts';
import type { RunRequest } from '../runs';
import { chooseAlgorithm } from './choose-algorithm';
import { DATA_FILE, writeStarter } from './new-from-data';

/** In place of a search's position: a person is asking, as against a program. A menu passes something of its own there. */
export const BY_USER = {};

async function chooseSearch(searches: readonly string[]): Promise<number | undefined> {
  if (searches.length < 2) return 0;
  const items = searches.map((label, index) => ({ label, index }));
  return (await vscode.window.showQuickPick(items, { title: 'Which search?' }))?.index;
}

/** The model beside a table, written first if there is none. Nothing if the user cancels. */
async function modelFor(parts: Parts, table: vscode.Uri, mayAsk: boolean): Promise<vscode.TextDocument | undefined> {
  let model = sibling(table, '.causal');
  if (!(await exists(model))) {
    const settings = mayAsk ? await chooseAlgorithm(parts) : { algorithm: 'pc' };
    if (!settings) return undefined;
    model = await writeStarter(parts, table, settings);
  }
  const document = await vscode.workspace.openTextDocument(model);
  await showDocument(document);
  return document;
}

/** A person chooses the algorithm for a file without a `search` line. A program, which passes only the file, gets PC. */
export async function runSearch(
  parts: Parts,
  resource?: Resource,
  position?: unknown,
  request: RunRequest = {},
): Promise<SearchReport | undefined> {
  const uri = uriOf(parts, resource);
  const isByUser = typeof position !== 'number' && (position !== undefined || !(resource instanceof vscode.Uri));
  const mayAsk = isByUser && !request.overrides;
  const document = DATA_FILE.test(uri.path)
    ? await modelFor(parts, uri, mayAsk)
    : await vscode.workspace.openTextDocument(uri);
  if (!document) return undefined;
  const { searches, hasData } = await parts.engine.server.request('causal/view', document, { names: [] });
  const index = typeof position === 'number' ? position : await chooseSearch(searches);
  const isOpenChoice = mayAsk && searches.length === 0 && (hasData || request.rows !== undefined);
  const overrides = isOpenChoice ? await chooseAlgorithm(parts) : request.overrides;
  if (index === undefined || (isOpenChoice && !overrides)) return undefined;
  const [{ report }] = await Promise.all([
    parts.runs.search(document, { ...request, index, overrides }),
    parts.panel.show(document),
  ]);
  if (parts.panel.file?.toString() === document.uri.toString()) parts.panel.post({ type: 'tab', tab: 'result' });
  return report;
}

/** A program may pass the algorithm's name. */
export async function searchWith(parts: Parts, resource: Resource, given?: unknown): Promise<SearchReport | undefined> {
  const overrides = await chooseAlgorithm(parts, given);
  return overrides && runSearch(parts, resource, 0, { overrides });
}

export async function simulateAndSearch(
  parts: Parts,
  resource: Resource,
  given?: unknown,
): Promise<SearchReport | undefined> {
  const rows = await askNumber(given, 'The number of rows', DEFAULT_ROWS, 5);
  return rows === undefined ? undefined : runSearch(parts, resource, undefined, { rows });
}

export async function searchInstance(
  parts: Parts,
  resource: Resource,
  given?: unknown,
): Promise<SearchReport | undefined> {
  const row = await askNumber(given, "The instance's row in the data", 1);
  return row === undefined ? undefined : runSearch(parts, resource, 0, { overrides: { algorithm: 'instance', row } });
}

const BENCH = '$(watch) Time the CPU and the GPU';

/** `given` may be `{ bench: true }`. Otherwise the list offers that. */
export async function showDevices(parts: Parts, _?: Resource, given?: unknown): Promise<string[]> {
  const { engine } = parts;
  const bench = Object(given).bench === true;
  const threads = vscode.workspace.getConfiguration('causal').get<number>('threads') || undefined;
  const title = bench ? 'Timing the CPU and the GPU' : 'Trying the compute devices';
  const lines = await engine.track('devices', { bench, threads }, { title });
  for (const line of lines) engine.log.info(line);
  void vscode.window.showQuickPick(bench ? lines : [...lines, BENCH], { title: 'Compute devices' }).then((picked) => {
    if (picked === BENCH) void vscode.commands.executeCommand('causal.showDevices', undefined, { bench: true });
  });
  return lines;
}
