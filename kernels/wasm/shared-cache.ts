// Results that all threads share, each under a tag and a list of whole numbers. Entries are only added.
// The header holds the number of slots, their address, the next free byte and the end: see src/compute/cpu/shared-cache.ts.
import { intAt, setInt } from './memory';

const MOST_PROBES = 16;
/** An entry has its tag, the length of its list, the size of its result, the list and the result. */
const LENGTH = 2;
const RESULT_BYTES = 3;
const LIST: usize = 16;

function hashOf(tag: u64, list: usize, length: i32): u32 {
  let hash = ((tag as u32) * 0x85ebca6b) ^ ((tag >> 32) as u32);
  for (let index = 0; index < length; index++) hash = rotl<u32>(hash * 0x9e3779b1, 13) ^ (intAt(list, index) as u32);
  hash *= 0x9e3779b1;
  return hash ^ (hash >> 15);
}

function slotAt(cache: usize, hash: u32, probe: i32): usize {
  const index = (hash + probe) & (intAt(cache, 0) - 1);
  return (intAt(cache, 1) as usize) + 4 * index;
}

function isEntryOf(entry: usize, tag: u64, list: usize, length: i32): bool {
  if (load<u64>(entry) !== tag || intAt(entry, LENGTH) !== length) return false;
  return memory.compare(entry + LIST, list, 4 * length) === 0;
}

/** Says whether the result was known, and has been copied to `result`. */
export function recall(cache: usize, tag: u64, list: usize, length: i32, result: usize): bool {
  const hash = hashOf(tag, list, length);
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const entry = atomic.load<usize>(slotAt(cache, hash, probe));
    if (entry === 0) return false;
    if (!isEntryOf(entry, tag, list, length)) continue;
    memory.copy(result, entry + LIST + 4 * length, intAt(entry, RESULT_BYTES));
    return true;
  }
  return false;
}

export function remember(cache: usize, tag: u64, list: usize, length: i32, result: usize, resultBytes: i32): void {
  const bytes = LIST + ((4 * length + resultBytes) as usize);
  const end = intAt(cache, 3) as usize;
  if (atomic.load<usize>(cache + 8) >= end) return;
  const entry = atomic.add<usize>(cache + 8, bytes);
  if (entry + bytes > end) return;
  store<u64>(entry, tag);
  setInt(entry, LENGTH, length);
  setInt(entry, RESULT_BYTES, resultBytes);
  memory.copy(entry + LIST, list, 4 * length);
  memory.copy(entry + LIST + 4 * length, result, resultBytes);
  const hash = hashOf(tag, list, length);
  for (let probe = 0; probe < MOST_PROBES; probe++)
    if (atomic.cmpxchg<usize>(slotAt(cache, hash, probe), 0, entry) === 0) return;
}
