// Drives kernels/wgsl/fisher.wgsl through one level, and collects the tests that it reports.
import { getOrAdd, range } from '../../base/collections';
import { binomial, combinationAt } from '../../numeric/subsets';
import type { Work } from '../backend';
import { candidatesOf, type Level, OPEN } from '../level';
import { Script, shareOut } from './device';
import { type DeviceMatrix, ROUNDING } from './matrix';

/** The factors of a deeper level would not fit in the least workgroup memory that WebGPU promises. */
export const DEEPEST_LEVEL = 13;
const LANES = 32;
const SETS_PER_ITEM = 1024;
/** Short enough for a display's watchdog, and within WebGPU's least limit on workgroups. */
const TESTS_PER_DISPATCH = 2 ** 24;
const ITEMS_PER_DISPATCH = 4096;
const MOST_REPORTS = 41;
const REPORT_WORDS = 5;
const GAVE_UP = 0xffffffff;

export interface Report {
  /** The set's position in dictionary order. */
  rank: number;
  /** Bounds on the size of the partial correlation. */
  low: number;
  high: number;
}

interface Item {
  node: number;
  slots: number[];
  rank: number;
  sets: number;
}

export class FisherScreen {
  readonly reports = new Map<number, Report[]>();
  /** Slots with so many close calls that the CPU had better scan them. */
  readonly abandoned = new Set<number>();
  /** For each slot, an upper bound on its least partial correlation. */
  readonly weakest: Float32Array;
  readonly candidates: Int32Array[];
  /** A bound below this proves that a test separates. */
  readonly surelyBelow: number;
  tests = 0;

  constructor(
    private readonly level: Level,
    critical: number,
    private readonly work: Work,
  ) {
    this.weakest = new Float32Array(level.roles.length).fill(2);
    this.candidates = range(level.graph.size).map((node) => candidatesOf(level, node));
    this.surelyBelow = Math.fround(Math.sqrt(critical) * (1 - 4 * ROUNDING));
  }

  /** Sets are tried in ever longer stretches, so that a pair that is soon separated costs little. */
  async run(matrices: readonly DeviceMatrix[]): Promise<void> {
    const mostSets = this.candidates.reduce((most, list) => Math.max(most, binomial(list.length, this.level.size)), 0);
    for (let [from, to] = [0, 2 * LANES]; from < mostSets && !this.work.control.expired; [from, to] = [to, 16 * to]) {
      await shareOut(matrices, this.dispatches(from, to, matrices.length), (matrix, items) =>
        this.dispatch(matrix, items),
      );
    }
  }

  private isUndecided(node: number, slot: number): boolean {
    const { graph, roles } = this.level;
    if (!(roles[slot] & OPEN) || this.abandoned.has(slot) || this.weakest[slot] < this.surelyBelow) return false;
    return graph.neighbors[slot] > node || this.weakest[graph.twins[slot]] >= this.surelyBelow;
  }

  private *dispatches(from: number, to: number, devices: number): Generator<Item[]> {
    const { graph, size } = this.level;
    // Even a small level is cut so that every device gets a part.
    const mostItems = devices > 1 ? Math.min(ITEMS_PER_DISPATCH, graph.size / devices) : ITEMS_PER_DISPATCH;
    let items: Item[] = [];
    let tests = 0;
    for (let node = 0; node < graph.size; node++) {
      const end = Math.min(to, binomial(this.candidates[node].length, size));
      let slots = range(graph.degree(node)).map((offset) => graph.offsets[node] + offset);
      for (let rank = from; rank < end && slots.length > 0; rank += SETS_PER_ITEM) {
        const sets = Math.min(SETS_PER_ITEM, end - rank);
        slots = slots.filter((slot) => this.isUndecided(node, slot));
        for (let first = 0; first < slots.length; first += LANES) {
          items.push({ node, slots: slots.slice(first, first + LANES), rank, sets });
          tests += sets * LANES;
          if (tests * size < TESTS_PER_DISPATCH && items.length < mostItems) continue;
          yield items;
          [items, tests] = [[], 0];
          if (this.work.control.expired) return;
        }
      }
    }
    if (items.length > 0) yield items;
  }

  private async dispatch({ device, triangle, error }: DeviceMatrix, items: readonly Item[]): Promise<void> {
    const { graph, size } = this.level;
    const fields: number[] = [];
    const members: number[] = [];
    const starts = new Map<number, number>();
    const targetCount = items.reduce((count, item) => count + item.slots.length, 0);
    const targets = new Uint32Array(3 * targetCount);
    const bounds = new Float32Array(targets.buffer);
    let target = 0;
    for (const { node, slots, rank, sets } of items) {
      const list = this.candidates[node];
      const start = getOrAdd(starts, node, () => members.push(...list) - list.length);
      fields.push(node, target, slots.length, start, list.length, sets, ...combinationAt(rank, list.length, size));
      for (const slot of slots) {
        targets.set([graph.neighbors[slot], slot], 3 * target);
        bounds[3 * target++ + 2] = this.weakest[slot];
      }
      this.tests += sets * slots.length;
    }
    const capacity = MOST_REPORTS * targetCount;
    const script = new Script();
    const reports = script.create(4 + 4 * REPORT_WORDS * capacity);
    const job = script.job([capacity], [error + 4 * (size + 4) * ROUNDING, this.surelyBelow]);
    const inputs = [Uint32Array.from(members), Uint32Array.from(fields), targets].map((data) => script.input(data));
    script.dispatch('fisher', [job, triangle, ...inputs, reports], [items.length, 1], size);
    script.read(reports, 0, 4);
    try {
      const [count] = new Uint32Array((await device.run(script, this.work.control))[0]);
      const reading = new Script();
      reading.read(reports, 4, 4 * REPORT_WORDS * count);
      if (count > 0) this.record(items, (await device.run(reading, this.work.control))[0]);
    } finally {
      device.release([reports]);
    }
    this.work.onTests?.(this.tests);
  }

  private record(items: readonly Item[], bytes: ArrayBuffer): void {
    const [words, floats] = [new Uint32Array(bytes), new Float32Array(bytes)];
    for (let at = 0; at < words.length; at += REPORT_WORDS) {
      const slot = words[at];
      const report = { rank: items[words[at + 1]].rank + words[at + 2], low: floats[at + 3], high: floats[at + 4] };
      if (words[at + 2] === GAVE_UP) this.abandoned.add(slot);
      else {
        getOrAdd(this.reports, slot, () => []).push(report);
        this.weakest[slot] = Math.min(this.weakest[slot], report.high);
      }
    }
  }
}
