import { range } from '../../base/collections';
import type { FamilyFits } from '../families';
import type { Arena } from './heap';
import type { KernelExports } from './tasks';
import { TermTables } from './term-tables';

/** As in kernels/wasm/family-cells.ts and family-indicators.ts. */
const MOST_DENSE_CELLS = 65536;
const BLOCK_INDICATORS = 128;
/** With more levels than this, walking a column's rows beats adding up its indicators. */
const MOST_INDICATED_LEVELS = 32;
const MOST_INDICATOR_BYTES = 2 ** 28;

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
  let [indicated, used] = [0, 0];
  for (const variable of ranked) {
    if (levels[variable] > MOST_INDICATED_LEVELS || used + levels[variable] - 1 > room) break;
    used += levels[variable] - 1;
    indicated++;
  }
  const blocks = Math.ceil(used / BLOCK_INDICATORS);
  return { ranked, indicated, blocks, bytes: blocks * blockBytes };
}

export class CpuFamilies implements FamilyFits {
  private readonly header: number;
  private readonly levels: readonly number[];
  private readonly distinctLevels: readonly number[];
  private readonly tables: TermTables;
  private readonly members: Int32Array;
  private readonly cellTerms: Int32Array;
  private readonly stratumTerms: Int32Array;
  private readonly fits: Float64Array;
  /** Until they are first needed: a question about one graph never needs them. */
  private unsetIndicators?: Uint8Array;

  constructor(
    private readonly kernels: KernelExports,
    arena: Arena,
    table: LoadedCategories,
    priorSize?: number,
  ) {
    const { rows, levels } = table;
    const { ranked, indicated, blocks, bytes } = planIndicators(table);
    this.levels = levels;
    this.distinctLevels = [...new Set(levels)];
    this.tables = new TermTables(kernels, arena, rows, priorSize);
    this.members = arena.ints(levels.length + 1);
    this.cellTerms = arena.ints(256);
    this.stratumTerms = arena.ints(256);
    this.fits = arena.reals(levels.length);
    this.unsetIndicators = arena.bytes(bytes);
    // The last SIMD store may pass the last row.
    const rowList = (): number => arena.reserve(4 * rows + 16);
    const indicatorCounts = (): number => arena.reserve(4 * BLOCK_INDICATORS * blocks);
    const [order, spare, cellEnds, stratumEnds] = range(4).map(rowList);
    const tally = arena.reserve(4 * MOST_DENSE_CELLS);
    this.header = arena.put([
      ...[table.header, this.members.byteOffset, order, spare, cellEnds, stratumEnds, tally],
      ...[levels.length, arena.put(ranked), indicated, this.unsetIndicators.byteOffset, blocks],
      ...[indicatorCounts(), indicatorCounts(), this.cellTerms.byteOffset, this.stratumTerms.byteOffset],
      this.fits.byteOffset,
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
    return this.kernels.fitFamily(this.header, parents.length);
  }

  fitsWithEach(node: number, parents: readonly number[]): Float64Array {
    if (this.unsetIndicators) {
      this.unsetIndicators.fill(0);
      this.kernels.indicateLevels(this.header);
      this.unsetIndicators = undefined;
    }
    this.setFamily(node, parents, this.distinctLevels);
    this.kernels.fitWithEach(this.header, parents.length);
    return this.fits.slice();
  }
}
