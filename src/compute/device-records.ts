// What has been found out about this machine's GPUs, kept in the user's cache folder. Each record is a file that is
// replaced whole, so searches that run at once cannot spoil each other's. One that cannot be read is made again.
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
  private readonly unsaved = new Map<string, string>();

  constructor(private readonly folder: () => string = cacheFolder) {}

  read<Value>(key: unknown, isSound: (value: Partial<Value>) => value is Value): Value | undefined {
    const label = labelOf(key);
    try {
      const record = JSON.parse(this.unsaved.get(label) ?? readFileSync(this.pathOf(label), 'utf8'));
      return record.label === label && isSound(record.value) ? record.value : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: unknown, value: unknown): void {
    const label = labelOf(key);
    const text = `${JSON.stringify({ label, value })}\n`;
    try {
      mkdirSync(this.folder(), { recursive: true });
      replace(this.pathOf(label), text);
      this.unsaved.delete(label);
    } catch {
      this.unsaved.set(label, text);
    }
  }

  /** By the FNV-1a hash, as Node's crypto is slow to load. */
  private pathOf(label: string): string {
    const hash = Buffer.from(label).reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193) >>> 0, 0x811c9dc5);
    return join(this.folder(), `device-${hash.toString(16)}.json`);
  }
}

/** The machines of a cluster share a home folder. */
function labelOf(key: unknown): string {
  return JSON.stringify([VERSION, hostname(), key]);
}

function replace(path: string, text: string): void {
  const draft = `${path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
