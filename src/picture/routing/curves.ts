// Cubic Bézier curves, and paths made of them. A path's parameter runs from 0 to the number of its curves.
import type { Point } from '../diagram';

export type Curve = [Point, Point, Point, Point];

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function mix(from: Point, to: Point, share: number): Point {
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

export function pointAt(curve: Curve, t: number): Point {
  const s = 1 - t;
  const first = s * s * s;
  const second = 3 * s * s * t;
  const third = 3 * s * t * t;
  const fourth = t * t * t;
  return {
    x: first * curve[0].x + second * curve[1].x + third * curve[2].x + fourth * curve[3].x,
    y: first * curve[0].y + second * curve[1].y + third * curve[2].y + fourth * curve[3].y,
  };
}

export function pointOnPath(path: readonly Curve[], t: number): Point {
  const index = Math.min(path.length - 1, Math.floor(t));
  return pointAt(path[index], t - index);
}

export function straight(from: Point, to: Point): Curve {
  return [from, mix(from, to, 1 / 3), mix(from, to, 2 / 3), to];
}

/** `first` and `second` say how far each control point lies to the side of the straight line. */
export function bent(from: Point, to: Point, first: number, second: number): Curve {
  const length = distance(from, to) || 1;
  const aside = ({ x, y }: Point, bend: number): Point => ({
    x: x - (bend * (to.y - from.y)) / length,
    y: y + (bend * (to.x - from.x)) / length,
  });
  return [from, aside(mix(from, to, 0.28), first), aside(mix(from, to, 0.72), second), to];
}

export function reversed(path: readonly Curve[]): Curve[] {
  return path.map(([a, b, c, d]): Curve => [d, c, b, a]).reverse();
}

/** The part of a curve up to a parameter, by de Casteljau's construction. */
function upTo([a, b, c, d]: Curve, t: number): Curve {
  const [ab, bc, cd] = [mix(a, b, t), mix(b, c, t), mix(c, d, t)];
  const abc = mix(ab, bc, t);
  return [a, ab, abc, mix(abc, mix(bc, cd, t), t)];
}

const SEARCH_STEP = 1 / 8;

/** The path without its last stretch, in which `isCut` holds. A path that is all cut is left as it is. */
export function trimmed(path: readonly Curve[], isCut: (point: Point) => boolean): Curve[] {
  let kept = path.length - SEARCH_STEP;
  while (kept >= 0 && isCut(pointOnPath(path, kept))) kept -= SEARCH_STEP;
  if (kept < 0) return [...path];
  let cut = kept + SEARCH_STEP;
  for (let step = 0; step < 10; step++) {
    const middle = (kept + cut) / 2;
    if (isCut(pointOnPath(path, middle))) cut = middle;
    else kept = middle;
  }
  const index = Math.floor(kept);
  return [...path.slice(0, index), upTo(path[index], kept - index)];
}

/** Points on the path, such that the lines between them stray from it by under half a pixel (Wang's bound). */
export function flattened(path: readonly Curve[]): Point[] {
  const points = [path[0][0]];
  for (const curve of path) {
    const [a, b, c, d] = curve;
    const bend = 2 * Math.max(distance(b, mix(a, c, 0.5)), distance(c, mix(b, d, 0.5)));
    const steps = Math.max(1, Math.min(40, Math.ceil(Math.sqrt(1.5 * bend))));
    for (let step = 1; step <= steps; step++) points.push(pointAt(curve, step / steps));
  }
  return points;
}

export function lengthOf(points: readonly Point[]): number {
  let length = 0;
  for (let index = 1; index < points.length; index++) length += distance(points[index - 1], points[index]);
  return length;
}

/** The point at some share of the length of a line through `points`. */
export function pointAlong(points: readonly Point[], share: number): Point {
  let rest = share * lengthOf(points);
  for (let index = 1; index < points.length; index++) {
    const length = distance(points[index - 1], points[index]);
    if (rest < length) return mix(points[index - 1], points[index], rest / length);
    rest -= length;
  }
  return points[points.length - 1];
}
