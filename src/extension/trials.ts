// The findings that the user has tried on files in other formats. They last until the window closes.
import type * as vscode from 'vscode';
import { getOrAdd } from '../base/collections';
import type { Trial } from '../model/findings';

const byFile = new Map<string, { done: Trial[]; undone: Trial[] }>();

function historyOf(uri: vscode.Uri): { done: Trial[]; undone: Trial[] } {
  return getOrAdd(byFile, uri.toString(), () => ({ done: [], undone: [] }));
}

export function trialsOn(uri: vscode.Uri): readonly Trial[] {
  return byFile.get(uri.toString())?.done ?? [];
}

export function addTrial(uri: vscode.Uri, trial: Trial): void {
  const history = historyOf(uri);
  history.done.push(trial);
  history.undone = [];
}

export function stepTrials(uri: vscode.Uri, step: 'undo' | 'redo'): void {
  const { done, undone } = historyOf(uri);
  const [from, to] = step === 'undo' ? [done, undone] : [undone, done];
  to.push(...from.splice(-1));
}
