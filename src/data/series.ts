// Which row comes before which: within a unit, and one step earlier in time.

/** The shortest distance that is at least half as common as the commonest, so that a few odd times do not set it. */
function stepAmong(counts: ReadonlyMap<number, number>): number {
  let [most, step] = [0, Infinity];
  for (const count of counts.values()) most = Math.max(most, count);
  for (const [distance, count] of counts) if (2 * count >= most) step = Math.min(step, distance);
  return counts.size > 0 ? step : 1;
}

export class Series {
  /** The rows whose unit and time are known, by unit and then by time. */
  readonly order: Int32Array;
  /** In ticks. */
  readonly step: number;
  /** The first two rows that have the same unit and time. */
  readonly repeat?: [number, number];
  /** How many rows follow an earlier one of their unit at another distance than the step. */
  readonly jumps: number;

  /** For each row: its unit from 0, or -1; and its time in whole ticks, or NaN. */
  constructor(
    private readonly units: Int32Array,
    private readonly ticks: Float64Array,
  ) {
    const known = units.map((_, row) => row).filter((row) => units[row] >= 0 && !Number.isNaN(ticks[row]));
    this.order = known.sort((a, b) => units[a] - units[b] || ticks[a] - ticks[b] || a - b);
    const distances = new Map<number, number>();
    let pairs = 0;
    for (let at = 1; at < known.length; at++) {
      const [before, row] = [known[at - 1], known[at]];
      if (units[before] !== units[row]) continue;
      const distance = ticks[row] - ticks[before];
      if (distance === 0) this.repeat ??= [before, row];
      else distances.set(distance, (distances.get(distance) ?? 0) + 1);
      pairs++;
    }
    this.step = stepAmong(distances);
    this.jumps = pairs - (distances.get(this.step) ?? 0);
  }

  /** Each unit's rows are its steps, as they come. */
  static inRowOrder(units: Int32Array): Series {
    const seen = new Int32Array(units.length);
    const ticks = Float64Array.from(units, (unit) => (unit < 0 ? NaN : seen[unit]++));
    return new Series(units, ticks);
  }

  /** For each row, the row of its unit that is `lag` steps earlier, or -1. */
  earlier(lag: number): Int32Array {
    const { order, units, ticks } = this;
    const found = new Int32Array(units.length).fill(-1);
    let behind = 0;
    for (const row of order) {
      const wanted = ticks[row] - lag * this.step;
      while (units[order[behind]] < units[row] || ticks[order[behind]] < wanted) behind++;
      if (ticks[order[behind]] === wanted) found[row] = order[behind];
    }
    return found;
  }

  /** Every row, in unbroken runs of consecutive steps. One without a unit or a time is a run of its own. */
  runs(): number[][] {
    const before = this.earlier(1);
    const runOf = new Map<number, number[]>();
    const runs: number[][] = [];
    for (const row of this.order) {
      const run = runOf.get(before[row]) ?? [];
      if (run.push(row) === 1) runs.push(run);
      runOf.set(row, run);
    }
    for (const row of before.keys()) if (!runOf.has(row)) runs.push([row]);
    return runs;
  }
}
