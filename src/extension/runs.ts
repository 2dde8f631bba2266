import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Progress } from '../base/control';
import type { OptionValues } from '../base/options';
import { counted, inert } from '../base/wording';
import type { Run } from '../protocol/panel';
import { upgraded } from '../protocol/stored-report';
import type { SearchReport } from '../search/report';
import type { TrustReport } from '../search/trust/trust-report';
import { type Engine, fileOf } from './engine';
import { TrustChecks } from './trust-checks';

interface Running {
  /** Its file is being renamed, which closes the old tab before the new name is told. */
  isMoving?: boolean;
  uri: string;
  abort: AbortController;
  progress: Progress;
}

export interface RunRequest {
  index?: number;
  alpha?: number;
  overrides?: OptionValues;
  /** Search this many simulated rows, and not the data. */
  rows?: number;
}

const MOST_RUNS = 8;
const STORAGE_KEY = 'runs.1';
const MOST_STORED_EDGES = 20_000;

function settingDefaults(): OptionValues {
  const settings = vscode.workspace.getConfiguration('causal');
  return { backend: settings.get('backend', 'auto'), threads: settings.get('threads', 0) || undefined };
}

function labelOf({ settings, method, graph }: SearchReport, isSimulated: boolean): string {
  const time = new Date().toTimeString().slice(0, 8);
  const facts = [
    settings.name ?? settings.algorithm,
    ...(method.usesAlpha ? [`alpha ${settings.alpha}`] : []),
    ...(isSimulated ? ['simulated'] : []),
    counted(graph.edges.length, 'edge'),
  ];
  return `${time} ${facts.join(', ')}`;
}

/** Each file's search results, newest first. They live beside the text until the user accepts them. */
export class Runs {
  private readonly byFile: Map<string, Run[]>;
  private readonly running = new Set<Running>();
  /** The run that the alpha slider made last. */
  private live?: Run;
  private readonly changes = new vscode.EventEmitter<{ uri: string; ended: boolean }>();
  readonly onChange = this.changes.event;
  readonly checks: TrustChecks;

  constructor(
    private readonly engine: Engine,
    private readonly storage: vscode.Memento,
  ) {
    this.checks = new TrustChecks(engine, (run, trust) => this.keepTrust(run, trust));
    const stored = storage.get<[string, Run[]][]>(STORAGE_KEY, []);
    const upgradedRun = (run: Run): Run => ({ ...run, report: upgraded(run.report) });
    this.byFile = new Map(stored.map(([uri, runs]) => [uri, runs.map(upgradedRun)]));
  }

  of(uri: string): Run[] {
    return this.byFile.get(uri) ?? [];
  }

  progressOf(uri: string): Progress | undefined {
    return [...this.running].findLast((running) => running.uri === uri)?.progress;
  }

  /** Nobody is waiting for the result of a file whose last tab has been closed. */
  cancelClosed({ closed }: vscode.TabChangeEvent): void {
    const fileIn = ({ input }: vscode.Tab): string[] =>
      input instanceof vscode.TabInputText ? [input.uri.toString()] : [];
    const open = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.flatMap(fileIn));
    for (const { uri, abort, isMoving } of this.running) {
      if (isMoving || open.includes(uri) || !closed.flatMap(fileIn).includes(uri)) continue;
      abort.abort();
      void vscode.window.showInformationMessage(
        inert(`${basename(vscode.Uri.parse(uri).path)} was closed, so its search was stopped.`),
      );
    }
  }

  willMove({ files }: vscode.FileWillRenameEvent): void {
    for (const running of this.running)
      running.isMoving ||= files.some(({ oldUri }) => oldUri.toString() === running.uri);
  }

  cancel(uri: string): void {
    for (const running of this.running) if (running.uri === uri) running.abort.abort();
  }

  moved(from: string, to: string): void {
    for (const running of this.running) if (running.uri === from) [running.uri, running.isMoving] = [to, false];
    if (this.byFile.has(from)) this.store(to, this.of(from));
    this.byFile.delete(from);
    this.changes.fire({ uri: to, ended: true });
  }

  /** A newer search of a file replaces one that is still running. With `alpha`, it is a quiet rerun. */
  async search(document: vscode.TextDocument, { index = 0, alpha, overrides, rows }: RunRequest): Promise<Run> {
    const running: Running = {
      uri: document.uri.toString(),
      abort: new AbortController(),
      progress: { message: 'Starting' },
    };
    this.checks.stop();
    this.cancel(running.uri);
    this.running.add(running);
    const onProgress = (progress: Progress): void => {
      running.progress = progress;
      this.changes.fire({ uri: running.uri, ended: false });
    };
    onProgress(running.progress);
    try {
      const file = fileOf(document);
      const { searchInputs, digest } = await this.engine.server.request('causal/view', document, { names: [] });
      const job = {
        file,
        index,
        overrides: { ...overrides, ...(alpha !== undefined && { alpha, bootstrap: 0 }) },
        simulated: rows === undefined ? undefined : { rows },
        defaults: settingDefaults(),
      };
      const { id, report } = await this.engine.track('search', job, {
        title: 'Causal search',
        quiet: alpha !== undefined,
        abort: running.abort,
        onProgress,
      });
      const label = labelOf(report, rows !== undefined);
      const run = {
        id,
        label,
        index,
        report,
        inputs: searchInputs,
        overrides,
        isRerun: alpha !== undefined,
        simulated: rows === undefined ? undefined : { rows, digest },
      };
      this.engine.log.info(`${file.path}: ${label}. ${report.backendReason}`);
      const earlier = this.of(running.uri).filter((other) => alpha === undefined || other !== this.live);
      this.live = alpha === undefined ? undefined : run;
      this.store(running.uri, [run, ...earlier].slice(0, MOST_RUNS));
      this.checks.offer(document, run);
      return run;
    } finally {
      this.running.delete(running);
      this.changes.fire({ uri: running.uri, ended: true });
    }
  }

  private keepTrust(run: Run, trust: TrustReport): void {
    run.trust = trust;
    const [uri, runs] = [...this.byFile].find(([, some]) => some.includes(run)) ?? [];
    if (!uri || !runs) return;
    this.store(uri, runs);
    this.changes.fire({ uri, ended: true });
  }

  /** Small results are kept across a reload of the window. */
  private store(uri: string, runs: Run[]): void {
    this.byFile.delete(uri);
    this.byFile.set(uri, runs);
    const latest = [...this.byFile]
      .slice(-5)
      .map(([file, all]) => [
        file,
        all.slice(0, 2).filter(({ report }) => report.graph.edges.length + report.ambiguous.length < MOST_STORED_EDGES),
      ]);
    void this.storage.update(STORAGE_KEY, latest);
  }
}
