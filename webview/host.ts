// The panel's line to the extension.
import { Pending } from '../src/base/pending';
import type { CallName, FromPanel, PanelCalls, ToPanel } from '../src/protocol/panel';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): Saved | undefined;
  setState(state: unknown): void;
};

const vscode = acquireVsCodeApi();
const replies = new Pending<unknown>();
const script = document.currentScript as HTMLScriptElement;

export const nonce = script.nonce ?? '';

export function assetUrl(name: string): string {
  return new URL(name, script.src).href;
}

/** A worker's script must come from a blob, as the page's files are on another origin. */
export async function workerUrl(name: string): Promise<string> {
  return URL.createObjectURL(await (await fetch(assetUrl(name))).blob());
}

export function send(message: FromPanel): void {
  vscode.postMessage(message);
}

/** Rejects with a message for the user, which is empty after a cancellation. */
export function call<Name extends CallName>(
  name: Name,
  input: Parameters<PanelCalls[Name]>[0],
): Promise<ReturnType<PanelCalls[Name]>> {
  return replies.open((id) => send({ type: 'call', id, name, input })) as Promise<ReturnType<PanelCalls[Name]>>;
}

export function listen(handle: (message: Exclude<ToPanel, { type: 'reply' }>) => void): void {
  window.addEventListener('message', ({ data: message }: MessageEvent<ToPanel>) => {
    if (message.type !== 'reply') handle(message);
    else if (message.error === undefined) replies.resolve(message.id, message.output);
    else replies.reject(message.id, new Error(message.error));
  });
  send({ type: 'ready' });
}

/** What outlasts a reload of the window. */
export interface Saved {
  uri?: string;
  locked?: boolean;
  tab?: string;
  history?: string[];
  details?: { height: number; isOpen: boolean };
}

export const saved: Saved = vscode.getState() ?? {};

export function save(changes: Saved): void {
  vscode.setState(Object.assign(saved, changes));
}
