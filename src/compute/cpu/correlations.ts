import { range } from '../../base/collections';
import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import { binomial } from '../../numeric/subsets';
import type { CorrelationKernels, NumericInput, Work } from '../backend';
import type { TestBatch } from '../batch';
import type { LinearFamilies, ParentGains } from '../families';
import type { Level, LevelOutcome, PairBits } from '../level';
import type { OrderKernels } from '../orders';
import { CorrelationStore, correlationBytes, roughCorrelationBytes } from './correlation-store';
import { Arena } from './heap';
import { CpuLinearGains } from './linear-gains';
import { Loaded, METHOD, type Resources, requireRoom } from './loaded';
import { CpuClimber } from './orders';
import { scanLevel } from './scan';

/** Conditioning on more variables takes cubic time, and gives no better first order. */
const MOST_CONDITIONED_ON = 256;
/** A search needs about so many exact correlations for each variable, and for each pair that level 0 leaves. */
const ENTRIES_PER_VARIABLE = 32;
const ENTRIES_PER_EDGE = 4;
const ENTRIES_PER_EDGE_WITH_RETESTS = 16;
const SAMPLED_PAIRS = 512;
/** Each slot gets room for the largest set. A GPU's sizes fit too, for the edges that it leaves to the CPU. */
const MOST_SIZES_AT_ONCE = 16;

export class CpuCorrelations extends Loaded implements CorrelationKernels {
  readonly variables: number;
  private readonly store: CorrelationStore;

  constructor(
    resources: Resources,
    readonly input: NumericInput,
    method: number = METHOD.correlation,
  ) {
    super(resources, method);
    this.variables = 'columns' in input ? input.columns.length : input.correlations.size;
    this.store = new CorrelationStore(resources, this.arena, this.variables, input.rows);
    this.header = this.store.header;
  }

  private requireRoom(bytes: number): void {
    requireRoom(this.resources, bytes, `${counted(this.variables, 'variable')} and their correlations`);
  }

  /** Computes every correlation. */
  async load(control: Control): Promise<void> {
    const { input } = this;
    this.requireRoom(correlationBytes(this.variables, 'columns' in input ? input.rows : 0));
    await this.loadInput(input, 0, control);
  }

  /** `gapTable` is an address, or 0 if there were no gaps. */
  protected async loadInput(input: NumericInput, gapTable: number, control: Control): Promise<void> {
    await this.store.load(input, gapTable, control);
    await this.store.complete(control.withoutDeadline());
  }

  /** Leaves each correlation to be computed when it is first needed. */
  async loadLazily(control: Control): Promise<void> {
    const { input, variables, store } = this;
    const bytes = roughCorrelationBytes(variables, input.rows);
    const isTight = bytes > this.resources.memoryBytes && bytes > correlationBytes(variables, input.rows);
    if (isTight || !('columns' in input)) return this.load(control);
    this.requireRoom(bytes);
    await store.load(input, 0, control);
    store.openCache();
  }

  singles(): Float32Array {
    return this.store.singles();
  }

  protected testScratch(setSize: number): number {
    return 8 * (setSize + 2) ** 2;
  }

  protected testCost(setSize: number): number {
    return 4 * (setSize + 2) ** 2;
  }

  protected override batchCost(batch: TestBatch): number {
    const entries = Math.min(batch.testCount * (batch.largestSet + 1), binomial(this.variables, 2));
    return super.batchCost(batch) + entries * this.store.entryCost;
  }

  /** What gaps add to the cost of a test, on average. */
  protected gapCost(_setSize: number): number {
    return 0;
  }

  correlation(x: number, y: number): number {
    return this.resources.pool.kernels.correlationAt(this.header, x, y);
  }

  async parentGains(families: LinearFamilies, control: Control): Promise<ParentGains> {
    await this.store.complete(control.withoutDeadline());
    return new CpuLinearGains(this.resources, this.arena, { header: this.header, rows: this.input.rows }, families);
  }

  orders(): OrderKernels {
    const { resources, header, variables, input } = this;
    return {
      firstOrder: (control) => this.firstOrder(control),
      climber: (problem, control) =>
        new CpuClimber({ resources, header, variables, rows: input.rows }, problem, control),
    };
  }

  private async firstOrder(control: Control): Promise<number[]> {
    const { resources, header, variables } = this;
    const arena = new Arena(resources.pool.heap);
    try {
      const order = arena.ints(variables);
      order.set(range(variables));
      const rank = Math.min(MOST_CONDITIONED_ON, variables + (variables % 2));
      const job = { tasks: 1, parameters: [header, order.byteOffset, rank], scratchBytes: 8 * variables * (rank + 1) };
      await resources.pool.run({ kernel: 'firstOrder', ...job, cost: variables ** 2 * rank }, 1, { control });
      return [...order];
    } finally {
      arena.free();
    }
  }

  /** Goes by a sample of the pairs. It decides the cost of a search, and never its result. */
  private needsWholeMatrix(critical: number, retests: boolean): boolean {
    const { variables, store, resources } = this;
    if (store.isComplete || store.isWorthCompleting(ENTRIES_PER_VARIABLE * variables)) return true;
    const share = resources.pool.kernels.countDependent(this.header, critical, SAMPLED_PAIRS) / SAMPLED_PAIRS;
    const perEdge = retests ? ENTRIES_PER_EDGE_WITH_RETESTS : ENTRIES_PER_EDGE;
    return store.isWorthCompleting(perEdge * share * binomial(variables, 2));
  }

  async dependentPairs(critical: number, work: Work, retests = false): Promise<PairBits> {
    const { variables, header, store } = this;
    if (this.needsWholeMatrix(critical, retests)) await store.complete(work.control);
    await store.approximate(work.control);
    return this.markedPairs(variables, work, () => ({
      kernel: store.isComplete ? 'markDependent' : 'markDependentRoughly',
      parameters: [header, critical],
      scratchBytes: 0,
      cost: variables ** 2 * (1 + store.entryCost / 1000),
    }));
  }

  scan(level: Level, critical: number, work: Work): Promise<LevelOutcome> {
    const { resources, store } = this;
    const { size, deepest: asked = size } = level;
    const deepest = Math.min(asked, size + MOST_SIZES_AT_ONCE - 1);
    const scanner = { resources, store, workBytes: this.testScratch(deepest), testCost: 2 + this.gapCost(deepest) };
    return scanLevel(scanner, { ...level, deepest }, critical, work);
  }
}
