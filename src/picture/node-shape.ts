// The size of a node, and where its words and bars lie in it. Coordinates inside a node count from its centre.
import { type Bar, type DiagramNode, type Point, type Size, shortened } from './diagram';

/** How much the nodes of a picture show. It is chosen for the room that there is. */
export interface Detail {
  /** Bars are folded into a strip, and notes are left out. */
  folded: boolean;
  titles: boolean;
  /** A name wider than this is wrapped. */
  wrapAt: number;
}

export const FULL_DETAIL: Detail = { folded: false, titles: true, wrapAt: 180 };

export interface SceneBar extends Bar {
  y: number;
  labelX: number;
  textX: number;
  barX: number;
  barWidth: number;
}

/** `y` is the middle of the line. */
export interface TextLine extends Point {
  text: string;
}

/** One state's part of a folded node's strip. `x` and `y` are its top left corner. */
export interface Segment extends Point, Size {
  /** The state's position, which chooses its shade. */
  index: number;
}

export interface SceneNode extends Omit<DiagramNode, 'bars' | 'notes'>, Point, Size {
  outline: string;
  /** Its name or title, centred. */
  lines: TextLine[];
  /** Empty when folded, as are the notes. */
  bars: SceneBar[];
  /** They start at `x`. */
  notes: TextLine[];
  /** Empty unless folded. */
  strip: Segment[];
}

export const NAME_SIZE = 13;
export const SMALL_SIZE = 11;
export const BAR_HEIGHT = 17;
const HEAD_HEIGHT = 28;
const BAR_ROOM = 104;
const BAR_LENGTH = 46;

/** An estimate that needs no browser, for a 13-pixel sans-serif font. */
function textWidth(text: string): number {
  let width = 0;
  for (const character of text)
    width +=
      character > '\u2e7f'
        ? 13
        : /[mwMW@…]/.test(character)
          ? 11.5
          : /[A-Z]/.test(character)
            ? 9
            : /[iljtfr.,:;'[\] -]/.test(character)
              ? 4.6
              : 7.7;
  return width;
}

export function sizeOf({ name, bars, shape }: DiagramNode, { folded }: Detail = FULL_DETAIL): Size {
  const width = Math.max(40, textWidth(shortened(name)) + (shape === 'diamond' ? 44 : 22));
  if (!bars || folded) return { width: Math.round(width), height: HEAD_HEIGHT };
  const labels = Math.max(...bars.map(({ label }) => textWidth(shortened(label, 16)) * 0.88));
  return {
    width: Math.round(Math.max(width, labels + BAR_ROOM + (shape === 'diamond' ? 18 : 0))),
    height: HEAD_HEIGHT + BAR_HEIGHT * bars.length + 4,
  };
}

function outlineOf({ shape, bars }: DiagramNode, { width, height }: Size): string {
  const [x, y] = [width / 2, height / 2];
  if (shape === 'diamond') return `M${-x} 0L${14 - x} ${-y}H${x - 14}L${x} 0L${x - 14} ${y}H${14 - x}Z`;
  const r = shape === 'box' ? 0 : bars ? 9 : y;
  const corner = (dx: number, dy: number): string => `a${r} ${r} 0 0 1 ${dx * r} ${dy * r}`;
  return `M${r - x} ${-y}H${x - r}${corner(1, 1)}V${y - r}${corner(-1, 1)}H${r - x}${corner(-1, -1)}V${r - y}${corner(1, -1)}Z`;
}

export function sceneNode(node: DiagramNode, { x, y }: Point, detail: Detail): SceneNode {
  const size = sizeOf(node, detail);
  const [left, top] = [-size.width / 2, -size.height / 2];
  const inset = node.shape === 'diamond' ? 16 : 7;
  const barX = -left - BAR_LENGTH - inset;
  const bars = (detail.folded ? [] : (node.bars ?? [])).map((bar, row) => ({
    ...bar,
    label: shortened(bar.label, 16),
    y: top + HEAD_HEIGHT - 2 + row * BAR_HEIGHT,
    labelX: left + inset,
    textX: barX - 4,
    barX,
    barWidth: Math.round(10 * BAR_LENGTH * bar.share) / 10,
  }));
  const lines = [{ text: shortened(node.name), x: 0, y: top + HEAD_HEIGHT / 2 }];
  return { ...node, x, y, ...size, outline: outlineOf(node, size), lines, bars, notes: [], strip: [] };
}
