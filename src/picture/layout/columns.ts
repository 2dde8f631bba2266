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

const MOST_SORTED_ROWS = 30;
/** An effect above its cause, in one column, costs more than any length of edges. */
const UPWARD = 1e6;

/** The variables from the top, so that edges are short: each in turn moves to its best row, until none gains. */
function rowOrder({ nodes, links }: Flow): string[] {
  const cells = nodes.map(({ name }) => splitLag(name));
  // The present comes first, so that its causes and effects give the rows their first order.
  let order = [...new Set(cells.toSorted((a, b) => a.lag - b.lag).map(({ base }) => base))];
  if (order.length > MOST_SORTED_ROWS) return order;
  const distinct = new Map<string, { from: string; to: string; ordered: boolean }>();
  for (const { from, to, ordered } of links) {
    const link = { from: cells[from].base, to: cells[to].base, ordered: ordered && cells[from].lag === cells[to].lag };
    distinct.set(JSON.stringify(link), link);
  }
  const costOf = (bases: readonly string[]): number => {
    let cost = 0;
    for (const { from, to, ordered } of distinct.values()) {
      const span = bases.indexOf(to) - bases.indexOf(from);
      cost += span * span + (ordered && span < 0 ? UPWARD : 0);
    }
    return cost;
  };
  let least = costOf(order);
  for (let before = Infinity; least < before; ) {
    before = least;
    for (const base of order) {
      const others = order.filter((other) => other !== base);
      for (let row = 0; row <= others.length; row++) {
        const tried = others.toSpliced(row, 0, base);
        const cost = costOf(tried);
        if (cost < least) [order, least] = [tried, cost];
      }
    }
  }
  return order;
}

/** Nothing if the table does not fit the room. */
export function inColumns(flow: Flow, detail: Detail, room: Size): Map<string, Point> | undefined {
  const cells = flow.nodes.map((node) => ({ name: node.name, ...splitLag(node.name), ...sizeOf(node, detail) }));
  const widths = new Map<number, number>();
  const heights = new Map(rowOrder(flow).map((base) => [base, 0]));
  for (const { base, lag, width, height } of cells) {
    widths.set(lag, Math.max(width, widths.get(lag) ?? 0));
    heights.set(base, Math.max(height, heights.get(base) ?? 0));
  }
  const xs = middlesOf([...widths.values()], room.width, 'x');
  const ys = middlesOf([...heights.values()], room.height, 'y');
  if (!xs || !ys) return undefined;
  const columns = new Map([...widths.keys()].map((lag, index) => [lag, xs[index]]));
  const rows = new Map([...heights.keys()].map((base, index) => [base, ys[index]]));
  return new Map(
    cells.map(({ name, base, lag }) => [name, { x: present(columns.get(lag)), y: present(rows.get(base)) }]),
  );
}
