// Moves overlapping boxes apart, as little as it can.
import { type Box, BoxGrid, grown, within } from '../boxes';
import type { Point } from '../diagram';
import { nearestFree } from '../placement';

/** Nodes that are nearer than this leave no way for an edge. */
export const LEAST_GAP = 6;
const ROUNDS = 300;
const PATIENCE = 60;

/** Pushes two boxes to `gap` apart, along the axis on which that is the shorter way, or else vertically. */
function pushApart(a: Box, b: Box, gap: number, vertically: boolean): boolean {
  const lackX = (a.width + b.width) / 2 + gap - Math.abs(a.x - b.x);
  const lackY = (a.height + b.height) / 2 + gap - Math.abs(a.y - b.y);
  if (lackX <= 0.5 || lackY <= 0.5) return false;
  const [axis, lack]: [keyof Point, number] = lackX < lackY && !vertically ? ['x', lackX] : ['y', lackY];
  const shift = (a[axis] <= b[axis] ? lack : -lack) / 2;
  a[axis] -= shift;
  b[axis] += shift;
  return true;
}

/**
 * The boxes in a room, by pushing pairs apart in turn; nothing if they jam.
 * `gapOf` says how far apart two of them should be.
 */
export function separatedWithin(
  boxes: readonly Box[],
  room: Box,
  gapOf: (a: number, b: number) => number,
): Box[] | undefined {
  if (boxes.some(({ width, height }) => width > room.width || height > room.height)) return undefined;
  let moved = boxes;
  for (let round = 0; round < ROUNDS; round++) {
    // A row of boxes that is wider than the room never settles sideways.
    const isJammed = round % PATIENCE === PATIENCE - 1;
    let isSettled = true;
    moved = moved.map((box) => within(box, room));
    for (let a = 0; a < moved.length; a++) {
      for (let b = 0; b < a; b++) if (pushApart(moved[a], moved[b], gapOf(a, b), isJammed)) isSettled = false;
    }
    if (isSettled) return moved.map((box) => ({ ...box, x: Math.round(box.x), y: Math.round(box.y) }));
  }
  return undefined;
}

/** Each box in turn stays, or takes the nearest free place. */
export function separated(boxes: readonly Box[], gap: number): Box[] {
  const grid = new BoxGrid<Box>();
  return boxes.map((box) => {
    const stays = !grid.touching(grown(box, LEAST_GAP));
    const free = stays ? box : nearestFree(box, (tried) => !grid.touching(grown(tried, gap)));
    grid.add(free);
    return free;
  });
}
