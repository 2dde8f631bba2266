// The tables of kernels/wasm/family-terms.ts: one for each number of cells that the prior is spread over.
import { getOrAdd } from '../../base/collections';
import type { Arena } from './heap';
import type { KernelExports } from './tasks';

const HEAD_BYTES = 16;
const KEPT_TERMS = 8192;
const MOST_TABLES = 256;

export class TermTables {
  private readonly addresses: number[] = [];
  private readonly byWeight = new Map<number, number>();
  private readonly length: number;

  constructor(
    private readonly kernels: KernelExports,
    private readonly arena: Arena,
    rows: number,
    private readonly priorSize?: number,
  ) {
    this.length = Math.min(rows + 1, KEPT_TERMS);
  }

  /** Call before asking for the tables of a family, which then stay as they are until the next call. */
  makeRoom(): void {
    if (this.byWeight.size >= MOST_TABLES) this.byWeight.clear();
  }

  /** The address of the terms for one of so many cells. */
  of(cells: number): number {
    const weight = this.priorSize === undefined ? 0 : Math.max(this.priorSize / cells, Number.MIN_VALUE);
    return getOrAdd(this.byWeight, weight, () => {
      const slot = this.byWeight.size;
      this.addresses[slot] ??= this.arena.reserve(HEAD_BYTES + 8 * this.length);
      this.kernels.startTerms(this.addresses[slot], this.length, weight);
      return this.addresses[slot];
    });
  }
}
