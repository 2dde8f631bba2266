import { range } from '../../base/collections';
import type { FamilyFits } from '../families';
import { Crew, SLICED } from './crew';
import type { Arena } from './heap';
import type { Resources } from './loaded';
import type { KernelExports } from './tasks';
import { TermTables } from './term-tables';

/** As in kernels/wasm/family-cells.ts and family-indicators.ts. */
const MOST_DENSE_CELLS = 65536;
const BLOCK_INDICATORS = 128;
/** With more levels than this, walking a column's rows beats adding up its indicators. */
const MOST_INDICATED_LEVELS = 32;
const MOST_INDICATOR_BYTES = 2 ** 30;
/** Roughly, in nanoseconds, of a row in a block of indicators, and of a row in a column that is walked. */
const BLOCK_COST = 3;
const WALK_COST = 2;

/** A discrete table that is in the kernels' memory. */
export interface LoadedCategories {
  header: number;
  rows: number;
  /** Each variable's number of levels. */
  levels: readonly number[];
  /** What the `memory` option leaves. */
  spareBytes: number;
}

/** As many variables get indicators as there is room for, those with the fewest levels first. */
function planIndicators({ rows, levels, spareBytes }: LoadedCategories) {
  const ranked = range(levels.length).sort((a, b) => levels[a] - levels[b]);
  const blockBytes = (rows * BLOCK_INDICATORS) / 2;
  const room = BLOCK_INDICATORS * Math.floor(Math.min(spareBytes, MOST_INDICATOR_BYTES) / blockBytes);
  const firstIndicators = [0];
  let used = 0;
  for (const variable of ranked) {
    if (levels[variable] > MOST_INDICATED_LEVELS || used + levels[variable] - 1 > room) break;
    used += levels[variable] - 1;
    firstIndicators.push(used);
  }
  const blocks = Math.ceil(used / BLOCK_INDICATORS);
  return { ranked, firstIndicators, indicated: firstIndicators.length - 1, blocks, bytes: blocks * blockBytes };
}

/** As `slicePlans` in kernels/wasm/families.ts. Each slice gets about as many indicators. */
function planSlices(firstIndicators: readonly number[], slices: number, arena: Arena): number[] {
  const indicated = firstIndicators.length - 1;
  const used = firstIndicators[indicated];
  // A slice may begin and end inside a block.
  const countBytes = 4 * (Math.ceil(used / slices) + MOST_INDICATED_LEVELS + 2 * BLOCK_INDICATORS);
  const plans = range(slices).flatMap((slice) => [
    firstIndicators.findIndex((first) => first >= (used * slice) / slices),
    arena.reserve(countBytes),
    arena.reserve(countBytes),
    arena.ints(2 * 256).fill(0).byteOffset,
  ]);
  return [...plans, indicated];
}

export class CpuFamilies implements FamilyFits {
  readonly helpers: Crew;
  private readonly kernels: KernelExports;
  private readonly header: number;
  private readonly ranked: readonly number[];
  private readonly levels: readonly number[];
  private readonly distinctLevels: readonly number[];
  private readonly tables: TermTables;
  private readonly members: Int32Array;
  private readonly cellTerms: Int32Array;
  private readonly stratumTerms: Int32Array;
  private readonly fitsByRank: Float64Array;
  private readonly gains: Float64Array;
  /** Until they are first needed: a question about one graph never needs them. */
  private unsetIndicators?: Uint8Array;

  constructor(resources: Resources, arena: Arena, table: LoadedCategories, priorSize?: number) {
    const { rows, levels } = table;
    const { ranked, firstIndicators, indicated, blocks, bytes } = planIndicators(table);
    // One block of indicators cannot be split.
    const cost = rows * (BLOCK_COST * blocks + WALK_COST * (levels.length - indicated));
    this.helpers = new Crew(resources, arena, blocks > 1 || indicated < levels.length ? cost : 0);
    this.kernels = resources.pool.kernels;
    this.ranked = ranked;
    this.levels = levels;
    this.distinctLevels = [...new Set([1, ...levels])];
    this.tables = new TermTables(this.kernels, arena, rows, priorSize);
    this.members = arena.ints(levels.length + 1);
    this.cellTerms = arena.ints(256);
    this.stratumTerms = arena.ints(256);
    this.fitsByRank = arena.reals(levels.length);
    this.gains = new Float64Array(levels.length);
    this.unsetIndicators = arena.bytes(bytes);
    // The last SIMD store may pass the last row.
    const rowList = (): number => arena.reserve(4 * rows + 16);
    const slicePlans = arena.put(planSlices(firstIndicators, this.helpers.size, arena));
    const [order, spare, cellEnds, stratumEnds] = range(4).map(rowList);
    const tally = arena.reserve(4 * MOST_DENSE_CELLS);
    this.header = arena.put([
      ...[table.header, this.members.byteOffset, order, spare, cellEnds, stratumEnds, tally],
      ...[levels.length, arena.put(ranked), indicated, this.unsetIndicators.byteOffset, blocks],
      ...[arena.put(firstIndicators), slicePlans, this.cellTerms.byteOffset, this.stratumTerms.byteOffset],
      // The kernels fill in the last three.
      ...[this.fitsByRank.byteOffset, 0, 0, 0],
    ]);
  }

  /** `addedLevels` are the sizes that a further parent may have. No further parent is as one with a single level. */
  private setFamily(node: number, parents: readonly number[], addedLevels: readonly number[]): void {
    const { levels, members, tables } = this;
    let strata = 1;
    parents.forEach((parent, index) => {
      members[index] = parent;
      strata *= levels[parent];
    });
    members[parents.length] = node;
    tables.makeRoom();
    for (const added of addedLevels) {
      this.stratumTerms[added] = tables.of(strata * added);
      this.cellTerms[added] = tables.of(strata * added * levels[node]);
    }
  }

  fit(node: number, parents: readonly number[]): number {
    this.setFamily(node, parents, [1]);
    return this.kernels.fitFamily(this.header, parents.length, 0);
  }

  gainsOfEach(node: number, parents: readonly number[]): Float64Array {
    if (this.unsetIndicators) {
      this.unsetIndicators.fill(0);
      this.kernels.indicateLevels(this.header);
      this.unsetIndicators = undefined;
    }
    const { header, helpers, ranked, fitsByRank, gains } = this;
    this.setFamily(node, parents, this.distinctLevels);
    const before = this.kernels.fitFamily(header, parents.length, 1);
    helpers.share(SLICED.counts, header, helpers.size);
    for (let rank = 0; rank < ranked.length; rank++) gains[ranked[rank]] = fitsByRank[rank] - before;
    return gains;
  }
}
