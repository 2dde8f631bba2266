// A way round boxes: the shortest path in the visibility graph of their corners (Lozano-Pérez and Wesley 1979),
// by A*, with its corners rounded. Only boxes that turn out to be in the way enter the graph.
import { type Box, cuts, grown, overlap } from '../boxes';
import type { Point } from '../diagram';
import { type Curve, distance, flattened, mix, straight } from './curves';
import { boxesCut, isClear } from './obstacles';

/** A bend is worth this much more length. */
const BEND_COST = 14;
const MOST_OBSTACLES = 90;
/** How far from a box a path turns, if there is room. */
const BERTH = 7;
const QUADRANTS = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
/** Paths round one corner keep this far apart. */
const TRACK = 4;
const MOST_TRACKS = 3;

/** Overrating the way that remains finds a nearly shortest path far sooner. */
const GREED = 1.25;
/** Tests of a line against a box, for one picture. Past these, edges that need a detour run straight. */
const MOST_TESTS = 40e6;

interface Waypoint extends Point {
  /** Names the corner that it rounds. */
  corner: string;
  /** 1 at a top left or bottom right corner, -1 at the other two, and 0 at an end. */
  diagonal: number;
}

/** A shortest path only grazes a corner: it neither heads into the box nor comes out of it. */
function grazes(from: Waypoint, to: Waypoint): boolean {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  if (Math.min(Math.abs(dx), Math.abs(dy)) < BERTH + TRACK * MOST_TRACKS) return true;
  return dx * dy * from.diagonal <= 0 && dx * dy * to.diagonal <= 0;
}

function sees(from: Point, to: Point, boxes: readonly Box[], margin: number): boolean {
  for (const box of boxes) if (cuts(from, to, box, margin)) return false;
  return true;
}

/** From the first point to the second; empty if there is no way. */
function shortest(points: readonly Waypoint[], isOpen: (from: Point, to: Point) => boolean): Waypoint[] {
  const costs = new Float64Array(points.length).fill(Infinity, 1);
  const remaining = points.map((point) => GREED * distance(point, points[1]));
  const before = new Int32Array(points.length).fill(-1);
  const done = new Uint8Array(points.length);
  for (let next = 0; next !== 1; ) {
    const from = next;
    done[from] = 1;
    next = 1;
    for (let to = 1; to < points.length; to++) {
      if (done[to]) continue;
      const cost = costs[from] + distance(points[from], points[to]) + BEND_COST;
      const isBetter = cost < costs[to] && cost + remaining[to] < costs[1];
      if (isBetter && grazes(points[from], points[to]) && isOpen(points[from], points[to])) {
        costs[to] = cost;
        before[to] = from;
      }
      if (costs[to] + remaining[to] < costs[next] + remaining[next]) next = to;
    }
    if (costs[next] === Infinity) return [];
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
  private tests = 0;

  private cornersOf(box: Box, boxes: readonly Box[], margin: number): Waypoint[] {
    const reach = grown(box, BERTH + TRACK * MOST_TRACKS + margin);
    const near = boxes.filter((other) => overlap(other, reach));
    return QUADRANTS.map(([signX, signY]) => {
      const corner = `${box.x} ${box.y} ${signX} ${signY}`;
      const track = (this.tracks.get(corner) ?? 0) % MOST_TRACKS;
      const at = (berth: number): Waypoint => ({
        x: box.x + signX * (box.width / 2 + berth),
        y: box.y + signY * (box.height / 2 + berth),
        corner,
        diagonal: signX * signY,
      });
      const free = [at(BERTH + TRACK * track), at(BERTH)].find((point) => sees(point, point, near, margin));
      // A corner with no free place stays in the graph, so that the box that covers it is met and gone round too.
      return free ?? at(margin + 1);
    });
  }

  /** A path that keeps `margin` from all `boxes`, unless they wall an end in or too many are in the way. */
  find(from: Point, to: Point, boxes: readonly Box[], margin: number): Curve[] | undefined {
    const known: Box[] = [];
    const waypoints = [from, to].map(({ x, y }): Waypoint => ({ x, y, corner: '', diagonal: 0 }));
    const isOpen = (start: Point, end: Point): boolean => {
      this.tests += known.length;
      return sees(start, end, known, margin);
    };
    while (known.length <= MOST_OBSTACLES && this.tests < MOST_TESTS) {
      const points = shortest(waypoints, isOpen);
      if (points.length === 0) return undefined;
      const met = boxesCut(points, boxes, margin);
      if (met.length === 0) {
        for (const { corner } of points) this.tracks.set(corner, (this.tracks.get(corner) ?? 0) + 1);
        return rounded(points, boxes, margin / 2);
      }
      known.push(...met);
      waypoints.push(...met.flatMap((box) => this.cornersOf(box, boxes, margin)));
    }
    return undefined;
  }
}
