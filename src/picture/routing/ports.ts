// Moves the ends of edges apart where many meet one node, so that each mark can be seen.
import { getOrAdd } from '../../base/collections';
import type { Point } from '../diagram';
import { spread } from '../spreading';
import { type Curve, distance, reversed, straight } from './curves';
import { type Body, Rim } from './rim';

export interface Route {
  bodies: [Body, Body];
  /** From the outline of the first body to that of the second. */
  path: Curve[];
}

interface Port {
  route: Route;
  side: number;
  point: Point;
}

/** An arrowhead's width, and a little. Tails get as much, so that turning an edge round moves no line. */
const PORT_WIDTH = 10;
/** An end that moved farther would come in from behind its node. */
const MOST_SHIFT = 22;

function isCrowded(ports: readonly Port[]): boolean {
  return ports.some((a, index) => ports.some((b, other) => other < index && distance(a.point, b.point) < PORT_WIDTH));
}

function startingAt(path: readonly Curve[], point: Point): Curve[] {
  const [[a, b, c, d], ...rest] = path;
  const isStraight = distance(a, b) + distance(b, c) + distance(c, d) < distance(a, d) + 0.01;
  const control = { x: b.x + 0.7 * (point.x - a.x), y: b.y + 0.7 * (point.y - a.y) };
  return [isStraight ? straight(point, d) : [point, control, c, d], ...rest];
}

/** The ports in their order round the rim, starting after the widest gap, with positions that only grow. */
function unrolled(ports: readonly Port[], rim: Rim): (Port & { position: number })[] {
  const ring = ports
    .map((port) => ({ ...port, position: rim.positionOf(port.point) }))
    .sort((a, b) => a.position - b.position);
  const gaps = ring.map(({ position }, index) =>
    index > 0 ? position - ring[index - 1].position : position + rim.length - ring[ring.length - 1].position,
  );
  const first = gaps.indexOf(Math.max(...gaps));
  const wrapped = ring.slice(0, first).map((port) => ({ ...port, position: port.position + rim.length }));
  return [...ring.slice(first), ...wrapped];
}

function spreadAround(body: Body, ports: readonly Port[], isClear: (route: Route) => boolean): void {
  const rim = new Rim(body);
  const ring = unrolled(ports, rim);
  const wishes = ring.map(({ position }) => position);
  const width = Math.min(PORT_WIDTH, rim.length / ring.length);
  const positions = spread(wishes, new Array(ring.length).fill(width));
  const largestShift = Math.max(...positions.map((position, index) => Math.abs(position - wishes[index])));
  const share = Math.min(1, MOST_SHIFT / largestShift);
  ring.forEach(({ route, side, position }, index) => {
    const shift = share * (positions[index] - position);
    if (!(Math.abs(shift) > 0.5)) return;
    for (const part of [1, 0.5]) {
      const point = rim.pointAt(position + part * shift);
      const path = side === 0 ? startingAt(route.path, point) : reversed(startingAt(reversed(route.path), point));
      if (!isClear({ ...route, path })) continue;
      route.path = path;
      return;
    }
  });
}

/** Changes the routes' paths, but none into one that is not clear. */
export function spreadPorts(routes: readonly Route[], isClear: (route: Route) => boolean): void {
  const ports = new Map<Body, Port[]>();
  for (const route of routes) {
    const ends = [route.path[0][0], route.path[route.path.length - 1][3]];
    for (const side of [0, 1]) getOrAdd(ports, route.bodies[side], () => []).push({ route, side, point: ends[side] });
  }
  for (const [body, own] of ports) if (isCrowded(own)) spreadAround(body, own, isClear);
}
