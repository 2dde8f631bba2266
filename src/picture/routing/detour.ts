// A way round boxes: the shortest path in the visibility graph of their corners (Lozano-Pérez and Wesley 1979),
// by A*, with its corners rounded. Only boxes that turn out to be in the way enter the graph.
import { type Box, cuts } from '../boxes';
import type { Point } from '../diagram';
import { type Curve, distance, flattened, mix, straight } from './curves';
import { boxesCut, isClear } from './obstacles';

/** A bend is worth this much more length. */
const BEND_COST = 14;
const MOST_OBSTACLES = 48;
/** How far from a box a path turns, and how far where there is no room for that. */
const BERTH = 7;
const TIGHT_BERTH = 3;
/** Paths round one corner keep this far apart. */
const TRACK = 4;
const MOST_TRACKS = 3;

interface Waypoint extends Point {
  /** Names the corner that it rounds. */
  corner?: string;
}

function shortest(from: Point, to: Point, corners: Waypoint[], boxes: readonly Box[], margin: number): Waypoint[] {
  const points = [from, to, ...corners];
  const costs = points.map((_, index) => (index === 0 ? 0 : Infinity));
  const remaining = points.map((point) => distance(point, to));
  const before = points.map(() => -1);
  const open = new Set(points.keys());
  while (open.has(1)) {
    let next = 1;
    for (const index of open) if (costs[index] + remaining[index] < costs[next] + remaining[next]) next = index;
    if (costs[next] === Infinity) return [];
    open.delete(next);
    for (const index of open) {
      const cost = costs[next] + distance(points[next], points[index]) + BEND_COST;
      if (cost >= costs[index] || cost + remaining[index] >= costs[1]) continue;
      if (boxes.some((box) => cuts(points[next], points[index], box, margin))) continue;
      costs[index] = cost;
      before[index] = next;
    }
  }
  const path: Waypoint[] = [];
  for (let index = 1; index >= 0; index = before[index]) path.unshift(points[index]);
  return path;
}

/** Each bend becomes the widest arc that is clear. */
function rounded(points: readonly Point[], boxes: readonly Box[], margin: number): Curve[] {
  const path: Curve[] = [];
  let reached = points[0];
  for (let index = 1; index + 1 < points.length; index++) {
    const [bend, next] = [points[index], points[index + 1]];
    const roomBefore = distance(reached, bend);
    const roomAfter = distance(bend, next) / (index + 2 < points.length ? 2 : 1);
    const arcOf = (reach: number): Curve => {
      const start = mix(bend, reached, Math.min(1, reach / (roomBefore || 1)));
      const end = mix(bend, next, Math.min(reach, roomAfter) / (distance(bend, next) || 1));
      return [start, mix(start, bend, 0.72), mix(end, bend, 0.72), end];
    };
    const reach = [120, 70, 40, 24, 14, 8].find((one) => isClear(flattened([arcOf(one)]), boxes, margin));
    const arc = arcOf(reach ?? 3);
    if (distance(reached, arc[0]) > 0.01) path.push(straight(reached, arc[0]));
    path.push(arc);
    reached = arc[3];
  }
  const last = points[points.length - 1];
  return path.length === 0 || distance(reached, last) > 0.01 ? [...path, straight(reached, last)] : path;
}

export class Detours {
  /** How many paths go round each corner. */
  private readonly tracks = new Map<string, number>();

  private cornersOf(box: Box, boxes: readonly Box[], margin: number): Waypoint[] {
    return [0, 1, 2, 3].map((quadrant) => {
      const corner = `${box.x} ${box.y} ${quadrant}`;
      const track = (this.tracks.get(corner) ?? 0) % MOST_TRACKS;
      const berths = [BERTH + TRACK * track, BERTH, TIGHT_BERTH];
      const choices = berths.map((berth) => ({
        x: box.x + (quadrant & 1 ? 1 : -1) * (box.width / 2 + berth),
        y: box.y + (quadrant & 2 ? 1 : -1) * (box.height / 2 + berth),
        corner,
      }));
      // A corner with no free place stays in the graph, so that the box that covers it is met and gone round too.
      const isFree = (point: Point): boolean => !boxes.some((other) => cuts(point, point, other, margin));
      return choices.find(isFree) ?? choices[choices.length - 1];
    });
  }

  /** A path that keeps `margin` from all `boxes`, unless they wall an end in or too many are in the way. */
  find(from: Point, to: Point, boxes: readonly Box[], margin: number): Curve[] | undefined {
    const known: Box[] = [];
    const corners: Waypoint[] = [];
    while (known.length <= MOST_OBSTACLES) {
      const points = shortest(from, to, corners, known, margin);
      if (points.length === 0) return undefined;
      const met = boxesCut(points, boxes, margin);
      if (met.length === 0) {
        for (const { corner } of points) if (corner) this.tracks.set(corner, (this.tracks.get(corner) ?? 0) + 1);
        return rounded(points, boxes, margin / 2);
      }
      known.push(...met);
      corners.push(...met.flatMap((box) => this.cornersOf(box, boxes, margin)));
    }
    return undefined;
  }
}
