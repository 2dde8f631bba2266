// A page that a plot is drawn on from top to bottom.
import type { Point } from '../diagram';
import { NAME_SIZE, SMALL_SIZE } from '../node-shape';
import type { Drawing } from '../print/drawing';
import { COLORS, type Pen } from '../print/looks';
import type { Group, PathShape, TextShape } from '../print/shapes';
import { clipped, textWidth } from '../text-width';

/** Of an exported plot, and the most for one in the panel. It fills the text of an A4 page. */
export const PLOT_WIDTH = 620;
export const LINE_HEIGHT = 15;
export const THIN: Pen = { color: COLORS.line, width: 1 };
export const GUIDE: Pen = { color: COLORS.grey, width: 1, dashes: [3, 3] };

const MARGIN = 8;
const MARK_RADIUS = 4;
const KEY_GAP = 14;

export function label(text: string, x: number, y: number, look: Partial<TextShape> = {}): TextShape {
  return { kind: 'text', text, x, y, size: SMALL_SIZE, color: COLORS.ink, anchor: 'start', ...look };
}

function through(points: readonly Point[]): string {
  return `M${points.map(({ x, y }) => `${Number(x.toFixed(1))},${Number(y.toFixed(1))}`).join('L')}`;
}

export function line(pen: Pen, ...points: Point[]): PathShape {
  return { kind: 'path', data: through(points), pen };
}

export function polygon(fill: string, pen: Pen | undefined, ...points: Point[]): PathShape {
  return { kind: 'path', data: `${through(points)}Z`, fill, pen };
}

/** Kinds of point differ by outline or filling too, so that they survive greyscale. */
export interface Marker {
  color: string;
  shape: 'square' | 'diamond';
  isHollow?: boolean;
}

export function marker({ color, shape, isHollow }: Marker, { x, y }: Point): PathShape {
  const [turn, reach] = shape === 'square' ? [0.5, MARK_RADIUS + 0.5] : [0, MARK_RADIUS + 1.5];
  const corners = [0, 1, 2, 3]
    .map((corner) => ((corner + turn) * Math.PI) / 2)
    .map((angle) => ({ x: x + reach * Math.cos(angle), y: y + reach * Math.sin(angle) }));
  return polygon(isHollow ? COLORS.paper : color, { color, width: 1.2 }, ...corners);
}

/** Broken at spaces. What passes `most` lines, or is one word too long for a line, ends in an ellipsis. */
export function linesOf(text: string, size: number, room: number, most = Infinity): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    const goesOn = lines.length > 0 && (lines.length === most || textWidth(longer, size) <= room);
    if (goesOn) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((each) => clipped(each, size, room));
}

export class Sheet {
  /** How far down it has been filled. */
  y = 0;
  readonly width: number;
  private readonly groups: Group[] = [];

  constructor(outerWidth: number) {
    this.width = outerWidth - 2 * MARGIN;
  }

  add(...groups: Group[]): void {
    this.groups.push(...groups);
  }

  /** The lines of a text, for which room is made. */
  lines(text: string, look: Partial<TextShape> = {}, most = Infinity): TextShape[] {
    const { size = SMALL_SIZE, x = 0 } = look;
    const height = LINE_HEIGHT + size - SMALL_SIZE;
    return linesOf(text, size, this.width - x, most).map((each) => {
      this.y += height;
      return label(each, x, this.y - height / 2, look);
    });
  }

  heading(text: string): void {
    this.add({ shapes: this.lines(text, { size: NAME_SIZE }) });
    this.y += 4;
  }

  note(text: string): void {
    this.add({ shapes: this.lines(text, { color: COLORS.line }) });
  }

  /** Says what each kind of point stands for. */
  key(entries: readonly (readonly [Marker, string])[]): void {
    let x = Infinity;
    for (const [look, text] of entries) {
      const width = KEY_GAP + textWidth(text, SMALL_SIZE);
      if (x + width > this.width) [x, this.y] = [0, this.y + LINE_HEIGHT];
      const y = this.y - LINE_HEIGHT / 2;
      this.add({ shapes: [marker(look, { x: x + MARK_RADIUS + 1, y }), label(text, x + KEY_GAP, y)] });
      x += width + KEY_GAP;
    }
  }

  drawing(title: string): Drawing {
    const [width, height] = [this.width + 2 * MARGIN, Math.ceil(this.y) + 2 * MARGIN];
    return { title, bounds: { left: -MARGIN, top: -MARGIN, width, height }, groups: this.groups };
  }
}
