// Hands out the parts of a thread's scratch area. `testScratch` in src/compute/cpu/regressions.ts leaves room for them.

let next: usize = 0;

export function useScratch(start: usize): void {
  next = start;
}

export function takeReals(count: i32): usize {
  const start = next;
  next += (((count as usize) << 3) + 63) & ~63;
  return start;
}

export function takeInts(count: i32): usize {
  return takeReals((count + 1) >> 1);
}
