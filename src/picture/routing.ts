// The line of an edge: straight if it can be, else the gentlest curve that clears the other nodes.
import { ARROW, CIRCLE, type End } from '../graph/marks';
import type { Point } from './diagram';
import type { Box, BoxGrid } from './placement';

export type Curve = [Point, Point, Point, Point];

const CLEARANCE = 12;
const ARROW_LENGTH = 10;
const CIRCLE_RADIUS = 4;
/** How far each control point moves to the side, gentlest first. */
const BENDS = [24, 44, 66, 92, 124, 165, 215].flatMap((bend) =>
  [
    [1, 1],
    [-1, -1],
    [1, 0.2],
    [-1, -0.2],
    [0.2, 1],
    [-0.2, -1],
    [1, -1],
    [-1, 1],
  ].map(([a, b]) => [a * bend, b * bend]),
);

export function pointAt([a, b, c, d]: Curve, t: number): Point {
  const [wa, wb, wc, wd] = [(1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t ** 2, t ** 3];
  return { x: wa * a.x + wb * b.x + wc * c.x + wd * d.x, y: wa * a.y + wb * b.y + wc * c.y + wd * d.y };
}

function bent(from: Point, to: Point, first: number, second: number): Curve {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy) || 1;
  const control = (share: number, bend: number): Point => ({
    x: from.x + share * dx - (bend * dy) / length,
    y: from.y + share * dy + (bend * dx) / length,
  });
  return [from, control(0.3, first), control(0.7, second), to];
}

function crossings(curve: Curve, from: Box, to: Box, grid: BoxGrid<Box>, most: number): number {
  const steps = Math.min(80, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 12) + 4);
  let count = 0;
  for (let step = 1; step < steps && count < most; step++) {
    const hit = grid.touching({ ...pointAt(curve, step / steps), width: CLEARANCE, height: CLEARANCE });
    if (hit && hit !== from && hit !== to) count++;
  }
  return count;
}

/** `lane` moves the edge aside from others on its pair. Without a grid nothing is avoided. */
export function route(from: Box, to: Box, lane: number, grid?: BoxGrid<Box>): Curve {
  if (from === to) {
    const reach = from.width / 2 + 56 + Math.abs(lane);
    return [from, { x: from.x + reach, y: from.y - 46 }, { x: from.x + reach, y: from.y + 46 }, to];
  }
  let best = bent(from, to, lane, lane);
  let least = grid ? crossings(best, from, to, grid, Infinity) : 0;
  for (const [first, second] of BENDS) {
    if (least === 0 || !grid) break;
    const curve = bent(from, to, first + lane, second + lane);
    const count = crossings(curve, from, to, grid, least);
    if (count < least) [best, least] = [curve, count];
  }
  return best;
}

/** The part of a curve between two of its parameters, by blossoming. */
function between(curve: Curve, start: number, end: number): Curve {
  const mix = (points: readonly Point[], t: number): Point[] =>
    points.slice(1).map((point, index) => ({
      x: points[index].x + t * (point.x - points[index].x),
      y: points[index].y + t * (point.y - points[index].y),
    }));
  const blossom = (a: number, b: number, c: number): Point => mix(mix(mix(curve, a), b), c)[0];
  return [blossom(start, start, start), blossom(start, start, end), blossom(start, end, end), blossom(end, end, end)];
}

/** Where the curve leaves a box, searching from one end to its middle. */
function exit(curve: Curve, box: Box, from: number, margin: number): number {
  let [inside, outside] = [from, 0.5];
  for (let step = 0; step < 12; step++) {
    const t = (inside + outside) / 2;
    const { x, y } = pointAt(curve, t);
    // A rounded box: the distance from the rectangle inside its corners.
    const distance = Math.hypot(
      Math.max(0, Math.abs(x - box.x) - box.width / 2 + 10),
      Math.max(0, Math.abs(y - box.y) - box.height / 2 + 10),
    );
    if (distance < 10 + margin) inside = t;
    else outside = t;
  }
  return outside;
}

export interface EdgeShape {
  /** SVG path data. */
  line: string;
  arrowheads: string;
  circles: string;
  /** The line's pieces, from end to end. */
  curves: Curve[];
}

function at({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

export function shapeOf(curve: Curve, boxes: [Box, Box], ends: readonly [End, End]): EdgeShape {
  const shape = { arrowheads: '', circles: '' };
  const [start, end] = ends.map((mark, side) => {
    const room = mark === ARROW ? ARROW_LENGTH : mark === CIRCLE ? 2 * CIRCLE_RADIUS : 0;
    const stop = exit(curve, boxes[side], side, 1 + room);
    const [tip, base] = [pointAt(curve, exit(curve, boxes[side], side, 1)), pointAt(curve, stop)];
    const length = Math.hypot(tip.x - base.x, tip.y - base.y) || 1;
    const along = (forward: number, aside: number): Point => ({
      x: base.x + (forward * (tip.x - base.x) - aside * (tip.y - base.y)) / length,
      y: base.y + (forward * (tip.y - base.y) + aside * (tip.x - base.x)) / length,
    });
    const half = `A${CIRCLE_RADIUS} ${CIRCLE_RADIUS} 0 0 0 `;
    if (mark === ARROW)
      shape.arrowheads += `M${at(tip)}L${at(along(length - ARROW_LENGTH, 4.2))}L${at(along(length - ARROW_LENGTH, -4.2))}Z`;
    if (mark === CIRCLE) shape.circles += `M${at(base)}${half}${at(along(room, 0))}${half}${at(base)}Z`;
    return mark === ARROW ? exit(curve, boxes[side], side, room / 2) : stop;
  });
  const part = between(curve, start, end);
  return { ...shape, line: `M${at(part[0])}C${part.slice(1).map(at).join(' ')}`, curves: [part] };
}
