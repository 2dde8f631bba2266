// What the panel may ask of the extension.

import * as vscode from 'vscode';
import type { JobInput, JobName, JobOutput } from '../protocol/jobs';
import { exportView } from './commands/export';
import { importModel, saveClusterColumn } from './commands/files';
import { saveResult } from './commands/save-result';
import { BY_USER, runSearch } from './commands/search';
import { act, rangeOf, showDocument } from './editing';
import { fileOf } from './engine';
import { Estimating } from './estimating';
import type { CallHandlers } from './panel';
import type { Parts } from './parts';
import { addTrial, stepTrials } from './trials';

function isForeign({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId !== 'causal' && !uri.path.endsWith('.causal');
}

export function callHandlers(parts: Parts): CallHandlers {
  const { engine, runs, panel } = parts;
  // Edits go one at a time, as each is worked out from the text that the last one left.
  let editing: Promise<unknown> = Promise.resolve();
  const inTurn = (edit: () => Promise<void>): Promise<void> => {
    const done = editing.then(edit);
    editing = done.catch(() => {});
    return done;
  };
  // The panel asks for these again whenever the text changes, and then has no use for the last answer.
  const running = new Map<JobName, AbortController>();
  const latest = <Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobOutput<Name>> => {
    running.get(name)?.abort();
    running.set(name, new AbortController());
    return engine.track(name, input, { title: `Working out the ${name}`, quiet: true, abort: running.get(name) });
  };
  const estimating = new Estimating(engine, (progress) => panel.postEstimating({ type: 'estimating', progress }));
  return {
    async reveal({ target }, document) {
      const span = await engine.server.request('causal/locate', document, { target });
      if (!span) return;
      panel.revealed = rangeOf(document, span);
      await showDocument(document, { preserveFocus: true, selection: panel.revealed });
    },
    edit: ({ action }, document) =>
      inTurn(async () => {
        const isTrial = isForeign(document) && (action.type === 'toggleFinding' || action.type === 'retract');
        if (!isTrial) return act(engine, document, action);
        addTrial(document.uri, action);
        await panel.sendView();
      }),
    preview: (request, document) => engine.server.request('causal/preview', document, request),
    keepPins: ({ pins }, document) => panel.pins.keep(document.uri, pins),
    exportView: async (_, document) => void (await exportView(parts, document.uri)),
    async name({ renaming, at }, document) {
      const typed = await vscode.window.showInputBox({
        title: renaming === undefined ? 'Add a variable' : 'Rename the variable',
        prompt: 'Its name',
        value: renaming,
      });
      if (typed)
        await inTurn(() =>
          act(
            engine,
            document,
            renaming === undefined
              ? { type: 'addNode', name: typed, at }
              : { type: 'rename', name: renaming, to: typed },
          ),
        );
    },
    history: ({ step }, document) =>
      inTurn(async () => {
        if (isForeign(document)) {
          stepTrials(document.uri, step);
          return panel.sendView();
        }
        await showDocument(document);
        await vscode.commands.executeCommand(step === 'redo' ? 'redo' : 'undo');
        panel.focus();
      }),
    async search({ like, alpha }, document) {
      await editing;
      const run = runs.of(document.uri.toString()).find(({ id }) => id === like);
      if (!run) return (await runSearch(parts, document.uri, BY_USER)) !== undefined;
      await runs.search(document, { index: run.index, overrides: run.overrides, rows: run.simulated?.rows, alpha });
      return true;
    },
    beliefs: (_, document) => latest('beliefs', { file: fileOf(document) }),
    overview: (request, document) => engine.server.request('causal/overview', document, request),
    plots: (request, document) => latest('plots', { file: fileOf(document), ...request }),
    effect: (request, document) => estimating.run(document, request),
    stopEstimating: async () => estimating.stop(),
    saveClusters: ({ question }, document) => saveClusterColumn(parts, document, question),
    openText: async ({ text }) =>
      void (await showDocument(await vscode.workspace.openTextDocument({ language: 'causal', content: text }))),
    importFile: async (_, document) => void (await importModel(parts, document.uri)),
    cancel: async (_, document) => runs.cancel(document.uri.toString()),
    async checkTrust({ run: id }, document) {
      const run = runs.of(document.uri.toString()).find((candidate) => candidate.id === id);
      if (run) await runs.checks.check(document, run);
    },
    stopChecking: async () => runs.checks.stop(),
    save: async ({ run }, document) => void (await saveResult(parts, document, run)),
    lock: async ({ locked }) => panel.lock(locked),
    why: ({ run, a, b }) => engine.run('why', { result: run, a, b }),
    separations: ({ run, ...page }) => engine.run('separations', { result: run, ...page }),
    gallery: ({ run, ...draws }, document) =>
      engine.track('gallery', { file: fileOf(document), result: run, ...draws }, { title: 'Sampling DAGs' }),
    ask: ({ question, run }, document) =>
      engine.track('ask', { file: fileOf(document), question, result: run }, { title: 'Answering' }),
    assist: (typing, document) => engine.server.request('causal/assist', document, typing),
  };
}
