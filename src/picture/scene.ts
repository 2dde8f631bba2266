// A diagram with places: shapes as plain data, for the panel and for SVG text alike.
import { getOrAdd, present } from '../base/collections';
import { byName } from '../base/names';
import { ENDS, edgeKey, pairKey } from '../graph/marks';
import type { Arrangement } from './arrangement';
import { type Band, bandsOf } from './bands';
import { boxOf, enclosing, grown, type Rectangle } from './boxes';
import type { Diagram, DiagramEdge, Point } from './diagram';
import { type SceneNode, sceneNode } from './node-shape';
import { placeRest } from './placement';
import { type Curve, type Link, plainPaths, routedPaths } from './routing';
import { flattened, reversed } from './routing/curves';
import { labelBoxes } from './routing/labels';
import { type EdgeShape, shapeOf } from './routing/marks';
import { boxAround } from './routing/obstacles';

export type { Rectangle } from './boxes';

export interface SceneEdge extends DiagramEdge, EdgeShape {
  key: string;
  /** The centre of its label. */
  middle: Point;
  thickness: number;
}

export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  bands: Band[];
  bounds: Rectangle;
}

export const MOST_ROUTED_EDGES = 500;
const NODE_MARGIN = 14;
const INK_MARGIN = 3;

export function thicknessOf(weight: number | undefined): number {
  return weight === undefined ? 1.5 : 0.3 + 2 * weight;
}

/** Edges are routed in name order and from the first name to the second, so that neither spelling matters. */
function pathsOf(
  edges: readonly DiagramEdge[],
  nodes: readonly SceneNode[],
  routed: boolean,
): Map<DiagramEdge, Curve[]> {
  const named = new Map(nodes.map((node) => [node.name, node]));
  const pairs = new Map<string, DiagramEdge[]>();
  for (const drawn of edges) getOrAdd(pairs, pairKey(drawn.edge[0], drawn.edge[2]), () => []).push(drawn);
  const links = [...pairs]
    .sort(([a], [b]) => byName(a, b))
    .flatMap(([, together]) => {
      together.sort((a, b) => byName(edgeKey(a.edge), edgeKey(b.edge)));
      const [from, , to] = together[0].edge;
      const [first, second] = [from, to].sort(byName).map((name) => present(named.get(name)));
      const bodies: Link['bodies'] = [first, second];
      return together.map((drawn, lane) => ({ drawn, bodies, lane, lanes: together.length }));
    });
  const paths = routed ? routedPaths(links, nodes) : plainPaths(links);
  return new Map(
    links.map(({ drawn }, index) => [drawn, drawn.edge[0] > drawn.edge[2] ? reversed(paths[index]) : paths[index]]),
  );
}

/** A node that the arrangement does not know gets a free place. Unless `routed`, edges avoid nothing. */
export function sceneOf(
  diagram: Diagram,
  { places: known, detail, direction }: Arrangement,
  routed = diagram.edges.length <= MOST_ROUTED_EDGES,
): Scene {
  const places = diagram.nodes.every(({ name }) => known.has(name)) ? known : placeRest(diagram, known, detail);
  const nodes = diagram.nodes.map((node) => sceneNode(node, present(places.get(node.name)), detail));
  const paths = pathsOf(diagram.edges, nodes, routed);
  const lines = diagram.edges.map((drawn) => ({ label: drawn.label, points: flattened(present(paths.get(drawn))) }));
  const bands = bandsOf(nodes, direction === 'right');
  const bounds = enclosing([
    ...nodes.map((node) => grown(node, NODE_MARGIN)),
    ...lines.map(({ points }) => boxAround(points, INK_MARGIN)),
    ...bands.map((band) => grown(boxOf(band), INK_MARGIN)),
  ]);
  // Labels keep within the bounds, so that showing them does not move the picture.
  const labels = labelBoxes(lines, nodes, boxOf(bounds));
  const edges = diagram.edges.map((drawn, index) => ({
    ...drawn,
    ...shapeOf(present(paths.get(drawn)), ENDS[drawn.edge[1]]),
    key: edgeKey(drawn.edge),
    middle: { x: labels[index].x, y: labels[index].y },
    thickness: thicknessOf(drawn.weight),
  }));
  return { nodes, edges, bands, bounds: enclosing([boxOf(bounds), ...labels]) };
}
