// One level of PC-stable (Colombo and Maathuis 2014) with Fisher's z, as src/compute/level.ts describes it.
import { correlationOf } from './correlation';
import { hasGaps } from './gap-patterns';
import { useGaps } from './kept-rows';
import { intAt, setInt, setReal } from './memory';
import { SINGULAR } from './partial';

export const OPEN = 1;
export const CANDIDATE = 2;
const SEPARATED = 1;
const TESTED = 2;

/** This keeps rounding in a screen from hiding a test that matters. */
export const SLACK = 1 + 1e-5;
/** A test fails the screen if x explains less of y's variance than this, as it does whenever y has none left. */
export const FLOOR = 2 * SINGULAR;
/** To divide by a smaller variance would cost a screen too many digits. */
export const SOUND = 1e-6;

/** The least and the largest size of the sets. They differ only if the level is measured. */
export let shallowest = 0;
export let deepest = 0;
/** The largest squared partial correlation that separates. */
export let critical = 0.0;
export let offsets: usize = 0;
export let neighbors: usize = 0;
export let twins: usize = 0;
/** What one exact test needs of the scratch area. */
export let workBytes: usize = 0;
let roles: usize = 0;
let outcomes: usize = 0;
let sets: usize = 0;
let untestable: usize = 0;
/** 0 unless the level is measured. */
let statistics: usize = 0;
let sizes: usize = 0;

/** `job` is laid out by `LevelScan` in src/compute/cpu/scan.ts. */
export function useLevel(header: usize, job: usize, threshold: f64): void {
  useGaps(header);
  shallowest = intAt(job, 0);
  deepest = intAt(job, 1);
  offsets = intAt(job, 2) as usize;
  neighbors = intAt(job, 3) as usize;
  twins = intAt(job, 4) as usize;
  roles = intAt(job, 5) as usize;
  outcomes = intAt(job, 6) as usize;
  sets = intAt(job, 7) as usize;
  untestable = intAt(job, 8) as usize;
  statistics = intAt(job, 9) as usize;
  sizes = intAt(job, 10) as usize;
  workBytes = intAt(job, 11) as usize;
  critical = threshold;
}

export function isMeasured(): bool {
  return statistics !== 0;
}

export function hasRole(slot: i32, role: i32): bool {
  return (load<u8>(roles + (slot as usize)) & role) !== 0;
}

/** The earlier end's set is the one recorded, so once it has one the later end need not look. */
export function needsScan(x: i32, slot: i32): bool {
  if (!hasRole(slot, OPEN)) return false;
  return intAt(neighbors, slot) > x || atomic.load<u8>(outcomes + (intAt(twins, slot) as usize)) !== SEPARATED;
}

/** NaN if either has gaps. It spreads to the tests that hold them, and makes those fail the screen. */
export function screenedCorrelation(x: i32, y: i32): f64 {
  return hasGaps(x) || hasGaps(y) ? NaN : correlationOf(x, y);
}

export function recordUntestable(slot: i32): void {
  setInt(untestable, slot, intAt(untestable, slot) + 1);
}

/** Makes a set the slot's weakest test. Returns whether it separates. Unless the level is measured, a bound will do for r. */
export function recordTest(slot: i32, set: usize, size: i32, r: f64): bool {
  const separates = r * r <= critical;
  if (statistics) {
    setReal(statistics, slot, r);
    setInt(sizes, slot, size);
  }
  for (let index = 0; index < size; index++) setInt(sets, slot * deepest + index, intAt(set, index));
  atomic.store<u8>(outcomes + (slot as usize), (separates ? SEPARATED : TESTED) as u8);
  return separates;
}
