import type { TestBatch } from '../../compute/batch';
import { firstCombination, nextCombination } from '../../numeric/subsets';

/** The sets of one size for a pair, each once: those among x's candidates in dictionary order, then those among y's. */
export class SetCursor {
  done = false;
  private items: number[];
  private positions: number[];
  /** Once on y's side: which of its candidates are x's too. */
  private shared?: boolean[];

  constructor(
    private readonly x: number,
    y: number,
    aroundX: readonly number[],
    private readonly aroundY: readonly number[],
    size: number,
  ) {
    this.items = aroundX.filter((node) => node !== y);
    this.positions = firstCombination(size);
    if (size > this.items.length) this.changeSide();
  }

  addTo(batch: TestBatch, most: number): void {
    for (let added = 0; added < most && !this.done; added++) {
      batch.add(this.items, this.positions);
      if (nextCombination(this.positions, this.items.length)) this.skipRepeats();
      else this.changeSide();
    }
  }

  private changeSide(): void {
    this.done = this.shared !== undefined;
    if (this.done) return;
    const seen = new Set(this.items);
    this.items = this.aroundY.filter((node) => node !== this.x);
    this.shared = this.items.map((node) => seen.has(node));
    this.positions = firstCombination(this.positions.length);
    this.done = this.positions.length > this.items.length || !this.shared.includes(false);
    this.skipRepeats();
  }

  private skipRepeats(): void {
    const { shared, positions } = this;
    while (shared && !this.done && positions.every((position) => shared[position])) {
      this.done = !nextCombination(positions, shared.length);
    }
  }
}
