import { Cancelled } from '../base/control';
import { Fault } from '../base/fault';
import type { DataOptions } from '../data/options';
import type { DataSummary } from '../data/summary';
import type { WorkerClient } from '../worker/client';

interface Entry {
  path: string;
  summary?: DataSummary;
  done: Promise<DataSummary | undefined>;
  abort: AbortController;
}

const MOST_KEPT = 32;

/** Summaries of data files, made by a worker process. A file is read again only when it, or the way to read it, has changed. */
export class Summaries {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly worker: Pick<WorkerClient, 'run'>) {}

  /** `summary` is there at once if it is known; `done` resolves to nothing if a newer request took over. */
  get(path: string, options: DataOptions): Pick<Entry, 'summary' | 'done'> {
    const key = JSON.stringify([path, options]);
    const known = this.entries.get(key);
    if (known) return known;
    this.drop((entry) => entry.path === path && !entry.summary);
    if (this.entries.size >= MOST_KEPT) this.entries.delete([...this.entries.keys()][0]);
    const abort = new AbortController();
    const read = this.worker
      .run('summarize', { path, options }, { signal: abort.signal })
      .catch((error: Error): DataSummary | undefined => {
        if (error instanceof Cancelled) return undefined;
        return {
          rows: 0,
          notices: [
            { code: error instanceof Fault ? error.code : 'bad-file', severity: 'error', message: error.message },
          ],
        };
      });
    const entry: Entry = { path, abort, done: read.then((summary) => Object.assign(entry, { summary }).summary) };
    this.entries.set(key, entry);
    return entry;
  }

  fileChanged(path: string): void {
    this.drop((entry) => entry.path === path);
  }

  private drop(unwanted: (entry: Entry) => boolean): void {
    for (const [key, entry] of this.entries) {
      if (!unwanted(entry)) continue;
      entry.abort.abort();
      this.entries.delete(key);
    }
  }
}
