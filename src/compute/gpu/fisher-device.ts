// Drives the kernels of kernels/wgsl/fisher on one device. The device plans its own rounds, so the host sends
// many at once, and reads nothing but a tally until they are over.
import type { Control } from '../../base/control';
import type { GpuKernel } from './commands';
import { GpuFailure, Script, shareOut } from './device';
import { LANES, type ScanPlan } from './fisher-plan';
import { Records } from './fisher-records';
import type { DeviceMatrix } from './matrix';

/** The sizes of the structs in state.wgsl. */
const TALLY_WORDS = 10;
const EDGE_WORDS = 12;
const NOTE_HEAD = 3;

/** Without a deadline, a trip may hold this much work however slow the device is. */
const DISPATCHES_PER_TRIP = 4;
const MOST_ROUNDS = 24;
/** A long scan is cut into trips of about this length, between which progress is told and the deadline heeded. */
const TRIP_MS = 250;
/** Beside a record for each edge, the first read has room for some near ties. */
const RECORDS_PER_EDGE = 1.05;
const SPARE_RECORDS = 4096;

export interface Tally {
  records: number;
  isOver: boolean;
  /** Those that a scan in the CPU's order needs. */
  tests: number;
  /** 0 unless the kernel `fisherCounted` ran. */
  laneSteps: number;
}

export function tallyOf(bytes: ArrayBuffer): Tally {
  const [records, pieces, testsLow, testsHigh, steps] = new Uint32Array(bytes);
  return { records, isOver: pieces === 0, tests: testsLow + 2 ** 32 * testsHigh, laneSteps: LANES * steps };
}

type Buffers = Record<'job' | 'graph' | 'tally' | 'edges' | 'queue' | 'workgroups' | 'notes' | 'records', number>;

export class DeviceScan {
  private readonly recordWords: number;
  private readonly mostNotes: number;
  private readonly buffers: Buffers;
  /** Commands that have not been sent yet. */
  private script = new Script();

  constructor(
    private readonly matrix: DeviceMatrix,
    private readonly plan: ScanPlan,
    critical: number,
    private readonly control: Control,
  ) {
    this.recordWords = Records.wordsFor(plan.deepest);
    const noteBytes = 4 * (NOTE_HEAD + this.recordWords);
    this.mostNotes = Math.min(plan.mostNotes, Math.floor(matrix.device.info.largestBuffer / noteBytes));
    this.buffers = this.load(critical);
    this.dispatch('fisherLists', [], plan.level.graph.size);
  }

  private create(words: number): number {
    if (4 * words > this.matrix.device.info.largestBuffer)
      throw new GpuFailure('the edges of a level would not fit in one of its buffers');
    return this.script.create(4 * words);
  }

  private load(critical: number): Buffers {
    const { plan, script, matrix, recordWords, mostNotes } = this;
    const { graph, roles, measured } = plan.level;
    const roleWords = new Uint32Array(Math.ceil(roles.length / 4));
    new Uint8Array(roleWords.buffer).set(roles);
    const arrays = [graph.offsets, graph.neighbors, roleWords, plan.binomials()];
    // The device adds the number of each node's candidates, and their lists.
    const starts = [0];
    for (const length of [...arrays.map((array) => array.length), graph.size])
      starts.push(starts[starts.length - 1] + length);
    const graphBuffer = this.create(starts[starts.length - 1] + roles.length);
    arrays.forEach((array, index) => {
      script.write(graphBuffer, 4 * starts[index], array);
    });

    const sizes = [graph.size, roles.length, plan.deepest, measured ? 1 : 0, matrix.rows, plan.mostPieces, mostNotes];
    const integers = Uint32Array.of(...sizes, ...starts.slice(1));
    const floats = Float32Array.of(matrix.error, Math.sqrt(critical));
    const job = this.create(integers.length + floats.length);
    script.write(job, 0, integers);
    script.write(job, integers.byteLength, floats);
    return {
      job,
      graph: graphBuffer,
      tally: this.create(TALLY_WORDS),
      edges: this.create(EDGE_WORDS * plan.mostEdges),
      queue: this.create(2 * plan.mostPieces),
      workgroups: this.create(3),
      notes: this.create((NOTE_HEAD + recordWords) * mostNotes),
      records: this.create(recordWords * (mostNotes + plan.mostEdges)),
    };
  }

  private bindings(own: number[]): number[] {
    const { job, graph, tally, edges } = this.buffers;
    return [job, graph, tally, edges, ...own];
  }

  private dispatch(kernel: GpuKernel, own: number[], lanes: number, size?: number): void {
    this.script.dispatch(kernel, this.bindings(own), [Math.ceil(lanes / LANES), 1], size);
  }

  private addRounds(count: number, size: number): void {
    const { queue, workgroups, notes } = this.buffers;
    for (let round = 0; round < count; round++) {
      this.dispatch('fisherPlan', [queue], this.plan.mostEdges, size);
      this.dispatch('fisherLaunch', [workgroups], 1);
      this.script.dispatch('fisher', this.bindings([this.matrix.triangle, queue, notes]), workgroups, size);
    }
  }

  private send(): Promise<ArrayBuffer[]> {
    const { script } = this;
    this.script = new Script();
    return this.matrix.device.run(script, this.control);
  }

  /** Keeps two trips under way, so that the device never waits for the host. */
  private async runWatched(size: number, onTests: (count: number) => void): Promise<void> {
    const { control } = this;
    const fewest = control.hasDeadline ? 1 : DISPATCHES_PER_TRIP;
    let rounds = fewest;
    let isOver = false;
    function* trips(): Generator<number> {
      while (!isOver && !control.expired) yield rounds;
    }
    await shareOut([this, this], trips(), async (_, count) => {
      const start = performance.now();
      this.addRounds(count, size);
      this.script.read(this.buffers.tally, 0, 4 * TALLY_WORDS);
      const tally = tallyOf((await this.send())[0]);
      const isQuick = performance.now() - start < TRIP_MS;
      rounds = isQuick ? Math.min(2 * count, MOST_ROUNDS) : Math.max(fewest, count >> 1);
      isOver ||= tally.isOver;
      onTests(tally.tests);
    });
  }

  private async collect(): Promise<{ words: Int32Array; tests: number }> {
    const { plan, buffers } = this;
    const recordBytes = 4 * this.recordWords;
    const likely = Math.ceil((RECORDS_PER_EDGE * plan.level.graph.edgeCount) / plan.shares) + SPARE_RECORDS;
    const expected = Math.min(likely, this.mostNotes);
    this.dispatch('fisherCollect', [buffers.notes, buffers.records], expected);
    this.script.read(buffers.tally, 0, 4 * TALLY_WORDS);
    this.script.read(buffers.records, 0, recordBytes * expected);
    let [tallyBytes, bytes] = await this.send();
    const { records, tests } = tallyOf(tallyBytes);
    if (records > expected) {
      this.script.read(buffers.records, 0, recordBytes * records);
      [bytes] = await this.send();
    }
    return { words: new Int32Array(bytes, 0, this.recordWords * records), tests };
  }

  /** Resolves to the records of one share of the edges. Past the deadline, they are those of the tests that were run. */
  async run(share: number, onTests: (count: number) => void): Promise<Int32Array> {
    const { plan, control } = this;
    const tally = new Uint32Array(TALLY_WORDS);
    tally.set([share, plan.shares], TALLY_WORDS - 2);
    this.script.write(this.buffers.tally, 0, tally);
    this.dispatch('fisherEdges', [], plan.slotsPerShare);
    let unwatched = 0;
    for (const { size, dispatchesFilled, rounds, lightRounds } of plan.efforts) {
      if (control.expired) break;
      unwatched += dispatchesFilled;
      const isShort = unwatched <= (control.hasDeadline ? 1 : DISPATCHES_PER_TRIP) && rounds <= MOST_ROUNDS;
      this.addRounds(isShort ? rounds : lightRounds, size);
      if (!isShort) {
        await this.runWatched(size, onTests);
        unwatched = 0;
      }
    }
    const { words, tests } = await this.collect();
    onTests(tests);
    return words;
  }

  dispose(): void {
    this.matrix.device.release(Object.values(this.buffers));
  }
}
