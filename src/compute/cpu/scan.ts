// Runs one level of Fisher's z on kernels/wasm/fisher-singles.ts or fisher.ts.
import { binomial } from '../../numeric/subsets';
import type { Work } from '../backend';
import { CANDIDATE, type Level, type LevelOutcome, OPEN } from '../level';
import type { CorrelationStore } from './correlation-store';
import { Arena } from './heap';
import type { Resources } from './loaded';

const TASKS_PER_THREAD = 16;
/** Neighbouring nodes need many of the same correlations. */
const SHARE_OF_NEW_ENTRIES = 0.5;

export interface Scanner {
  resources: Resources;
  store: CorrelationStore;
  /** The scratch area of one exact test. */
  workBytes: number;
  /** Of one test, roughly, in nanoseconds. */
  testCost: number;
}

/** What each node has to do. */
interface Load {
  candidates: Int32Array;
  tests: Float64Array;
  allTests: number;
  /** Roughly how many correlations are needed in 64 bits. */
  entries: number;
}

/** A measured level goes to fisher.ts whatever its size, as that gathers the correlations once for all sizes. */
function isOfSingles({ size, measured }: Level): boolean {
  return size === 1 && !measured;
}

function setsAmong(candidates: number, { size, deepest = size }: Level): number {
  let sets = 0;
  for (let members = size; members <= Math.min(deepest, candidates); members++) sets += binomial(candidates, members);
  return sets;
}

function loadOf(level: Level): Load {
  const { roles } = level;
  const { offsets, size: nodes } = level.graph;
  const candidates = new Int32Array(nodes);
  const tests = new Float64Array(nodes);
  const setsByCount = new Float64Array(nodes).fill(-1);
  let allTests = 0;
  let gathered = 0;
  for (let node = 0; node < nodes; node++) {
    const end = offsets[node + 1];
    const degree = end - offsets[node];
    if (degree < level.size) continue;
    let count = 0;
    let targets = 0;
    for (let slot = offsets[node]; slot < end; slot++) {
      count += roles[slot] & CANDIDATE ? 1 : 0;
      targets += roles[slot] & OPEN ? 1 : 0;
    }
    if (setsByCount[count] < 0) setsByCount[count] = setsAmong(count, level);
    candidates[node] = count;
    tests[node] = targets * setsByCount[count];
    allTests += tests[node];
    if (tests[node] > 0) gathered += (degree - count / 2) * count;
  }
  const entries = isOfSingles(level) ? 2 * roles.length : SHARE_OF_NEW_ENTRIES * gathered;
  return { candidates, tests, allTests, entries };
}

/** What `layOut` in kernels/wasm/fisher.ts uses, beside the scratch area of one test. */
function layoutBytes(degree: number, candidates: number, targets: number, deepest: number): number {
  const layerBytes = 8 * (candidates + 3) * (candidates + targets + 2);
  return 16 + 44 * (degree + 3) + (64 + 4 * deepest) * (targets + 2) + Math.max(1, deepest - 1) * layerBytes;
}

/** A node and a range of its slots for each task. A node with more than its share of the work is split. */
function tasksOf(
  { graph, size, deepest = size }: Level,
  load: Load,
  threads: number,
): { tasks: number[]; scratchBytes: number } {
  const tasks: number[] = [];
  let scratchBytes = 0;
  for (let node = 0; node < graph.size; node++) {
    if (load.tests[node] === 0) continue;
    const first = graph.offsets[node];
    const end = graph.offsets[node + 1];
    const step = Math.ceil((end - first) / Math.ceil((load.tests[node] / load.allTests) * threads * TASKS_PER_THREAD));
    for (let slot = first; slot < end; slot += step) tasks.push(node, slot, Math.min(end, slot + step));
    scratchBytes = Math.max(scratchBytes, layoutBytes(end - first, load.candidates[node], step, deepest));
  }
  return { tasks, scratchBytes };
}

class LevelScan {
  private readonly load: Load;

  constructor(
    private readonly scanner: Scanner,
    private readonly level: Level,
    private readonly arena: Arena,
    private readonly work: Work,
  ) {
    this.load = loadOf(level);
  }

  private get entriesCost(): number {
    const { store } = this.scanner;
    return Math.min(this.load.entries, binomial(store.variables, 2)) * store.entryCost;
  }

  private get testsCost(): number {
    return this.scanner.testCost * this.load.allTests + 100 * this.level.roles.length;
  }

  async run(critical: number): Promise<LevelOutcome> {
    const { arena, level } = this;
    const { graph, size, roles, measured, deepest = size } = level;
    const { store, workBytes } = this.scanner;
    await store.expect(this.load.entries, this.work.control);
    const outcomes = arena.bytes(roles.length).fill(0);
    const sets = arena.ints(roles.length * deepest);
    const untestable = arena.ints(roles.length).fill(0);
    const weakest = measured ? { statistics: arena.reals(roles.length), sizes: arena.ints(roles.length) } : undefined;
    const inputs = [graph.offsets, graph.neighbors, graph.twins, roles].map((array) => arena.put(array));
    const outputs = [outcomes, sets, untestable, weakest?.statistics, weakest?.sizes].map(
      (array) => array?.byteOffset ?? 0,
    );
    const job = arena.put([size, deepest, ...inputs, ...outputs, workBytes]);
    const tests = await (isOfSingles(level) ? this.singles(job, critical) : this.largerSets(job, critical));
    return {
      outcomes: outcomes.slice(),
      sets: sets.slice(),
      deepest,
      untestable: untestable.slice(),
      weakest: weakest && { statistics: weakest.statistics.slice(), sizes: weakest.sizes.slice() },
      tests,
    };
  }

  private async singles(job: number, critical: number): Promise<number> {
    const { arena, work } = this;
    const { resources, store, workBytes } = this.scanner;
    const { pool, threads } = resources;
    const [tasks, slots] = [this.level.graph.size, this.level.roles.length];
    await store.approximate(work.control);
    const lists = arena.put([8 * slots, 4 * slots, 4 * tasks].map((bytes) => arena.reserve(bytes)));
    const parameters = [store.header, job, lists];
    const listing = { tasks, parameters, scratchBytes: 0, cost: this.entriesCost + 20 * slots };
    await pool.run({ kernel: 'listCandidates', ...listing }, threads, { control: work.control });
    // Each candidate may be a rival for the weakest test.
    const scratchBytes = workBytes + 16 + 24 * tasks;
    const scan = { tasks, parameters: [...parameters, critical], scratchBytes, cost: this.testsCost };
    return pool.run({ kernel: 'scanSingles', ...scan }, threads, work);
  }

  private largerSets(job: number, critical: number): Promise<number> {
    const { resources, store, workBytes } = this.scanner;
    const { tasks, scratchBytes } = tasksOf(this.level, this.load, resources.threads);
    const scan = {
      tasks: tasks.length / 3,
      parameters: [store.header, job, this.arena.put(tasks), critical],
      scratchBytes: scratchBytes + workBytes,
      cost: this.entriesCost + this.testsCost,
    };
    return resources.pool.run({ kernel: 'scanLevel', ...scan }, resources.threads, this.work);
  }
}

export async function scanLevel(scanner: Scanner, level: Level, critical: number, work: Work): Promise<LevelOutcome> {
  const arena = new Arena(scanner.resources.pool.heap);
  try {
    return await new LevelScan(scanner, level, arena, work).run(critical);
  } finally {
    arena.free();
  }
}
