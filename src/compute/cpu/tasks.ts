// What the coordinating thread and the compute threads agree on.

/** Below this address lie the kernels' constants. */
const CONTROL = 65536;
export const NEXT_TASK = CONTROL / 4;
export const STOP_FLAG = CONTROL / 4 + 1;
export const TEST_COUNTER = CONTROL / 8 + 1;
export const HEAP_START = CONTROL + 64;

export type KernelName = 'standardize' | 'correlate' | 'markDependent' | 'scanLevel' | 'indexColumn' | 'runTests';
export type KernelExports = Record<KernelName | 'correlationAt' | 'runTest', (...parameters: number[]) => number>;

export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

export interface Assignment {
  kernel: KernelName;
  tasks: number;
  scratch: number;
  parameters: number[];
}

export function instantiate({ module, memory }: ThreadSetup): KernelExports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as KernelExports;
}

/** Takes tasks from the shared counter until none is left or the job is stopped. */
export function takeTasks(
  kernels: KernelExports,
  words: Int32Array,
  { kernel, tasks, scratch, parameters }: Assignment,
): void {
  const run = kernels[kernel];
  while (Atomics.load(words, STOP_FLAG) === 0) {
    const task = Atomics.add(words, NEXT_TASK, 1);
    if (task >= tasks) return;
    run(task, scratch, ...parameters);
  }
}
