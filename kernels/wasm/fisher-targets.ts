// The pairs that one task of kernels/wasm/fisher.ts tests: x with each target. For each, the weakest test so far.
// A test that is clearly the weakest, and clearly does not separate, is only noted, as a weaker one may yet come.
import { tableHasGaps } from './gap-patterns';
import { critical, deepest, isMeasured, neighbors, recordTest, recordUntestable, SLACK } from './level';
import { intAt, realAt, setInt, setReal, shouldStop } from './memory';
import { partialCorrelation } from './partial';
import { equivalentCorrelation, involvesGaps, zOf } from './testwise';
import { rows } from './unit-columns';

/** A target's record: the least squared partial correlation, then whole numbers. The noted set comes last. */
const SLOT = 2;
const CANDIDATE = 3;
const NODE = 4;
const HAS_NOTE = 5;
/** Of the weakest test's set; 0 while there is none. */
const SIZE = 6;
const NOTED_SET: usize = 28;

export let targetCount = 0;
let x = 0;
let records: usize = 0;
let work: usize = 0;

export function targetBytes(): usize {
  return (NOTED_SET + 4 * (deepest as usize) + 7) & ~7;
}

export function clearTargets(node: i32, room: usize, workArea: usize): void {
  x = node;
  records = room;
  work = workArea;
  targetCount = 0;
}

function recordOf(target: i32): usize {
  return records + (target as usize) * targetBytes();
}

/** `candidate` is its place among the candidates, or -1. */
export function addTarget(slot: i32, candidate: i32): void {
  const record = recordOf(targetCount++);
  setReal(record, 0, 2);
  setInt(record, SIZE, 0);
  setInt(record, SLOT, slot);
  setInt(record, NODE, intAt(neighbors, slot));
  setInt(record, CANDIDATE, candidate);
  setInt(record, HAS_NOTE, 0);
}

/** The last target takes its place. */
export function dropTarget(target: i32): void {
  memory.copy(recordOf(target), recordOf(--targetCount), targetBytes());
}

export function nodeOfTarget(target: i32): i32 {
  return intAt(recordOf(target), NODE);
}

export function candidateOfTarget(target: i32): i32 {
  return intAt(recordOf(target), CANDIDATE);
}

/** A test given `size` variables is not the weakest if its square is above this. A larger set has a smaller z. */
export function boundOf(target: i32, size: i32): f64 {
  const record = recordOf(target);
  return (realAt(record, 0) * SLACK * ((rows - 3 - intAt(record, SIZE)) as f64)) / (max(1, rows - 3 - size) as f64);
}

function isWeaker(record: usize, r: f64, size: i32): bool {
  const held = intAt(record, SIZE);
  if (held === 0 || held === size) return r * r < realAt(record, 0);
  return abs(zOf(r, rows, size)) < zOf(Math.sqrt(realAt(record, 0)), rows, held);
}

/** Returns whether the test separates. */
function settle(target: i32, set: usize, size: i32): bool {
  const record = recordOf(target);
  const y = nodeOfTarget(target);
  const losesRows = tableHasGaps && involvesGaps(x, y, set, size);
  if (losesRows && shouldStop()) return false;
  const r = losesRows ? equivalentCorrelation(x, y, set, size, work) : partialCorrelation(x, y, set, size, work);
  if (!(r * r >= 0)) recordUntestable(intAt(record, SLOT));
  if (!isWeaker(record, r, size)) return false;
  setReal(record, 0, r * r);
  setInt(record, SIZE, size);
  return recordTest(intAt(record, SLOT), set, size, r);
}

function settleNote(target: i32): void {
  const record = recordOf(target);
  if (!intAt(record, HAS_NOTE)) return;
  setInt(record, HAS_NOTE, 0);
  setReal(record, 0, 2);
  settle(target, record + NOTED_SET, intAt(record, SIZE));
}

/** Takes a test that failed the screen, whose square is within `error` of `square`. Returns whether it separates. */
export function consider(target: i32, set: usize, size: i32, square: f64, error: f64): bool {
  const record = recordOf(target);
  const isClear = error > 0 && square - error > critical * SLACK && (square + error) * SLACK < realAt(record, 0);
  if (!isClear) {
    settleNote(target);
    return settle(target, set, size);
  }
  setReal(record, 0, square);
  setInt(record, HAS_NOTE, 1);
  setInt(record, SIZE, size);
  for (let index = 0; index < size; index++) setInt(record + NOTED_SET, index, intAt(set, index));
  return false;
}

/** Records the tests that are still only noted. */
export function finishTargets(): void {
  for (let target = 0; target < targetCount; target++) {
    const record = recordOf(target);
    if (isMeasured()) settleNote(target);
    else if (intAt(record, HAS_NOTE)) recordTest(intAt(record, SLOT), record + NOTED_SET, deepest, Infinity);
  }
}
