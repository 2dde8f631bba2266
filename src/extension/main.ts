import * as vscode from 'vscode';
import { newFromExample } from './commands/examples';
import { answer, countDags, sampleDags } from './commands/questions';
import { saveResult } from './commands/save-result';
import { runSearch, showDevices } from './commands/search';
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
  'causal.openGraph': async (parts, resource) => parts.panel.show(await documentOf(parts, resource)),
  'causal.countDags': countDags,
  'causal.sampleDags': sampleDags,
  'causal.saveResult': async (parts, resource, to) =>
    saveResult(parts, await documentOf(parts, resource), undefined, to instanceof vscode.Uri ? to : undefined),
  'causal.answer': answer,
  'causal.showDevices': showDevices,
  'causal.newFromExample': newFromExample,
  'causal.showLog': async ({ engine }) => engine.log.show(),
};

let engine: Engine | undefined;

export function activate(context: vscode.ExtensionContext): void {
  engine = new Engine(context);
  const runs = new Runs(engine, context.workspaceState);
  const parts: Parts = { context, engine, runs, panel: new Panel(context, engine, runs) };
  parts.panel.handlers = callHandlers(parts);
  for (const [id, command] of Object.entries(COMMANDS)) {
    const run = (resource: Resource, extra: unknown): Promise<unknown> =>
      command(parts, resource, extra).catch((error: unknown) => parts.engine.complain(error));
    context.subscriptions.push(vscode.commands.registerCommand(id, run));
  }
}

export function deactivate(): Promise<void> | undefined {
  return engine?.dispose();
}
