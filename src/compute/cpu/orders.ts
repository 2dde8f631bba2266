// Runs the order search of kernels/wasm/order-search.ts.
import { range } from '../../base/collections';
import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import type { Climber, Kick, OrderedDag, OrderProblem, ScoredDag } from '../orders';
import { Arena } from './heap';
import { type Resources, requireRoom } from './loaded';

/** How the kicks are split goes by their number alone, so that the threads cannot change the result. */
const MOST_LANES = 8;
const FEWEST_KICKS_IN_A_LANE = 12;
/** Of all threads' workspaces together. */
const MOST_SHARED_BYTES = 2 ** 30;
/** Roughly, in nanoseconds, of a kick or of one node's part in a climb. */
const STEP_COST = 5e5;

export interface LoadedCorrelations {
  resources: Resources;
  header: number;
  variables: number;
  rows: number;
}

/** What `useWorkspace` in kernels/wasm/workspace.ts lays out, and a cache with room for all that one move looks at. */
function workspaceBytes(variables: number, widest: number, dagBytes: number): number {
  const fixed = 512 * variables + 4 * (widest + 10) ** 2 + 5 * dagBytes;
  const cache = Math.min(2 ** 17 * variables, 2 ** 23 + 12 * variables ** 2, 2 ** 29);
  return 8 * Math.ceil((fixed + cache) / 8);
}

export class CpuClimber implements Climber {
  private readonly arena: Arena;
  private readonly workspaces: number[] = [];
  private readonly widest: number;
  private readonly dagBytes: number;
  private readonly workspaceBytes: number;
  private readonly table: number;

  constructor(
    private readonly loaded: LoadedCorrelations,
    private readonly problem: OrderProblem,
    private readonly control: Control,
  ) {
    const { resources, variables } = loaded;
    this.widest = Math.min(variables, Math.max(problem.mostParents, problem.mostRequired) + 1);
    this.dagBytes = 8 + 8 * Math.ceil((variables * (this.widest + 2)) / 2);
    this.workspaceBytes = workspaceBytes(variables, this.widest, this.dagBytes);
    requireRoom(resources, this.bytesFor(1), `The orders of ${counted(variables, 'variable')}`);
    this.arena = new Arena(resources.pool.heap);
    this.table = problem.table.length > 0 ? this.arena.put(problem.table) : 0;
  }

  /** With the correlations. */
  private bytesFor(tasks: number): number {
    const shared = 8 * this.loaded.variables ** 2 + this.problem.table.length + MOST_LANES * this.dagBytes;
    return shared + tasks * this.workspaceBytes;
  }

  /** One for each thread that has a lane to run and room to run it. */
  private workspacesFor(lanes: number): number[] {
    const { threads, memoryBytes } = this.loaded.resources;
    const room = Math.min(MOST_SHARED_BYTES, memoryBytes - this.bytesFor(0));
    const count = Math.max(1, Math.min(lanes, threads, Math.floor(room / this.workspaceBytes)));
    while (this.workspaces.length < count) {
      // A first word of 0 marks it as new.
      const workspace = this.arena.ints(this.workspaceBytes / 4).fill(0, 0, 1);
      this.workspaces.push(workspace.byteOffset);
    }
    return this.workspaces.slice(0, count);
  }

  /** In the form of `readDag` in kernels/wasm/ordering.ts. */
  private write({ score, order, parents }: ScoredDag, words: Int32Array): void {
    new Float64Array(words.buffer, words.byteOffset, 1)[0] = score;
    words.set(order, 2);
    let at = 2 + order.length;
    for (const own of parents) {
      words[at++] = own.length;
      for (const parent of own) words[at++] = parent;
    }
  }

  private read(words: Int32Array): ScoredDag {
    let at = 2;
    const next = (count: number): number[] => {
      const items: number[] = [];
      while (items.length < count) items.push(words[at++]);
      return items;
    };
    const order = next(this.loaded.variables);
    return { score: scoreIn(words), order, parents: order.map(() => next(words[at++])) };
  }

  /** Runs each lane from the same start. Gives the best end, and the kicks that helped in the other lanes. */
  private async run(
    start: ScoredDag,
    lanes: readonly (readonly Kick[])[],
  ): Promise<{ best: ScoredDag; missed: Kick[] }> {
    const { resources, header, variables, rows } = this.loaded;
    const { firstMovable, mostParents, price, patience } = this.problem;
    const workspaces = this.workspacesFor(lanes.length);
    const arena = new Arena(resources.pool.heap);
    try {
      const dagWords = this.dagBytes / 4;
      const all = arena.ints(lanes.length * dagWords);
      const dags = lanes.map((_, lane) => all.subarray(lane * dagWords));
      for (const dag of dags) this.write(start, dag);
      const firstKicks = range(lanes.length + 1).map((lane) => lanes.slice(0, lane).flat().length);
      const kickCount = firstKicks[lanes.length];
      const kicks = arena.ints(3 * kickCount);
      kicks.set(lanes.flat().flatMap((kick) => [...kick, 0]));

      const problem = [header, this.table, rows, firstMovable, mostParents, this.widest, this.dagBytes];
      const lists = [all.byteOffset, kicks.byteOffset, arena.put(firstKicks)];
      const job = [workspaces.length, lanes.length, ...lists, this.workspaceBytes, ...workspaces];
      const parameters = [arena.put(problem), price, patience, arena.put(job)];
      const cost = STEP_COST * (kickCount || variables);
      await resources.pool.run(
        { kernel: 'climbOrders', tasks: workspaces.length, parameters, scratchBytes: 0, cost },
        resources.threads,
        { control: this.control },
      );

      const scores = dags.map(scoreIn);
      const winner = scores.indexOf(Math.max(...scores));
      const helpedIn = (lane: number): Kick[] => lanes[lane].filter((_, at) => kicks[3 * (firstKicks[lane] + at) + 2]);
      const others = range(lanes.length).filter((lane) => lane !== winner);
      return { best: this.read(dags[winner]), missed: others.flatMap(helpedIn) };
    } finally {
      arena.free();
    }
  }

  async climb(start: OrderedDag): Promise<ScoredDag> {
    return (await this.run({ ...start, score: -Infinity }, [[]])).best;
  }

  /** Few kicks help, and in a wide graph those seldom meet. So lanes try them side by side, and the best lane repeats the others' finds. */
  async kick(start: ScoredDag, kicks: readonly Kick[]): Promise<ScoredDag> {
    const count = Math.max(1, Math.min(MOST_LANES, Math.floor(kicks.length / FEWEST_KICKS_IN_A_LANE)));
    const lanes = range(count).map((lane) => kicks.filter((_, at) => at % count === lane));
    const { best, missed } = await this.run(start, lanes);
    return missed.length > 0 ? (await this.run(best, [missed])).best : best;
  }

  dispose(): void {
    this.arena.free();
  }
}

function scoreIn(dag: Int32Array): number {
  return new Float64Array(dag.buffer, dag.byteOffset, 1)[0];
}
