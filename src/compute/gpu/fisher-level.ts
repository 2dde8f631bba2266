// Shares a level of PC-stable with Fisher's z among the devices.
import { range } from '../../base/collections';
import type { CorrelationKernels, Work } from '../backend';
import type { Level, LevelOutcome } from '../level';
import { shareOut } from './device';
import { DeviceScan } from './fisher-device';
import { DEEPEST_LEVEL, ScanPlan } from './fisher-plan';
import { Records } from './fisher-records';
import { Settlement } from './fisher-settle';
import type { DeviceMatrix } from './matrix';

export class GpuLevels {
  /** The outcomes of a measured scan that are yet to be asked for, by the roles of its levels. */
  private readonly ahead = new WeakMap<Level['roles'], Map<number, LevelOutcome>>();

  constructor(
    private readonly matrices: readonly DeviceMatrix[],
    private readonly exact: CorrelationKernels,
  ) {}

  /** All the sizes of a measured scan are run with the first, so that only each pair's weakest test is settled. */
  async scan(level: Level, critical: number, work: Work): Promise<LevelOutcome> {
    const known = this.ahead.get(level.roles)?.get(level.size);
    if (known) {
      this.ahead.get(level.roles)?.delete(level.size);
      return known;
    }
    const deepest = Math.min(DEEPEST_LEVEL, level.deepest ?? level.size);
    // A software adapter takes seconds over a whole dispatch, by which it would miss the deadline.
    const isBrief = work.control.hasDeadline && this.matrices.some(({ device }) => device.info.software);
    const plan = new ScanPlan(level, deepest, this.matrices.length, isBrief);
    const { records, tests } = await this.screen(plan, critical, work);
    const [outcome, ...later] = await new Settlement(records, this.exact, level, critical).outcomes(deepest, work);
    outcome.tests += tests;
    this.ahead.set(level.roles, new Map(later.map((next, index) => [level.size + 1 + index, next])));
    return outcome;
  }

  private async screen(plan: ScanPlan, critical: number, work: Work): Promise<{ records: Records; tests: number }> {
    const { control } = work;
    const scans = this.matrices.map((matrix) => new DeviceScan(matrix, plan, critical, control));
    const parts: Int32Array[] = [];
    let tests = 0;
    try {
      await shareOut(scans, range(plan.shares).values(), async (scan, share) => {
        let counted = 0;
        const onTests = (count: number): void => {
          tests += count - counted;
          counted = count;
          work.onTests?.(tests);
        };
        if (!control.expired) parts.push(await scan.run(share, onTests));
      });
    } finally {
      for (const scan of scans) scan.dispose();
    }
    return { records: new Records(parts, plan.level.roles.length, plan.deepest), tests };
  }
}
