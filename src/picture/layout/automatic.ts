// Places for a graph without pins.
import { isLagged } from '../bands';
import type { Point, Size } from '../diagram';
import { type Detail, FULL_DETAIL, sizeOf } from '../node-shape';
import { anneal } from './annealing';
import { Board } from './board';
import { inColumns } from './columns';
import type { Flow, Sketch } from './flow';
import { inGrid } from './grid';
import { EASY_GAP, fittingPlan, freePlan, type Plan } from './plan';
import { firstFit, largeDetail, roomIn } from './room';
import type { Direction } from './rows';

export interface Placed {
  places: Map<string, Point>;
  detail: Detail;
  /** The way from causes to effects, where the layout chose one. */
  direction?: Direction;
}

const ENDLESS: Size = { width: Infinity, height: Infinity };

/** The sizes that a sketch is made for. */
export function sketchSizes({ nodes }: Flow): Size[] {
  return nodes.map((node) => sizeOf(node, { folded: true, titles: false, wrapAt: 120 }));
}

/** The sketch's places across, centred, and scaled to the plan's nodes and breadth. */
function acrossFor(flow: Flow, { across }: Sketch, { extents, breadth }: Plan): number[] {
  const low = across.reduce((least, x) => Math.min(least, x));
  const high = across.reduce((most, x) => Math.max(most, x));
  const sketched = sketchSizes(flow).reduce((sum, { width }) => sum + width + EASY_GAP, 0);
  const planned = extents.reduce((sum, extent) => sum + extent.breadth + EASY_GAP, 0);
  const scale = Math.min(planned / sketched, (breadth - planned / extents.length) / (high - low || 1));
  return across.map((x) => Math.round(Math.max(0.01, scale) * (x - (low + high) / 2)));
}

function inRows(flow: Flow, sketch: Sketch, plan: Plan): Placed {
  const { detail, direction } = plan;
  const board = new Board(flow, plan, acrossFor(flow, sketch, plan));
  anneal(board, flow);
  board.narrowAisles();
  board.dropEmptyRows();
  const points = board.boxes.map(({ x, y }) => (direction === 'down' ? { x, y } : { x: y, y: x }));
  return { places: new Map(flow.nodes.map(({ name }, node) => [name, points[node]])), detail, direction };
}

/** For the graphs that read best as a table, if it fits the room. */
function asTable(flow: Flow, detail: Detail, room: Size): Placed | undefined {
  const lagged = isLagged(flow.nodes);
  const isBare = flow.links.length === 0 && !flow.banded.includes(true);
  const places = lagged ? inColumns(flow, detail, room) : isBare && inGrid(flow, detail, room);
  return places ? { places, detail, direction: lagged ? 'right' : 'down' } : undefined;
}

function fitted(flow: Flow, sketch: Sketch, pane: Size, groups: readonly Detail[][]): Placed | undefined {
  for (const detail of groups.flat()) {
    const table = asTable(flow, detail, roomIn(pane, flow.nodes, 'right'));
    if (table) return table;
  }
  const plan = fittingPlan(flow, sketch, pane, groups);
  return plan && inRows(flow, sketch, plan);
}

function unbounded(flow: Flow, sketch: Sketch, detail: Detail): Placed {
  return asTable(flow, detail, ENDLESS) ?? inRows(flow, sketch, freePlan(flow, sketch, detail));
}

/** The flow must have a node. */
export function automatic(flow: Flow, sketch: Sketch, pane?: Size, unfolded?: boolean): Placed {
  if (!pane) return unbounded(flow, sketch, FULL_DETAIL);
  const placed = firstFit(flow.nodes, pane, unfolded, (size, groups) => fitted(flow, sketch, size, groups));
  return placed ?? unbounded(flow, sketch, largeDetail(flow.nodes, unfolded));
}
