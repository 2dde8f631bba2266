import { statSync, unwatchFile, watchFile } from 'node:fs';

const POLL_MS = 700;

/** Watches the files that documents name. Polling works for every client, on network drives, and for a file that is not there yet. */
export class Watcher {
  private readonly byOwner = new Map<string, readonly string[]>();
  private readonly listeners = new Map<string, () => void>();
  private readonly stamps = new Map<string, string>();

  constructor(private readonly onChange: (path: string, owners: string[]) => void) {}

  private static stamp(path: string): string {
    try {
      const { size, mtimeMs, ino } = statSync(path);
      return `${size} ${mtimeMs} ${ino}`;
    } catch {
      return 'missing';
    }
  }

  stampOf(path: string): string | undefined {
    return this.stamps.get(path);
  }

  /** Looks now, without waiting for the next poll. */
  check(path: string): void {
    const [before, stamp] = [this.stamps.get(path), Watcher.stamp(path)];
    this.stamps.set(path, stamp);
    if (before !== undefined && before !== stamp)
      this.onChange(
        path,
        [...this.byOwner].flatMap(([owner, paths]) => (paths.includes(path) ? owner : [])),
      );
  }

  watch(owner: string, paths: readonly string[]): void {
    this.byOwner.set(owner, paths);
    if (paths.length === 0) this.byOwner.delete(owner);
    const wanted = new Set([...this.byOwner.values()].flat());
    for (const [path, listener] of this.listeners) {
      if (wanted.has(path)) continue;
      unwatchFile(path, listener);
      this.listeners.delete(path);
    }
    for (const path of paths.filter((candidate) => !this.listeners.has(candidate))) {
      const listener = (): void => this.check(path);
      this.listeners.set(path, listener);
      watchFile(path, { interval: POLL_MS, persistent: false }, listener);
      this.check(path);
    }
  }
}
