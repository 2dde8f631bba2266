// Discrete tests on a GPU. It brackets every statistic in 32 bits, and the CPU repeats the close calls.
import type { CountInput, Kernels, Screening, Tallying, Work } from '../backend';
import { type Measures, TestBatch } from '../batch';
import { countOnGpu } from './count-batch';
import { Brackets } from './count-brackets';
import { callsOnSides, callsOnVerdicts, callsOnWeakest, type OnCall } from './count-calls';
import { pairsAboveOnGpu } from './count-pairs';
import type { DeviceTable } from './count-table';

export { uploadTable } from './count-table';

/** Does the work on the GPU, or on the CPU once the GPU has failed. */
type Attempt = <Result>(onGpu: () => Promise<Result>, onCpu: () => Promise<Result>) => Promise<Result>;

export type ExactCounts = Kernels & Required<Pick<Kernels, 'pairsAbove'>> & { input: CountInput };

/** Replaces the measures of the tests that `findCalls` names by those of `run`. */
async function settled(
  batch: TestBatch,
  measures: Measures,
  findCalls: (onCall: OnCall) => void,
  run: (repeats: TestBatch) => Promise<Measures>,
): Promise<Measures> {
  const repeats = new TestBatch();
  const origins: number[] = [];
  let lastGroup = -1;
  findCalls((group, test) => {
    if (group !== lastGroup) repeats.startGroup(batch.x(group), batch.y(group), batch.setSize(group));
    lastGroup = group;
    repeats.add(batch.set(group, test));
    origins.push(test);
  });
  if (origins.length === 0) return measures;
  const { statistics, dfs } = await run(repeats);
  origins.forEach((test, index) => {
    measures.statistics[test] = statistics[index];
    measures.dfs[test] = dfs[index];
  });
  return measures;
}

export function countKernels(
  tables: readonly DeviceTable[],
  exact: ExactCounts,
  attempt: Attempt,
): Omit<Kernels, 'dispose'> {
  const { input } = exact;

  async function runScreened(batch: TestBatch, work: Work, screening: Screening): Promise<Measures> {
    const rough = await countOnGpu(tables, input, batch, work);
    const findCalls = (onCall: OnCall): void =>
      callsOnWeakest(batch, new Brackets(rough, screening), screening.alpha, onCall);
    return settled(batch, rough, findCalls, (repeats) => exact.run(repeats, { control: work.control }, screening));
  }

  async function runTallied(batch: TestBatch, work: Work, tallying: Tallying): Promise<Measures> {
    const { alpha, middlesOf } = tallying;
    const rough = await countOnGpu(tables, input, batch, work);
    const brackets = new Brackets(rough, tallying);
    const findCalls = (onCall: OnCall): void =>
      middlesOf
        ? callsOnSides(batch, brackets, alpha, middlesOf, rough, onCall)
        : callsOnVerdicts(batch, brackets, alpha, onCall);
    return settled(batch, rough, findCalls, (repeats) => exact.run(repeats, { control: work.control }));
  }

  return {
    measure: (x, y, set) => exact.measure(x, y, set),
    pairsAbove: (bounds, work) =>
      attempt(
        () => pairsAboveOnGpu(tables, input, bounds, work),
        () => exact.pairsAbove(bounds, work),
      ),
    run(batch, work, screening) {
      const onCpu = (): Promise<Measures> => exact.run(batch, work, screening);
      return screening ? attempt(() => runScreened(batch, work, screening), onCpu) : onCpu();
    },
    runForTally: (batch, work, tallying) =>
      attempt(
        () => runTallied(batch, work, tallying),
        () => exact.run(batch, work),
      ),
  };
}
