// What is to be drawn, before anything has a place.
import type { GraphKind } from '../graph/kinds';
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
  /** Drawn in place of the name, where there is room. */
  title?: string;
  /** Roles and the like; each is a CSS class. */
  classes: string[];
  shape?: 'box' | 'diamond';
  /** For people who cannot see it, and for its tooltip. */
  description: string;
  /** The set that it belongs to, and that set's colour. */
  set?: string;
  color?: string;
  tier?: number;
  pinned?: Point;
  bars?: Bar[];
  /** The bars and notes in words, for where they are not drawn. */
  beliefs?: string;
  /** Short lines under the bars, such as a decision's policy. They fold away with the bars. */
  notes?: string[];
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
  meanings?: Meanings;
}

/** For the legend: what the marks mean whose meaning differs from picture to picture. */
export interface Meanings {
  /** How the marks are read. */
  kind?: GraphKind;
  /** The whole graph shows selection, whether or not this part of it does. */
  selects?: boolean;
  undirected?: string;
  label?: string;
  weight?: string;
  faint?: string;
  lit?: string;
  given?: string;
}

/** Some edges are drawn only to show what the graph lacks. */
export function isInGraph({ edge, classes }: DiagramEdge): boolean {
  return !classes.includes('missing') && !(classes.includes('faint') && edge[1] === '--');
}

export interface Size {
  width: number;
  height: number;
}

const LONGEST_LABEL = 28;

export function shortened(text: string, most = LONGEST_LABEL): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

/** Only a plain colour is passed on, so that a file cannot put anything else into a style. */
export function safeColor(color: unknown): string | undefined {
  return typeof color === 'string' && /^(#[\da-f]{3,8}|[a-z]{3,20})$/i.test(color) ? color : undefined;
}

export type NodeBars = [name: string, bars: Bar[], notes?: string[]];

export function withBars(diagram: Diagram, listed: readonly NodeBars[]): Diagram {
  const partOf = (bars: Bar[], notes?: string[]): Partial<DiagramNode> => {
    const words = [...bars.map(({ label, text }) => `${label} ${text}`), ...(notes ?? [])];
    return { bars, notes, beliefs: words.join(', ') };
  };
  const byNode = new Map(
    listed.flatMap(([name, bars, notes]) => (bars.length > 0 ? [[name, partOf(bars, notes)]] : [])),
  );
  return { ...diagram, nodes: diagram.nodes.map((node) => ({ ...node, ...byNode.get(node.name) })) };
}
