// Where an edge meets a node, in TikZ's terms, so that it follows a node that is moved or made larger.
import { ARROW, CIRCLE, type End } from '../../../graph/marks';
import type { Point } from '../../../picture/diagram';
import type { SceneNode } from '../../../picture/node-shape';
import { ARROWHEAD, CIRCLE_RADIUS } from '../../../picture/print/samples';
import type { Curve } from '../../../picture/routing';
import { NODE_GAP } from './styles';

export interface EdgeEnd {
  /** The end of the mark, or of the line if it has none. */
  tip: Point;
  /** A unit step along the edge, away from this end. */
  away: Point;
}

export interface Attachment {
  /** Of the anchor, in degrees against the clock. */
  angle: number;
  /** TikZ's anchors lie on the node's rectangle. The edge goes on this far, to a rounded or pointed outline. */
  overshoot: number;
}

export function stepped({ x, y }: Point, step: Point, times: number): Point {
  return { x: x + times * step.x, y: y + times * step.y };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** How far a point lies from the line through two others. */
export function distanceAside(point: Point, from: Point, to: Point): number {
  const area = (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
  return Math.abs(area) / (distance(from, to) || 1);
}

/** At the start of the curve. A scene's line stops short of its marks. */
export function endOf([start, ...others]: Readonly<Curve>, mark: End): EdgeEnd {
  const next = others.find((point) => distance(point, start) > 0) ?? start;
  const length = distance(start, next) || 1;
  const away = { x: (next.x - start.x) / length, y: (next.y - start.y) / length };
  const markLength = mark === ARROW ? ARROWHEAD.setBack : mark === CIRCLE ? 2 * CIRCLE_RADIUS : 0;
  return { tip: stepped(start, away, -markLength), away };
}

export function attachmentOf({ tip, away }: EdgeEnd, node: SceneNode): Attachment {
  const exitAlong = (axis: keyof Point, extent: number): number => {
    if (away[axis] === 0) return Infinity;
    const side = node[axis] + Math.sign(away[axis]) * (extent / 2 + NODE_GAP);
    return (side - tip[axis]) / away[axis];
  };
  const exit = Math.min(exitAlong('x', node.width), exitAlong('y', node.height));
  const overshoot = Number.isFinite(exit) ? Math.max(0, exit) : 0;
  const anchor = stepped(tip, away, overshoot);
  const angle = (Math.atan2(node.y - anchor.y, anchor.x - node.x) * 180) / Math.PI;
  return { angle: Math.round(angle + 360) % 360, overshoot };
}
