// Turns what the GPU reports into exactly the outcome that the CPU kernel would give.
import { combinationAt } from '../../numeric/subsets';
import type { CorrelationKernels, Work } from '../backend';
import { NOT_RUN, TestBatch } from '../batch';
import { CANDIDATE, emptyOutcome, type Level, type LevelOutcome, SEPARATED, TESTED } from '../level';
import { FisherScreen } from './fisher-screen';
import { type DeviceMatrix, ROUNDING } from './matrix';

export async function scanOnGpu(
  matrices: readonly DeviceMatrix[],
  exact: CorrelationKernels,
  level: Level,
  critical: number,
  work: Work,
): Promise<LevelOutcome> {
  const { graph, size } = level;
  const screen = new FisherScreen(level, critical, work);
  await screen.run(matrices);
  const roles = level.roles.map((role, slot) => (screen.abandoned.has(slot) ? role : role & CANDIDATE));
  const outcome =
    screen.abandoned.size > 0 ? await exact.scan({ ...level, roles }, critical, work) : emptyOutcome(level);
  outcome.tests += screen.tests;

  const surelyAbove = Math.sqrt(critical) * (1 + 4 * ROUNDING);
  const batch = new TestBatch();
  const slots: number[] = [];
  for (const [slot, reports] of screen.reports) {
    if (screen.abandoned.has(slot)) continue;
    const node = graph.neighbors[graph.twins[slot]];
    const candidates = screen.candidates[node];
    const setAt = (rank: number): number[] =>
      combinationAt(rank, candidates.length, size).map((position) => candidates[position]);
    reports.sort((a, b) => a.rank - b.rank);
    const sure = reports.findIndex(({ high }) => high < screen.surelyBelow);
    const bar = sure >= 0 ? surelyAbove : Math.max(surelyAbove, screen.weakest[slot]);
    const open = reports.slice(0, sure >= 0 ? sure + 1 : undefined).filter(({ low }) => low <= bar);
    if (sure >= 0 && open.length === 1) {
      outcome.outcomes[slot] = SEPARATED;
      outcome.sets.set(setAt(open[0].rank), slot * size);
      continue;
    }
    slots.push(slot);
    batch.startGroup(node, graph.neighbors[slot], size);
    for (const { rank } of open) batch.add(setAt(rank));
  }

  const { statistics, dfs } = await exact.run(batch, { control: work.control });
  slots.forEach((slot, group) => {
    let least = 2;
    for (
      let test = batch.firstTest(group);
      test < batch.endTest(group) && least > critical && dfs[test] !== NOT_RUN;
      test++
    ) {
      const squared = statistics[test] * statistics[test];
      if (Number.isNaN(squared)) outcome.untestable[slot]++;
      if (!(squared < least)) continue;
      least = squared;
      if (outcome.statistics) outcome.statistics[slot] = statistics[test];
      outcome.outcomes[slot] = squared <= critical ? SEPARATED : TESTED;
      outcome.sets.set(batch.set(group, test), slot * size);
    }
  });
  return outcome;
}
