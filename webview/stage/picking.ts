// What is under the pointer, and what comes next for the keyboard. Both work on the scene, however it is drawn.
import type { Target } from '../../src/language/features/linking';
import type { Point } from '../../src/picture/diagram';
import { BAR_HEIGHT, type SceneNode } from '../../src/picture/node-shape';
import { type Curve, pointAt } from '../../src/picture/routing';
import type { Scene, SceneEdge } from '../../src/picture/scene';
import type { DrawnNode } from './opened-node';

export interface Hit {
  node?: SceneNode;
  edge?: SceneEdge;
  /** The dot at the foot of a node, from which an edge is drawn. */
  onHandle?: boolean;
  state?: string;
}

export function targetOf({ node, edge }: Hit): Target | undefined {
  return node ? { nodes: [node.name] } : edge && { nodes: [edge.edge[0], edge.edge[2]], edge: edge.edge };
}

function distanceToSegment(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const t = Math.max(0, Math.min(1, ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(point.x - a.x - t * dx, point.y - a.y - t * dy);
}

function distanceToCurve(point: Point, curve: Curve): number {
  let least = Infinity;
  for (let step = 0; step < 8; step++)
    least = Math.min(least, distanceToSegment(point, pointAt(curve, step / 8), pointAt(curve, (step + 1) / 8)));
  return least;
}

/** A curve lies within the box around its control points. */
function mayPass(curve: Curve, { x, y }: Point, reach: number): boolean {
  const isBeside = (offset: (point: Point) => number): boolean =>
    curve.every((point) => offset(point) > reach) || curve.every((point) => offset(point) < -reach);
  return !isBeside((point) => point.x - x) && !isBeside((point) => point.y - y);
}

export function pick({ nodes, edges }: Scene, point: Point, scale: number): Hit {
  const slack = 3 / scale;
  const fromTop: DrawnNode[] = nodes.toReversed();
  for (const node of fromTop) {
    const { enlarged = 1 } = node;
    const [dx, dy] = [(point.x - node.x) / enlarged, (point.y - node.y) / enlarged];
    if (scale > 0.4 && Math.hypot(dx, dy - node.height / 2) < 7) return { node, onHandle: true };
    if (Math.abs(dx) > node.width / 2 + slack || Math.abs(dy) > node.height / 2 + slack) continue;
    return { node, state: node.bars.find(({ y }) => dy >= y && dy < y + BAR_HEIGHT)?.state };
  }
  let nearest: SceneEdge | undefined;
  let least = 8 / scale;
  for (const edge of edges) {
    for (const curve of edge.curves) {
      const distance = mayPass(curve, point, least) ? distanceToCurve(point, curve) : Infinity;
      if (distance < least) [nearest, least] = [edge, distance];
    }
  }
  return { edge: nearest };
}

const DIRECTIONS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The nearest node in an arrow key's direction. */
export function nodeTowards({ nodes }: Scene, from: Point | undefined, key: string): SceneNode | undefined {
  const direction = DIRECTIONS[key];
  if (!direction || !from) return direction && nodes[0];
  const cost = ({ x, y }: Point): number => {
    const along = (x - from.x) * direction.x + (y - from.y) * direction.y;
    return along > 1 ? along + 2 * Math.abs((x - from.x) * direction.y + (y - from.y) * direction.x) : Infinity;
  };
  return nodes.reduce<SceneNode | undefined>(
    (best, node) => (cost(node) < (best ? cost(best) : Infinity) ? node : best),
    undefined,
  );
}
