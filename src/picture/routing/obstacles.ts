// What an edge should keep clear of: nodes, and the lines of other edges.
import { type Box, cuts, overlap } from '../boxes';
import type { Point } from '../diagram';
import { distance } from './curves';

/** The boxes that a line through `points` comes within `margin` of, but no more than `most` of them. */
export function boxesCut(points: readonly Point[], boxes: readonly Box[], margin: number, most = Infinity): Box[] {
  const reach = boxAround(points, margin);
  const found: Box[] = [];
  for (const box of boxes) {
    if (!overlap(box, reach)) continue;
    let index = 1;
    while (index < points.length && !cuts(points[index - 1], points[index], box, margin)) index++;
    if (index < points.length && found.push(box) === most) break;
  }
  return found;
}

export function isClear(points: readonly Point[], boxes: readonly Box[], margin: number): boolean {
  return boxesCut(points, boxes, margin, 1).length === 0;
}

export function boxAround(points: readonly Point[], margin: number): Box {
  let { x: left, y: top } = points[0];
  let { x: right, y: bottom } = points[0];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left + 2 * margin,
    height: bottom - top + 2 * margin,
  };
}

const CELL = 6;
const MOST_SAMPLES = 400;

/** The places that lines already pass. To cross a line costs a cell or two, and to run along it costs many. */
export class Traffic {
  private readonly used = new Set<number>();

  private cells(points: readonly Point[]): number[] {
    const cells: number[] = [];
    for (let index = 1; index < points.length; index++) {
      const [from, to] = [points[index - 1], points[index]];
      const steps = Math.min(MOST_SAMPLES, Math.ceil(distance(from, to) / (CELL / 2)));
      for (let step = 0; step < steps; step++) {
        const column = Math.floor((from.x + ((to.x - from.x) * step) / steps) / CELL);
        const row = Math.floor((from.y + ((to.y - from.y) * step) / steps) / CELL);
        const cell = (column << 15) + row;
        if (cell !== cells[cells.length - 1]) cells.push(cell);
      }
    }
    return cells;
  }

  add(points: readonly Point[]): void {
    for (const cell of this.cells(points)) this.used.add(cell);
  }

  /** Roughly, the length over which the line would lie on others. */
  sharedLength(points: readonly Point[]): number {
    return CELL * this.cells(points).filter((cell) => this.used.has(cell)).length;
  }
}
