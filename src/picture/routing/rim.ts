// Where an edge meets a node.
import type { Box } from '../boxes';
import type { Point } from '../diagram';
import type { SceneNode } from '../node-shape';
import { distance, mix } from './curves';

export type Body = Box & Pick<SceneNode, 'corner' | 'shape'>;

/** Anchors keep this far inside a node. */
const CORE = 13;
const MOST_LEAN = 0.35;

/** How far from the middle of a node of some extent an edge starts, along one axis on which it spans `span`. */
export function lean(extent: number, span: number, length: number): number {
  return span * Math.min(MOST_LEAN, Math.max(0, extent / 2 - CORE) / (length || 1));
}

/** Edges aim not at a node's middle but at the part that faces them, so they fan out and graze fewer neighbours. */
export function anchor(box: Box, toward: Point): Point {
  const [dx, dy] = [toward.x - box.x, toward.y - box.y];
  const length = distance(box, toward);
  return { x: box.x + lean(box.width, dx, length), y: box.y + lean(box.height, dy, length) };
}

/** Whether a point is in the node, or within a pixel of it. */
export function covers({ x, y, width, height, corner, shape }: Body, point: Point): boolean {
  const [dx, dy] = [Math.abs(point.x - x), Math.abs(point.y - y)];
  if (shape === 'diamond') return dy < height / 2 + 1 && dx + (2 * corner * dy) / height < width / 2 + 1;
  const outX = Math.max(0, dx - width / 2 + corner);
  const outY = Math.max(0, dy - height / 2 + corner);
  return outX * outX + outY * outY < (corner + 1) ** 2;
}

/** The point of the outline in some direction from the middle. */
function rimPoint(body: Body, angle: number): Point {
  const reach = body.width + body.height;
  let inside: Point = body;
  let outside = { x: body.x + reach * Math.cos(angle), y: body.y + reach * Math.sin(angle) };
  for (let step = 0; step < 11; step++) {
    const middle = mix(inside, outside, 0.5);
    if (covers(body, middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}

/** A node's outline as a ring, on which a position is a length, clockwise from the right. */
export class Rim {
  private readonly angles: number[] = [];
  private readonly positions: number[] = [];
  readonly length: number;

  constructor(private readonly body: Body) {
    const steps = 32;
    let length = 0;
    let last = rimPoint(body, 0);
    for (let step = 0; step <= steps; step++) {
      // Even steps round an ellipse of the node's proportions are nearly even steps round the node.
      const turn = (2 * Math.PI * step) / steps;
      const angle = Math.atan2(body.height * Math.sin(turn), body.width * Math.cos(turn));
      const point = rimPoint(body, angle);
      length += distance(last, point);
      this.angles.push(2 * step > steps ? angle + 2 * Math.PI : angle);
      this.positions.push(length);
      last = point;
    }
    this.length = length;
  }

  positionOf({ x, y }: Point): number {
    const angle = Math.atan2(y - this.body.y, x - this.body.x);
    return interpolated(this.angles, this.positions, angle < 0 ? angle + 2 * Math.PI : angle);
  }

  pointAt(position: number): Point {
    const within = position - this.length * Math.floor(position / this.length);
    return rimPoint(this.body, interpolated(this.positions, this.angles, within));
  }
}

function interpolated(inputs: readonly number[], outputs: readonly number[], input: number): number {
  let index = 1;
  while (index < inputs.length - 1 && inputs[index] < input) index++;
  const share = (input - inputs[index - 1]) / (inputs[index] - inputs[index - 1]);
  return outputs[index - 1] + share * (outputs[index] - outputs[index - 1]);
}
