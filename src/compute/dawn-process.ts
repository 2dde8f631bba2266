// The entry point of the process that hosts Dawn. It is a process of its own because a driver's fault, or ending
// a thread while Dawn is busy, aborts all of it.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../base/fault';
import { type Dawn, dawnAdapters } from './dawn-adapters';
import type { GpuReply, GpuRequest } from './gpu/commands';
import { GpuHost } from './gpu/host';

function loadDawn(): Dawn {
  const require = createRequire(import.meta.url);
  const platform = `${process.platform}-${process.platform === 'darwin' ? 'universal' : process.arch}`;
  const shipped = join(dirname(fileURLToPath(import.meta.url)), 'dawn', platform, 'dawn.node');
  const path = existsSync(shipped) ? shipped : join(dirname(require.resolve('webgpu')), 'dist', platform, 'dawn.node');
  return require(path);
}

function startHost(): Pick<GpuHost, 'handle'> {
  try {
    const dawn = loadDawn();
    return new GpuHost(dawn.create([]), () => dawnAdapters(dawn));
  } catch (error) {
    const reply: GpuReply = { error: `Dawn could not be loaded (${messageOf(error).split('\n')[0]})` };
    return { handle: async () => reply };
  }
}

// Not at the first request, as the parent may be reading its data meanwhile.
const host = startHost();

process.on('message', async ({ id, request }: { id: number; request: GpuRequest }) => {
  process.send?.({ id, reply: await host.handle(request) });
});
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
