// The outcomes of trials, kept for each adapter, driver, number of threads and kind of work.
import type { Control } from '../base/control';
import type { DeviceRecords } from './device-records';
import type { AdapterInfo } from './gpu/commands';
import { isTiming, type Rivals, runTrial, type Timing, type Trial } from './speed-trial';

/** Who is compared. */
export interface Contest {
  host: string;
  adapters: readonly AdapterInfo[];
  threads: number;
  trial: Trial;
}

function keyOf({ host, adapters, threads, trial }: Contest): unknown {
  return [host, adapters.map(({ name, details }) => [name, details]), threads, trial.title];
}

export class Timings {
  constructor(
    private readonly records: DeviceRecords,
    private readonly clock: () => number,
  ) {}

  kept(contest: Contest): Timing | undefined {
    return this.records.read(keyOf(contest), isTiming);
  }

  /** Nothing if the GPU fails. */
  async measure(contest: Contest, rivals: Rivals, control: Control): Promise<Timing | undefined> {
    const timing = await runTrial(contest.trial, rivals, this.clock, control);
    if (timing) this.records.write(keyOf(contest), timing);
    return timing;
  }
}
