// What the coordinating thread and the compute threads agree on.
import type { FamilyKernelName } from '../families';

/** Below this address lie the kernels' constants. */
const CONTROL = 65536;
export const NEXT_TASK = CONTROL / 4;
export const STOP_FLAG = CONTROL / 4 + 1;
export const TEST_COUNTER = CONTROL / 8 + 1;
/** Set while no job is waiting for the thread that makes memory ready. */
export const IDLE_FLAG = CONTROL / 4 + 4;
export const HEAP_START = CONTROL + 64;

export type KernelName =
  | 'standardize'
  | 'correlate'
  | 'roundPanel'
  | 'correlateRoughly'
  | 'markDependent'
  | 'markDependentRoughly'
  | 'markDependentTestwise'
  | 'sumPatterns'
  | 'clearCache'
  | 'listCandidates'
  | 'scanSingles'
  | 'scanLevel'
  | 'indexColumn'
  | 'clearIndependent'
  | 'runTests'
  | 'testGivenSet'
  | 'firstOrder'
  | 'climbOrders'
  | FamilyKernelName;
export type KernelExports = Record<
  KernelName | 'correlationAt' | 'countDependent' | 'correlationsAmong' | 'narrowColumn' | 'runTest',
  (...parameters: number[]) => number
>;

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

/** Memory that has just been added to the heap. */
export interface FreshPages {
  from: number;
  to: number;
}

/** The first write to a page costs far more than the write. This makes it without changing what another thread may have put there. */
export function touch(memory: WebAssembly.Memory, { from, to }: FreshPages): void {
  const words = new Int32Array(memory.buffer);
  for (let at = from; at < to && Atomics.load(words, IDLE_FLAG); at += 4096) Atomics.or(words, at / 4, 0);
}

export function instantiate({ module, memory }: ThreadSetup): KernelExports {
  // A module's exports have no types; these are the functions of kernels/wasm.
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
