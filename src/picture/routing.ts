// The path of an edge: straight if it can be, else a gentle curve, else a detour round the nodes in its way.
// Paths depend only on where the nodes are, so they stay the same when a picture is pinned.
import { getOrAdd } from '../base/collections';
import { type Box, boxOf, cuts, enclosing, overlap } from './boxes';
import type { Point } from './diagram';
import {
  bent,
  type Curve,
  distance,
  flattened,
  lengthOf,
  pointAlong,
  pointAt,
  reversed,
  straight,
  trimmed,
} from './routing/curves';
import { Detours } from './routing/detour';
import { boxAround, isClear, Traffic } from './routing/obstacles';
import { type Route, spreadPorts } from './routing/ports';
import { anchor, type Body, covers } from './routing/rim';

export { type Curve, pointAt } from './routing/curves';

export interface Link {
  /** The edges of one pair share this array. */
  bodies: [Body, Body];
  /** Its number among the edges of its pair, and how many those are. */
  lane: number;
  lanes: number;
}

/** No curve strays farther than this from the box round all nodes. */
export const OUTER_ROOM = 16;
const CLEARANCE = 5;
const TIGHT_CLEARANCE = 2;
const LANE = 22;
const MIDDLE = 8;
/** How far each control point moves to the side, gentlest first. */
const BENDS = [14, 28, 44, 64, 88, 118].flatMap((bend) =>
  [
    [1, 1],
    [1, 0.2],
    [0.2, 1],
    [0.7, -0.7],
  ].flatMap(([first, second]) => [
    [first * bend, second * bend],
    [-first * bend, -second * bend],
  ]),
);
/** No bent curve leaves the line between the middles of its nodes by more. */
const BENDS_REACH = 200;
const COMPARED_CURVES = 4;

function loop(body: Body, lane: number): Curve {
  const side = body.x + body.width / 2;
  const reach = 22 + 9 * lane;
  const rise = 17 + 7 * lane;
  return [
    { x: side - 14, y: body.y - 5 },
    { x: side + reach, y: body.y - rise },
    { x: side + reach, y: body.y + rise },
    { x: side - 14, y: body.y + 5 },
  ];
}

function laneOffset({ lane, lanes }: Link): number {
  return (lane - (lanes - 1) / 2) * LANE;
}

/** A curve leaves each node on the side to which it bends. */
function curveOf({ bodies: [from, to] }: Link, first: number, second: number): Curve {
  if (first === 0 && second === 0) return straight(anchor(from, to), anchor(to, from));
  const [, firstControl, secondControl] = bent(from, to, first, second);
  return bent(anchor(from, firstControl), anchor(to, secondControl), first, second);
}

function plainPath(link: Link): Curve[] {
  const [from, to] = link.bodies;
  return [from === to ? loop(from, link.lane) : curveOf(link, laneOffset(link), laneOffset(link))];
}

function outside(path: Curve[], [from, to]: [Body, Body]): Curve[] {
  const ended = trimmed(path, (point) => covers(to, point));
  return reversed(trimmed(reversed(ended), (point) => covers(from, point)));
}

function isIn(point: Point, boxes: readonly Box[]): boolean {
  return boxes.some((box) => cuts(point, point, box, CLEARANCE));
}

class Router {
  private readonly traffic = new Traffic();
  private readonly detours = new Detours();
  /** The middles of each pair's edges, which its later edges avoid as they would a node. */
  private readonly middles = new Map<Link['bodies'], Box[]>();
  private readonly frame: Box;

  constructor(private readonly nodes: readonly Body[]) {
    this.frame = boxOf(enclosing(nodes, OUTER_ROOM));
  }

  private others([from, to]: [Body, Body]): Body[] {
    return this.nodes.filter((node) => node !== from && node !== to);
  }

  private isInFrame = ({ x, y }: Point): boolean =>
    2 * Math.abs(x - this.frame.x) <= this.frame.width && 2 * Math.abs(y - this.frame.y) <= this.frame.height;

  isClear({ path, bodies }: Route, margin: number): boolean {
    return isClear(flattened(path), this.others(bodies), margin);
  }

  take({ path, bodies }: Route): void {
    const points = flattened(path);
    this.traffic.add(points);
    getOrAdd(this.middles, bodies, () => []).push({ ...pointAlong(points, 0.5), width: MIDDLE, height: MIDDLE });
  }

  /** Of the gentlest curves that are clear, the one that is shortest and shares least of its way. */
  private curveRound(link: Link, others: readonly Box[]): Curve[] | undefined {
    const span = distance(...link.bodies);
    const reach = boxAround(link.bodies, BENDS_REACH + Math.abs(laneOffset(link)));
    const near = others.filter((node) => overlap(node, reach));
    const clear: { curve: Curve; cost: number }[] = [];
    for (const [first, second] of BENDS) {
      if (clear.length === COMPARED_CURVES || Math.abs(first) + Math.abs(second) > 1.2 * span) break;
      const curve = curveOf(link, first + laneOffset(link), second + laneOffset(link));
      // Most curves fail, and most of those at one of a few points.
      if ([0.5, 0.25, 0.75].some((t) => isIn(pointAt(curve, t), near))) continue;
      const points = flattened([curve]);
      if (!points.every(this.isInFrame) || !isClear(points, near, CLEARANCE)) continue;
      clear.push({ curve, cost: lengthOf(points) + 2 * this.traffic.sharedLength(points) });
    }
    const best = clear.sort((a, b) => a.cost - b.cost).at(0);
    return best && [best.curve];
  }

  pathRound(link: Link): Curve[] | undefined {
    const others = this.others(link.bodies);
    const withSiblings = [...others, ...(this.middles.get(link.bodies) ?? [])];
    const [start, , , end] = curveOf(link, laneOffset(link), laneOffset(link));
    // A node that lies on an end cannot be avoided.
    const apart = (): Body[] => others.filter((node) => !isIn(start, [node]) && !isIn(end, [node]));
    return (
      this.curveRound(link, withSiblings) ??
      this.detours.find(start, end, withSiblings, CLEARANCE) ??
      this.detours.find(start, end, withSiblings, TIGHT_CLEARANCE) ??
      this.detours.find(start, end, apart(), TIGHT_CLEARANCE)
    );
  }
}

/** Paths from outline to outline that avoid nothing. */
export function plainPaths(links: readonly Link[]): Curve[][] {
  return links.map((link) => outside(plainPath(link), link.bodies));
}

/** Paths from outline to outline that keep clear of the other nodes. */
export function routedPaths(links: readonly Link[], nodes: readonly Body[]): Curve[][] {
  const router = new Router(nodes);
  const routes = links.map((link) => ({ ...link, path: outside(plainPath(link), link.bodies) }));
  const between = routes.filter(({ bodies }) => bodies[0] !== bodies[1]);
  const blocked = new Set(between.filter((route) => !router.isClear(route, CLEARANCE)));
  for (const route of routes) if (!blocked.has(route)) router.take(route);
  // Short edges have the least choice, so they choose first.
  for (const route of [...blocked].sort((a, b) => distance(...a.bodies) - distance(...b.bodies))) {
    const path = router.pathRound(route);
    if (path) route.path = outside(path, route.bodies);
    router.take(route);
  }
  spreadPorts(between, (route) => router.isClear(route, TIGHT_CLEARANCE));
  return routes.map(({ path }) => path);
}
