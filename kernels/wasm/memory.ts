// Kernels use raw pointers into one shared memory: no heap, and no state but each thread's own globals.
// Every exported kernel takes a task number and the calling thread's scratch area first.

/** The same addresses as in src/compute/cpu/tasks.ts. */
const STOP_FLAG: usize = 65536 + 4;
const TEST_COUNTER: usize = 65536 + 8;

export function shouldStop(): bool {
  return atomic.load<i32>(STOP_FLAG) !== 0;
}

export function addTests(count: i64): void {
  atomic.add<i64>(TEST_COUNTER, count);
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

export function realAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

export function setReal(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

/** The address of a row in a table of 64-bit numbers. */
export function rowOf(table: usize, row: i32, width: i32): usize {
  return table + (((row as usize) * (width as usize)) << 3);
}
