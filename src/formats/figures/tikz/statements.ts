// The TikZ statement for one shape, node or edge.

import { texText } from '../../../base/tex-text';
import { ENDS } from '../../../graph/marks';
import type { Point } from '../../../picture/diagram';
import type { SceneNode } from '../../../picture/node-shape';
import { edgeLook, PIXELS_PER_INCH } from '../../../picture/print/looks';
import { contentShapes } from '../../../picture/print/parts';
import { PLAIN_THICKNESS } from '../../../picture/print/samples';
import { type BoxShape, baselineOf, type TextShape } from '../../../picture/print/shapes';
import type { Curve } from '../../../picture/routing';
import type { SceneEdge } from '../../../picture/scene';
import { attachmentOf, distance, distanceAside, type EdgeEnd, endOf, stepped } from './ends';
import { points, type Styles } from './styles';

export type NamedNode = SceneNode & { id: string };

export const PIXELS_PER_CM = PIXELS_PER_INCH / 2.54;
/** In pixels: a difference that nobody sees. */
const UNSEEN = 1;
/** By the mark, at an edge's start and at its end. */
const TIPS = [
  ['', '<', 'o'],
  ['', '>', 'o'],
];

function centimetres(pixels: number): number {
  return Number((pixels / PIXELS_PER_CM).toFixed(2));
}

/** In TikZ y grows upwards. */
export class Statements {
  constructor(
    private readonly styles: Styles,
    private readonly origin: Point,
  ) {}

  shape(shape: BoxShape | TextShape): string {
    if (shape.kind === 'text') {
      const place = this.at({ x: shape.x, y: baselineOf(shape) });
      return `\\node[${this.styles.text(shape).join(', ')}] at ${place} {${texText(shape.text)}};`;
    }
    const { left, top, width, height, fill } = shape;
    const across = `+(${centimetres(width)}, ${centimetres(-height)})`;
    return `\\fill[${this.styles.color(fill)}] ${this.at({ x: left, y: top })} rectangle ${across};`;
  }

  node(node: NamedNode): string[] {
    const { id, corner, lines, bars, notes, strip } = node;
    const isDiamond = node.shape === 'diamond';
    const style = this.styles.node(node);
    const size = `minimum width=${centimetres(node.width)}cm, minimum height=${centimetres(node.height)}cm`;
    const outlined = [style, ...(corner > 0 ? [`rounded corners=${points(corner)}`] : []), size];
    const statement = (options: string[], text = ''): string =>
      `\\node[${options.join(', ')}] (${id}) at ${this.at(node)} {${text}};`;
    if (!isDiamond && bars.length + notes.length + strip.length === 0) {
      const wrapped = (): string => this.styles.named('wrapped', () => ['align=center, text height=, text depth=']);
      const text = lines.map((line) => texText(line.text)).join('\\\\');
      return [statement(lines.length > 1 ? [...outlined, wrapped()] : outlined, text)];
    }
    const inside = new Statements(this.styles, { x: 0, y: 0 });
    const contents = [
      ...(isDiamond ? [`\\path[${style}] ${inside.diamond(node, corner)};`] : []),
      ...contentShapes(node).map((shape) => inside.shape(shape)),
    ];
    const frame = statement(isDiamond ? [size] : outlined);
    if (contents.length === 0) return [frame];
    return [frame, `\\begin{scope}[shift={(${id})}]`, ...contents.map((line) => `  ${line}`), '\\end{scope}'];
  }

  /** Without its nodes, it lies between two fixed places. */
  edge({ edge, curves, classes, thickness }: SceneEdge, nodes?: [NamedNode, NamedNode]): string {
    const marks = ENDS[edge[1]];
    const [a, b, c, d] = curves[curves.length - 1];
    const ends = [endOf(curves[0], marks[0]), endOf([d, c, b, a], marks[1])];
    const isOnLine = (point: Point): boolean => distanceAside(point, ends[0].tip, ends[1].tip) < UNSEEN;
    const isStraight = curves.flat().every(isOnLine);
    const attachments = nodes?.map((node, side) => ({ id: node.id, ...attachmentOf(ends[side], node) }));
    const joinsCentres = isStraight && nodes?.every(isOnLine);
    const [from, to] =
      attachments?.map(({ id, angle }) => (joinsCentres ? `(${id})` : `(${id}.${angle})`)) ??
      ends.map(({ tip }) => this.at(tip));
    const overshoots = attachments?.map(({ overshoot }) => overshoot) ?? [0, 0];
    const width = thickness + edgeLook(classes).extraWidth;
    const options = [
      this.styles.edge(classes),
      marks.map((mark, side) => TIPS[side][mark]).join('-'),
      ...(thickness === PLAIN_THICKNESS ? [] : [`line width=${points(width)}`]),
      ...overshoots.flatMap((length, side) => (length < UNSEEN ? [] : `shorten ${'<>'[side]}=${points(-length)}`)),
    ];
    return `\\draw[${options.join(', ')}] ${from} ${isStraight ? '--' : this.bends(curves, ends, overshoots)} ${to};`;
  }

  label({ label, middle }: SceneEdge): string[] {
    if (!label) return [];
    return [`\\node[${this.styles.label()}] at ${this.at(middle)} {${texText(label)}};`];
  }

  at({ x, y }: Point): string {
    return `(${centimetres(x - this.origin.x)}, ${centimetres(this.origin.y - y)})`;
  }

  private diamond({ width, height }: SceneNode, point: number): string {
    const rightHalf = [
      { x: width / 2 - point, y: -height / 2 },
      { x: width / 2, y: 0 },
      { x: width / 2 - point, y: height / 2 },
    ];
    const corners = [...rightHalf, ...rightHalf.map(({ x, y }) => ({ x: -x, y: -y }))];
    return [...corners.map((corner) => this.at(corner)), 'cycle'].join(' -- ');
  }

  /** All that lies between the two ends of a path. */
  private bends(curves: readonly Curve[], ends: readonly EdgeEnd[], overshoots: readonly number[]): string {
    // A control point that is too near its end would turn the arrowhead.
    const clear = (control: Point, side: number): Point => {
      const { tip, away } = ends[side];
      return stepped(tip, away, Math.max(distance(control, tip), overshoots[side] + 12));
    };
    const pieces = curves.map(([, first, second, end], index) => {
      const isLast = index === curves.length - 1;
      const controls = [index === 0 ? clear(first, 0) : first, isLast ? clear(second, 1) : second];
      const bend = `.. controls ${controls.map((control) => this.at(control)).join(' and ')} ..`;
      return isLast ? bend : `${bend} ${this.at(end)}`;
    });
    return pieces.join(' ');
  }
}
