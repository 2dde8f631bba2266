import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { JobQueue } from '../../base/job-queue';
import type { Work } from '../backend';
import { Arena, Heap } from './heap';
import type { FreshPages } from './tasks';
import {
  IDLE_FLAG,
  instantiate,
  type KernelExports,
  type KernelName,
  NEXT_TASK,
  STOP_FLAG,
  TEST_COUNTER,
  type ThreadSetup,
  takeTasks,
} from './tasks';

export interface Job {
  kernel: KernelName;
  tasks: number;
  parameters: number[];
  scratchBytes: number;
  /** Roughly, in nanoseconds on one core. */
  cost: number;
}

/** A job cheaper than waking the threads, or than starting them, runs on the calling thread. */
const WAKING_COST = 3e5;
const STARTING_COST = 6e7;
const WATCH_MS = 20;

/** The WebAssembly kernels on threads over one shared memory. The calling thread stays free to report and to cancel. */
export class Pool {
  readonly heap = new Heap();
  /** The calling thread's own instance. */
  readonly kernels: KernelExports;
  private readonly setup: ThreadSetup;
  private readonly words = new Int32Array(this.heap.memory.buffer);
  private readonly counters = new BigInt64Array(this.heap.memory.buffer);
  private readonly threads: Worker[] = [];
  private readonly queue = new JobQueue();

  /** `assets` is the folder that holds the built kernels. */
  constructor(private readonly assets: string) {
    this.setup = {
      module: new WebAssembly.Module(readFileSync(join(assets, 'kernels.wasm'))),
      memory: this.heap.memory,
    };
    this.kernels = instantiate(this.setup);
  }

  /** Worth calling before a file is read: the threads then start, and get `bytes` of memory ready, in the meantime. */
  warmUp(threads: number, bytes: number): void {
    const from = this.heap.memory.buffer.byteLength;
    this.start(threads);
    if (bytes <= from) return;
    this.heap.free(this.heap.allocate(bytes - from));
    Atomics.store(this.words, IDLE_FLAG, 1);
    this.threads[0].postMessage({ from, to: this.heap.memory.buffer.byteLength } satisfies FreshPages);
  }

  private start(threads: number): void {
    while (this.threads.length < threads) {
      const thread = new Worker(join(this.assets, 'thread.cjs'), { workerData: this.setup, execArgv: [] });
      thread.unref();
      this.threads.push(thread);
    }
  }

  /** Resolves to the number of tests that the job ran. Jobs take turns. */
  run(job: Job, threads: number, work: Work): Promise<number> {
    return this.queue.add(() => this.runNow(job, threads, work));
  }

  private async runNow(
    { kernel, tasks, parameters, scratchBytes, cost }: Job,
    threads: number,
    { control, onTests }: Work,
  ): Promise<number> {
    await control.pause();
    const { words, counters } = this;
    const tests = (): number => Number(Atomics.load(counters, TEST_COUNTER));
    const arena = new Arena(this.heap);
    Atomics.store(words, IDLE_FLAG, 0);
    Atomics.store(words, NEXT_TASK, 0);
    Atomics.store(counters, TEST_COUNTER, 0n);
    if (control.expired) return 0;
    let watch: NodeJS.Timeout | undefined;
    try {
      if (cost < (this.threads.length === 0 ? STARTING_COST : WAKING_COST)) {
        takeTasks(this.kernels, words, { kernel, tasks, parameters, scratch: arena.reserve(scratchBytes) });
        return tests();
      }
      this.start(threads);
      const crew = this.threads
        .slice(0, Math.min(threads, tasks))
        .map((thread) => ({ thread, scratch: arena.reserve(scratchBytes) }));
      watch = setInterval(() => {
        if (control.shouldStop) Atomics.store(words, STOP_FLAG, 1);
        onTests?.(tests());
      }, WATCH_MS);
      await Promise.all(
        crew.map(({ thread, scratch }) => {
          thread.postMessage({ kernel, tasks, parameters, scratch });
          return once(thread, 'message').finally(() => thread.unref());
        }),
      );
      control.throwIfCancelled();
      return tests();
    } finally {
      clearInterval(watch);
      Atomics.store(words, STOP_FLAG, 0);
      arena.free();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map((thread) => thread.terminate()));
  }
}
