// A time series as a table: a column for each lag, and a row for each variable.
import { present } from '../../base/collections';
import { splitLag } from '../../base/names';
import type { Point, Size } from '../diagram';
import type { Detail } from '../node-shape';
import type { Flow } from './flow';
import { inTable } from './table';

const GAPS = { easy: { x: 100, y: 46 }, tight: { x: 36, y: 20 } };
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
  const rows = new Map(rowOrder(flow).map((base, row) => [base, row]));
  const lags = [...new Set(flow.nodes.map(({ name }) => splitLag(name).lag))].sort((a, b) => b - a);
  const cells = flow.nodes.map((node) => {
    const { base, lag } = splitLag(node.name);
    return { node, column: lags.indexOf(lag), row: present(rows.get(base)) };
  });
  return inTable(cells, detail, room, GAPS);
}
