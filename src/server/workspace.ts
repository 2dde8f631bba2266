import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Cancelled } from '../base/control';
import { readSource } from '../formats/open';
import type { ListFolder } from '../language/features/completion';
import type { DataOverview } from '../protocol/jobs';
import { QUESTIONS } from '../questions/questions';
import { besideFile, type Files } from '../session/files';
import { Sources } from '../session/sources';
import type { WorkerClient } from '../worker/client';
import { Analysis } from './analysis';
import { Summaries } from './summaries';
import { Watcher } from './watcher';

const MOST_ANALYSES = 40;

function pathOf(uri: string): string {
  // A document that was never saved has no folder, so nothing relative to it is found.
  return uri.startsWith('file:') ? fileURLToPath(uri) : join('/', 'untitled', 'untitled.causal');
}

/** The documents that the server knows, and the files that they depend on. */
export class Workspace {
  private readonly analyses = new Map<string, Analysis>();
  private readonly sources: Sources;
  private readonly summaries: Summaries;
  private readonly watcher: Watcher;
  private overviewAbort?: AbortController;

  /** `onInputs` is told when a document's data or attached files have been read, or have changed. */
  constructor(
    private readonly files: Files,
    private readonly worker: Pick<WorkerClient, 'run'>,
    private readonly onInputs: (uri: string) => void,
  ) {
    this.sources = new Sources(files);
    this.summaries = new Summaries(worker);
    this.watcher = new Watcher((path, owners) => {
      this.summaries.fileChanged(path);
      for (const uri of owners) {
        const analysis = this.analyses.get(uri);
        if (analysis) this.adopt(uri, new Analysis(analysis.source, this.sources));
        onInputs(uri);
      }
    });
  }

  /** `isCausal` overrides the file's name and content. */
  analyze(uri: string, text: string, isCausal = false): Analysis {
    const known = this.analyses.get(uri);
    if (known?.source.text === text && (known.source.parsed || !isCausal)) return known;
    const analysis = new Analysis(
      readSource(pathOf(uri), text, QUESTIONS, isCausal ? 'causal' : undefined),
      this.sources,
    );
    this.watcher.watch(uri, this.inputsOf(analysis));
    this.adopt(uri, analysis);
    if (this.analyses.size > MOST_ANALYSES) this.close([...this.analyses.keys()][0]);
    return analysis;
  }

  isCurrent(uri: string, analysis: Analysis): boolean {
    return this.analyses.get(uri) === analysis;
  }

  private adopt(uri: string, analysis: Analysis): void {
    const previous = this.analyses.get(uri);
    const { path, model } = analysis.source;
    previous?.abandon();
    this.analyses.delete(uri);
    this.analyses.set(uri, analysis);
    if (!model.data) return;
    const { summary, done } = analysis.dataLineIsWhole
      ? this.summaries.get(besideFile(path, model.data.path), model.data.options)
      : { summary: undefined, done: undefined };
    // Until the file has been read, the columns that it last had serve completion.
    const sameFile = previous?.source.model.data?.path === model.data.path;
    analysis.summary = summary ?? (sameFile && previous.summary ? { ...previous.summary, notices: [] } : undefined);
    if (summary) return;
    void done?.then((read) => {
      if (!this.isCurrent(uri, analysis)) return;
      if (read) analysis.summary = read;
      this.onInputs(uri);
    });
  }

  private inputsOf({ source: { path, model, parsed } }: Analysis): string[] {
    const named = parsed?.paths.map(({ name }) => name) ?? (model.data ? [model.data.path] : []);
    return named.map((name) => besideFile(path, name)).filter((file) => this.files.mayName(file));
  }

  /** The present state of the files that a document names. */
  stampsOf(analysis: Analysis): (string | undefined)[] {
    return this.inputsOf(analysis).map((path) => {
      this.watcher.check(path);
      return this.watcher.stampOf(path);
    });
  }

  /** Made by the server's own worker, so that it never waits for a search. Nothing if a newer request took over. */
  async overview({ source: { path, text } }: Analysis, index: number): Promise<DataOverview | null> {
    this.overviewAbort?.abort();
    this.overviewAbort = new AbortController();
    try {
      return await this.worker.run('overview', { file: { path, text }, index }, { signal: this.overviewAbort.signal });
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    }
  }

  /** Why the text must not be edited: the editor has decoded the file wrongly, so saving would destroy its letters. */
  async editRefusal({ source: { path, text } }: Analysis): Promise<string | undefined> {
    if (!text.includes('\ufffd')) return undefined;
    const stored = await this.files.decoded(path).catch(() => undefined);
    if (stored?.guessedLine === undefined) return undefined;
    return 'The file is open in the wrong encoding, so saving it would destroy its letters. Run "Reopen with Encoding" first.';
  }

  lister({ source }: Analysis): ListFolder {
    return async (folder) => {
      const path = besideFile(source.path, folder);
      const entries = this.files.mayName(path) ? await readdir(path, { withFileTypes: true }).catch(() => []) : [];
      return entries
        .filter(({ name }) => !name.startsWith('.'))
        .map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
    };
  }

  close(uri: string): void {
    this.analyses.get(uri)?.abandon();
    this.analyses.delete(uri);
    this.watcher.watch(uri, []);
  }
}
