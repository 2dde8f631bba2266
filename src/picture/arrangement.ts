// Chooses where nodes go and how much they show, for the room that there is.
import type { Diagram, DiagramNode, Point, Size } from './diagram';
import { fromSketch, isMostlyPinned } from './layout';
import { type Placed, sketchSizes } from './layout/automatic';
import { flowOf } from './layout/flow';
import { forceSketch } from './layout/forces';
import { dotSketch } from './layout/graphviz';
import { asPinned, placeOfPin, UNSTRETCHED } from './layout/pinned';
import { sizeOf } from './node-shape';
import { placeRest } from './placement';

export { READABLE_SCALE } from './layout/room';

/** What an arrangement was made from. */
interface Basis {
  pane?: Size;
  unfolded: boolean;
  nodes: Map<string, Size & { pinned?: Point }>;
}

/** Plain data, which can be sent between threads. */
export interface Arrangement extends Placed {
  /** Pixels of the picture for each unit of the file's pins; 1 unless stated. */
  stretch?: Point;
  basis?: Basis;
}

export interface Wishes {
  /** The pane, in pixels. Without one the picture is for a page, and shows everything. */
  pane?: Size;
  /** Bars are drawn even if the picture then outgrows the pane. */
  unfolded?: boolean;
  /**
   * The last arrangement of the same view. If most nodes are pinned, and neither the other wishes nor any node's size has changed,
   * then only nodes that are new or whose pin has changed move, even if the picture no longer fits.
   */
  previous?: Arrangement;
}

/** Past these, dot takes too long. */
const MOST_DOT_NODES = 150;
const MOST_DOT_LINKS = 200;

function isSame(a: Point | undefined, b: Point | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y;
}

function isSameSize(a: Size | undefined, b: Size | undefined): boolean {
  return a?.width === b?.width && a?.height === b?.height;
}

function continued(diagram: Diagram, { pane, unfolded = false, previous }: Wishes): Arrangement | undefined {
  if (!previous?.basis) return undefined;
  const { basis, places, detail, stretch = UNSTRETCHED } = previous;
  const kept = diagram.nodes.filter(({ name }) => basis.nodes.has(name));
  const keepsSize = (node: DiagramNode): boolean => isSameSize(basis.nodes.get(node.name), sizeOf(node));
  const isSameGraph = 2 * kept.length > diagram.nodes.length && kept.every(keepsSize);
  if (!isSameGraph || !isSameSize(basis.pane, pane) || basis.unfolded !== unfolded) return undefined;
  const known = new Map<string, Point>();
  for (const { name, pinned } of diagram.nodes) {
    const place = places.get(name);
    // A node without a pin is placed anew, as its edges may have changed.
    if (!pinned) continue;
    const stays = place && (isSame(pinned, basis.nodes.get(name)?.pinned) || isSame(pinned, pinFor(previous, place)));
    known.set(name, stays ? place : placeOfPin(pinned, stretch));
  }
  return { ...previous, places: placeRest(diagram, known, detail) };
}

async function laidOut(diagram: Diagram, { pane, unfolded }: Wishes): Promise<Arrangement> {
  const flow = flowOf(diagram);
  const suitsDot = flow.nodes.length <= MOST_DOT_NODES && flow.links.length <= MOST_DOT_LINKS;
  const sketch = suitsDot ? await dotSketch(flow, sketchSizes(flow)) : forceSketch(flow);
  return fromSketch(flow, sketch, pane, unfolded);
}

/**
 * The same diagram and wishes give the same arrangement. Pinned nodes stay where they are, unless most are pinned and
 * they would overlap or outgrow the pane: then their arrangement is stretched or squeezed.
 */
export async function arrange(diagram: Diagram, wishes: Wishes = {}): Promise<Arrangement> {
  const { pane, unfolded = false } = wishes;
  const arrangement = isMostlyPinned(diagram)
    ? (continued(diagram, wishes) ?? asPinned(diagram, pane, unfolded))
    : await laidOut(diagram, wishes);
  const nodes = new Map(diagram.nodes.map((node) => [node.name, { ...sizeOf(node), pinned: node.pinned }]));
  return { ...arrangement, basis: { pane, unfolded, nodes } };
}

/** With one node somewhere else, as while it is dragged. */
export function moved(arrangement: Arrangement, name: string, to: Point): Arrangement {
  return { ...arrangement, places: new Map(arrangement.places).set(name, to) };
}

/** The pin, in the file's units, that stands for a point of the picture. */
export function pinFor({ stretch = UNSTRETCHED }: Arrangement, { x, y }: Point): Point {
  return { x: Math.round(x / stretch.x), y: Math.round(y / stretch.y) };
}
