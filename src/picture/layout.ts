// Gives every node a place, by its pin or by a layout.
import { present } from '../base/collections';
import { byName } from '../base/names';
import type { Diagram, Point, Size } from './diagram';
import { automatic, type Placed } from './layout/automatic';
import { type Flow, flowOf, type Sketch } from './layout/flow';
import { forceSketch } from './layout/forces';
import { asPinned } from './layout/pinned';
import { TIGHT_GAP } from './layout/plan';
import { separated } from './layout/separation';
import { sizeOf } from './node-shape';

/** Then the pins are the picture, and the other nodes are fitted in. */
export function isMostlyPinned({ nodes }: Diagram): boolean {
  return 2 * nodes.filter(({ pinned }) => pinned).length >= nodes.length;
}

/** Moves the whole layout to the pins, and then each pinned node to its own. The others give way, as does a pin on a pin. */
function aroundPins({ nodes }: Flow, placed: Placed): Placed {
  const pins = nodes.flatMap(({ name, pinned }) => (pinned ? { pinned, place: present(placed.places.get(name)) } : []));
  if (pins.length === 0) return placed;
  const offset = (axis: keyof Point): number =>
    Math.round(pins.reduce((sum, { pinned, place }) => sum + pinned[axis] - place[axis], 0) / pins.length);
  const [dx, dy] = [offset('x'), offset('y')];
  const order = nodes.toSorted((a, b) => Number(!a.pinned) - Number(!b.pinned) || byName(a.name, b.name));
  const wished = order.map((node) => {
    const { x, y } = present(placed.places.get(node.name));
    return { ...(node.pinned ?? { x: x + dx, y: y + dy }), ...sizeOf(node, placed.detail) };
  });
  const boxes = separated(wished, TIGHT_GAP);
  return { ...placed, places: new Map(boxes.map(({ x, y }, index) => [order[index].name, { x, y }])) };
}

export function fromSketch(flow: Flow, sketch: Sketch, pane?: Size, unfolded?: boolean): Placed {
  return aroundPins(flow, automatic(flow, sketch, pane, unfolded));
}

/** Places for a page, for callers that cannot wait for `arrange`. They are sketched without dot. */
export function layOut(diagram: Diagram): Map<string, Point> {
  if (isMostlyPinned(diagram)) return asPinned(diagram).places;
  const flow = flowOf(diagram);
  return fromSketch(flow, forceSketch(flow)).places;
}
