// The edges that a device gave up are scanned whole, in 64 bits.
import type { CorrelationKernels, Work } from '../backend';
import { NOT_RUN, TestBatch } from '../batch';
import {
  CANDIDATE,
  candidatesOf,
  emptyOutcome,
  type Level,
  type LevelOutcome,
  OPEN,
  SEPARATED,
  TESTED,
} from '../level';

/** The CPU's scan of single variables starts with a rough matrix of all pairs. So few tests are sooner run one by one. */
const MOST_LISTED_TESTS = 2 ** 18;

async function scanListed(
  exact: CorrelationKernels,
  level: Level,
  slots: readonly number[],
  critical: number,
  work: Work,
): Promise<LevelOutcome> {
  const { neighbors, twins } = level.graph;
  const batch = new TestBatch(slots.length);
  for (const slot of slots) {
    const x = neighbors[twins[slot]];
    batch.startGroup(x, neighbors[slot], 1);
    for (const member of candidatesOf(level, x)) if (member !== neighbors[slot]) batch.add([member]);
  }
  const { statistics, dfs } = await exact.run(batch, work);
  const outcome = emptyOutcome(level);
  slots.forEach((slot, group) => {
    let least = Infinity;
    for (let test = batch.firstTest(group); test < batch.endTest(group); test++) {
      if (least <= critical || dfs[test] === NOT_RUN) break;
      const squared = statistics[test] * statistics[test];
      outcome.tests++;
      if (Number.isNaN(squared)) outcome.untestable[slot]++;
      if (!(squared < least)) continue;
      least = squared;
      outcome.outcomes[slot] = squared <= critical ? SEPARATED : TESTED;
      outcome.sets.set(batch.set(group, test), slot);
    }
  });
  return outcome;
}

/** Adds to `outcome` what the CPU finds for the edges that have the slots `lost`. */
export async function scanLost(
  exact: CorrelationKernels,
  level: Level,
  lost: readonly number[],
  critical: number,
  outcome: LevelOutcome,
  work: Work,
): Promise<void> {
  const { graph, size, measured } = level;
  const { deepest, weakest } = outcome;
  const slots = lost.flatMap((slot) => [slot, graph.twins[slot]]).filter((slot) => level.roles[slot] & OPEN);
  const roles = level.roles.map((role) => role & CANDIDATE);
  for (const slot of slots) roles[slot] |= OPEN;
  const mostSingles = slots.reduce((sum, slot) => sum + graph.degree(graph.neighbors[graph.twins[slot]]), 0);
  const found =
    size === 1 && !measured && mostSingles <= MOST_LISTED_TESTS
      ? await scanListed(exact, level, slots, critical, work)
      : await exact.scan({ ...level, roles }, critical, work);
  for (const slot of slots) {
    outcome.outcomes[slot] = found.outcomes[slot];
    outcome.sets.set(found.sets.subarray(slot * deepest, (slot + 1) * deepest), slot * deepest);
    outcome.untestable[slot] = found.untestable[slot];
    if (!weakest || !found.weakest) continue;
    weakest.statistics[slot] = found.weakest.statistics[slot];
    weakest.sizes[slot] = found.weakest.sizes[slot];
  }
  outcome.tests += found.tests;
}
