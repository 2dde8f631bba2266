// Threads that stand by during a search, and take slices of each small piece of work that the calling thread posts.
import { fitSlice } from './families';
import { gainSlice } from './linear-gains';
import { intAt, setInt } from './memory';

/** Places on the board, which must agree with src/compute/cpu/crew.ts. Words 2 to 4 say what the piece is. */
const UNCLAIMED: usize = 0;
const UNFINISHED: usize = 4;
const BELL: usize = 20;
const DISMISSED: usize = 24;
const COUNTED = 0;
/** The next piece usually comes sooner than a sleeping thread would wake. */
const SPINS = 50000;

function runSlice(kind: i32, header: usize, slice: i32, slices: i32): void {
  if (kind === COUNTED) fitSlice(header, slice, slices);
  else gainSlice(header, slice, slices);
}

/** A piece cannot end while a claimed slice is unfinished, so the board is read only after a claim. */
function takeSlices(board: usize): void {
  for (let left = atomic.load<i32>(board, UNCLAIMED); left > 0; left = atomic.load<i32>(board, UNCLAIMED)) {
    if (atomic.cmpxchg<i32>(board, left, left - 1, UNCLAIMED) !== left) continue;
    runSlice(intAt(board, 2), intAt(board, 3) as usize, left - 1, intAt(board, 4));
    if (atomic.sub<i32>(board, 1, UNFINISHED) === 1) atomic.notify(board + UNFINISHED, 1);
  }
}

function waitWhile(address: usize, value: i32): void {
  for (let spin = 0; spin < SPINS; spin++) if (atomic.load<i32>(address) !== value) return;
  atomic.wait<i32>(address, value, -1);
}

/** For the calling thread, which works too, and so never waits for a helper that has not begun. */
export function shareSlices(board: usize, kind: i32, header: usize, slices: i32): void {
  if (slices === 1) {
    runSlice(kind, header, 0, 1);
    return;
  }
  setInt(board, 2, kind);
  setInt(board, 3, header as i32);
  setInt(board, 4, slices);
  atomic.store<i32>(board, slices, UNFINISHED);
  atomic.store<i32>(board, slices, UNCLAIMED);
  atomic.add<i32>(board, 1, BELL);
  atomic.notify(board + BELL, slices - 1);
  takeSlices(board);
  for (let left = atomic.load<i32>(board, UNFINISHED); left > 0; left = atomic.load<i32>(board, UNFINISHED))
    waitWhile(board + UNFINISHED, left);
}

/** Until it is dismissed. Each new piece rings the bell, and so does the dismissal. */
export function standBy(_task: i32, _scratch: usize, board: usize): void {
  while (true) {
    const rings = atomic.load<i32>(board, BELL);
    if (atomic.load<i32>(board, DISMISSED)) return;
    takeSlices(board);
    waitWhile(board + BELL, rings);
  }
}
