import * as vscode from 'vscode';
import { checkValue, type OptionSpecs, type OptionValue, type OptionValues } from '../../base/options';
import type { SearchReport } from '../../search/report';
import { showDocument } from '../editing';
import { askNumber, DEFAULT_ROWS, exists, type Parts, type Resource, sibling, uriOf } from '../parts';
import type { RunRequest } from '../runs';
import { DATA_FILE, writeStarter } from './new-from-data';

/** The model beside a table, written first if there is none. */
async function modelFor(parts: Parts, table: vscode.Uri): Promise<vscode.TextDocument> {
  const beside = sibling(table, '.causal');
  const model = (await exists(beside)) ? beside : await writeStarter(parts, table);
  const document = await vscode.workspace.openTextDocument(model);
  await showDocument(document);
  return document;
}

async function chooseSearch({ engine }: Parts, document: vscode.TextDocument): Promise<number | undefined> {
  const { searches } = await engine.server.request('causal/view', document, { names: [] });
  if (searches.length < 2) return 0;
  return (
    await vscode.window.showQuickPick(
      searches.map((label, index) => ({ label, index })),
      { title: 'Which search?' },
    )
  )?.index;
}

export async function runSearch(
  parts: Parts,
  resource?: Resource,
  position?: unknown,
  request: RunRequest = {},
): Promise<SearchReport | undefined> {
  const uri = uriOf(parts, resource);
  const document = DATA_FILE.test(uri.path) ? await modelFor(parts, uri) : await vscode.workspace.openTextDocument(uri);
  const index = typeof position === 'number' ? position : await chooseSearch(parts, document);
  if (index === undefined) return undefined;
  const [{ report }] = await Promise.all([
    parts.runs.search(document, { ...request, index }),
    parts.panel.show(document),
  ]);
  if (parts.panel.file?.toString() === document.uri.toString()) parts.panel.post({ type: 'tab', tab: 'result' });
  return report;
}

/** Nothing if the user cancels. */
async function askOptions(specs: OptionSpecs): Promise<OptionValues | undefined> {
  const given: Record<string, OptionValue> = {};
  for (const [key, spec] of Object.entries(specs)) {
    const complaintAbout = (typed: string): string | undefined => {
      const checked = checkValue(key, spec, typed);
      return 'complaint' in checked ? checked.complaint : undefined;
    };
    const typed = await vscode.window.showInputBox({ title: key, prompt: spec.help, validateInput: complaintAbout });
    const checked = checkValue(key, spec, typed ?? '');
    if (typed === undefined || 'complaint' in checked) return undefined;
    given[key] = checked.value;
  }
  return given;
}

/** A program may pass the algorithm's name. */
export async function searchWith(parts: Parts, resource: Resource, given?: unknown): Promise<SearchReport | undefined> {
  const algorithms = await parts.engine.track('algorithms', {}, { title: 'Listing the algorithms', quiet: true });
  const items = algorithms.map(({ name, help, asks }) => ({ label: name, detail: help, asks }));
  const named = items.find(({ label }) => label === given);
  const chosen = named ?? (await vscode.window.showQuickPick(items, { title: 'Which algorithm?' }));
  const options = chosen && (await askOptions(chosen.asks));
  return options && runSearch(parts, resource, 0, { overrides: { ...options, algorithm: chosen.label } });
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

export async function showDevices({ engine }: Parts): Promise<string[]> {
  const lines = await engine.track('devices', {}, { title: 'Trying the compute devices' });
  for (const line of lines) engine.log.info(line);
  void vscode.window.showQuickPick(lines, { title: 'Compute devices' });
  return lines;
}
