// What has been found out about this machine's GPUs, kept in the user's cache folder. Each record is a file that is
// replaced whole, so searches that run at once cannot spoil each other's. One that cannot be read is made again.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { VERSION } from '../base/version';

export function cacheFolder(env = process.env, platform = process.platform): string {
  if (env.CAUSAL_CACHE) return env.CAUSAL_CACHE;
  const given = platform === 'win32' ? env.LOCALAPPDATA : env.XDG_CACHE_HOME;
  const usual = platform === 'darwin' ? join('Library', 'Caches') : '.cache';
  return join(given && isAbsolute(given) ? given : join(homedir(), usual), 'causal-graphs');
}

export class DeviceRecords {
  /** For a folder that cannot be written. */
  private readonly unsaved = new Map<string, unknown>();

  constructor(private readonly folder: () => string = cacheFolder) {}

  read<Value>(key: unknown, isSound: (value: Partial<Value>) => value is Value): Value | undefined {
    const name = fileNameOf(key);
    try {
      const value = this.unsaved.get(name) ?? JSON.parse(readFileSync(join(this.folder(), name), 'utf8')).value;
      return isSound(value) ? value : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: unknown, value: unknown): void {
    const name = fileNameOf(key);
    try {
      mkdirSync(this.folder(), { recursive: true });
      replace(join(this.folder(), name), `${JSON.stringify({ key, value })}\n`);
      this.unsaved.delete(name);
    } catch {
      this.unsaved.set(name, value);
    }
  }
}

/** The machines of a cluster share a home folder. */
function fileNameOf(key: unknown): string {
  const digest = createHash('sha256').update(JSON.stringify([VERSION, hostname(), key]));
  return `device-${digest.digest('hex').slice(0, 24)}.json`;
}

function replace(path: string, text: string): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
