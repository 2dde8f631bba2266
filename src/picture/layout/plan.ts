// Chooses a picture's direction, detail, rows and spacing.
import { isLagged } from '../bands';
import type { Size } from '../diagram';
import { type Detail, sizeOf } from '../node-shape';
import type { Flow, Sketch } from './flow';
import { roomIn } from './room';
import { type Dealing, type Direction, dealt, depthsOf, type Extent, rowBreadth, rowDepth, rowNumbers } from './rows';

export interface Plan {
  direction: Direction;
  detail: Detail;
  extents: Extent[];
  /** An empty row is room to move into. */
  rows: number[][];
  /** No row may be broader. */
  breadth: number;
  rowGap: number;
}

/** Between the nodes of a row: the least that lets an edge through, and enough for an edge between them. */
export const TIGHT_GAP = 14;
export const EASY_GAP = 30;
/** The least that shows an arrowhead and some of its line. */
export const TIGHT_ROW_GAP = 20;
const EASY_ROW_GAP = { down: 48, right: 60 };

function extentsOf({ nodes }: Flow, detail: Detail, direction: Direction): Extent[] {
  return nodes
    .map((node) => sizeOf(node, detail))
    .map(({ width, height }) =>
      direction === 'down' ? { breadth: width, depth: height } : { breadth: height, depth: width },
    );
}

function directionsOf({ nodes }: Flow): Direction[] {
  return isLagged(nodes) ? ['right'] : ['down', 'right'];
}

/** Ways to deal the nodes: as sketched or in as few rows as can be, loosely or tightly. */
function strictDealings(sketch: Sketch, breadth: number): Dealing[] {
  return [sketch.ranks, sketch.ranks.map(() => 0)].flatMap((wishes) =>
    [2 * EASY_GAP, EASY_GAP, TIGHT_GAP].map((gap) => ({ wishes, breadth, gap, level: false })),
  );
}

/** For paths too long for the pane: their steps are shared out over fewer rows. */
function levelDealings(flow: Flow, breadth: number): Dealing[] {
  const depths = depthsOf(flow);
  return [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0].flatMap((share) => {
    const wishes = depths.map((depth) => Math.floor(share * depth));
    return [EASY_GAP, TIGHT_GAP].map((gap) => ({ wishes, breadth, gap, level: true }));
  });
}

/** Lower for a plan that promises a clearer picture. */
function strainOf({ links }: Flow, { direction, extents, rows, breadth, rowGap }: Plan, lengthUsed: number): number {
  const rowOf = rowNumbers(rows);
  const perLink = (of: (span: number, ordered: boolean) => number): number =>
    links.reduce((sum, { from, to, ordered }) => sum + of(Math.abs(rowOf[to] - rowOf[from]), ordered), 0) /
    Math.max(1, links.length);
  const breadthUsed = Math.max(...rows.map((row) => rowBreadth(row, extents, EASY_GAP))) / breadth;
  return (
    2 * (1 - rowGap / EASY_ROW_GAP[direction]) +
    3 * Math.max(0, breadthUsed - 0.85) +
    Math.max(0.6, breadthUsed, lengthUsed) +
    0.6 * perLink((span) => Math.max(1, span)) +
    6 * perLink((span, ordered) => (ordered && span === 0 ? 1 : 0)) +
    (direction === 'right' ? 0.2 : 0)
  );
}

/** With an empty row at each end, as far as the length allows. */
function withSpareRows(plan: Plan, spareLength: number): Plan {
  const count = Math.floor(spareLength / (rowDepth([], plan.extents) + plan.rowGap));
  return { ...plan, rows: [...(count > 1 ? [[]] : []), ...plan.rows, ...(count > 0 ? [[]] : [])] };
}

const WRAPPING_STRAIN = 0.15;

function bestPlan(
  flow: Flow,
  sketch: Sketch,
  pane: Size,
  details: readonly Detail[],
  level: boolean,
): Plan | undefined {
  let best: Plan | undefined;
  let least = Infinity;
  for (const direction of directionsOf(flow)) {
    const room = roomIn(pane, flow.nodes, direction);
    const [breadth, length] = direction === 'down' ? [room.width, room.height] : [room.height, room.width];
    const dealings = level ? levelDealings(flow, breadth) : strictDealings(sketch, breadth);
    for (const [narrowing, detail] of details.entries()) {
      const extents = extentsOf(flow, detail, direction);
      if (extents.some((extent) => extent.breadth > breadth)) continue;
      for (const dealing of dealings) {
        const rows = dealt(flow, extents, dealing);
        const spare = rows.reduce((rest, row) => rest - rowDepth(row, extents), length);
        const rowGap = Math.min(EASY_ROW_GAP[direction], Math.floor(spare / (rows.length - 1)));
        if (!(rowGap >= TIGHT_ROW_GAP)) continue;
        const plan = { direction, detail, extents, rows, breadth, rowGap };
        const spareLength = spare - rowGap * (rows.length - 1);
        const strain = strainOf(flow, plan, 1 - spareLength / length) + WRAPPING_STRAIN * narrowing;
        if (strain < least) [best, least] = [withSpareRows(plan, spareLength), strain];
      }
    }
  }
  return best;
}

/** With the richest details that fit. An effect shares its cause's row only if no detail fits otherwise. */
export function fittingPlan(flow: Flow, sketch: Sketch, pane: Size, groups: readonly Detail[][]): Plan | undefined {
  for (const level of [false, true]) {
    for (const details of groups) {
      const plan = bestPlan(flow, sketch, pane, details, level);
      if (plan) return plan;
    }
  }
  return undefined;
}

const NARROWEST_PAGE = 760;

/** For a picture as long as it needs to be, and somewhat broader than a square of the same area. */
export function freePlan(flow: Flow, sketch: Sketch, detail: Detail): Plan {
  const [direction] = directionsOf(flow);
  const extents = extentsOf(flow, detail, direction);
  // Many edges need more room between the rows.
  const rowGap = EASY_ROW_GAP[direction] + Math.min(24, Math.floor(flow.links.length / 6));
  const area = extents.reduce((sum, { breadth, depth }) => sum + (breadth + 2 * EASY_GAP) * (depth + rowGap), 0);
  const breadth = Math.max(NARROWEST_PAGE, Math.round(1.5 * Math.sqrt(area)));
  const rows = dealt(flow, extents, { wishes: sketch.ranks, breadth, gap: 1.5 * EASY_GAP, level: false });
  return withSpareRows({ direction, detail, extents, rows, breadth, rowGap }, Infinity);
}
