import { fork } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { Pending } from '../base/pending';
import type { GpuChannel, GpuReply } from './gpu/commands';

/** Dawn in a child process of the given Node. It keeps this process alive only while a request is open. */
export function dawnChannel(assets: string, execPath: string): GpuChannel {
  const child = fork(join(assets, 'dawn.mjs'), {
    execPath,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const pending = new Pending<GpuReply>();
  child.unref();
  child.channel?.unref();
  child.on('message', ({ id, reply }: { id: number; reply: GpuReply }) => {
    pending.resolve(id, reply);
    if (pending.size === 0) child.channel?.unref();
  });
  child.on('error', (error) => pending.close(error));
  child.on('disconnect', () => pending.close(new Error('the process that hosts Dawn ended')));
  return {
    request: (request) =>
      pending.open((id) => {
        child.channel?.ref();
        child.send({ id, request });
      }),
    close: () => void child.kill('SIGKILL'),
  };
}

/** Relative entries of PATH are passed over: they would let a workspace choose the program. */
export function nodeOnPath(): string | undefined {
  const name = process.platform === 'win32' ? 'node.exe' : 'node';
  const paths = (process.env.PATH ?? '')
    .split(delimiter)
    .filter(isAbsolute)
    .map((folder) => join(folder, name));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}
