import { findSorted } from '../../../base/collections';
import type { TestBatch } from '../../../compute/batch';
import { firstCombination, nextCombination } from '../../../numeric/subsets';

/** The sets of one size for a pair, each once: those among x's candidates in dictionary order, then those among y's. */
export class SetCursor {
  done = false;
  private hasStarted = false;
  private onY = false;
  private readonly positions: number[];

  /** The lists are in rising order. A level has thousands of cursors, so they copy nothing. */
  constructor(
    private readonly x: number,
    private readonly y: number,
    private readonly aroundX: Int32Array,
    private readonly aroundY: Int32Array,
    size: number,
  ) {
    this.positions = firstCombination(size);
    if (size > aroundX.length) this.changeSide();
    if (!this.done && !this.isNew()) this.advance();
  }

  addTo(batch: TestBatch, most: number): void {
    if (this.positions.length === 1 && this.addAllSingles(batch, most)) return;
    this.hasStarted = true;
    for (let added = 0; added < most && !this.done; added++) {
      batch.add(this.onY ? this.aroundY : this.aroundX, this.positions);
      this.advance();
    }
  }

  /** Most of a search's cursors are of level 1 and have few sets, which one pass lists far sooner. Says whether it did. */
  private addAllSingles(batch: TestBatch, most: number): boolean {
    const { x, y, aroundX, aroundY } = this;
    if (this.hasStarted || this.done || aroundX.length + aroundY.length > most) return false;
    for (let index = 0; index < aroundX.length; index++) if (aroundX[index] !== y) batch.addSingle(aroundX[index]);
    for (let index = 0, onX = 0; index < aroundY.length; index++) {
      const node = aroundY[index];
      while (onX < aroundX.length && aroundX[onX] < node) onX++;
      if (node !== x && (onX === aroundX.length || aroundX[onX] !== node)) batch.addSingle(node);
    }
    this.done = true;
    return true;
  }

  private isAroundX(node: number): boolean {
    return findSorted(this.aroundX, node, 0, this.aroundX.length) >= 0;
  }

  /** Whether the set leaves out the pair itself, and has not been met on x's side. */
  private isNew(): boolean {
    const { positions, onY } = this;
    let isNew = !onY;
    for (let index = 0; index < positions.length; index++) {
      const node = (onY ? this.aroundY : this.aroundX)[positions[index]];
      if (node === this.x || node === this.y) return false;
      isNew ||= !this.isAroundX(node);
    }
    return isNew;
  }

  private advance(): void {
    do {
      if (!nextCombination(this.positions, (this.onY ? this.aroundY : this.aroundX).length)) this.changeSide();
    } while (!this.done && !this.isNew());
  }

  private changeSide(): void {
    const { aroundY, positions } = this;
    this.done =
      this.onY || positions.length > aroundY.length || aroundY.every((node) => node === this.x || this.isAroundX(node));
    this.onY = true;
    for (let index = 0; index < positions.length; index++) positions[index] = index;
  }
}
