// Deals nodes into rows of bounded breadth. A row lies across the flow: it is a column if the flow runs to the right.
import { range } from '../../base/collections';
import type { Flow } from './flow';

export type Direction = 'down' | 'right';

/** A node's size across the flow, and along it. */
export interface Extent {
  breadth: number;
  depth: number;
}

export interface Dealing {
  /** No node goes before the row that it wishes for. */
  wishes: readonly number[];
  breadth: number;
  gap: number;
  /** An effect may share its cause's row. */
  level: boolean;
}

/** For each node, the most arrows on a path that ends in it. */
export function depthsOf({ causes }: Flow): number[] {
  const depths: number[] = [];
  for (const own of causes) depths.push(own.reduce((most, cause) => Math.max(most, depths[cause] + 1), 0));
  return depths;
}

/** For each node, the most arrows on a path that starts at it. */
function heightsOf({ effects }: Flow): number[] {
  const heights = effects.map(() => 0);
  for (let node = effects.length - 1; node >= 0; node--)
    heights[node] = effects[node].reduce((most, effect) => Math.max(most, heights[effect] + 1), 0);
  return heights;
}

/**
 * The nodes of each row; no row is empty. Each node takes the first row with room after its causes and after earlier
 * bands. Nodes that head long paths choose first, as in Hu's (1961) list scheduling.
 */
export function dealt(flow: Flow, extents: readonly Extent[], { wishes, breadth, gap, level }: Dealing): number[][] {
  const { causes, bands, banded } = flow;
  const heights = heightsOf(flow);
  const turns: number[] = [];
  for (const [node, own] of causes.entries())
    turns.push(own.reduce((latest, cause) => Math.max(latest, turns[cause]), wishes[node]));
  const order = range(extents.length).sort(
    (a, b) =>
      bands[a] - bands[b] || turns[a] - turns[b] || heights[b] - heights[a] || extents[b].depth - extents[a].depth,
  );
  const rows: number[][] = [];
  const used: number[] = [];
  const rowOf = extents.map(() => 0);
  let [band, bandStart, bandEnd] = [NaN, 0, 0];
  for (const node of order) {
    if (bands[node] !== band) [band, bandStart] = [bands[node], bandEnd];
    const first = Math.max(wishes[node], banded[node] ? bandStart : 0);
    let row = causes[node].reduce((latest, cause) => Math.max(latest, rowOf[cause] + (level ? 0 : 1)), first);
    while (row < rows.length && used[row] > 0 && used[row] + extents[node].breadth > breadth) row++;
    while (rows.length <= row) {
      rows.push([]);
      used.push(0);
    }
    rows[row].push(node);
    used[row] += extents[node].breadth + gap;
    rowOf[node] = row;
    if (banded[node]) bandEnd = Math.max(bandEnd, row + 1);
  }
  return rows.filter((row) => row.length > 0);
}

export function rowNumbers(rows: readonly number[][]): number[] {
  const rowOf: number[] = new Array(rows.reduce((count, row) => count + row.length, 0));
  for (const [row, members] of rows.entries()) for (const node of members) rowOf[node] = row;
  return rowOf;
}

/** An empty row is deep enough for any node. */
export function rowDepth(row: readonly number[], extents: readonly Extent[]): number {
  const members = row.length > 0 ? row.map((node) => extents[node]) : extents;
  return members.reduce((most, { depth }) => Math.max(most, depth), 0);
}

export function rowBreadth(row: readonly number[], extents: readonly Extent[], gap: number): number {
  return row.reduce((sum, node) => sum + extents[node].breadth + gap, -gap);
}
