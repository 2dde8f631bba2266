import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { Cancelled, type Progress } from '../base/control';
import { Fault } from '../base/fault';
import { JobQueue } from '../base/job-queue';
import { Pending } from '../base/pending';
import type { GpuReply, GpuRequest } from '../compute/gpu/commands';
import type { FromWorker, JobInput, JobName, JobOutput, ToWorker, WorkerSetup } from '../protocol/jobs';
import { discardUnfinishedFiles } from '../session/files';
import { packed, unpacked } from './wire';

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface ClientOptions extends WorkerSetup {
  /** Passes a request on to the panel's WebGPU. */
  askPanelGpu?(request: GpuRequest): Promise<GpuReply>;
  log?(text: string): void;
  execArgv?: string[];
}

interface Process {
  child: ChildProcess;
  pending: Pending<unknown>;
  listeners: Map<number, JobOptions['onProgress']>;
}

/** How long a cancelled job has to stop by itself. */
const PATIENCE_MS = 600;
/** These only look things up, so they need not wait for a search to end. */
const LOOKUPS: readonly JobName[] = ['why', 'separations', 'resultText', 'targets'];

/** Runs jobs in the worker process, one at a time. The process starts when first needed, and again if it has ended. */
export class WorkerClient {
  private process?: Process;
  private readonly queue = new JobQueue();

  constructor(
    private readonly assets: string,
    private readonly options: ClientOptions = {},
  ) {}

  get pid(): number | undefined {
    return this.process?.child.pid;
  }

  /** Rejects with `Cancelled`, with a `Fault` for the user, or with an `Error` for a bug. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>, options: JobOptions = {}): Promise<JobOutput<Name>> {
    // The worker answers with what the handler of this name returned.
    const start = (): Promise<JobOutput<Name>> => this.runNow(name, input, options) as Promise<JobOutput<Name>>;
    if (LOOKUPS.includes(name)) return start();
    const output = this.queue.add(start);
    // A job that is cancelled while it waits should not wait on.
    const abandoned = new Promise<never>((_, reject) =>
      options.signal?.addEventListener('abort', () => reject(new Cancelled())),
    );
    return Promise.race([output, abandoned]);
  }

  private async runNow(name: JobName, input: unknown, { signal, onProgress }: JobOptions): Promise<unknown> {
    if (signal?.aborted) throw new Cancelled();
    this.process ??= this.start();
    const current = this.process;
    const send = (message: ToWorker): void => void current.child.send(packed(message), () => {});
    let jobId = -1;
    let killing: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      send({ type: 'cancel', id: jobId });
      killing = setTimeout(() => this.end(current, new Cancelled()), PATIENCE_MS);
    };
    signal?.addEventListener('abort', cancel);
    try {
      return await current.pending.open((id) => {
        jobId = id;
        current.listeners.set(id, onProgress);
        send({ type: 'job', id, name, input });
      });
    } finally {
      clearTimeout(killing);
      signal?.removeEventListener('abort', cancel);
      current.listeners.delete(jobId);
    }
  }

  private start(): Process {
    const { roots, askPanelGpu, log, execArgv = [] } = this.options;
    const setup: WorkerSetup = { roots, hasPanel: askPanelGpu !== undefined };
    const child = fork(join(this.assets, 'worker.mjs'), [JSON.stringify(setup)], {
      cwd: this.assets,
      execArgv,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    const started: Process = { child, pending: new Pending(), listeners: new Map() };
    let outOfMemory = false;
    child.stderr?.on('data', (chunk: Buffer) => {
      outOfMemory ||= /out of memory|allocation failed/i.test(String(chunk));
      log?.(String(chunk));
    });
    let unfinished: string[] = [];
    child.on('message', (sent: FromWorker | string) => {
      const message = unpacked(sent);
      if (message.type === 'unfinished') unfinished = message.paths;
      else this.receive(started, message);
    });
    child.on('error', (error) =>
      this.end(started, new Fault('worker-ended', `The worker could not be started: ${error.message}`)),
    );
    child.on('close', (status, signal) => {
      discardUnfinishedFiles(unfinished);
      const why = outOfMemory
        ? 'ran out of memory. Use fewer variables, a smaller alpha or a lower depth'
        : `ended unexpectedly (${signal ?? `status ${status}`}), perhaps for lack of memory. Run the command again`;
      this.end(started, new Fault('worker-ended', `The worker ${why}.`));
    });
    return started;
  }

  private receive({ child, pending, listeners }: Process, message: Extract<FromWorker, { id: number }>): void {
    const { id } = message;
    if (message.type === 'progress') listeners.get(id)?.(message.progress);
    else if (message.type === 'done') pending.resolve(id, message.output);
    else if (message.type === 'cancelled') pending.reject(id, new Cancelled());
    else if (message.type === 'failed')
      pending.reject(id, message.code ? new Fault(message.code, message.message) : new Error(message.message));
    else {
      const answered = this.options.askPanelGpu?.(message.request).catch((error: Error) => ({ error: error.message }));
      void answered?.then((reply) => child.send({ type: 'gpu', id, reply } satisfies ToWorker, () => {}));
    }
  }

  private end(process: Process, reason: Error): void {
    if (this.process === process) this.process = undefined;
    process.child.kill('SIGKILL');
    process.pending.close(reason);
  }

  dispose(): void {
    if (this.process) this.end(this.process, new Cancelled());
  }
}
