// Runs kernels/wasm/linear-gains.ts.
import type { LinearFamilies, ParentGains } from '../families';
import { Crew, SLICED } from './crew';
import type { Arena } from './heap';
import type { Resources } from './loaded';

/** As in the kernel: the numbers in a row of its window, and the header's words. */
const WINDOW_STRIDE = 264;
const [ROOM_WORDS, GIVEN_COUNT, OWN_COUNT, PRICE, HEADER_WORDS] = [5, 10, 11, 14, 16];
/** The threads are called if a family with so many parents is worth sharing. */
const MANY_PARENTS = 16;

export class CpuLinearGains implements ParentGains {
  readonly helpers: Crew;
  private readonly header: Int32Array;
  private readonly firstColumns = [0];
  private readonly widest: number;
  private readonly gains: Float64Array;
  /** Roughly, in nanoseconds, of the small matrices of all candidates that have several columns. */
  private readonly wideCost: number;
  private members: Int32Array = new Int32Array(0);

  constructor(
    private readonly resources: Resources,
    private readonly arena: Arena,
    correlations: { header: number; rows: number },
    { widths, price }: LinearFamilies,
  ) {
    const { firstColumns } = this;
    for (const [variable, width] of widths.entries()) firstColumns.push(firstColumns[variable] + width);
    this.widest = widths.reduce((most, width) => Math.max(most, width), 1);
    this.wideCost = widths.reduce((sum, width) => (width > 1 ? sum + 50 + width ** 3 : sum), 0);
    this.helpers = new Crew(resources, arena, this.costOf(MANY_PARENTS, this.widest));
    this.gains = arena.reals(widths.length);
    this.header = arena.ints(HEADER_WORDS);
    const lists = [arena.put(firstColumns), this.gains.byteOffset];
    this.header.set([correlations.header, correlations.rows, widths.length, ...lists]);
    new Float64Array(this.header.buffer, this.header.byteOffset + 4 * PRICE, 1)[0] = price;
  }

  /** Roughly, in nanoseconds. */
  private costOf(givenCount: number, ownCount: number): number {
    const columns = this.firstColumns[this.firstColumns.length - 1];
    const perColumn = 2 + givenCount + (givenCount + ownCount) ** 2 / 8 + (ownCount > 1 ? 50 : 0);
    return columns * perColumn + this.wideCost;
  }

  /** Room is doubled when a family outgrows it, so all that was outgrown is less than the last. */
  private makeRoom(columns: number): void {
    if (columns < this.members.length) return;
    const { arena } = this;
    const stride = 2 * columns + 8;
    const sliceBytes = 64 * Math.ceil(((stride + 1) * WINDOW_STRIDE + (2 * this.widest) ** 2) / 8);
    this.members = arena.ints(stride);
    const [factor, slices] = [arena.reserve(8 * stride ** 2), arena.reserve(this.helpers.size * sliceBytes)];
    this.header.set([this.members.byteOffset, factor, stride, slices, sliceBytes], ROOM_WORDS);
  }

  gainsOfEach(node: number, parents: readonly number[]): Float64Array {
    const { firstColumns, header, helpers } = this;
    const columns: number[] = [];
    for (const variable of [...parents, node])
      for (let column = firstColumns[variable]; column < firstColumns[variable + 1]; column++) columns.push(column);
    this.makeRoom(columns.length);
    this.members.set(columns);
    header[OWN_COUNT] = firstColumns[node + 1] - firstColumns[node];
    header[GIVEN_COUNT] = columns.length - header[OWN_COUNT];
    const rank = this.resources.pool.kernels.factorFamily(header.byteOffset);
    helpers.share(SLICED.regressions, header.byteOffset, helpers.slicesFor(this.costOf(rank, header[OWN_COUNT])));
    return this.gains;
  }
}
