// Turns a device's records into the outcome that the CPU kernel would give, with as few 64-bit tests as will do.
import { range } from '../../base/collections';
import type { CorrelationKernels, Work } from '../backend';
import { type Measures, NOT_RUN, TestBatch } from '../batch';
import { emptyOutcome, type Level, type LevelOutcome, SEPARATED, TESTED } from '../level';
import { scanLost } from './fisher-lost';
import { DOUBTFUL, LOST, type Records, SURE, WEAK } from './fisher-records';

/**
 * A measured scan settles a test for each pair. In parts, that runs on the calling thread, unless it is so much work
 * that the threads are worth starting for a part.
 */
const MOST_PARTS = 8;
const FEWEST_IN_A_PART = 4096;

/** An edge has at most one sure record. */
function takeSure(records: Records, sure: Int32Array, { outcomes, sets }: LevelOutcome): void {
  for (let index = 0; index < sure.length; index++) {
    const slot = records.slot(sure[index]);
    outcomes[slot] = SEPARATED;
    records.copySet(sure[index], sets, slot * records.size(sure[index]));
  }
}

function batchOf(records: Records, chosen: Int32Array, neighbors: Int32Array): TestBatch {
  const sets = range(records.stride).map((size) => new Int32Array(size));
  const batch = new TestBatch(chosen.length);
  batch.members = new Int32Array(chosen.length * records.stride);
  for (let test = 0; test < chosen.length; test++) {
    const record = chosen[test];
    const set = sets[records.size(record)];
    records.copySet(record, set, 0);
    batch.startGroup(records.node(record), neighbors[records.slot(record)], set.length);
    batch.add(set);
  }
  return batch;
}

export class Settlement {
  /** Of the weakest tests that have been asked for. */
  private statistics?: Float64Array;

  constructor(
    private readonly records: Records,
    private readonly exact: CorrelationKernels,
    private readonly level: Level,
    private readonly critical: number,
  ) {}

  /** For each size from that of the level to `deepest`. */
  async outcomes(deepest: number, { control }: Work): Promise<LevelOutcome[]> {
    const { level, exact, critical, records } = this;
    // Ceilings hold for one size only.
    const levels = range(deepest + 1 - level.size).map((extra) => ({
      ...level,
      size: level.size + extra,
      ceilings: undefined,
    }));
    const outcomes = levels.map(emptyOutcome);
    takeSure(records, records.ofKinds([SURE]), outcomes[0]);
    const open = records.ofKinds(level.measured ? [DOUBTFUL, WEAK] : [DOUBTFUL]);
    const partLength = Math.max(FEWEST_IN_A_PART, Math.ceil(open.length / MOST_PARTS));
    for (let first = 0; first < open.length; first += partLength) {
      const part = open.subarray(first, first + partLength);
      this.takeMeasures(part, await exact.run(batchOf(records, part, level.graph.neighbors), { control }), outcomes);
    }
    const lost = Array.from(records.ofKinds([LOST]), (record) => records.slot(record));
    for (let index = 0; lost.length > 0 && index < levels.length; index++)
      await scanLost(exact, levels[index], lost, critical, outcomes[index], { control });
    if (!level.measured) outcomes[0].settle = (slot) => this.settleWeakest(slot, outcomes[0]);
    return outcomes;
  }

  private takeMeasures(open: Int32Array, { statistics, dfs }: Measures, outcomes: readonly LevelOutcome[]): void {
    for (let test = 0; test < dfs.length; test++) {
      if (dfs[test] === NOT_RUN) continue;
      const r = statistics[test];
      const outcome = outcomes[this.records.size(open[test]) - this.level.size];
      if (outcome.statistics) this.offerWeakest(open[test], r, outcome, outcome.statistics);
      else if (r * r <= this.critical) this.offerSeparating(open[test], outcome);
    }
  }

  /** Each slot keeps the first of its separating sets. */
  private offerSeparating(record: number, { outcomes, sets }: LevelOutcome): void {
    const { records } = this;
    const slot = records.slot(record);
    const start = slot * records.size(record);
    if (outcomes[slot] === SEPARATED && !records.precedes(record, sets, start)) return;
    outcomes[slot] = SEPARATED;
    records.copySet(record, sets, start);
  }

  /** Each slot keeps the first of the sets with the least partial correlation. */
  private offerWeakest(record: number, r: number, { outcomes, sets }: LevelOutcome, statistics: Float64Array): void {
    const { records } = this;
    const slot = records.slot(record);
    const start = slot * records.size(record);
    const least = outcomes[slot] === 0 ? Infinity : statistics[slot] * statistics[slot];
    if (r * r > least || (r * r === least && !records.precedes(record, sets, start))) return;
    outcomes[slot] = r * r <= this.critical ? SEPARATED : TESTED;
    statistics[slot] = r;
    records.copySet(record, sets, start);
  }

  private settleWeakest(slot: number, outcome: LevelOutcome): void {
    if (outcome.outcomes[slot] !== 0) return;
    const { records, level } = this;
    this.statistics ??= new Float64Array(level.roles.length);
    const set = new Int32Array(level.size);
    for (const record of records.ofSlot(slot)) {
      if (records.kind(record) === LOST) return;
      records.copySet(record, set, 0);
      const { statistic } = this.exact.measure(records.node(record), level.graph.neighbors[slot], set);
      this.offerWeakest(record, statistic, outcome, this.statistics);
    }
  }
}
