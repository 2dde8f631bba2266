// Upright boxes, given by their centres.
import { getOrAdd } from '../base/collections';
import type { Point, Size } from './diagram';

export type Box = Point & Size;

export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function grown({ x, y, width, height }: Box, margin: number): Box {
  return { x, y, width: width + 2 * margin, height: height + 2 * margin };
}

export function overlap(a: Box, b: Box): boolean {
  return 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}

export function boxOf({ left, top, width, height }: Rectangle): Box {
  return { x: left + width / 2, y: top + height / 2, width, height };
}

/** In whole pixels. */
export function enclosing(boxes: readonly Box[], margin = 0): Rectangle {
  let [left, top, right, bottom] = boxes.length > 0 ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, Math.floor(x - width / 2));
    top = Math.min(top, Math.floor(y - height / 2));
    right = Math.max(right, Math.ceil(x + width / 2));
    bottom = Math.max(bottom, Math.ceil(y + height / 2));
  }
  return {
    left: left - margin,
    top: top - margin,
    width: right - left + 2 * margin,
    height: bottom - top + 2 * margin,
  };
}

/** The box, moved into the frame by the shortest way. */
export function within({ x, y, width, height }: Box, frame: Box): Box {
  const clamped = (position: number, middle: number, slack: number): number =>
    Math.max(middle - slack / 2, Math.min(middle + slack / 2, position));
  return { x: clamped(x, frame.x, frame.width - width), y: clamped(y, frame.y, frame.height - height), width, height };
}

export function fitsIn(size: Size, room: Size): boolean {
  return size.width <= room.width && size.height <= room.height;
}

/** Whether the segment enters the box grown by `margin`: neither axis, nor the segment's normal, separates them. */
export function cuts(from: Point, to: Point, box: Box, margin: number): boolean {
  const halfWidth = box.width / 2 + margin;
  const halfHeight = box.height / 2 + margin;
  const dx = (to.x - from.x) / 2;
  const dy = (to.y - from.y) / 2;
  const x = from.x + dx - box.x;
  const y = from.y + dy - box.y;
  if (Math.abs(x) >= halfWidth + Math.abs(dx) || Math.abs(y) >= halfHeight + Math.abs(dy)) return false;
  return Math.abs(x * dy - y * dx) <= halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx);
}

const CELL = 120;
const FARTHEST = 1e7;

function cellOf(position: number): number {
  return Math.floor(Math.max(-FARTHEST, Math.min(FARTHEST, position)) / CELL);
}

/** Boxes by where they are, for finding those near a place. */
export class BoxGrid<Item extends Box> {
  private readonly cells = new Map<number, Item[]>();

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  private keys({ x, y, width, height }: Box): number[] {
    const keys: number[] = [];
    for (let column = cellOf(x - width / 2); column <= cellOf(x + width / 2); column++) {
      for (let row = cellOf(y - height / 2); row <= cellOf(y + height / 2); row++) keys.push(column * 2 ** 20 + row);
    }
    return keys;
  }

  add(item: Item): void {
    for (const key of this.keys(item)) getOrAdd(this.cells, key, () => []).push(item);
  }

  touching(box: Box): Item | undefined {
    for (const key of this.keys(box)) {
      const found = this.cells.get(key)?.find((other) => overlap(box, other));
      if (found) return found;
    }
    return undefined;
  }
}

export function anyOverlap(boxes: readonly Box[], gap = 0): boolean {
  const grid = new BoxGrid<Box>();
  for (const box of boxes) {
    if (grid.touching(grown(box, gap))) return true;
    grid.add(box);
  }
  return false;
}
