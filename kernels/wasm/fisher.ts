// One level of PC-stable (Colombo and Maathuis 2014) with Fisher's z, for one node x and some of its neighbours y.
// Sets are visited in dictionary order, and conditioning on a prefix is shared by every y and every set that
// starts with it. The vector loops only screen: a test that might separate, or be y's weakest, goes to `settle`.
// So does every test that has a column with gaps.
import { correlationOf } from './correlation';
import { hasGaps, tableHasGaps } from './gap-patterns';
import { useGaps } from './kept-rows';
import { addTests, intAt, realAt, rowOf, setInt, setReal, shouldStop } from './memory';
import { partialCorrelation, SINGULAR } from './partial';
import { equivalentCorrelation, involvesGaps } from './testwise';

/** The same values as in src/compute/level.ts. */
const OPEN = 1;
const CANDIDATE = 2;
const SEPARATED = 1;
const TESTED = 2;

/** Keeps rounding in the screen from hiding a test that `settle` would take. */
const SLACK = 1 + 1e-7;
const FLOOR = 1e-15;
/** As a neighbour's covariance with itself, this makes the screen pass over sets that contain it. */
const HUGE = 1e100;

let x = 0;
let level = 0;
let critical = 0.0;
let outcomes: usize = 0;
let sets: usize = 0;
let untestable: usize = 0;
/** 0 unless the caller wants each slot's weakest partial correlation. */
let statistics: usize = 0;
let tests: i64 = 0;

// Neighbours are numbered locally: first the candidates for conditioning, then the other targets.
let candidates = 0;
let locals = 0;
/** The numbers in a vector over all locals, and in a row over the candidates. */
let stride = 0;
let width = 0;
let activeCount = 0;
let nodes: usize = 0;
let slots: usize = 0;
let active: usize = 0;
let isChosen: usize = 0;
let chosenNodes: usize = 0;
/** For each target, the least squared partial correlation so far. */
let weakest: usize = 0;
// For each last member k of a set, given the prefix: its weight on the prefix's last member,
// one over its variance, the weight of x on it, and the variance that x has left.
let weights: usize = 0;
let inverses: usize = 0;
let slopes: usize = 0;
let remainders: usize = 0;
let work: usize = 0;
/** For each prefix length: the covariances with x, the variances, then the covariance matrix. */
let layers: usize = 0;

function layerOf(depth: i32): usize {
  return rowOf(layers, depth, 2 * stride + locals * width);
}

function matrixRow(layer: usize, local: i32): usize {
  return rowOf(rowOf(layer, 2, stride), local, width);
}

/** NaN if either has gaps. It spreads to the tests that hold them, and makes those fail the screen. */
function screenedWithX(node: i32): f64 {
  return hasGaps(x) || hasGaps(node) ? NaN : correlationOf(x, node);
}

/** Runs the exact test of target y with the prefix and k. Returns whether it separates. */
function settle(y: i32, k: i32): bool {
  if (k === y || k >= candidates) return false;
  const slot = intAt(slots, y);
  setInt(chosenNodes, level - 1, intAt(nodes, k));
  const target = intAt(nodes, y);
  const losesRows = tableHasGaps && involvesGaps(x, target, chosenNodes, level);
  if (losesRows && shouldStop()) return false;
  const r = losesRows
    ? equivalentCorrelation(x, target, chosenNodes, level, work)
    : partialCorrelation(x, target, chosenNodes, level, work);
  const squared = r * r;
  if (!(squared >= 0)) setInt(untestable, slot, intAt(untestable, slot) + 1);
  if (!(squared < realAt(weakest, y))) return false;
  setReal(weakest, y, squared);
  if (statistics) setReal(statistics, slot, r);
  for (let index = 0; index < level; index++) setInt(sets, slot * level + index, intAt(chosenNodes, index));
  atomic.store<u8>(outcomes + (slot as usize), (squared <= critical ? SEPARATED : TESTED) as u8);
  return squared <= critical;
}

function scanSingles(): void {
  for (let k = 0; k < candidates; k++) setReal(slopes, k, screenedWithX(intAt(nodes, k)));
  for (let index = 0; index < activeCount && !shouldStop(); index++) {
    const y = intAt(active, index);
    const target = intAt(nodes, y);
    const direct = screenedWithX(target);
    let bound = 2.0;
    let k = 0;
    for (; k < candidates; k++) {
      const viaX = realAt(slopes, k);
      const viaY = inline.always(correlationOf(target, intAt(nodes, k)));
      const covariance = direct - viaX * viaY;
      if (covariance * covariance >= bound * (1 - viaX * viaX) * (1 - viaY * viaY) + FLOOR) continue;
      if (settle(y, k)) break;
      bound = realAt(weakest, y) * SLACK;
    }
    tests += min(k + 1, candidates) - (y <= k && y < candidates ? 1 : 0);
  }
}

/** Conditions on j, the prefix's last member, for every k after it. */
function prepareLastMembers(layer: usize, j: i32, varianceX: f64): void {
  const variances = rowOf(layer, 1, stride);
  const pivotRow = matrixRow(layer, j);
  const pivot = realAt(variances, j);
  const along = realAt(layer, j) / pivot;
  const inverse = f64x2.splat(pivot > SINGULAR ? 1 / pivot : NaN);
  const left = f64x2.splat(varianceX - along * realAt(layer, j));
  for (let at = ((j + 1) as usize) << 3; at < (candidates as usize) << 3; at += 16) {
    const withPivot = v128.load(pivotRow + at);
    const weight = f64x2.mul(withPivot, inverse);
    const variance = f64x2.sub(v128.load(variances + at), f64x2.mul(withPivot, weight));
    const withX = f64x2.sub(v128.load(layer + at), f64x2.mul(withPivot, f64x2.splat(along)));
    const reciprocal = f64x2.div(f64x2.splat(1), variance);
    const slope = f64x2.mul(withX, reciprocal);
    const remainder = f64x2.sub(left, f64x2.mul(withX, slope));
    const sound = f64x2.gt(f64x2.pmin(variance, remainder), f64x2.splat(SINGULAR));
    v128.store(weights + at, weight);
    v128.store(inverses + at, reciprocal);
    // All bits set is NaN, which fails the screen.
    v128.store(slopes + at, v128.or(slope, v128.not(sound)));
    v128.store(remainders + at, remainder);
  }
  // The spare lane after the last candidate always passes.
  setReal(weights, candidates, 0);
  setReal(inverses, candidates, 0);
  setReal(slopes, candidates, 0);
  setReal(remainders, candidates, 0);
}

/** Where the screen first fails, from `start`, or `end`. Offsets are in bytes. */
function screen(row: usize, start: usize, end: usize, withPivot: f64, withX: f64, variance: f64, least: f64): usize {
  const pivots = f64x2.splat(withPivot);
  const directs = f64x2.splat(withX);
  const variances = f64x2.splat(variance);
  const bounds = f64x2.splat(least * SLACK);
  const floor = f64x2.splat(FLOOR);
  const weightRow = weights;
  const slopeRow = slopes;
  const inverseRow = inverses;
  const remainderRow = remainders;
  for (let at = start; at < end; at += 16) {
    const withK = f64x2.sub(v128.load(row + at), f64x2.mul(pivots, v128.load(weightRow + at)));
    const covariance = f64x2.sub(directs, f64x2.mul(v128.load(slopeRow + at), withK));
    const left = f64x2.sub(variances, f64x2.mul(f64x2.mul(withK, withK), v128.load(inverseRow + at)));
    const limit = f64x2.add(f64x2.mul(f64x2.mul(bounds, v128.load(remainderRow + at)), left), floor);
    if (i64x2.bitmask(f64x2.ge(f64x2.mul(covariance, covariance), limit)) !== 3) return at;
  }
  return end;
}

function scanLastMembers(layer: usize, j: i32): void {
  const variances = rowOf(layer, 1, stride);
  const inverse = 1 / realAt(variances, j);
  const along = realAt(layer, j) * inverse;
  const end = (candidates as usize) << 3;
  let done = 0;
  for (let index = activeCount - 1; index >= 0; index--) {
    const y = intAt(active, index);
    if (intAt(isChosen, y)) continue;
    const row = matrixRow(layer, y);
    const withPivot = realAt(row, j);
    const withX = realAt(layer, y) - along * withPivot;
    const variance = realAt(variances, y) - withPivot * withPivot * inverse;
    let last = candidates - 1;
    for (let at = ((j + 1) as usize) << 3; at < end; at += 16) {
      at = inline.always(screen(row, at, end, withPivot, withX, variance, realAt(weakest, y)));
      if (at >= end) break;
      const k = (at >> 3) as i32;
      if (!settle(y, k) && !settle(y, k + 1)) continue;
      setInt(active, index, intAt(active, --activeCount));
      last = k;
      break;
    }
    done += last - j - (y > j && y <= last ? 1 : 0);
  }
  tests += done;
}

function conditionRow(layer: usize, next: usize, j: i32, row: i32, inverse: f64): void {
  const source = matrixRow(layer, row);
  const target = matrixRow(next, row);
  const pivotRow = matrixRow(layer, j);
  const withPivot = realAt(source, j);
  const weight = f64x2.splat(withPivot * inverse);
  setReal(next, row, realAt(layer, row) - realAt(layer, j) * withPivot * inverse);
  setReal(next, stride + row, realAt(layer, stride + row) - withPivot * withPivot * inverse);
  for (let at = ((j + 1) as usize) << 3; at <= (candidates as usize) << 3; at += 16) {
    v128.store(target + at, f64x2.sub(v128.load(source + at), f64x2.mul(weight, v128.load(pivotRow + at))));
  }
}

function descend(depth: i32, from: i32, varianceX: f64): void {
  const layer = layerOf(depth);
  for (let j = from; j <= candidates - (level - depth) && activeCount > 0; j++) {
    setInt(chosenNodes, depth, intAt(nodes, j));
    setInt(isChosen, j, 1);
    if (depth === level - 2) {
      prepareLastMembers(layer, j, varianceX);
      scanLastMembers(layer, j);
    } else {
      const pivot = realAt(layer, stride + j);
      const inverse = pivot > SINGULAR ? 1 / pivot : NaN;
      const next = layerOf(depth + 1);
      for (let row = j + 1; row < candidates; row++) conditionRow(layer, next, j, row, inverse);
      for (let index = 0; index < activeCount; index++) {
        const y = intAt(active, index);
        if (y < j || y >= candidates) conditionRow(layer, next, j, y, inverse);
      }
      descend(depth + 1, j + 1, varianceX - realAt(layer, j) * realAt(layer, j) * inverse);
      addTests(tests);
      tests = 0;
    }
    setInt(isChosen, j, 0);
    if (shouldStop()) activeCount = 0;
  }
}

function gatherCorrelations(): void {
  for (let a = 0; a < locals; a++) {
    const node = intAt(nodes, a);
    const row = matrixRow(layers, a);
    setReal(layers, a, screenedWithX(node));
    setReal(layers, stride + a, 1);
    for (let b = 0; b < candidates; b++) setReal(row, b, inline.always(correlationOf(node, intAt(nodes, b))));
    setReal(row, candidates, 0);
    setReal(row, candidates + 1, 0);
    if (a < candidates) setReal(row, a, HUGE);
  }
}

/** Must stay within `scanScratch` in src/compute/cpu/correlations.ts. */
function layOut(scratch: usize, degree: i32, workBytes: usize): void {
  stride = (degree + 3) & ~1;
  nodes = scratch;
  slots = rowOf(scratch, 1, stride);
  active = rowOf(scratch, 2, stride);
  isChosen = rowOf(scratch, 3, stride);
  chosenNodes = rowOf(scratch, 4, stride);
  weakest = rowOf(scratch, 5, stride);
  weights = rowOf(scratch, 6, stride);
  inverses = rowOf(scratch, 7, stride);
  slopes = rowOf(scratch, 8, stride);
  remainders = rowOf(scratch, 9, stride);
  work = rowOf(scratch, 10, stride);
  layers = (work + workBytes + 15) & ~15;
}

function addLocal(node: i32, slot: i32, isTarget: bool): void {
  setInt(nodes, locals, node);
  setInt(slots, locals, slot);
  setInt(isChosen, locals, 0);
  setReal(weakest, locals, 2);
  if (isTarget) setInt(active, activeCount++, locals);
  locals++;
}

/** `tasks` holds a node and a range of its slots for each task; `job` the level and the addresses of its arrays. */
export function scanLevel(task: i32, scratch: usize, header: usize, job: usize, tasks: usize, threshold: f64): void {
  useGaps(header);
  level = intAt(job, 0);
  const offsets = intAt(job, 1) as usize;
  const neighbors = intAt(job, 2) as usize;
  const twins = intAt(job, 3) as usize;
  const roles = intAt(job, 4) as usize;
  outcomes = intAt(job, 5) as usize;
  sets = intAt(job, 6) as usize;
  untestable = intAt(job, 7) as usize;
  statistics = intAt(job, 8) as usize;
  critical = threshold;
  x = intAt(tasks, 3 * task);
  layOut(scratch, intAt(offsets, x + 1) - intAt(offsets, x), intAt(job, 9) as usize);
  locals = 0;
  activeCount = 0;
  for (let pass = 0; pass < 2; pass++) {
    candidates = locals;
    for (let slot = intAt(offsets, x); slot < intAt(offsets, x + 1); slot++) {
      const role = load<u8>(roles + (slot as usize)) as i32;
      if (((role & CANDIDATE) !== 0) !== (pass === 0)) continue;
      const y = intAt(neighbors, slot);
      // The earlier end's set is the one recorded, so once it has one this end need not look.
      const settled = y < x && atomic.load<u8>(outcomes + (intAt(twins, slot) as usize)) === SEPARATED;
      const isTarget =
        (role & OPEN) !== 0 && !settled && slot >= intAt(tasks, 3 * task + 1) && slot < intAt(tasks, 3 * task + 2);
      if (pass === 0 || isTarget) addLocal(y, slot, isTarget);
    }
  }
  if (activeCount === 0) return;
  width = (candidates + 3) & ~1;
  tests = 0;
  if (level === 1) scanSingles();
  else {
    gatherCorrelations();
    descend(0, 0, 1);
  }
  addTests(tests);
}
