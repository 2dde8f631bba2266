// Level 1: x and y given one neighbour k of x. A task has one y, so it reads a single row of the matrix. That row may be
// rough: the screen then bounds each test, and only one that might separate, or be the weakest, is run exactly.
import { correlationOf, matrix, variables } from './correlation';
import { tableHasGaps } from './gap-patterns';
import {
  CANDIDATE,
  critical,
  FLOOR,
  hasRole,
  needsScan,
  neighbors,
  offsets,
  recordTest,
  recordUntestable,
  SLACK,
  SOUND,
  screenedCorrelation,
  twins,
  useLevel,
  workBytes,
} from './level';
import { addTests, intAt, realAt, rowOf, setInt, setReal, shouldStop } from './memory';
import { partialCorrelation } from './partial';
import { errorOf, roughAt, roughRow, useRough } from './rough-product';
import { equivalentCorrelation, involvesGaps } from './testwise';

/** For each slot, the correlation of its two ends. */
let directs: usize = 0;
/** The slots of each node's candidates, from the node's offset on, and how many each node has. */
let candidateSlots: usize = 0;
let candidateCounts: usize = 0;

let work: usize = 0;
let set: usize = 0;
// The tests that may be the weakest: the candidate, the least that its square can be, and its value or NaN.
let rivals: usize = 0;
let rivalCount = 0;
let least = 0.0;
let most = 0.0;

function useLists(lists: usize): void {
  directs = intAt(lists, 0) as usize;
  candidateSlots = intAt(lists, 1) as usize;
  candidateCounts = intAt(lists, 2) as usize;
}

/** A task for each node, before `scanSingles`. */
export function listCandidates(x: i32, _scratch: usize, header: usize, job: usize, lists: usize): void {
  useLevel(header, job, 0);
  useLists(lists);
  const first = intAt(offsets, x);
  let count = 0;
  for (let slot = first; slot < intAt(offsets, x + 1); slot++) {
    if (hasRole(slot, CANDIDATE)) setInt(candidateSlots, first + count++, slot);
    if (intAt(neighbors, slot) > x) continue;
    const r = screenedCorrelation(x, intAt(neighbors, slot));
    setReal(directs, slot, r);
    setReal(directs, intAt(twins, slot), r);
  }
  setInt(candidateCounts, x, count);
}

function exactly(x: i32, y: i32, k: i32): f64 {
  setInt(set, 0, k);
  const losesRows = tableHasGaps && involvesGaps(x, y, set, 1);
  return losesRows ? equivalentCorrelation(x, y, set, 1, work) : partialCorrelation(x, y, set, 1, work);
}

function addRival(k: i32, least: f64, r: f64): void {
  const rival = rowOf(rivals, rivalCount++, 3);
  setInt(rival, 0, k);
  setReal(rival, 1, least);
  setReal(rival, 2, r);
}

/** The weakest test's square is at most `bound`. */
function recordWeakest(x: i32, y: i32, slot: i32, bound: f64): void {
  let count = 0;
  for (let index = 0; index < rivalCount; index++) {
    const rival = rowOf(rivals, index, 3);
    if (realAt(rival, 1) > bound) continue;
    v128.store(rowOf(rivals, count, 3), v128.load(rival));
    setReal(rowOf(rivals, count++, 3), 2, realAt(rival, 2));
  }
  if (count === 1) {
    recordTest(slot, rivals, 1, Infinity);
    return;
  }
  let weakest = 2.0;
  for (let index = 0; index < count; index++) {
    const rival = rowOf(rivals, index, 3);
    const known = realAt(rival, 2);
    const r = known > -2 ? known : exactly(x, y, intAt(rival, 0));
    if (!(r * r < weakest)) continue;
    weakest = r * r;
    recordTest(slot, rival, 1, r);
  }
}

/** Returns the first of x's candidates, from `start`, whose test's square may be below `bound`; or `end`. */
function screen(y: i32, direct: f64, bound: f64, start: usize, end: usize, isRough: bool): usize {
  const row = isRough ? roughRow(y) : rowOf(matrix, y, variables);
  const errorOfY = isRough ? errorOf(y) : 0;
  const nodes = neighbors;
  const correlations = directs;
  for (let at = start; at < end; at += 4) {
    const k = intAt(nodes, load<i32>(at));
    const viaX = realAt(correlations, load<i32>(at));
    const viaY = isRough ? roughAt(row, k) : realAt(row, k);
    const error = isRough ? errorOfY + errorOf(k) : 0;
    const smallest = abs(direct - viaX * viaY) - (isRough ? error * abs(viaX) : 0);
    const mostOfY = 1 - viaY * viaY + (isRough ? 2 * error * abs(viaY) : 0);
    if (!(smallest * abs(smallest) >= bound * (1 - viaX * viaX) * mostOfY + FLOOR)) return at;
  }
  return end;
}

/** Sets `least` and `most` for a test's square. Either may be NaN. */
function enclose(y: i32, k: i32, direct: f64, viaX: f64): void {
  const viaY = matrix ? correlationOf(y, k) : roughAt(roughRow(y), k);
  const error = matrix ? 0 : errorOf(y) + errorOf(k);
  const covariance = abs(direct - viaX * viaY);
  const smallest = covariance - error * abs(viaX);
  const largest = covariance + error * abs(viaX);
  const leftOfX = 1 - viaX * viaX;
  const leastOfY = 1 - (abs(viaY) + error) * (abs(viaY) + error);
  const mostOfY = 1 - viaY * viaY + 2 * error * abs(viaY);
  const isSound = leftOfX > SOUND && leastOfY > SOUND;
  least = isSound ? (smallest * abs(smallest) - FLOOR) / (leftOfX * mostOfY * SLACK) : NaN;
  most = isSound ? ((largest * largest + FLOOR) * SLACK) / (leftOfX * leastOfY) : NaN;
}

/** Returns the number of tests. */
function scanSlot(x: i32, y: i32, slot: i32): i32 {
  const direct = realAt(directs, slot);
  const first = candidateSlots + 4 * (intAt(offsets, x) as usize);
  const end = first + 4 * (intAt(candidateCounts, x) as usize);
  let bound = 2.0;
  let passedY = 0;
  rivalCount = 0;
  for (let at = first; at < end; at += 4) {
    at = matrix
      ? inline.always(screen(y, direct, bound * SLACK, at, end, false))
      : inline.always(screen(y, direct, bound * SLACK, at, end, true));
    if (at === end) break;
    const k = intAt(neighbors, load<i32>(at));
    if (k === y) {
      passedY = 1;
      continue;
    }
    enclose(y, k, direct, realAt(directs, load<i32>(at)));
    if (least > critical) {
      addRival(k, least, NaN);
      if (most < bound) bound = most;
      continue;
    }
    if (shouldStop()) break;
    setInt(set, 0, k);
    const r = most < critical ? 0 : exactly(x, y, k);
    if (r * r <= critical) {
      recordTest(slot, set, 1, r);
      return (((at - first) >> 2) as i32) + 1 - passedY;
    }
    if (!(r * r >= 0)) recordUntestable(slot);
    if (!(r * r < bound)) continue;
    addRival(k, r * r, r);
    bound = r * r;
  }
  recordWeakest(x, y, slot, bound);
  return intAt(candidateCounts, x) - passedY;
}

/** The last y comes first, so that the earlier end of a pair is mostly scanned before the later. */
export function scanSingles(task: i32, scratch: usize, header: usize, job: usize, lists: usize, threshold: f64): void {
  useLevel(header, job, threshold);
  useRough(header);
  useLists(lists);
  work = scratch;
  set = (scratch + workBytes + 7) & ~7;
  rivals = set + 8;
  const y = variables - 1 - task;
  let tests: i64 = 0;
  for (let back = intAt(offsets, y); back < intAt(offsets, y + 1) && !shouldStop(); back++) {
    const x = intAt(neighbors, back);
    const slot = intAt(twins, back);
    if (!needsScan(x, slot)) continue;
    tests += scanSlot(x, y, slot);
  }
  addTests(tests);
}
