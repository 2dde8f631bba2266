// Shares a level of PC-stable with Fisher's z among the devices.
import { range } from '../../base/collections';
import type { Work } from '../backend';
import type { Level, LevelOutcome } from '../level';
import { shareOut } from './device';
import { DeviceScan } from './fisher-device';
import { DEEPEST_LEVEL, ScanPlan } from './fisher-plan';
import { Records } from './fisher-records';
import { Settlement } from './fisher-settle';
import type { DeviceMatrix, ExactCorrelations } from './matrix';

export class GpuLevels {
  constructor(
    private readonly matrices: readonly DeviceMatrix[],
    private readonly exact: ExactCorrelations,
  ) {}

  async scan(asked: Level, critical: number, work: Work): Promise<LevelOutcome> {
    const deepest = Math.min(DEEPEST_LEVEL, asked.deepest ?? asked.size);
    const level = { ...asked, deepest };
    // A software adapter takes seconds over a whole dispatch, by which it would miss the deadline.
    const isBrief = work.control.hasDeadline && this.matrices.some(({ device }) => device.info.software);
    const plan = new ScanPlan(level, deepest, this.matrices.length, isBrief);
    const { records, tests } = await this.screen(plan, critical, work);
    const outcome = await new Settlement(records, this.exact, level, critical).run(work);
    outcome.tests += tests;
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
