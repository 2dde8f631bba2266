// A graph without edges, such as the columns of a table before a search: its nodes in reading order.
import type { Point, Size } from '../diagram';
import { type Detail, sizeOf } from '../node-shape';
import type { Flow } from './flow';
import { inTable } from './table';

const GAPS = { easy: { x: 36, y: 36 }, tight: { x: 14, y: 14 } };

/** In about the proportions of the room; nothing if they do not fit it. */
export function inGrid({ nodes }: Flow, detail: Detail, room: Size): Map<string, Point> | undefined {
  const sizes = nodes.map((node) => sizeOf(node, detail));
  const total = (extent: keyof Size): number => sizes.reduce((sum, size) => sum + size[extent] + GAPS.easy.x, 0);
  const proportion = Number.isFinite(room.width) ? room.width / room.height : 1.5;
  const ideal = Math.ceil(Math.sqrt((nodes.length * proportion * total('height')) / total('width')));
  for (const columns of [ideal, ideal - 1, ideal + 1].filter((count) => count > 0)) {
    const cells = nodes.map((node, index) => ({ node, column: index % columns, row: Math.floor(index / columns) }));
    const places = inTable(cells, detail, room, GAPS);
    if (places) return places;
  }
  return undefined;
}
