// Keeps nodes where they are, and finds free places for new ones, so that an edit makes nothing jump.
import { getOrAdd } from '../base/collections';
import type { Diagram, DiagramNode, Point, Size } from './diagram';
import { sizeOf } from './node-shape';

export type Box = Point & Size;

const CELL = 120;
const GAP = 6;
const LAYER = 80;

/** Boxes by where they are, for finding those near a place. */
export class BoxGrid<Item extends Box> {
  private readonly cells = new Map<number, Item[]>();

  private *keys({ x, y, width, height }: Box): Generator<number> {
    const cellOf = (position: number): number => Math.floor(Math.max(-1e7, Math.min(1e7, position)) / CELL);
    for (let column = cellOf(x - width / 2); column <= cellOf(x + width / 2); column++) {
      for (let row = cellOf(y - height / 2); row <= cellOf(y + height / 2); row++) yield column * 2 ** 20 + row;
    }
  }

  add(item: Item): void {
    for (const key of this.keys(item)) getOrAdd(this.cells, key, () => []).push(item);
  }

  touching(box: Box): Item | undefined {
    for (const key of this.keys(box)) {
      const found = this.cells
        .get(key)
        ?.find(
          (other) =>
            2 * Math.abs(other.x - box.x) < other.width + box.width &&
            2 * Math.abs(other.y - box.y) < other.height + box.height,
        );
      if (found) return found;
    }
    return undefined;
  }
}

/** Below its causes, above its effects, or in line with its tier. */
function wishFor(node: DiagramNode, { nodes, edges }: Diagram, placed: ReadonlyMap<string, Point>): Point {
  const causes = edges.flatMap(({ edge }) => (edge[2] === node.name ? (placed.get(edge[0]) ?? []) : []));
  const effects = edges.flatMap(({ edge }) => (edge[0] === node.name ? (placed.get(edge[2]) ?? []) : []));
  const peers = nodes.flatMap(({ name, tier }) =>
    tier !== undefined && tier === node.tier ? (placed.get(name) ?? []) : [],
  );
  const near = causes.length + effects.length > 0 ? [...causes, ...effects] : [...placed.values()].slice(-1);
  const x = near.reduce((sum, point) => sum + point.x, 0) / Math.max(1, near.length);
  const below = Math.max(...causes.map(({ y }) => y + LAYER + sizeOf(node).height - 28));
  const above = Math.min(...effects.map(({ y }) => y - LAYER));
  const y =
    causes.length > 0
      ? effects.length > 0
        ? (below + above) / 2
        : below
      : effects.length > 0
        ? above
        : (near[0]?.y ?? 0);
  return { x, y: peers[0]?.y ?? y };
}

/**
 * A place for every node: its pin, else its place in `known` if that is free, else the nearest free one.
 * A pin that was made for a smaller shape gives way, so that belief bars never cover each other.
 */
export function placeRest(diagram: Diagram, known: ReadonlyMap<string, Point>): Map<string, Point> {
  const placed = new Map<string, Point>();
  const grid = new BoxGrid<Box>();
  const priority = ({ name, pinned }: DiagramNode): number => (pinned ? 0 : known.has(name) ? 1 : 2);
  for (const node of diagram.nodes.toSorted((a, b) => priority(a) - priority(b))) {
    const size = sizeOf(node);
    const wish = node.pinned ?? known.get(node.name) ?? wishFor(node, diagram, placed);
    const gap = known.has(node.name) ? GAP : 8 * GAP;
    let point = { x: Math.round(wish.x), y: Math.round(wish.y) };
    for (
      let step = 1;
      (!node.pinned || node.bars) && grid.touching({ ...point, width: size.width + gap, height: size.height + GAP });
      step++
    ) {
      point = { x: Math.round(wish.x) + (step % 2 ? 12 : -12) * Math.ceil(step / 2), y: point.y };
    }
    placed.set(node.name, point);
    grid.add({ ...point, ...size });
  }
  return placed;
}
