import * as vscode from 'vscode';
import { Fault } from '../base/fault';
import type { Engine } from './engine';
import type { Panel } from './panel';
import type { Runs } from './runs';

/** What the commands work with. */
export interface Parts {
  context: vscode.ExtensionContext;
  engine: Engine;
  runs: Runs;
  panel: Panel;
}

/** A lens gives a string, a menu a `Uri`, and the palette nothing. */
export type Resource = vscode.Uri | string | undefined;

export function uriOf({ panel }: Parts, resource: Resource): vscode.Uri {
  const given = typeof resource === 'string' ? vscode.Uri.parse(resource) : resource;
  const active = vscode.window.activeTextEditor?.document.uri;
  const visible = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === 'causal')?.document
    .uri;
  const uri = [given, active, panel.file, visible].find(
    (candidate) => candidate instanceof vscode.Uri && ['file', 'untitled'].includes(candidate.scheme),
  );
  if (!uri) throw new Fault('unsupported', 'Open a .causal file first, or run "Causal: New from Example".');
  return uri;
}

export async function documentOf(parts: Parts, resource: Resource): Promise<vscode.TextDocument> {
  return vscode.workspace.openTextDocument(uriOf(parts, resource));
}

export function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** The file beside `uri` that has its name with another ending. */
export function sibling(uri: vscode.Uri, ending: string): vscode.Uri {
  return uri.with({ path: uri.path.replace(/(\.[^./]+)?(\.gz)?$/, '') + ending });
}

export const DEFAULT_ROWS = 1000;

/** A whole number from the user, unless a program has passed one. */
export async function askNumber(given: unknown, prompt: string, usual: number, least = 1): Promise<number | undefined> {
  if (typeof given === 'number') return given;
  const validateInput = (typed: string): string | undefined =>
    /^\d{1,15}$/.test(typed.trim()) && Number(typed) >= least ? undefined : `Type a whole number from ${least}.`;
  const typed = await vscode.window.showInputBox({ prompt, value: String(usual), validateInput });
  return typed === undefined ? undefined : Number(typed);
}
