import { range } from '../../base/collections';
import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import { binomial } from '../../numeric/subsets';
import type { CorrelationKernels, NumericInput, Work } from '../backend';
import type { LinearFamilies, ParentGains } from '../families';
import { CANDIDATE, countRoles, type Level, type LevelOutcome, OPEN, type PairBits } from '../level';
import type { OrderKernels } from '../orders';
import { Arena } from './heap';
import { CpuLinearGains } from './linear-gains';
import { Loaded, METHOD, type Resources, requireRoom } from './loaded';
import { CpuClimber } from './orders';

const TASKS_PER_THREAD = 16;
/** Conditioning on more variables takes cubic time, and gives no better first order. */
const MOST_CONDITIONED_ON = 256;

export function correlationBytes(variables: number, rows: number): number {
  return 8 * (4 * Math.ceil(variables / 4) * rows + variables ** 2);
}

/** What `layOut` in kernels/wasm/fisher.ts uses, beside the scratch area of one test. */
function scanScratch(degree: number, candidates: number, size: number): number {
  return 8 * ((degree + 3) * (10 + (size - 1) * (candidates + 5)) + 2);
}

/** A node and a range of its slots for each task. A node with more than its share of the work is split. */
function scanTasks(level: Level, threads: number): { tasks: number[]; cost: number; layoutBytes: number } {
  const { graph, size } = level;
  const targets = countRoles(level, OPEN);
  const candidates = countRoles(level, CANDIDATE);
  const costs = Array.from(candidates, (count, node) => targets[node] * binomial(count, size));
  const cost = costs.reduce((sum, nodeCost) => sum + nodeCost, 0);
  const tasks: number[] = [];
  let layoutBytes = 0;
  costs.forEach((nodeCost, node) => {
    if (nodeCost === 0) return;
    const [first, end] = [graph.offsets[node], graph.offsets[node + 1]];
    const step = Math.ceil((end - first) / Math.ceil((nodeCost / cost) * threads * TASKS_PER_THREAD));
    for (let slot = first; slot < end; slot += step) tasks.push(node, slot, Math.min(end, slot + step));
    layoutBytes = Math.max(layoutBytes, scanScratch(end - first, candidates[node], size));
  });
  return { tasks, cost, layoutBytes };
}

export class CpuCorrelations extends Loaded implements CorrelationKernels {
  readonly variables: number;
  /** The standardised columns, four to a panel; empty if the input was a matrix. */
  panels: Float64Array = new Float64Array(0);
  private matrix: Float64Array = new Float64Array(0);
  private complete = false;

  constructor(
    resources: Resources,
    readonly input: NumericInput,
    method: number = METHOD.correlation,
  ) {
    super(resources, method);
    this.variables = 'columns' in input ? input.columns.length : input.correlations.size;
  }

  /** Copies and standardises the input. Either `completeMatrix` or `deferMatrix` must follow. */
  async load(control: Control): Promise<void> {
    const { input, variables } = this;
    const bytes = correlationBytes(variables, 'columns' in input ? input.rows : 0);
    requireRoom(this.resources, bytes, `${counted(variables, 'variable')} and their correlations`);
    await this.loadInput(input, 0, control);
  }

  /** `gapTable` is an address, or 0 if there were no gaps. */
  protected async loadInput(input: NumericInput, gapTable: number, control: Control): Promise<void> {
    const { variables, arena } = this;
    const panelCells = 'columns' in input ? 4 * Math.ceil(variables / 4) * input.rows : 0;
    this.panels = arena.reals(panelCells);
    this.matrix = arena.reals(variables ** 2);
    this.header = arena.put([variables, input.rows, this.panels.byteOffset, this.matrix.byteOffset, gapTable]);
    if (!('columns' in input)) {
      this.matrix.set(input.correlations.values);
      this.complete = true;
      return;
    }
    input.columns.forEach((column, index) => {
      this.panels.set(column, index * input.rows);
    });
    this.panels.fill(0, variables * input.rows);
    const job = {
      tasks: Math.ceil(variables / 4),
      parameters: [this.header],
      scratchBytes: 32 * input.rows,
      cost: 3 * panelCells,
    };
    await this.resources.pool.run({ kernel: 'standardize', ...job }, this.resources.threads, { control });
  }

  /** The standardised columns in 32 bits, one after another. Each has length 1. */
  singles(): Float32Array {
    const { variables, panels } = this;
    const { rows } = this.input;
    return Float32Array.from({ length: variables * rows }, (_, cell) => {
      const column = Math.floor(cell / rows);
      return panels[4 * ((column >> 2) * rows + (cell % rows)) + (column & 3)];
    });
  }

  /** Leaves each correlation to be computed when it is first needed. */
  deferMatrix(): void {
    if (!this.complete) this.matrix.fill(NaN);
  }

  async completeMatrix(control: Control): Promise<void> {
    if (this.complete) return;
    const { variables, resources } = this;
    // Large tiles spare memory traffic; small ones share a narrow table among the threads.
    const side = variables >= 256 * Math.sqrt(resources.threads) ? 16 : 4;
    const tiles = Math.ceil(variables / (4 * side));
    const job = { tasks: (tiles * (tiles + 1)) / 2, parameters: [this.header, side], scratchBytes: 128 * side ** 2 };
    await resources.pool.run(
      { kernel: 'correlate', ...job, cost: (variables ** 2 * this.input.rows) / 8 },
      resources.threads,
      { control },
    );
    this.complete = true;
  }

  protected testScratch(setSize: number): number {
    return 8 * (setSize + 2) ** 2;
  }

  protected testCost(setSize: number): number {
    return (setSize + 2) ** 2 * (this.complete ? 4 : this.input.rows / 4);
  }

  /** What gaps add to the cost of a test, on average. */
  protected gapCost(_setSize: number): number {
    return 0;
  }

  correlation(x: number, y: number): number {
    return this.resources.pool.kernels.correlationAt(this.header, x, y);
  }

  async parentGains(families: LinearFamilies, control: Control): Promise<ParentGains> {
    await this.completeMatrix(control);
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

  dependentPairs(critical: number, work: Work): Promise<PairBits> {
    const { variables, header } = this;
    return this.markedPairs(variables, work, () => ({
      kernel: 'markDependent',
      parameters: [header, critical],
      scratchBytes: 0,
      cost: variables ** 2,
    }));
  }

  async scan(level: Level, critical: number, work: Work): Promise<LevelOutcome> {
    const { pool, threads } = this.resources;
    const { graph, size, roles } = level;
    const { tasks, cost, layoutBytes } = scanTasks(level, threads);
    const scratchBytes = layoutBytes + this.testScratch(size);
    const arena = new Arena(pool.heap);
    try {
      const outcomes = arena.bytes(roles.length).fill(0);
      const sets = arena.ints(roles.length * size);
      const untestable = arena.ints(roles.length).fill(0);
      const statistics = level.measured ? arena.reals(roles.length) : undefined;
      const inputs = [graph.offsets, graph.neighbors, graph.twins, roles].map((array) => arena.put(array));
      const job = arena.put([
        size,
        ...inputs,
        outcomes.byteOffset,
        sets.byteOffset,
        untestable.byteOffset,
        statistics?.byteOffset ?? 0,
        this.testScratch(size),
      ]);
      const parameters = [this.header, job, arena.put(tasks), critical];
      const nanoseconds = this.complete ? (3 + this.gapCost(size)) * cost + 200 * roles.length : cost * this.input.rows;
      const tests = await pool.run(
        { kernel: 'scanLevel', tasks: tasks.length / 3, parameters, scratchBytes, cost: nanoseconds },
        threads,
        work,
      );
      return {
        outcomes: outcomes.slice(),
        sets: sets.slice(),
        untestable: untestable.slice(),
        statistics: statistics?.slice(),
        tests,
      };
    } finally {
      arena.free();
    }
  }
}
