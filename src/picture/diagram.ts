// What is to be drawn, before anything has a place.
import type { Edge } from '../graph/marks';

export interface Point {
  x: number;
  y: number;
}

/** One state of a node in a network: its belief, or for a decision its expected utility. */
export interface Bar {
  state: string;
  label: string;
  share: number;
  text: string;
  ruledOut?: boolean;
}

export interface DiagramNode {
  name: string;
  /** Roles and the like; each is a CSS class. */
  classes: string[];
  shape?: 'box' | 'diamond';
  /** For people who cannot see it, and for its tooltip. */
  description: string;
  color?: string;
  tier?: number;
  pinned?: Point;
  bars?: Bar[];
}

export interface DiagramEdge {
  edge: Edge;
  classes: string[];
  /** From 0 to 1, drawn as thickness. */
  weight?: number;
  label?: string;
}

export interface Diagram {
  nodes: DiagramNode[];
  edges: DiagramEdge[];
}

export interface Size {
  width: number;
  height: number;
}

export const HEAD_HEIGHT = 28;
export const BAR_HEIGHT = 17;
const LONGEST_LABEL = 28;
const BAR_ROOM = 104;

export function shortened(text: string, most = LONGEST_LABEL): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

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

export function sizeOf({ name, bars, shape }: DiagramNode): Size {
  const width = Math.max(40, textWidth(shortened(name)) + (shape === 'diamond' ? 44 : 22));
  if (!bars) return { width: Math.round(width), height: HEAD_HEIGHT };
  const labels = Math.max(...bars.map(({ label }) => textWidth(shortened(label, 16)) * 0.88));
  return {
    width: Math.round(Math.max(width, labels + BAR_ROOM + (shape === 'diamond' ? 18 : 0))),
    height: HEAD_HEIGHT + BAR_HEIGHT * bars.length + 4,
  };
}

/** Only a plain colour is passed on, so that a file cannot put anything else into a style. */
export function safeColor(color: unknown): string | undefined {
  return typeof color === 'string' && /^(#[\da-f]{3,8}|[a-z]{3,20})$/i.test(color) ? color : undefined;
}

export function withBars({ nodes, edges }: Diagram, bars: readonly [name: string, bars: Bar[]][]): Diagram {
  const byNode = new Map(bars.filter(([, some]) => some.length > 0));
  return { edges, nodes: nodes.map((node) => ({ ...node, bars: byNode.get(node.name) })) };
}
