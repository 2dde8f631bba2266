// Keeps nodes where they are, and finds free places for new ones, so that an edit makes nothing jump.
import { getOrAdd } from '../base/collections';
import { byName } from '../base/names';
import { type Box, BoxGrid, grown } from './boxes';
import type { Diagram, DiagramNode, Point, Size } from './diagram';
import { type Detail, FULL_DETAIL, sizeOf } from './node-shape';

const GAP = 22;
/** From a cause to its effect. */
const EDGE_LENGTH = 44;
const SEARCH_STEP = 14;

/** The place nearest to a box's own that is free, searched ring by ring. */
export function nearestFree(box: Box, isFree: (box: Box) => boolean): Box {
  for (let radius = 0; ; radius += Math.max(SEARCH_STEP, radius / 12)) {
    const count = Math.min(64, 4 * Math.ceil(radius / SEARCH_STEP)) || 1;
    for (let index = 0; index < count; index++) {
      // The rings are flat, since moving sideways keeps the order of causes and effects.
      const angle = (2 * Math.PI * index) / count;
      const x = Math.round(box.x + radius * Math.cos(angle));
      const y = Math.round(box.y + 0.5 * radius * Math.sin(angle));
      if (isFree({ ...box, x, y })) return { ...box, x, y };
    }
  }
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length);
}

/** The way that the arrows between placed nodes mostly point. */
function flowAxis({ edges }: Diagram, placed: ReadonlyMap<string, Point>): keyof Point {
  const drift = { x: 0, y: 0 };
  for (const { edge } of edges) {
    const [from, to] = [placed.get(edge[0]), placed.get(edge[2])];
    if (!from || !to || (edge[1] !== '->' && edge[1] !== 'o->')) continue;
    drift.x += to.x - from.x;
    drift.y += to.y - from.y;
  }
  return drift.x > Math.abs(drift.y) ? 'x' : 'y';
}

/** Placed nodes that a new one should be near. */
interface Kin {
  causes: Box[];
  effects: Box[];
  peer?: Box;
  latest?: Box;
}

/** After its causes, before its effects, or in line with its tier. */
function wishFor(size: Size, { causes, effects, peer, latest }: Kin, along: keyof Point): Point {
  const [across, extent] = along === 'y' ? (['x', 'height'] as const) : (['y', 'width'] as const);
  const step = (other: Box): number => (other[extent] + size[extent]) / 2 + EDGE_LENGTH;
  const after = causes.reduce((most, cause) => Math.max(most, cause[along] + step(cause)), -Infinity);
  const before = effects.reduce((least, effect) => Math.min(least, effect[along] - step(effect)), Infinity);
  const limits = [after, before].filter(Number.isFinite);
  const wish = { x: latest?.x ?? 0, y: latest?.y ?? 0 };
  if (limits.length > 0) {
    wish[along] = mean(limits);
    wish[across] = mean([...causes, ...effects].map((box) => box[across]));
  }
  if (peer) wish[along] = peer[along];
  return wish;
}

/** A place for every node: its place in `known`, else its pin, else a free one near its neighbours. */
export function placeRest(
  diagram: Diagram,
  known: ReadonlyMap<string, Point>,
  detail: Detail = FULL_DETAIL,
): Map<string, Point> {
  const placed = new Map<string, Box>();
  const peers = new Map<number | undefined, Box>();
  const grid = new BoxGrid<Box>();
  let latest: Box | undefined;
  const put = ({ name, tier }: DiagramNode, box: Box): void => {
    placed.set(name, box);
    if (tier !== undefined) peers.set(tier, box);
    grid.add(box);
    latest = box;
  };
  const nodes = diagram.nodes.toSorted((a, b) => byName(a.name, b.name));
  for (const node of nodes) {
    const place = known.get(node.name) ?? node.pinned;
    if (place) put(node, { ...place, ...sizeOf(node, detail) });
  }
  const [causes, effects] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const { edge } of diagram.edges) {
    getOrAdd(causes, edge[2], () => []).push(edge[0]);
    getOrAdd(effects, edge[0], () => []).push(edge[2]);
  }
  const boxesOf = (names: readonly string[] = []): Box[] => names.flatMap((name) => placed.get(name) ?? []);
  const kinOf = ({ name, tier }: DiagramNode): Kin => ({
    causes: boxesOf(causes.get(name)),
    effects: boxesOf(effects.get(name)),
    peer: peers.get(tier),
    latest,
  });
  const isLinked = (node: DiagramNode): boolean => kinOf(node).causes.length + kinOf(node).effects.length > 0;
  const along = flowAxis(diagram, placed);
  const waiting = nodes.filter(({ name }) => !placed.has(name));
  while (waiting.length > 0) {
    const [node] = waiting.splice(Math.max(0, waiting.slice(0, 50).findIndex(isLinked)), 1);
    const size = sizeOf(node, detail);
    const wish = { ...wishFor(size, kinOf(node), along), ...size };
    put(
      node,
      nearestFree(wish, (box) => !grid.touching(grown(box, GAP))),
    );
  }
  return new Map([...placed].map(([name, { x, y }]) => [name, { x, y }]));
}
