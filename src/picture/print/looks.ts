// How each class of edge and node is printed. Kinds differ by dashes or outline too, so that they survive
// greyscale, and the hues are those that colour-blind readers tell apart. Nothing is transparent.
import { rgb } from 'd3-color';
import type { DiagramNode } from '../diagram';

export const COLORS = {
  paper: '#ffffff',
  ink: '#1a1a1a',
  line: '#4d4d4d',
  grey: '#8c8c8c',
  pale: '#c8c8c8',
  shade: '#d9d9d9',
  mist: '#f2f2f2',
  green: '#00805e',
  blue: '#0066a8',
  red: '#c84b00',
  purple: '#a3467f',
  amber: '#b37700',
  sky: '#8cc4e8',
  glow: '#ffe680',
  paleGreen: '#dcf2ea',
  paleBlue: '#dcebf7',
  palePurple: '#f3e1ec',
  sand: '#e8dfc8',
} as const;

/** Lengths are in pixels, of which an inch has 96. */
export const PIXELS_PER_INCH = 96;
export const POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH;

export interface Pen {
  color: string;
  width: number;
  dashes?: readonly number[];
}

export interface EdgeLook {
  color: string;
  /** Added to the thickness that the edge's weight gives it. */
  extraWidth: number;
  dashes?: readonly number[];
  halo?: Pen;
}

export interface NodeLook extends Pen {
  fill: string;
  halo?: Pen;
  /** The outline is two thin lines, which together are `width` wide. */
  isDouble?: boolean;
  /** A second outline shows behind it. */
  isStacked?: boolean;
  bar: string;
}

/** Where classes disagree, the later one wins. */
export type Looks<Look> = Readonly<Record<string, Partial<Look>>>;

const GLOW: Pen = { color: COLORS.glow, width: 9 };
export const STACK_OFFSET = 3.5;

export const PLAIN_EDGE: EdgeLook = { color: COLORS.line, extraWidth: 0 };

export const EDGE_LOOKS: Looks<EdgeLook> = {
  faint: { color: COLORS.grey, dashes: [2, 5] },
  firm: { color: COLORS.ink, extraWidth: 0.7 },
  stable: { extraWidth: 0.1 },
  unsure: { color: COLORS.grey, extraWidth: -0.2, dashes: [6, 3] },
  doubtful: { color: COLORS.amber, extraWidth: -0.2, dashes: [3, 3] },
  causal: { color: COLORS.green, extraWidth: 1.2 },
  biasing: { color: COLORS.red, extraWidth: 0.2, dashes: [7, 3] },
  cycle: { color: COLORS.purple, extraWidth: 1.2, dashes: [3, 2] },
  agrees: { color: COLORS.green, extraWidth: 1.2 },
  missing: { color: COLORS.red, extraWidth: 0.8, dashes: [2, 4] },
  extra: { color: COLORS.blue, dashes: [8, 4] },
  reversed: { color: COLORS.purple, extraWidth: 1, dashes: [10, 3, 2, 3] },
  marks: { color: COLORS.amber, dashes: [12, 2, 2, 2, 2, 2] },
  chosen: { color: COLORS.blue, extraWidth: 0.8, dashes: [12, 3] },
  lit: { halo: GLOW },
};

export const PLAIN_NODE: NodeLook = {
  color: COLORS.line,
  width: 1,
  fill: COLORS.paper,
  bar: COLORS.blue,
};

/** What a node is. A set's colour is laid over these. */
export const ROLE_LOOKS: Looks<NodeLook> = {
  exposure: { color: COLORS.green, width: 2.6, fill: COLORS.paleGreen },
  outcome: { color: COLORS.blue, width: 3.6, fill: COLORS.paleBlue, isDouble: true },
  latent: { dashes: [5, 3] },
  adjusted: { color: COLORS.ink, width: 1.8, fill: COLORS.shade },
  selected: { color: COLORS.ink, width: 2.6, fill: COLORS.shade, dashes: [1.5, 2.5] },
  observed: { color: COLORS.ink, width: 3, fill: COLORS.sand },
  forced: { color: COLORS.purple, width: 3, fill: COLORS.palePurple, dashes: [9, 3] },
};

/** What the view makes of a node. */
export const EMPHASIS_LOOKS: Looks<NodeLook> = {
  partial: { isStacked: true },
  stale: { bar: COLORS.pale },
  lit: { halo: GLOW },
  given: { halo: { color: COLORS.amber, width: 8, dashes: [6, 4] } },
};

/** Dark and light take turns, so that neighbouring states differ in grey too. */
const STRIP_SHADES = [COLORS.blue, COLORS.sky, COLORS.line, COLORS.pale, COLORS.green, COLORS.glow];

export function stripShade(index: number): string {
  return STRIP_SHADES[index % STRIP_SHADES.length];
}

/** The names of the looks that apply, in the order in which they do. */
export function namesAmong<Look>(looks: Looks<Look>, classes: readonly string[]): string[] {
  return Object.keys(looks).filter((name) => classes.includes(name));
}

function laidOver<Look extends object>(base: Look, looks: Looks<Look>, classes: readonly string[]): Look {
  return Object.assign({}, base, ...namesAmong(looks, classes).map((name) => looks[name]));
}

const DARKEST_FILL = 0.8;

/** A set's colour, mixed with white until a name can be read on it. Nothing if it is no colour. */
export function setFill(color: string | undefined): string | undefined {
  const { r, g, b } = rgb(color ?? '');
  const brightness = (0.299 * r + 0.587 * g + 0.114 * b) / 255;
  if (Number.isNaN(brightness)) return undefined;
  const strength = brightness < DARKEST_FILL ? (1 - DARKEST_FILL) / (1 - brightness) : 1;
  const paler = (channel: number): number => 255 - strength * (255 - channel);
  return rgb(paler(r), paler(g), paler(b)).formatHex();
}

export function edgeLook(classes: readonly string[]): EdgeLook {
  return laidOver(PLAIN_EDGE, EDGE_LOOKS, classes);
}

export function nodeLook({ classes, color }: Pick<DiagramNode, 'classes' | 'color'>): NodeLook {
  const byRole = laidOver(PLAIN_NODE, ROLE_LOOKS, classes);
  return laidOver({ ...byRole, fill: setFill(color) ?? byRole.fill }, EMPHASIS_LOOKS, classes);
}
