// Levels 2 and up, and measured ones, for one node x and some of its neighbours, the targets. Sets are visited in dictionary order.
// Conditioning on a prefix is shared by every set that starts with it, and each set is screened for all targets at once.
// A test that might separate, or be its target's weakest, fails the screen. So does every test of a column with gaps.
import { correlationOf, matrix } from './correlation';
import {
  addTarget,
  boundOf,
  candidateOfTarget,
  clearTargets,
  consider,
  dropTarget,
  finishTargets,
  nodeOfTarget,
  targetBytes,
  targetCount,
} from './fisher-targets';
import {
  CANDIDATE,
  deepest,
  FLOOR,
  hasRole,
  needsScan,
  neighbors,
  offsets,
  SOUND,
  screenedCorrelation,
  shallowest,
  useLevel,
  workBytes,
} from './level';
import { addTests, intAt, realAt, rowOf, setInt, setReal, shouldStop } from './memory';

/** As a target's covariance with itself, this makes the screen pass over the sets that hold it. */
const HUGE = 1e100;

// Given all of a set but its last member, each two targets have four vectors, and each two last members too.
const PAIR_BYTES: usize = 64;
const WITH_PIVOT: usize = 0;
const WITH_X: usize = 16;
const VARIANCE: usize = 32;
const BOUND: usize = 48;
/** A last member's weight on the pivot, one over its variance, the weight of x on it, and the variance left to x. */
const WEIGHT: usize = 0;
const INVERSE: usize = 16;
const SLOPE: usize = 32;
const REMAINDER: usize = 48;

let x = 0;
/** The size of the sets in hand. */
let level = 0;
let tests: i64 = 0;
let candidates = 0;
/** A row of a layer has the candidates, and from `firstTarget` the targets. */
let firstTarget = 0;
let width = 0;
let nodes: usize = 0;
/** For each candidate, 1 while it is a target too. */
let isTarget: usize = 0;
let chosenNodes: usize = 0;
let targetPairs: usize = 0;
let memberPairs: usize = 0;
/** For each length of prefix: the covariances with x, the variances, zeros, and a row of covariances for each candidate. */
let layers: usize = 0;

function layerOf(depth: i32): usize {
  return rowOf(layers, depth * (candidates + 3), width);
}

function endOfLayers(): usize {
  return layerOf(max(1, deepest - 1));
}

function variancesOf(layer: usize): usize {
  return rowOf(layer, 1, width);
}

/** Of the candidates, it has only those after k. */
function candidateRow(layer: usize, k: i32): usize {
  return rowOf(layer, k + 3, width);
}

function laneOf(pairs: usize, index: i32): usize {
  return pairs + ((index >> 1) as usize) * PAIR_BYTES + (((index & 1) as usize) << 3);
}

/** NaN fails the screen. */
function inverseOfPivot(layer: usize, j: i32): f64 {
  const pivot = realAt(variancesOf(layer), j);
  return pivot > SOUND ? 1 / pivot : NaN;
}

/** Conditions on the pivot j, for the targets and for every last member after j. A set of one has the pivot -1. */
function preparePairs(layer: usize, j: i32, varianceX: f64): void {
  const variances = variancesOf(layer);
  const pivotRow = candidateRow(layer, j);
  const inverse = f64x2.splat(j < 0 ? 0 : inverseOfPivot(layer, j));
  const pivotWithX = f64x2.splat(j < 0 ? 0 : realAt(layer, j));
  const along = f64x2.mul(pivotWithX, inverse);
  const leftOfX = f64x2.sub(f64x2.splat(varianceX), f64x2.mul(along, pivotWithX));
  const targetsAt = (firstTarget as usize) << 3;
  const end = ((firstTarget + targetCount) as usize) << 3;
  for (let at = (((j + 1) & ~1) as usize) << 3; at < end; at += 16) {
    const withPivot = v128.load(pivotRow + at);
    const weight = f64x2.mul(withPivot, inverse);
    const variance = f64x2.sub(v128.load(variances + at), f64x2.mul(withPivot, weight));
    const withX = f64x2.sub(v128.load(layer + at), f64x2.mul(withPivot, along));
    if (at >= targetsAt) {
      const pair = targetPairs + 4 * (at - targetsAt);
      v128.store(pair, withPivot, WITH_PIVOT);
      v128.store(pair, withX, WITH_X);
      v128.store(pair, variance, VARIANCE);
      continue;
    }
    const pair = memberPairs + 4 * at;
    const reciprocal = f64x2.div(f64x2.splat(1), variance);
    const slope = f64x2.mul(withX, reciprocal);
    const remainder = f64x2.sub(leftOfX, f64x2.mul(withX, slope));
    const isSound = f64x2.gt(f64x2.pmin(variance, remainder), f64x2.splat(SOUND));
    v128.store(pair, weight, WEIGHT);
    v128.store(pair, reciprocal, INVERSE);
    // All bits set is NaN.
    v128.store(pair, v128.or(slope, v128.not(isSound)), SLOPE);
    v128.store(pair, remainder, REMAINDER);
  }
}

/** Returns the first pair of targets, from `start`, that fails the screen with the last member k; or `end`. */
function screen(row: usize, k: i32, start: usize, end: usize): usize {
  const member = laneOf(memberPairs, k);
  const weight = v128.load64_splat(member, WEIGHT);
  const inverse = v128.load64_splat(member, INVERSE);
  const slope = v128.load64_splat(member, SLOPE);
  const remainder = v128.load64_splat(member, REMAINDER);
  const floor = f64x2.mul(remainder, f64x2.splat(FLOOR));
  let at = row + ((start - targetPairs) >> 2);
  for (let pair = start; pair < end; pair += PAIR_BYTES, at += 16) {
    const withK = f64x2.sub(v128.load(at), f64x2.mul(weight, v128.load(pair, WITH_PIVOT)));
    const covariance = f64x2.sub(v128.load(pair, WITH_X), f64x2.mul(slope, withK));
    const left = f64x2.sub(v128.load(pair, VARIANCE), f64x2.mul(f64x2.mul(withK, withK), inverse));
    const limit = f64x2.add(f64x2.mul(f64x2.mul(remainder, v128.load(pair, BOUND)), left), floor);
    if (i64x2.bitmask(f64x2.ge(f64x2.mul(covariance, covariance), limit)) !== 3) return pair;
  }
  return end;
}

function isChosen(node: i32): bool {
  for (let index = 0; index < level; index++) if (intAt(chosenNodes, index) === node) return true;
  return false;
}

/** Looks again at one lane of the screen. Returns whether the target is separated. */
function review(row: usize, k: i32, target: i32): bool {
  const member = laneOf(memberPairs, k);
  const lane = laneOf(targetPairs, target);
  const withK = realAt(row, target) - load<f64>(member, WEIGHT) * load<f64>(lane, WITH_PIVOT);
  const covariance = load<f64>(lane, WITH_X) - load<f64>(member, SLOPE) * withK;
  const left = load<f64>(lane, VARIANCE) - withK * withK * load<f64>(member, INVERSE);
  const explained = (covariance * covariance) / load<f64>(member, REMAINDER);
  if (explained >= load<f64>(lane, BOUND) * left + FLOOR) return false;
  setInt(chosenNodes, level - 1, intAt(nodes, k));
  if (isChosen(nodeOfTarget(target))) return false;
  const separates = consider(target, chosenNodes, level, explained / left, left > SOUND ? FLOOR / left : NaN);
  store<f64>(lane, boundOf(target, level), BOUND);
  return separates;
}

/** The last target takes its place in every layer. */
function removeTarget(target: i32): void {
  if (candidateOfTarget(target) >= 0) setInt(isTarget, candidateOfTarget(target), 0);
  dropTarget(target);
  for (let row = layers; row < endOfLayers(); row = rowOf(row, 1, width))
    setReal(row, firstTarget + target, realAt(row, firstTarget + targetCount));
  const last = laneOf(targetPairs, targetCount);
  for (let field: usize = 0; field < PAIR_BYTES; field += 16)
    store<f64>(laneOf(targetPairs, target) + field, load<f64>(last + field));
  store<f64>(last, 0, BOUND);
}

/** Goes on with a row from the first pair that failed. */
function reviewRow(row: usize, k: i32, failed: usize): void {
  for (let pair = failed; pair < laneOf(targetPairs, targetCount); ) {
    const first = (((pair - targetPairs) / PAIR_BYTES) << 1) as i32;
    for (let target = first; target < min(first + 2, targetCount); ) {
      if (review(row, k, target)) removeTarget(target);
      else target++;
    }
    pair = screen(row, k, pair + PAIR_BYTES, laneOf(targetPairs, targetCount));
  }
}

/** `chosenTargets` of the targets are in the set already. */
function scanLastMembers(layer: usize, j: i32, chosenTargets: i32): void {
  let done = 0;
  for (let k = j + 1; k < candidates; k++) {
    const row = rowOf(candidateRow(layer, k), 1, firstTarget);
    const end = laneOf(targetPairs, targetCount);
    done += targetCount - chosenTargets - intAt(isTarget, k);
    const failed = inline.always(screen(row, k, targetPairs, end));
    if (failed < end) reviewRow(row, k, failed);
  }
  tests += done;
}

/** Writes `source` less `weight` times `pivotRow`, from the column `first`. */
function subtractRow(target: usize, source: usize, weight: f64, pivotRow: usize, first: i32): void {
  const weights = f64x2.splat(weight);
  const end = ((firstTarget + targetCount) as usize) << 3;
  for (let at = ((first & ~1) as usize) << 3; at < end; at += 16)
    v128.store(target + at, f64x2.sub(v128.load(source + at), f64x2.mul(weights, v128.load(pivotRow + at))));
}

function conditionLayer(layer: usize, next: usize, j: i32): void {
  const pivotRow = candidateRow(layer, j);
  const inverse = inverseOfPivot(layer, j);
  subtractRow(next, layer, realAt(layer, j) * inverse, pivotRow, j + 1);
  for (let column = j + 1; column < ((firstTarget + targetCount + 1) & ~1); column++) {
    const withPivot = realAt(pivotRow, column);
    setReal(variancesOf(next), column, realAt(variancesOf(layer), column) - withPivot * withPivot * inverse);
  }
  for (let k = j + 1; k < candidates; k++)
    subtractRow(candidateRow(next, k), candidateRow(layer, k), realAt(pivotRow, k) * inverse, pivotRow, k + 1);
}

function descend(depth: i32, from: i32, varianceX: f64, chosenTargets: i32): void {
  const layer = layerOf(depth);
  for (let j = from; j <= candidates - (level - depth) && targetCount > 0 && !shouldStop(); j++) {
    const nowChosen = chosenTargets + intAt(isTarget, j);
    setInt(chosenNodes, depth, intAt(nodes, j));
    if (depth === level - 2) {
      preparePairs(layer, j, varianceX);
      scanLastMembers(layer, j, nowChosen);
      continue;
    }
    conditionLayer(layer, layerOf(depth + 1), j);
    const leftOfX = varianceX - realAt(layer, j) * realAt(layer, j) * inverseOfPivot(layer, j);
    descend(depth + 1, j + 1, leftOfX, nowChosen);
    addTests(tests);
    tests = 0;
  }
}

function scanSets(): void {
  for (let target = 0; target < targetCount; target++)
    store<f64>(laneOf(targetPairs, target), boundOf(target, level), BOUND);
  store<f64>(laneOf(targetPairs, targetCount), 0, BOUND);
  if (level > 1) descend(0, 0, 1, 0);
  else if (!shouldStop()) {
    preparePairs(layers, -1, 1);
    scanLastMembers(layers, -1, 0);
  }
}

function gatherCell(k: i32, target: i32): void {
  const own = candidateOfTarget(target);
  const r =
    own < 0
      ? inline.always(correlationOf(intAt(nodes, k), nodeOfTarget(target)))
      : realAt(candidateRow(layers, min(k, own)), max(k, own));
  setReal(candidateRow(layers, k), firstTarget + target, k === own ? HUGE : r);
}

function gatherTargets(): void {
  for (let target = 0; target < targetCount && !shouldStop(); target++) {
    setReal(layers, firstTarget + target, screenedCorrelation(x, nodeOfTarget(target)));
    // Without the matrix, this order reads each target's column from memory only once.
    for (let k = 0; k < candidates && !matrix; k++) gatherCell(k, target);
  }
  for (let k = 0; k < candidates && matrix !== 0; k++)
    for (let target = 0; target < targetCount; target++) inline.always(gatherCell(k, target));
}

/** The lanes that pad the rows pass the screen. */
function gather(): void {
  memory.fill(layers, 0, endOfLayers() - layers);
  for (let column = 0; column < width; column++) {
    setReal(layers, column, 1);
    setReal(variancesOf(layers), column, 1);
  }
  for (let j = 0; j < candidates && !shouldStop(); j++) {
    const node = intAt(nodes, j);
    const row = candidateRow(layers, j);
    setReal(layers, j, screenedCorrelation(x, node));
    for (let k = j + 1; k < candidates; k++) setReal(row, k, inline.always(correlationOf(node, intAt(nodes, k))));
  }
  gatherTargets();
}

/** Must stay within `layoutBytes` in src/compute/cpu/scan.ts. */
function layOut(scratch: usize, degree: i32, mostTargets: i32): void {
  const lists = ((degree + 3) & ~3) as usize;
  const targets = ((mostTargets + 2) & ~1) as usize;
  nodes = scratch + ((workBytes + 15) & ~15);
  isTarget = nodes + 4 * lists;
  chosenNodes = isTarget + 4 * lists;
  memberPairs = chosenNodes + 4 * lists;
  targetPairs = memberPairs + (lists >> 1) * PAIR_BYTES;
  const records = targetPairs + (targets >> 1) * PAIR_BYTES;
  clearTargets(x, records, scratch);
  layers = records + targets * targetBytes();
}

/** `tasks` holds a node and a range of its slots for each task. */
export function scanLevel(task: i32, scratch: usize, header: usize, job: usize, tasks: usize, threshold: f64): void {
  useLevel(header, job, threshold);
  x = intAt(tasks, 3 * task);
  const first = intAt(tasks, 3 * task + 1);
  const end = intAt(tasks, 3 * task + 2);
  layOut(scratch, intAt(offsets, x + 1) - intAt(offsets, x), end - first);
  candidates = 0;
  for (let slot = intAt(offsets, x); slot < intAt(offsets, x + 1); slot++) {
    const isCandidate = hasRole(slot, CANDIDATE);
    const isWanted = slot >= first && slot < end && needsScan(x, slot);
    if (isWanted) addTarget(slot, isCandidate ? candidates : -1);
    if (!isCandidate) continue;
    setInt(isTarget, candidates, isWanted as i32);
    setInt(nodes, candidates++, intAt(neighbors, slot));
  }
  if (targetCount === 0) return;
  firstTarget = (candidates + 1) & ~1;
  width = firstTarget + ((targetCount + 1) & ~1);
  tests = 0;
  gather();
  for (level = shallowest; level <= min(deepest, candidates); level++) scanSets();
  finishTargets();
  addTests(tests);
}
