// Levels of the adjacency search for a test that can only run batches.

import { range } from '../../../base/collections';
import type { Work } from '../../../compute/backend';
import { type Measures, NOT_RUN, TestBatch } from '../../../compute/batch';
import {
  candidatesOf,
  emptyOutcome,
  type Level,
  type LevelOutcome,
  OPEN,
  PairBits,
  SEPARATED,
  TESTED,
} from '../../../compute/level';
import { binomial } from '../../../numeric/subsets';
import type { IndependenceTest, Judge } from '../../tests/independence-test';
import { SetCursor } from './set-cursor';

export interface Runner {
  test: IndependenceTest;
  judge: Judge;
  work: Work;
  /** The most tests to hold at once. */
  batchSize: number;
}

const FIRST_SETS = 64;

/** Runs a batch, and counts its tests on top of those `done` before. */
function runBatch({ test, judge, work }: Runner, batch: TestBatch, done: number): Promise<Measures> {
  return test.run(batch, { control: work.control, onTests: (count) => work.onTests?.(done + count) }, judge);
}

/** Level 0. A pair that is not tested, whether by choice or for lack of time, counts as dependent. */
export async function batchedDependentPairs(
  runner: Runner,
  size: number,
  skip: (x: number, y: number) => boolean,
  untestable?: PairBits,
): Promise<PairBits> {
  const dependent = new PairBits(size);
  const doubtful = await runner.test.doubtfulPairs?.(runner.judge.alpha, runner.work);
  const none: number[] = [];
  for (let x = 0, done = 0; x < size; ) {
    const batch = new TestBatch();
    for (; x < size && batch.testCount < runner.batchSize; x++) {
      for (const y of doubtful?.row(x) ?? range(x)) {
        if (runner.work.control.expired || skip(y, x)) dependent.set(x, y, true);
        else {
          batch.startGroup(y, x, 0);
          batch.add(none);
        }
      }
    }
    const { statistics, dfs } = await runBatch(runner, batch, doubtful ? binomial(size, 2) : done);
    for (let index = 0; index < batch.testCount; index++) {
      if (dfs[index] !== NOT_RUN && runner.judge.separates(statistics[index], dfs[index])) continue;
      dependent.set(batch.y(index), batch.x(index), true);
      if (dfs[index] !== NOT_RUN && Number.isNaN(statistics[index]))
        untestable?.set(batch.y(index), batch.x(index), true);
    }
    done += batch.testCount;
  }
  return dependent;
}

/** A pair that is still being tested. Its outcome goes in the slot of its earlier end. */
interface OpenPair {
  x: number;
  y: number;
  slot: number;
  cursor: SetCursor;
  /** Sets that were handed out but not run. */
  leftOver: Int32Array[];
  weakest: { p: number; statistic: number; df: number };
}

function hasSets(pair: OpenPair): boolean {
  return !pair.cursor.done || pair.leftOver.length > 0;
}

function addNextSets(batch: TestBatch, pair: OpenPair, size: number, most: number): void {
  batch.startGroup(pair.x, pair.y, size);
  for (const set of pair.leftOver.splice(0)) batch.add(set);
  pair.cursor.addTo(batch, most);
}

/** Records a group's results. Returns whether the pair is separated. */
function record(
  pair: OpenPair,
  batch: TestBatch,
  group: number,
  { statistics, dfs }: Measures,
  judge: Judge,
  outcome: LevelOutcome,
): boolean {
  const keep = (test: number, result: number): void => {
    const size = batch.setSize(group);
    const start = batch.setStart(group, test);
    outcome.outcomes[pair.slot] = result;
    for (let member = 0; member < size; member++)
      outcome.sets[pair.slot * size + member] = batch.members[start + member];
  };
  const first = batch.firstTest(group);
  let end = first;
  for (; end < batch.endTest(group) && dfs[end] !== NOT_RUN; end++) {
    outcome.tests++;
    if (!judge.separates(statistics[end], dfs[end])) continue;
    keep(end, SEPARATED);
    return true;
  }
  for (let test = first; test < end; test++) {
    const statistic = Math.abs(statistics[test]);
    const df = dfs[test];
    if (Number.isNaN(statistic)) outcome.untestable[pair.slot]++;
    if (Number.isNaN(statistic) || (statistic >= pair.weakest.statistic && df <= pair.weakest.df)) continue;
    const p = judge.pValue(statistic, df);
    if (p <= pair.weakest.p) continue;
    pair.weakest = { p, statistic, df };
    keep(test, TESTED);
  }
  for (let test = end; test < batch.endTest(group); test++) pair.leftOver.push(batch.set(group, test));
  return false;
}

function* openPairs(level: Level): Generator<OpenPair> {
  const { graph, roles, size } = level;
  const candidates = range(graph.size).map((node) => candidatesOf(level, node));
  for (let x = 0; x < graph.size; x++) {
    for (let slot = graph.offsets[x]; slot < graph.offsets[x + 1]; slot++) {
      const y = graph.neighbors[slot];
      if (y < x || !(roles[slot] & OPEN)) continue;
      const cursor = new SetCursor(x, y, candidates[x], candidates[y], size);
      if (!cursor.done) yield { x, y, slot, cursor, leftOver: [], weakest: { p: -1, statistic: Infinity, df: -1 } };
    }
  }
}

/** Each pair gets a few sets at first and more each round, so that little is prepared for one that is soon separated. */
export async function batchedScan(runner: Runner, level: Level): Promise<LevelOutcome> {
  const outcome = emptyOutcome(level);
  const fresh = openPairs(level);
  let pairs: OpenPair[] = [];
  for (let quota = FIRST_SETS; !runner.work.control.expired; ) {
    const carried = pairs.length;
    while (pairs.length * FIRST_SETS < runner.batchSize) {
      const next = fresh.next();
      if (next.done) break;
      pairs.push(next.value);
    }
    if (pairs.length === 0) break;
    quota = pairs.length > carried ? FIRST_SETS : Math.min(8 * quota, Math.ceil(runner.batchSize / pairs.length));
    const batch = new TestBatch(pairs.length);
    for (const pair of pairs) addNextSets(batch, pair, level.size, quota);
    const measures = await runBatch(runner, batch, outcome.tests);
    pairs = pairs.filter(
      (pair, group) => !record(pair, batch, group, measures, runner.judge, outcome) && hasSets(pair),
    );
  }
  return outcome;
}

/** On the test's own kernel for levels, if it has one. */
export function stableScan(runner: Runner, level: Level, alpha: number): Promise<LevelOutcome> {
  return runner.test.levels?.scan(level, alpha, runner.work) ?? batchedScan(runner, level);
}

/** The original PC: an edge goes at once, so later pairs draw their sets from what is left. */
export async function unstableScan(
  runner: Runner,
  level: Level,
  withCopies: (x: number, y: number) => [number, number][],
): Promise<LevelOutcome> {
  const { graph, size } = level;
  const outcome = emptyOutcome(level);
  const live = { ...level, roles: level.roles.slice() };
  for (const { x, y, slot, weakest } of openPairs(live)) {
    const cursor = new SetCursor(x, y, candidatesOf(live, x), candidatesOf(live, y), size);
    const pair: OpenPair = { x, y, slot, weakest, cursor, leftOver: [] };
    for (
      let quota = FIRST_SETS;
      hasSets(pair) && !runner.work.control.expired;
      quota = Math.min(2 * quota, runner.batchSize)
    ) {
      const batch = new TestBatch();
      addNextSets(batch, pair, size, quota);
      if (!record(pair, batch, 0, await runBatch(runner, batch, outcome.tests), runner.judge, outcome)) continue;
      for (const [a, b] of withCopies(x, y)) {
        const gone = graph.slot(a, b);
        if (gone >= 0) live.roles[gone] = live.roles[graph.twins[gone]] = 0;
      }
      break;
    }
  }
  return outcome;
}
