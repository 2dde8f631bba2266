import * as vscode from 'vscode';
import { isOneOf } from '../base/collections';
import { TAB_IDS } from '../protocol/panel';
import { appendFindings } from './commands/append';
import { newFromExample } from './commands/examples';
import { copyImage, exportView } from './commands/export';
import { clusterRows, exportReport, importModel, simulateData } from './commands/files';
import { newFromData } from './commands/new-from-data';
import { answer, countDags, openTab } from './commands/questions';
import { saveResult } from './commands/save-result';
import { runSearch, searchInstance, searchWith, showDevices, simulateAndSearch } from './commands/search';
import {
  fitEquations,
  insertBlocks,
  learnTables,
  loadCase,
  writeEquations,
  writeParameters,
  writePolicies,
  writeTables,
} from './commands/writing';
import { Engine } from './engine';
import { Panel } from './panel';
import { callHandlers } from './panel-calls';
import { documentOf, type Parts, type Resource } from './parts';
import { Runs } from './runs';

/** A menu passes the file, and may pass more of its own after it; a program may pass what a dialog would ask for. */
type Command = (parts: Parts, resource: Resource, extra: unknown) => Promise<unknown>;

const COMMANDS: Record<string, Command> = {
  'causal.runSearch': runSearch,
  'causal.cancelSearch': async (parts, resource) =>
    parts.runs.cancel((await documentOf(parts, resource)).uri.toString()),
  async 'causal.openGraph'(parts, resource, tab) {
    await parts.panel.show(await documentOf(parts, resource));
    if (typeof tab === 'string' && isOneOf(TAB_IDS, tab)) parts.panel.post({ type: 'tab', tab });
  },
  'causal.countDags': countDags,
  'causal.sampleDags': (parts, resource) => openTab(parts, resource, 'samples'),
  'causal.showEffect': (parts, resource) => openTab(parts, resource, 'effect'),
  'causal.saveResult': async (parts, resource, to) =>
    saveResult(parts, await documentOf(parts, resource), undefined, to instanceof vscode.Uri ? to : undefined),
  'causal.answer': answer,
  'causal.searchWith': searchWith,
  'causal.runGes': (parts, resource) => runSearch(parts, resource, 0, { overrides: { algorithm: 'ges' } }),
  'causal.searchInstance': searchInstance,
  'causal.scoreModel': (parts, resource) => answer(parts, resource, 'score'),
  'causal.clusterRows': clusterRows,
  'causal.insertBlocks': insertBlocks,
  'causal.simulateData': simulateData,
  'causal.simulateAndSearch': simulateAndSearch,
  'causal.writeEquations': writeEquations,
  'causal.writeParameters': writeParameters,
  'causal.fitEquations': fitEquations,
  'causal.writeTables': writeTables,
  'causal.writePolicies': writePolicies,
  'causal.learnTables': learnTables,
  'causal.loadCase': loadCase,
  'causal.appendCase': appendFindings,
  'causal.import': importModel,
  'causal.export': exportView,
  'causal.copyImage': copyImage,
  'causal.exportReport': exportReport,
  'causal.showDevices': showDevices,
  'causal.newFromExample': newFromExample,
  'causal.newFromData': newFromData,
  'causal.showLog': async ({ engine }) => engine.log.show(),
};

let engine: Engine | undefined;

export function activate(context: vscode.ExtensionContext): void {
  engine = new Engine(context);
  const runs = new Runs(engine, context.workspaceState);
  const parts: Parts = { context, engine, runs, panel: new Panel(context, engine, runs) };
  parts.panel.handlers = callHandlers(parts);
  context.subscriptions.push(
    vscode.window.tabGroups.onDidChangeTabs((event) => runs.cancelClosed(event)),
    vscode.workspace.onWillRenameFiles((event) => runs.willMove(event)),
  );
  for (const [id, command] of Object.entries(COMMANDS)) {
    const run = (resource: Resource, extra: unknown): Promise<unknown> =>
      command(parts, resource, extra).catch((error: unknown) => parts.engine.complain(error));
    context.subscriptions.push(vscode.commands.registerCommand(id, run));
  }
}

export function deactivate(): Promise<void> | undefined {
  return engine?.dispose();
}
