// The few things that every format of a figure has to draw.
import type { Point } from '../diagram';
import type { Rectangle } from '../scene';
import type { Pen } from './looks';

export interface PathShape {
  kind: 'path';
  /** SVG path data. */
  data: string;
  fill?: string;
  pen?: Pen;
}

export interface BoxShape extends Rectangle {
  kind: 'box';
  fill: string;
}

/** One line, whose middle is at `y`. */
export interface TextShape extends Point {
  kind: 'text';
  text: string;
  size: number;
  color: string;
  anchor: 'start' | 'middle' | 'end';
  isStruck?: boolean;
}

export type Shape = PathShape | BoxShape | TextShape;

/** Shapes that belong together. Their coordinates count from `origin`. */
export interface Group {
  origin?: Point;
  description?: string;
  shapes: Shape[];
  /** In the panel, a click in this area chooses what the group stands for. */
  choice?: { id: string; area: Rectangle };
}

export function baselineOf({ y, size }: TextShape): number {
  return y + 0.35 * size;
}
