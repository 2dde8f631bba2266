// Places for a graph whose author has placed the nodes: as they are if that can be read, else stretched or squeezed.
import { present } from '../../base/collections';
import { byName } from '../../base/names';
import type { Edge } from '../../graph/marks';
import { anyOverlap, type Box, BoxGrid, boxOf, enclosing, grown, overlap } from '../boxes';
import type { Diagram, DiagramNode, Point, Size } from '../diagram';
import { type Detail, FULL_DETAIL, type SceneNode, sceneNode, sizeOf } from '../node-shape';
import { placeRest } from '../placement';
import { distance } from '../routing/curves';
import type { Placed } from './automatic';
import { EASY_GAP, TIGHT_GAP, TIGHT_ROW_GAP } from './plan';
import { firstFit, fitsPane, largeDetail, roomIn } from './room';
import { LEAST_GAP, separated, separatedWithin } from './separation';

export interface Pinned extends Placed {
  /** Pixels of the picture for each unit of the pins. */
  stretch: Point;
}

export const UNSTRETCHED = { x: 1, y: 1 };
/** If nodes must move farther on average, in pixels, the picture is no longer the author's. */
const MOST_DRIFT = 22;
const MOST_STRETCH = 8;
const GROWTH = 1.07;

export function placeOfPin({ x, y }: Point, stretch: Point): Point {
  return { x: Math.round(x * stretch.x), y: Math.round(y * stretch.y) };
}

function pinnedBoxes({ nodes }: Diagram, detail: Detail): Box[] {
  return nodes.flatMap((node) => (node.pinned ? { ...node.pinned, ...sizeOf(node, detail) } : []));
}

/** Every node at its stretched pin, or in a free place. */
function shapesAt(diagram: Diagram, detail: Detail, stretch: Point): SceneNode[] {
  const known = new Map<string, Point>();
  for (const { name, pinned } of diagram.nodes) if (pinned) known.set(name, placeOfPin(pinned, stretch));
  const places = placeRest(diagram, known, detail);
  return diagram.nodes.map((node) => sceneNode(node, present(places.get(node.name)), detail));
}

function placesOf(nodes: readonly DiagramNode[], points: readonly Point[]): Map<string, Point> {
  return new Map(nodes.map(({ name }, index) => [name, { x: points[index].x, y: points[index].y }]));
}

function stretched(boxes: readonly Box[], stretch: Point): Box[] {
  return boxes.map((box) => ({ ...placeOfPin(box, stretch), width: box.width, height: box.height }));
}

function crowdedCount(boxes: readonly Box[], gap: number): number {
  const grid = new BoxGrid<Box>();
  return boxes.filter((box) => {
    const isCrowded = grid.touching(grown(box, gap));
    grid.add(box);
    return isCrowded;
  }).length;
}

/** The least even stretch at which no more than a share of the nodes is crowded. */
function roomyStretch(shapes: readonly Box[], gap: number, share: number): number {
  let scale = 1;
  const isRoomy = (): boolean => crowdedCount(stretched(shapes, { x: scale, y: scale }), gap) <= share * shapes.length;
  while (scale < MOST_STRETCH && !isRoomy()) scale *= GROWTH;
  return scale;
}

/** The largest stretch along an axis, up to `most`, at which no two nodes reach farther apart than `room`. */
function stretchInto(shapes: readonly Box[], axis: keyof Point, room: number, most: number): number {
  const extent = axis === 'x' ? 'width' : 'height';
  let stretch = most;
  for (const a of shapes) {
    for (const b of shapes) {
      if (a[axis] > b[axis]) stretch = Math.min(stretch, (room - (a[extent] + b[extent]) / 2) / (a[axis] - b[axis]));
    }
  }
  return stretch;
}

/** Joined nodes need room for an arrowhead between them. */
function gapsOf({ nodes, edges }: Diagram): (a: number, b: number) => number {
  const indices = new Map(nodes.map(({ name }, index) => [name, index]));
  const joined = nodes.map(() => new Set<number | undefined>());
  for (const { edge } of edges) joined[present(indices.get(edge[0]))].add(indices.get(edge[2]));
  return (a, b) => (joined[a].has(b) || joined[b].has(a) ? TIGHT_ROW_GAP : TIGHT_GAP);
}

/** Whether edges can pass between the nodes, and be seen between those that they join. */
function hasRoom({ edges }: Diagram, shapes: readonly SceneNode[]): boolean {
  const named = new Map(shapes.map((shape) => [shape.name, shape]));
  const isHidden = ([from, , to]: Edge): boolean =>
    from !== to && overlap(grown(present(named.get(from)), TIGHT_GAP), present(named.get(to)));
  return !anyOverlap(shapes, LEAST_GAP) && !edges.some(({ edge }) => isHidden(edge));
}

/** With how far, on average, nodes had to move from their stretched pins. */
function squeezed(diagram: Diagram, detail: Detail, room: Size): { pinned: Pinned; drift: number } | undefined {
  const pins = pinnedBoxes(diagram, detail);
  const most = roomyStretch(pins, EASY_GAP, 0);
  const stretch = { x: stretchInto(pins, 'x', room.width, most), y: stretchInto(pins, 'y', room.height, most) };
  if (stretch.x <= 0 || stretch.y <= 0) return undefined;
  const wished = shapesAt(diagram, detail, stretch);
  const boxes = separatedWithin(wished, { ...boxOf(enclosing(stretched(pins, stretch))), ...room }, gapsOf(diagram));
  if (!boxes) return undefined;
  const moves = boxes.reduce((sum, box, index) => sum + (wished[index].pinned ? distance(box, wished[index]) : 0), 0);
  return { pinned: { places: placesOf(diagram.nodes, boxes), detail, stretch }, drift: moves / pins.length };
}

/** A narrower wrap must save this much drift. */
const WRAPPING_DRIFT = 2;

function fitted(diagram: Diagram, pane: Size, groups: readonly Detail[][]): Pinned | undefined {
  const room = roomIn(pane, diagram.nodes);
  for (const details of groups) {
    const shapes = details.map((detail) => shapesAt(diagram, detail, UNSTRETCHED));
    const fitting = shapes.findIndex((some) => hasRoom(diagram, some) && fitsPane(some, pane));
    if (fitting >= 0)
      return { places: placesOf(diagram.nodes, shapes[fitting]), detail: details[fitting], stretch: UNSTRETCHED };
    const [best] = details
      .flatMap((detail, index) => {
        const one = squeezed(diagram, detail, room);
        return one ? { ...one, drift: one.drift + WRAPPING_DRIFT * index } : [];
      })
      .sort((a, b) => a.drift - b.drift);
    if (best && (best.drift <= MOST_DRIFT || details === groups.at(-1))) return best.pinned;
  }
  return undefined;
}

/** Stretched only if nodes would cover each other. */
function unbounded(diagram: Diagram, detail: Detail): Pinned {
  const pins = pinnedBoxes(diagram, detail);
  const scale = anyOverlap(pins) ? roomyStretch(pins, TIGHT_ROW_GAP, 0.1) : 1;
  // If no stretch helps, nodes lie on one spot, and stretching would only scatter the others.
  const stretch = scale < MOST_STRETCH ? { x: scale, y: scale } : UNSTRETCHED;
  return { places: placesOf(diagram.nodes, separated(shapesAt(diagram, detail, stretch), TIGHT_GAP)), detail, stretch };
}

export function asPinned({ nodes, edges }: Diagram, pane?: Size, unfolded?: boolean): Pinned {
  const diagram = { nodes: nodes.toSorted((a, b) => byName(a.name, b.name)), edges };
  if (!pane) return unbounded(diagram, FULL_DETAIL);
  const pinned = firstFit(nodes, pane, unfolded, (size, groups) => fitted(diagram, size, groups));
  return pinned ?? unbounded(diagram, largeDetail(nodes, unfolded));
}
