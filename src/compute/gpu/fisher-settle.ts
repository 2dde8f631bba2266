// Turns a device's records into the outcome that the CPU kernel would give, with as few 64-bit tests as will do.
import { range } from '../../base/collections';
import { zOf } from '../../numeric/fisher';
import type { Work } from '../backend';
import { type Measures, NOT_RUN, TestBatch } from '../batch';
import {
  emptyOutcome,
  emptyWeakest,
  type Level,
  type LevelOutcome,
  SEPARATED,
  TESTED,
  type WeakestSets,
} from '../level';
import { scanLost } from './fisher-lost';
import { DOUBTFUL, LOST, type Records, SURE, WEAK } from './fisher-records';
import type { ExactCorrelations } from './matrix';

/**
 * A measured scan settles a test for each pair. In parts, that runs on the calling thread, unless it is so much work
 * that the threads are worth starting for a part.
 */
const MOST_PARTS = 8;
const FEWEST_IN_A_PART = 4096;

/** An edge has at most one sure record. */
function takeSure(records: Records, sure: Int32Array, { outcomes, sets, deepest }: LevelOutcome): void {
  for (let index = 0; index < sure.length; index++) {
    const slot = records.slot(sure[index]);
    outcomes[slot] = SEPARATED;
    records.copySet(sure[index], sets, slot * deepest);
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
  private readonly outcome: LevelOutcome;
  /** Unless the level is measured, of the weakest tests that have been asked for. */
  private weakest?: WeakestSets;

  constructor(
    private readonly records: Records,
    private readonly exact: ExactCorrelations,
    private readonly level: Level,
    private readonly critical: number,
  ) {
    this.outcome = emptyOutcome(level);
    this.weakest = this.outcome.weakest;
  }

  async run({ control }: Work): Promise<LevelOutcome> {
    const { level, exact, critical, records, outcome } = this;
    takeSure(records, records.ofKinds([SURE]), outcome);
    const open = records.ofKinds(level.measured ? [DOUBTFUL, WEAK] : [DOUBTFUL]);
    const partLength = Math.max(FEWEST_IN_A_PART, Math.ceil(open.length / MOST_PARTS));
    for (let first = 0; first < open.length; first += partLength) {
      const part = open.subarray(first, first + partLength);
      this.takeMeasures(part, await exact.run(batchOf(records, part, level.graph.neighbors), { control }));
    }
    const lost = Array.from(records.ofKinds([LOST]), (record) => records.slot(record));
    if (lost.length > 0) await scanLost(exact, level, lost, critical, outcome, { control });
    if (!level.measured) outcome.settle = (slot) => this.settleWeakest(slot);
    return outcome;
  }

  private takeMeasures(open: Int32Array, { statistics, dfs }: Measures): void {
    const { weakest } = this.outcome;
    for (let test = 0; test < dfs.length; test++) {
      if (dfs[test] === NOT_RUN) continue;
      const r = statistics[test];
      if (weakest) this.offerWeakest(open[test], r, weakest);
      else if (r * r <= this.critical) this.offerSeparating(open[test]);
    }
  }

  /** Each slot keeps the first of its separating sets. */
  private offerSeparating(record: number): void {
    const { records } = this;
    const { outcomes, sets, deepest } = this.outcome;
    const slot = records.slot(record);
    if (outcomes[slot] === SEPARATED && !records.precedes(record, sets, slot * deepest)) return;
    outcomes[slot] = SEPARATED;
    records.copySet(record, sets, slot * deepest);
  }

  /** Than the test that its slot has. Of equal tests, that with the smaller set is, and then the first. */
  private isWeaker(record: number, r: number, { statistics, sizes }: WeakestSets): boolean {
    const { records, outcome } = this;
    const { rows } = this.exact.input;
    const slot = records.slot(record);
    const size = records.size(record);
    const held = statistics[slot];
    if (size === sizes[slot])
      return (
        r * r < held * held || (r * r === held * held && records.precedes(record, outcome.sets, slot * outcome.deepest))
      );
    const lead = Math.abs(zOf(held, rows, sizes[slot])) - Math.abs(zOf(r, rows, size));
    return lead > 0 || (lead === 0 && size < sizes[slot]);
  }

  private offerWeakest(record: number, r: number, weakest: WeakestSets): void {
    const { records } = this;
    const { outcomes, sets, deepest } = this.outcome;
    const slot = records.slot(record);
    if (outcomes[slot] !== 0 && !this.isWeaker(record, r, weakest)) return;
    outcomes[slot] = r * r <= this.critical ? SEPARATED : TESTED;
    weakest.statistics[slot] = r;
    weakest.sizes[slot] = records.size(record);
    records.copySet(record, sets, slot * deepest);
  }

  private settleWeakest(slot: number): void {
    if (this.outcome.outcomes[slot] !== 0) return;
    const { records, level } = this;
    this.weakest ??= emptyWeakest(level.roles.length);
    const set = new Int32Array(level.size);
    for (const record of records.ofSlot(slot)) {
      if (records.kind(record) === LOST) return;
      records.copySet(record, set, 0);
      const { statistic } = this.exact.measure(records.node(record), level.graph.neighbors[slot], set);
      this.offerWeakest(record, statistic, this.weakest);
    }
  }
}
