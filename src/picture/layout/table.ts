// Nodes in the cells of a table, whose columns and rows are as large as their largest nodes.
import { range } from '../../base/collections';
import type { DiagramNode, Point, Size } from '../diagram';
import { type Detail, sizeOf } from '../node-shape';

export interface Cell {
  node: DiagramNode;
  column: number;
  row: number;
}

/** Between columns and between rows: what is wished for, and the least that will do. */
export interface Gaps {
  easy: Point;
  tight: Point;
}

function middlesOf(lengths: readonly number[], room: number, easy: number, tight: number): number[] | undefined {
  const spare = lengths.reduce((rest, length) => rest - length, room);
  const gap = Math.min(easy, Math.floor(spare / (lengths.length - 1)));
  if (!(gap >= tight)) return undefined;
  let end = -gap;
  return lengths.map((length) => {
    end += gap + length;
    return end - length / 2;
  });
}

/** Nothing if the table does not fit the room. */
export function inTable(
  cells: readonly Cell[],
  detail: Detail,
  room: Size,
  { easy, tight }: Gaps,
): Map<string, Point> | undefined {
  const zerosFor = (key: 'column' | 'row'): number[] =>
    range(1 + cells.reduce((last, cell) => Math.max(last, cell[key]), 0)).fill(0);
  const [widths, heights] = [zerosFor('column'), zerosFor('row')];
  for (const { node, column, row } of cells) {
    const { width, height } = sizeOf(node, detail);
    widths[column] = Math.max(widths[column], width);
    heights[row] = Math.max(heights[row], height);
  }
  const xs = middlesOf(widths, room.width, easy.x, tight.x);
  const ys = middlesOf(heights, room.height, easy.y, tight.y);
  return xs && ys && new Map(cells.map(({ node, column, row }) => [node.name, { x: xs[column], y: ys[row] }]));
}
