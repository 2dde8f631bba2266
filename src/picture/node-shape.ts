// The size of a node, and where its words and bars lie in it. Coordinates inside a node count from its centre.
import type { Bar, DiagramNode, Point, Size } from './diagram';
import { clipped, textWidth } from './text-width';
import { wrapped } from './wrapping';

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
  /** The radius of its corners; for a diamond, how far its points stand out. */
  corner: number;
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
export const BAR_LENGTH = 40;
const LINE_HEIGHT = 15;
const HEAD_PADDING = 11;
const NARROWEST = 40;
const DIAMOND_POINT = 12;
const WIDEST_BAR_LABEL = 96;
/** The room for a bar's number is fixed, so that a finding changes no size. */
const BELIEF_WIDTH = 40;
const UTILITY_WIDTH = 50;
const NOTE_HEIGHT = 14;
const NOTE_WIDTH = 170;
const MOST_NOTES = 5;
const STRIP_HEIGHT = 4;

/** What a node shows at some detail, and the room that it takes. */
interface Content extends Size {
  lines: string[];
  bars: Bar[];
  notes: string[];
  hasStrip: boolean;
  /** From the top to where the bars begin. */
  headHeight: number;
  /** From a side to the bars and notes. */
  inset: number;
}

function even(length: number): number {
  return 2 * Math.ceil(length / 2);
}

function widest(texts: readonly string[], fontSize: number): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text.trim(), fontSize)), 0);
}

function firstNotes(notes: readonly string[]): string[] {
  if (notes.length <= MOST_NOTES) return [...notes];
  return [...notes.slice(0, MOST_NOTES - 1), `and ${notes.length - MOST_NOTES + 1} more`];
}

/** A policy's line ends in the choice, so its middle is what gives way. */
function shortNote(note: string, room: number): string {
  if (textWidth(note, SMALL_SIZE) <= room) return note;
  const lastWord = note.slice(note.lastIndexOf(' ') + 1);
  const rest = room - textWidth(` ${lastWord}`, SMALL_SIZE);
  if (rest < room / 2) return clipped(note, SMALL_SIZE, room);
  return `${clipped(note.slice(0, -lastWord.length), SMALL_SIZE, rest)} ${lastWord}`;
}

function contentOf(node: DiagramNode, { folded, titles, wrapAt }: Detail): Content {
  const point = node.shape === 'diamond' ? DIAMOND_POINT : 0;
  const inset = 7 + point;
  const allBars = node.bars ?? [];
  const bars = folded
    ? []
    : allBars.map((bar) => ({ ...bar, label: clipped(bar.label, SMALL_SIZE, WIDEST_BAR_LABEL) }));
  const notes = folded ? [] : firstNotes(node.notes ?? []);
  const labels = bars.map(({ label }) => label);
  const numberWidth = node.shape ? UTILITY_WIDTH : BELIEF_WIDTH;
  const barsWidth = bars.length > 0 ? widest(labels, SMALL_SIZE) + numberWidth + BAR_LENGTH + 6 : 0;
  const bodyWidth = Math.max(barsWidth, notes.length > 0 ? NOTE_WIDTH : 0);
  const bodyHeight = BAR_HEIGHT * bars.length + NOTE_HEIGHT * notes.length;
  const heading = (titles && node.title) || node.name;
  const lines = wrapped(heading, NAME_SIZE, Math.max(wrapAt, bodyWidth));
  const headHeight = HEAD_PADDING + LINE_HEIGHT * lines.length;
  const hasStrip = folded && allBars.length > 0;
  return {
    lines,
    bars,
    notes,
    hasStrip,
    headHeight,
    inset,
    width: even(Math.max(NARROWEST, widest(lines, NAME_SIZE) + 2 * (inset + 1), bodyWidth + 2 * inset)),
    height: even(headHeight + bodyHeight + (bodyHeight > 0 || hasStrip ? 4 : 0)),
  };
}

/** Even numbers, which depend on no class, finding or belief. */
export function sizeOf(node: DiagramNode, detail: Detail = FULL_DETAIL): Size {
  const { width, height } = contentOf(node, detail);
  return { width, height };
}

function cornerOf({ shape }: DiagramNode, { bars, notes, hasStrip }: Content): number {
  if (shape) return shape === 'diamond' ? DIAMOND_POINT : 0;
  return bars.length + notes.length > 0 || hasStrip ? 9 : 13;
}

function outlineOf({ shape }: DiagramNode, { width, height }: Size, r: number): string {
  const [x, y] = [width / 2, height / 2];
  if (shape === 'diamond') return `M${-x} 0L${r - x} ${-y}H${x - r}L${x} 0L${x - r} ${y}H${r - x}Z`;
  const corner = (dx: number, dy: number): string => `a${r} ${r} 0 0 1 ${dx * r} ${dy * r}`;
  return `M${r - x} ${-y}H${x - r}${corner(1, 1)}V${y - r}${corner(-1, 1)}H${r - x}${corner(-1, -1)}V${r - y}${corner(1, -1)}Z`;
}

function tenths(length: number): number {
  return Math.round(10 * length) / 10;
}

/** Shares that add up to less than one, as a utility's does, leave the end of the strip empty. */
function stripOf(bars: readonly Bar[], { width, height, inset }: Content): Segment[] {
  const shares = bars.map(({ share }) => Math.max(0, share || 0));
  const total = shares.reduce((sum, share) => sum + share, 0);
  const length = (width - 2 * inset) / Math.max(1, total);
  let start = inset - width / 2;
  return shares.map((share, index) => {
    const x = tenths(start);
    start += share * length;
    return { index, x, y: height / 2 - STRIP_HEIGHT - 3, width: tenths(share * length), height: STRIP_HEIGHT };
  });
}

export function sceneNode(node: DiagramNode, { x, y }: Point, detail: Detail): SceneNode {
  const content = contentOf(node, detail);
  const { width, height, inset } = content;
  const left = inset - width / 2;
  const firstLine = (HEAD_PADDING + LINE_HEIGHT - height) / 2;
  const barsTop = content.headHeight - height / 2 - 2;
  const notesTop = barsTop + BAR_HEIGHT * content.bars.length;
  const barX = -left - BAR_LENGTH;
  const corner = cornerOf(node, content);
  return {
    ...node,
    x,
    y,
    width,
    height,
    corner,
    outline: outlineOf(node, content, corner),
    lines: content.lines.map((text, row) => ({ text, x: 0, y: firstLine + row * LINE_HEIGHT })),
    bars: content.bars.map((bar, row) => ({
      ...bar,
      y: barsTop + row * BAR_HEIGHT,
      labelX: left,
      textX: barX - 3,
      barX,
      barWidth: tenths(BAR_LENGTH * bar.share),
    })),
    notes: content.notes.map((note, row) => ({
      text: shortNote(note, width - 2 * inset),
      x: left,
      y: notesTop + (row + 0.5) * NOTE_HEIGHT,
    })),
    strip: content.hasStrip ? stripOf(node.bars ?? [], content) : [],
  };
}
