// A diagram with places: shapes as plain data, for the panel and for SVG text alike.
import { getOrAdd, present } from '../base/collections';
import { splitLag } from '../base/names';
import { ENDS, edgeKey, pairKey } from '../graph/marks';
import type { Arrangement } from './arrangement';
import type { Diagram, DiagramEdge, Point } from './diagram';
import { type SceneNode, sceneNode } from './node-shape';
import { type Box, BoxGrid } from './placement';
import { type EdgeShape, pointAt, route, shapeOf } from './routing';

export interface SceneEdge extends DiagramEdge, EdgeShape {
  key: string;
  middle: Point;
  thickness: number;
}

export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  bands: (Rectangle & { label: string })[];
  bounds: Rectangle;
}

const MOST_ROUTED_EDGES = 500;
const LANE = 26;

function enclosing(boxes: readonly Box[], margin: number): Rectangle {
  const extreme = (pick: typeof Math.min, of: (box: Box) => number): number =>
    boxes.reduce((found, box) => pick(found, of(box)), boxes.length > 0 ? of(boxes[0]) : 0);
  const [left, top] = [
    extreme(Math.min, (box) => box.x - box.width / 2) - margin,
    extreme(Math.min, (box) => box.y - box.height / 2) - margin,
  ];
  const [right, bottom] = [
    extreme(Math.max, (box) => box.x + box.width / 2) + margin,
    extreme(Math.max, (box) => box.y + box.height / 2) + margin,
  ];
  return {
    left: Math.floor(left),
    top: Math.floor(top),
    width: Math.ceil(right - left),
    height: Math.ceil(bottom - top),
  };
}

/** A column for each lag, or a band for each tier; none if the nodes have been moved out of them. */
function bandsOf(nodes: readonly SceneNode[], all: Rectangle): Scene['bands'] {
  const lagged = nodes.some(({ name }) => splitLag(name).lag > 0);
  const groups = new Map<number, SceneNode[]>();
  for (const node of nodes) {
    const key = lagged ? -splitLag(node.name).lag : node.tier;
    if (key !== undefined) getOrAdd(groups, key, () => []).push(node);
  }
  const bands = [...groups]
    .sort(([a], [b]) => a - b)
    .map(([key, members]) => {
      const own = enclosing(members, 12);
      return lagged
        ? { ...own, top: all.top - 16, height: all.height + 16, label: key === 0 ? 't' : `t${key}` }
        : { ...own, left: all.left - 40, width: all.width + 40, label: `tier ${key}` };
    });
  const apart = (band: Rectangle, next: Rectangle): boolean =>
    lagged ? band.left + band.width <= next.left + 20 : band.top + band.height <= next.top + 20;
  return bands.slice(1).every((band, index) => apart(bands[index], band)) ? bands : [];
}

export function sceneOf(
  diagram: Diagram,
  { places, detail }: Arrangement,
  routed = diagram.edges.length <= MOST_ROUTED_EDGES,
): Scene {
  const nodes = new Map(
    diagram.nodes.map((node) => [node.name, sceneNode(node, places.get(node.name) ?? { x: 0, y: 0 }, detail)]),
  );
  const grid = routed ? new BoxGrid<Box>() : undefined;
  for (const node of nodes.values()) grid?.add(node);
  const pairs = new Map<string, DiagramEdge[]>();
  for (const drawn of diagram.edges) getOrAdd(pairs, pairKey(drawn.edge[0], drawn.edge[2]), () => []).push(drawn);
  const edges = [...pairs.values()].flatMap((together) =>
    together.map((drawn, index): SceneEdge => {
      const [from, mark, to] = drawn.edge;
      const boxes: [Box, Box] = [present(nodes.get(from)), present(nodes.get(to))];
      const lane = (index - (together.length - 1) / 2) * LANE * (from < to ? 1 : -1);
      const shape = shapeOf(route(...boxes, lane, grid), boxes, ENDS[mark]);
      return {
        ...drawn,
        ...shape,
        key: edgeKey(drawn.edge),
        middle: pointAt(shape.curves[0], 0.5),
        thickness: drawn.weight === undefined ? 1.5 : 0.5 + 2.5 * drawn.weight,
      };
    }),
  );
  const bends = edges.map(({ middle }) => ({ ...middle, width: 12, height: 12 }));
  const bands = bandsOf([...nodes.values()], enclosing([...nodes.values(), ...bends], 12));
  const banded = bands.map(({ left, top, width, height }) => ({
    x: left + width / 2,
    y: top + height / 2,
    width,
    height,
  }));
  return { nodes: [...nodes.values()], edges, bands, bounds: enclosing([...nodes.values(), ...bends, ...banded], 14) };
}
