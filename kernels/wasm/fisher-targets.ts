// The pairs that one task of kernels/wasm/fisher.ts tests: x with each target. For each, the weakest test so far.
// A test that is clearly the weakest, and clearly does not separate, is only noted, as a weaker one may yet come.
import { tableHasGaps } from './gap-patterns';
import { critical, firstBound, isMeasured, level, neighbors, recordTest, recordUntestable, SLACK } from './level';
import { intAt, realAt, setInt, setReal, shouldStop } from './memory';
import { partialCorrelation } from './partial';
import { equivalentCorrelation, involvesGaps } from './testwise';

/** A target's record: the least squared partial correlation, then whole numbers. The noted set comes last. */
const SLOT = 2;
const CANDIDATE = 3;
const NODE = 4;
const HAS_NOTE = 5;
const NOTED_SET: usize = 24;

export let targetCount = 0;
let x = 0;
let records: usize = 0;
let work: usize = 0;

export function targetBytes(): usize {
  return (NOTED_SET + 4 * (level as usize) + 7) & ~7;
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
  setReal(record, 0, firstBound(slot));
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

export function weakestOf(target: i32): f64 {
  return realAt(recordOf(target), 0);
}

/** Returns whether the test separates. */
function settle(target: i32, set: usize): bool {
  const record = recordOf(target);
  const y = nodeOfTarget(target);
  const losesRows = tableHasGaps && involvesGaps(x, y, set, level);
  if (losesRows && shouldStop()) return false;
  const r = losesRows ? equivalentCorrelation(x, y, set, level, work) : partialCorrelation(x, y, set, level, work);
  if (!(r * r >= 0)) recordUntestable(intAt(record, SLOT));
  if (!(r * r < realAt(record, 0))) return false;
  setReal(record, 0, r * r);
  return recordTest(intAt(record, SLOT), set, r);
}

function settleNote(target: i32): void {
  const record = recordOf(target);
  if (!intAt(record, HAS_NOTE)) return;
  setInt(record, HAS_NOTE, 0);
  setReal(record, 0, 2);
  settle(target, record + NOTED_SET);
}

/** Takes a test that failed the screen, whose square is within `error` of `square`. Returns whether it separates. */
export function consider(target: i32, set: usize, square: f64, error: f64): bool {
  const record = recordOf(target);
  const isClear = error > 0 && square - error > critical * SLACK && (square + error) * SLACK < realAt(record, 0);
  if (!isClear) {
    settleNote(target);
    return settle(target, set);
  }
  setReal(record, 0, square);
  setInt(record, HAS_NOTE, 1);
  for (let index = 0; index < level; index++) setInt(record + NOTED_SET, index, intAt(set, index));
  return false;
}

/** Records the tests that are still only noted. */
export function finishTargets(): void {
  for (let target = 0; target < targetCount; target++) {
    const record = recordOf(target);
    if (isMeasured()) settleNote(target);
    else if (intAt(record, HAS_NOTE)) recordTest(intAt(record, SLOT), record + NOTED_SET, Infinity);
  }
}
