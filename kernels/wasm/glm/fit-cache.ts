// The coefficients of fits on the given columns alone, shared by all threads. A fit has the same bits whoever makes it.
// Entries are only added. The header holds the number of slots, their address, the next free byte and the end.
import { intAt, setInt } from '../memory';
import { cacheHeader } from './columns';
import { coefficients } from './equations';
import { thinning } from './groups';
import { given, givenCount } from './terms';

const MOST_PROBES = 16;
/** The response, the other column whose gaps count, the numbers of given columns and of coefficients, and the thinning. */
const ENTRY_FIELDS = 5;

function hashOf(response: i32, gappy: i32): u32 {
  let hash = ((response as u32) * 0x85ebca6b) ^ (gappy as u32) ^ ((thinning as u32) << 16);
  for (let index = 0; index < givenCount; index++)
    hash = rotl<u32>(hash * 0x9e3779b1, 13) ^ (intAt(given, index) as u32);
  hash *= 0x9e3779b1;
  return hash ^ (hash >> 15);
}

function slotAt(hash: u32, probe: i32): usize {
  const index = (hash + probe) & (intAt(cacheHeader, 0) - 1);
  return (intAt(cacheHeader, 1) as usize) + 4 * index;
}

function membersOf(entry: usize): usize {
  return entry + 4 * ENTRY_FIELDS;
}

function isEntryOf(entry: usize, response: i32, gappy: i32): bool {
  if (intAt(entry, 0) !== response || intAt(entry, 1) !== gappy || intAt(entry, 2) !== givenCount) return false;
  return intAt(entry, 4) === thinning && memory.compare(membersOf(entry), given, 4 * givenCount) === 0;
}

/** Says whether the coefficients were known, and are now set. */
export function recallFit(response: i32, gappy: i32): bool {
  const hash = hashOf(response, gappy);
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const entry = atomic.load<usize>(slotAt(hash, probe));
    if (entry === 0) return false;
    if (!isEntryOf(entry, response, gappy)) continue;
    memory.copy(coefficients, membersOf(entry) + 4 * givenCount, 8 * intAt(entry, 3));
    return true;
  }
  return false;
}

export function rememberFit(response: i32, gappy: i32, size: i32): void {
  const bytes = (4 * (ENTRY_FIELDS + givenCount) + 8 * size) as usize;
  const end = intAt(cacheHeader, 3) as usize;
  if (atomic.load<usize>(cacheHeader + 8) >= end) return;
  const entry = atomic.add<usize>(cacheHeader + 8, bytes);
  if (entry + bytes > end) return;
  setInt(entry, 0, response);
  setInt(entry, 1, gappy);
  setInt(entry, 2, givenCount);
  setInt(entry, 3, size);
  setInt(entry, 4, thinning);
  memory.copy(membersOf(entry), given, 4 * givenCount);
  memory.copy(membersOf(entry) + 4 * givenCount, coefficients, 8 * size);
  const hash = hashOf(response, gappy);
  for (let probe = 0; probe < MOST_PROBES; probe++)
    if (atomic.cmpxchg<usize>(slotAt(hash, probe), 0, entry) === 0) return;
}
