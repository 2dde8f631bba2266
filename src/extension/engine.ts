import * as vscode from 'vscode';
import { adviser, Cancelled, type Progress } from '../base/control';
import { Fault, messageOf } from '../base/fault';
import { inert } from '../base/wording';
import type { GpuReply, GpuRequest } from '../compute/gpu/commands';
import type { JobInput, JobName, JobOutput, OpenFile } from '../protocol/jobs';
import { type JobOptions, WorkerClient } from '../worker/client';
import { LanguageServer } from './language-server';
import { trialsOn } from './trials';

export interface Tracking {
  title: string;
  /** Shown in the status bar, not in a notification. */
  quiet?: boolean;
  abort?: AbortController;
  onProgress?(progress: Progress): void;
}

/** A busy window takes in only a few messages a second, and all that the extension does waits behind them. */
const BAR_MS = 1000;

/** Where the files may be: anywhere, or in Restricted Mode only in the workspace. */
function roots(): string[] | undefined {
  return vscode.workspace.isTrusted
    ? undefined
    : (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
}

export function fileOf(document: vscode.TextDocument): OpenFile {
  const path = document.isUntitled ? '/untitled/untitled.causal' : document.uri.fsPath;
  return { path, text: document.getText(), trials: trialsOn(document.uri) };
}

/** The two processes that do all the work: the language server and the worker. */
export class Engine implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel('Causal Graphs', { log: true });
  readonly server: LanguageServer;
  askPanelGpu: (request: GpuRequest) => Promise<GpuReply> = async () => ({ error: 'the panel is not open' });
  private worker: WorkerClient;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.server = new LanguageServer(context.asAbsolutePath('dist/server.mjs'), roots, this.log);
    this.worker = this.newWorker();
    const restart = (): void => {
      this.worker.dispose();
      this.worker = this.newWorker();
      void this.server.restart();
    };
    context.subscriptions.push(
      vscode.workspace.onDidGrantWorkspaceTrust(restart),
      vscode.workspace.onDidChangeWorkspaceFolders(() => vscode.workspace.isTrusted || restart()),
    );
  }

  private newWorker(): WorkerClient {
    return new WorkerClient(this.context.asAbsolutePath('dist'), {
      roots: roots(),
      askPanelGpu: (request) => this.askPanelGpu(request),
      log: (text) => this.log.warn(text),
    });
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>, options?: JobOptions): Promise<JobOutput<Name>> {
    return this.worker.run(name, input, options);
  }

  /** Runs a job with progress and a Cancel button. */
  async track<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    { title, quiet, abort = new AbortController(), onProgress }: Tracking,
  ): Promise<JobOutput<Name>> {
    const location = quiet ? vscode.ProgressLocation.Window : vscode.ProgressLocation.Notification;
    return vscode.window.withProgress({ location, title: inert(title), cancellable: true }, (bar, token) => {
      token.onCancellationRequested(() => abort.abort());
      let lastShown = -Infinity;
      // Without a button, the message would be cut to one line.
      const advise = adviser(async (advice) => {
        if (await vscode.window.showWarningMessage(inert(advice), 'Stop')) abort.abort();
      });
      const report = (progress: Progress): void => {
        advise(progress);
        onProgress?.(progress);
        if (performance.now() - lastShown < BAR_MS) return;
        lastShown = performance.now();
        bar.report({ message: inert(progress.message) });
      };
      return this.run(name, input, { signal: abort.signal, onProgress: report });
    });
  }

  /** Tells the user what went wrong. A cancellation needs no telling. */
  complain(error: unknown): void {
    if (error instanceof Cancelled) return;
    this.log.error(error instanceof Error && !(error instanceof Fault) ? error : messageOf(error));
    const message =
      error instanceof Fault
        ? error.message
        : `Causal Graphs met an internal error: ${messageOf(error).split('\n')[0]}. The log has the details.`;
    void vscode.window.showErrorMessage(inert(message));
  }

  dispose(): Promise<void> {
    this.worker.dispose();
    return this.server.dispose();
  }
}
