// The entry point of the worker process.

import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Cancelled, Control, type Progress } from '../base/control';
import { Fault, stackOf } from '../base/fault';
import { Pending } from '../base/pending';
import type { GpuReply } from '../compute/gpu/commands';
import { dawnOffers, type GpuHostOffer, Machine } from '../compute/machine';
import type { FromWorker, ToWorker, WorkerSetup } from '../protocol/jobs';
import { discardUnfinishedFiles, Files, onUnfinishedFiles } from '../session/files';
import { jobHandlers } from '../session/jobs';
import { Session } from '../session/session';
import { packed, unpacked } from './wire';

const PROGRESS_MS = 80;

const assets = dirname(fileURLToPath(import.meta.url));
const setup: WorkerSetup = JSON.parse(process.argv[2] ?? '{}');
const send = (message: FromWorker): void => void process.send?.(packed(message));
const gpuReplies = new Pending<GpuReply>();
const panel: GpuHostOffer = {
  name: "the panel's WebGPU",
  comesAndGoes: true,
  connect: () => ({ request: (request) => gpuReplies.open((id) => send({ type: 'gpu', id, request })), close() {} }),
};
const machine = new Machine(assets, () => [...dawnOffers(assets), ...(setup.hasPanel ? [panel] : [])]);
const handlers = jobHandlers(new Session(machine, new Files(setup.roots)));
const running = new Map<number, AbortController>();

async function run({ id, name, input }: ToWorker & { type: 'job' }): Promise<void> {
  const abort = new AbortController();
  let last = -Infinity;
  const report = (progress: Progress): void => {
    if (performance.now() - last < PROGRESS_MS) return;
    last = performance.now();
    send({ type: 'progress', id, progress });
  };
  running.set(id, abort);
  try {
    // `WorkerClient.run` takes only the input that belongs to the job's name.
    send({ type: 'done', id, output: await handlers[name](input as never, new Control(abort.signal, report)) });
  } catch (error) {
    if (error instanceof Cancelled) send({ type: 'cancelled', id });
    else if (error instanceof Fault) send({ type: 'failed', id, code: error.code, message: error.message });
    else send({ type: 'failed', id, message: stackOf(error) });
  } finally {
    running.delete(id);
  }
}

onUnfinishedFiles((paths) => send({ type: 'unfinished', paths }));
process.on('message', (sent: ToWorker | string) => {
  const message = unpacked(sent);
  if (message.type === 'job') void run(message);
  else if (message.type === 'cancel') running.get(message.id)?.abort();
  else gpuReplies.resolve(message.id, message.reply);
});
process.on('disconnect', () => {
  discardUnfinishedFiles();
  // A plain exit would wait for threads that are busy in a kernel.
  process.kill(process.pid, 'SIGKILL');
});
