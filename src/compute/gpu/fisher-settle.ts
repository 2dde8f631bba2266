// Turns a device's records into the outcome that the CPU kernel would give, with as few 64-bit tests as will do.
import { present, range } from '../../base/collections';
import type { CorrelationKernels, Work } from '../backend';
import { NOT_RUN, TestBatch } from '../batch';
import { CANDIDATE, emptyOutcome, type Level, type LevelOutcome, SEPARATED, TESTED } from '../level';
import { DOUBTFUL, LOST, type Records, SURE, WEAK } from './fisher-records';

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
    const { records, level } = this;
    const roles = this.lostRoles();
    const outcomes: LevelOutcome[] = [];
    for (let size = level.size; size <= deepest; size++) {
      const part = { ...level, size };
      outcomes.push(roles ? await this.exact.scan({ ...part, roles }, this.critical, { control }) : emptyOutcome(part));
    }
    const open = level.measured ? records.ofKinds(DOUBTFUL, WEAK) : records.ofKinds(DOUBTFUL);
    const { statistics, dfs } = await this.exact.run(this.batchOf(open), { control });
    if (level.measured) {
      for (let test = 0; test < open.length; test++) {
        const outcome = outcomes[records.size(open[test]) - level.size];
        if (dfs[test] !== NOT_RUN)
          this.offerWeakest(open[test], statistics[test], outcome, present(outcome.statistics));
      }
      return outcomes;
    }
    const [outcome] = outcomes;
    const separating = open.filter(
      (_, test) => dfs[test] !== NOT_RUN && statistics[test] * statistics[test] <= this.critical,
    );
    this.separate(records.ofKinds(SURE), outcome);
    this.separate(separating, outcome);
    return [{ ...outcome, settle: (slot) => this.settleWeakest(slot, outcome) }];
  }

  /** Roles that leave only the lost edges open, if there are any. */
  private lostRoles(): Uint8Array | undefined {
    const { graph, roles } = this.level;
    const lost = this.records.ofKinds(LOST);
    if (lost.length === 0) return undefined;
    const few = roles.map((role) => role & CANDIDATE);
    for (const record of lost) {
      const slot = this.records.slot(record);
      for (const end of [slot, graph.twins[slot]]) few[end] = roles[end];
    }
    return few;
  }

  private batchOf(chosen: Int32Array): TestBatch {
    const { records } = this;
    const { neighbors } = this.level.graph;
    const sets = range(records.stride).map((size) => new Int32Array(size));
    const batch = new TestBatch(chosen.length);
    for (let test = 0; test < chosen.length; test++) {
      const record = chosen[test];
      const set = sets[records.size(record)];
      records.copySet(record, set, 0);
      batch.startGroup(records.node(record), neighbors[records.slot(record)], set.length);
      batch.add(set);
    }
    return batch;
  }

  /** Each slot keeps the first of its separating sets. */
  private separate(chosen: Int32Array, { outcomes, sets }: LevelOutcome): void {
    const { records } = this;
    const { size } = this.level;
    for (let index = 0; index < chosen.length; index++) {
      const record = chosen[index];
      const slot = records.slot(record);
      if (outcomes[slot] === SEPARATED && !records.precedes(record, sets, slot * size)) continue;
      outcomes[slot] = SEPARATED;
      records.copySet(record, sets, slot * size);
    }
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
