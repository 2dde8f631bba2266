import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Decoded, decodeFile } from '../base/encoding';
import { Fault, messageOf } from '../base/fault';
import { LIMITS } from '../base/limits';
import { megabytes } from '../base/wording';
import { ByteStream, uncompressed } from '../data/read/bytes';
import type { DataSource } from '../data/read/dataset';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program has it open',
};

function systemField(error: unknown, key: 'code' | 'syscall'): string {
  const fields: { code?: unknown; syscall?: unknown } = Object(error);
  return String(fields[key] ?? '');
}

function reasonOf(error: unknown): string {
  return REASONS[systemField(error, 'code')] ?? messageOf(error);
}

function unreadable(path: string, reason: string): Fault {
  return new Fault('missing-file', `${path} cannot be read: ${reason}. Check the path.`);
}

/** A path as a model's file gives it, with either kind of separator. */
export function besideFile(file: string, path: string): string {
  return resolve(dirname(file), path.replaceAll('\\', '/'));
}

/** Node's crypto and zlib take a while to load, and most commands need neither. */
export async function sha256Of(chunks: AsyncIterable<Uint8Array> | Iterable<string>): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** The files that may be read. */
export class Files {
  /** With `roots`, as in Restricted Mode, nothing outside those folders is opened. */
  constructor(private readonly roots?: readonly string[]) {}

  /** Changes when the file does. */
  async stamp(path: string): Promise<string> {
    const { size, mtimeMs, ino } = await this.status(path);
    return `${size} ${mtimeMs} ${ino}`;
  }

  async open(path: string): Promise<DataSource> {
    const { size } = await this.status(path);
    async function* chunks(): AsyncGenerator<Uint8Array> {
      try {
        yield* createReadStream(path, { highWaterMark: 2 ** 20 });
      } catch (error) {
        throw unreadable(path, reasonOf(error));
      }
    }
    return { size, chunks: chunks() };
  }

  async decoded(path: string): Promise<Decoded> {
    return decodeFile(await this.bytes(path));
  }

  /** A whole file, gzipped or not. */
  async bytes(path: string): Promise<Uint8Array> {
    const stored = new ByteStream((await this.open(path)).chunks);
    const bytes = await (await uncompressed(stored)).peek(LIMITS.matrixBytes + 1).finally(() => stored.close());
    if (bytes.length > LIMITS.matrixBytes)
      throw new Fault(
        'too-large',
        `${path} has more than ${megabytes(LIMITS.matrixBytes)}, the most for a file of this kind. Split it.`,
      );
    return bytes;
  }

  async sha256(path: string): Promise<string> {
    return sha256Of((await this.open(path)).chunks);
  }

  private async status(path: string): Promise<{ size: number; mtimeMs: number; ino: number }> {
    await this.requireInside(path);
    const status = await stat(path).catch((error: unknown) => {
      throw unreadable(path, reasonOf(error));
    });
    if (!status.isFile()) throw unreadable(path, status.isDirectory() ? REASONS.EISDIR : 'it is no regular file');
    return status;
  }

  /** Judges the path as it is written, without touching it: it might be a network share. */
  mayName(path: string): boolean {
    return this.roots?.some((root) => holds(root, path)) ?? true;
  }

  private async requireInside(path: string): Promise<void> {
    if (!this.roots) return;
    if (this.mayName(path)) {
      // A link inside the workspace may lead out of it.
      const [target, ...roots] = await Promise.all(
        [path, ...this.roots].map((file) => realpath(file).catch(() => undefined)),
      );
      if (target === undefined || roots.some((root) => root !== undefined && holds(root, target))) return;
    }
    throw new Fault(
      'restricted',
      `${path} is outside the workspace, which is in Restricted Mode. Move the file in, or trust the workspace.`,
    );
  }
}

function holds(folder: string, path: string): boolean {
  const inner = relative(folder, path);
  return inner.split(sep)[0] !== '..' && !isAbsolute(inner);
}

const unfinished = new Set<string>();
const listeners: ((paths: string[]) => void)[] = [];

/** The listener is given the temporary files whenever one is begun or done. */
export function onUnfinishedFiles(listener: (paths: string[]) => void): void {
  listeners.push(listener);
}

function markUnfinished(path: string, is: boolean): void {
  unfinished[is ? 'add' : 'delete'](path);
  for (const listener of listeners) listener([...unfinished]);
}

/** For a process that is about to end, or one that has been killed. */
export function discardUnfinishedFiles(paths: Iterable<string> = unfinished): void {
  for (const path of paths) rmSync(path, { force: true });
}

export type FileContent = string | Uint8Array | Iterable<string> | AsyncIterable<string | Uint8Array>;

/** Writes under a temporary name and then renames, so that a failure never harms the old file. */
export async function writeAtomically(path: string, content: FileContent): Promise<void> {
  const [{ randomBytes }, { createGzip }] = await Promise.all([import('node:crypto'), import('node:zlib')]);
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  // Renaming over a device or a pipe would replace it.
  const inPlace = existing !== undefined && !existing.isFile() && !existing.isDirectory();
  const temporary = inPlace
    ? target
    : join(dirname(target), `.${basename(target)}.${randomBytes(4).toString('hex')}.tmp`);
  if (!inPlace) markUnfinished(temporary, true);
  try {
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    await pipeline([
      Readable.from(pieces),
      ...(/\.gz$/i.test(path) ? [createGzip()] : []),
      createWriteStream(temporary, { mode: existing?.mode }),
    ]);
    if (!inPlace) await rename(temporary, target);
  } catch (error) {
    if (!inPlace) await rm(temporary, { force: true }).catch(() => {});
    if (error instanceof Fault || !systemField(error, 'syscall')) throw error;
    throw new Fault('cannot-write', `${path} cannot be written: ${reasonOf(error)}. Nothing was changed.`);
  } finally {
    markUnfinished(temporary, false);
  }
}
