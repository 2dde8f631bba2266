// An edge's line and the marks at its ends, as SVG path data.
import { ARROW, CIRCLE, type End, TAIL } from '../../graph/marks';
import type { Point } from '../diagram';
import { type Curve, distance, reversed, trimmed } from './curves';

export interface EdgeShape {
  /** SVG path data. */
  line: string;
  arrowheads: string;
  circles: string;
  /** The line's pieces, from end to end. */
  curves: Curve[];
}

const ARROW_LENGTH = 9;
const ARROW_HALF_WIDTH = 4;
const CIRCLE_RADIUS = 4;

function at({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** The mark at the last end of a path, and the path up to that mark. */
function marked(path: Curve[], end: End): { path: Curve[]; mark: string } {
  if (end === TAIL) return { path, mark: '' };
  const tip = path[path.length - 1][3];
  const shortBy = (length: number): Curve[] => trimmed(path, (point) => distance(point, tip) < length);
  const rest = shortBy(end === ARROW ? ARROW_LENGTH - 1 : 2 * CIRCLE_RADIUS);
  const stop = rest[rest.length - 1][3];
  const base = distance(stop, tip) > 0 ? stop : path[0][0];
  const angle = Math.atan2(base.y - tip.y, base.x - tip.x);
  const behind = (back: number, aside: number): string =>
    at({
      x: tip.x + back * Math.cos(angle) - aside * Math.sin(angle),
      y: tip.y + back * Math.sin(angle) + aside * Math.cos(angle),
    });
  const half = `A${CIRCLE_RADIUS} ${CIRCLE_RADIUS} 0 0 0 `;
  const mark =
    end === ARROW
      ? `M${at(tip)}L${behind(ARROW_LENGTH, ARROW_HALF_WIDTH)}L${behind(ARROW_LENGTH, -ARROW_HALF_WIDTH)}Z`
      : `M${at(tip)}${half}${behind(2 * CIRCLE_RADIUS, 0)}${half}${at(tip)}Z`;
  return { path: rest, mark };
}

/** `path` runs from outline to outline. */
export function shapeOf(path: readonly Curve[], ends: readonly [End, End]): EdgeShape {
  const first = marked(reversed(path), ends[0]);
  const last = marked(reversed(first.path), ends[1]);
  const marksOf = (end: End): string => (ends[0] === end ? first.mark : '') + (ends[1] === end ? last.mark : '');
  const pieces = last.path.map(([, b, c, d]) => `C${at(b)} ${at(c)} ${at(d)}`);
  return {
    line: `M${at(last.path[0][0])}${pieces.join('')}`,
    arrowheads: marksOf(ARROW),
    circles: marksOf(CIRCLE),
    curves: last.path,
  };
}
