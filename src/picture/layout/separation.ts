// Moves overlapping boxes apart, as little as it can.
import { type Box, BoxGrid, grown } from '../boxes';
import type { Point, Size } from '../diagram';
import { nearestFree } from '../placement';

/** Nodes that are nearer than this leave no way for an edge. */
export const LEAST_GAP = 6;
const ROUNDS = 150;
const EXTENT = { x: 'width', y: 'height' } as const;

/** Pushes two boxes to `gap` apart, along the axis on which that is the shorter way. */
function pushApart(a: Box, b: Box, gap: number): boolean {
  const lackX = (a.width + b.width) / 2 + gap - Math.abs(a.x - b.x);
  const lackY = (a.height + b.height) / 2 + gap - Math.abs(a.y - b.y);
  if (lackX <= 0.5 || lackY <= 0.5) return false;
  const [axis, lack]: [keyof Point, number] = lackX < lackY ? ['x', lackX] : ['y', lackY];
  const shift = (a[axis] <= b[axis] ? lack : -lack) / 2;
  a[axis] -= shift;
  b[axis] += shift;
  return true;
}

function keepWithin(box: Box, room: Size): void {
  for (const axis of ['x', 'y'] as const) {
    const reach = Math.floor((room[EXTENT[axis]] - box[EXTENT[axis]]) / 2);
    box[axis] = Math.max(-reach, Math.min(reach, box[axis]));
  }
}

/**
 * The boxes in a room that is centred on the origin, by pushing pairs apart in turn; nothing if they jam.
 * `gapOf` says how far apart two of them should be.
 */
export function separatedWithin(
  boxes: readonly Box[],
  room: Size,
  gapOf: (a: number, b: number) => number,
): Box[] | undefined {
  if (boxes.some(({ width, height }) => width > room.width || height > room.height)) return undefined;
  const moved = boxes.map((box) => ({ ...box }));
  for (let round = 0; round < ROUNDS; round++) {
    let isSettled = true;
    for (const box of moved) keepWithin(box, room);
    for (let a = 0; a < moved.length; a++) {
      for (let b = 0; b < a; b++) if (pushApart(moved[a], moved[b], gapOf(a, b))) isSettled = false;
    }
    if (isSettled) return moved.map((box) => ({ ...box, x: Math.round(box.x), y: Math.round(box.y) }));
  }
  return undefined;
}

/** Each box in turn stays, or takes the nearest free place. The first `fixed` of them stay in any case. */
export function separated(boxes: readonly Box[], gap: number, fixed = 0): Box[] {
  const grid = new BoxGrid<Box>();
  return boxes.map((box, index) => {
    const stays = index < fixed || !grid.touching(grown(box, LEAST_GAP));
    const free = stays ? box : nearestFree(box, (tried) => !grid.touching(grown(tried, gap)));
    grid.add(free);
    return free;
  });
}
