// A time series as a table: a column for each lag, and a row for each variable.
import { present } from '../../base/collections';
import { splitLag } from '../../base/names';
import type { Point, Size } from '../diagram';
import { type Detail, sizeOf } from '../node-shape';
import type { Flow } from './flow';

const EASY_GAP = { x: 100, y: 46 };
const TIGHT_GAP = { x: 36, y: 20 };

/** The middles of cells of these lengths, or nothing if they do not fit. */
function middlesOf(lengths: readonly number[], room: number, axis: keyof Point): number[] | undefined {
  const spare = lengths.reduce((rest, length) => rest - length, room);
  const gap = Math.min(EASY_GAP[axis], Math.floor(spare / (lengths.length - 1)));
  if (!(gap >= TIGHT_GAP[axis])) return undefined;
  let end = -gap;
  return lengths.map((length) => {
    end += gap + length;
    return end - length / 2;
  });
}

/** Nothing if the table does not fit the room. */
export function inColumns({ nodes }: Flow, detail: Detail, room: Size): Map<string, Point> | undefined {
  const cells = nodes.map((node) => ({ name: node.name, ...splitLag(node.name), ...sizeOf(node, detail) }));
  const widths = new Map<number, number>();
  const heights = new Map<string, number>();
  for (const { lag, width } of cells) widths.set(lag, Math.max(width, widths.get(lag) ?? 0));
  // The present comes first, so that its causes and effects give the rows their order.
  for (const { base, height } of cells.toSorted((a, b) => a.lag - b.lag))
    heights.set(base, Math.max(height, heights.get(base) ?? 0));
  const xs = middlesOf([...widths.values()], room.width, 'x');
  const ys = middlesOf([...heights.values()], room.height, 'y');
  if (!xs || !ys) return undefined;
  const columns = new Map([...widths.keys()].map((lag, index) => [lag, xs[index]]));
  const rows = new Map([...heights.keys()].map((base, index) => [base, ys[index]]));
  return new Map(
    cells.map(({ name, base, lag }) => [name, { x: present(columns.get(lag)), y: present(rows.get(base)) }]),
  );
}
