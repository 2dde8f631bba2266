// Which part of a scene a pane shows.
import { type ZoomTransform, zoomIdentity } from 'd3-zoom';
import { READABLE_SCALE } from '../../src/picture/arrangement';
import { boxOf } from '../../src/picture/boxes';
import type { Point, Size } from '../../src/picture/diagram';
import type { SceneNode } from '../../src/picture/node-shape';
import type { Rectangle, Scene } from '../../src/picture/scene';

export const LEAST_SCALE = 0.01;
const LARGEST_FIT = 1.2;
/** The bounds have an empty margin, which may be cut. */
const SPARE = 12;

export function centredOn({ x, y }: Point, scale: number, pane: Size): ZoomTransform {
  return zoomIdentity
    .translate(pane.width / 2, pane.height / 2)
    .scale(scale)
    .translate(-x, -y);
}

/** What is in view, in the scene's coordinates. */
export function windowOf({ x, y, k }: ZoomTransform, pane: Size): Rectangle {
  return { left: -x / k, top: -y / k, width: pane.width / k, height: pane.height / k };
}

export function holds(outer: Rectangle, { left, top, width, height }: Rectangle, spare = SPARE): boolean {
  const isWithin = (start: number, length: number, from: number, room: number): boolean =>
    start + spare >= from && start + length - spare <= from + room;
  return isWithin(left, width, outer.left, outer.width) && isWithin(top, height, outer.top, outer.height);
}

export function rectangleOf({ x, y, width, height }: Point & Size): Rectangle {
  return { left: x - width / 2, top: y - height / 2, width, height };
}

export function fitting(bounds: Rectangle, pane: Size): ZoomTransform {
  const scale = Math.min(LARGEST_FIT, pane.width / bounds.width, pane.height / bounds.height);
  return centredOn(boxOf(bounds), Math.max(LEAST_SCALE, scale), pane);
}

/** As near to the point as can be without showing more emptiness than need be. */
export function around(point: Point, scale: number, bounds: Rectangle, pane: Size): ZoomTransform {
  const within = (wanted: number, start: number, length: number, room: number): number =>
    length <= room ? start + length / 2 : Math.max(start + room / 2, Math.min(start + length - room / 2, wanted));
  const x = within(point.x, bounds.left, bounds.width, pane.width / scale);
  const y = within(point.y, bounds.top, bounds.height, pane.height / scale);
  return centredOn({ x, y }, scale, pane);
}

/** The wanted node, else the exposure, else the node with the most edges. */
function startingNode({ nodes, edges }: Scene, wanted?: string): SceneNode {
  const degrees = new Map<string, number>();
  for (const { edge } of edges) for (const end of [edge[0], edge[2]]) degrees.set(end, (degrees.get(end) ?? 0) + 1);
  const degreeOf = ({ name }: SceneNode): number => degrees.get(name) ?? 0;
  return (
    nodes.find(({ name }) => name === wanted) ??
    nodes.find(({ classes }) => classes.includes('exposure')) ??
    nodes.reduce((best, node) => (degreeOf(node) > degreeOf(best) ? node : best))
  );
}

/** The whole scene if its names can then be read, and else a readable part. */
export function opening(scene: Scene, pane: Size, wanted?: string): ZoomTransform {
  const whole = fitting(scene.bounds, pane);
  if (whole.k >= READABLE_SCALE || scene.nodes.length === 0) return whole;
  return around(startingNode(scene, wanted), READABLE_SCALE, scene.bounds, pane);
}

/** After a new layout, the node that was in the middle of the pane stays where it was on the screen. */
export function following(old: Scene, now: Scene, transform: ZoomTransform, pane: Size): ZoomTransform {
  const middle = boxOf(windowOf(transform, pane));
  const places = new Map(now.nodes.map((node) => [node.name, node]));
  const distance = ({ x, y }: Point): number => Math.hypot(x - middle.x, y - middle.y);
  const [anchor] = old.nodes.filter(({ name }) => places.has(name)).sort((a, b) => distance(a) - distance(b));
  const place = anchor && places.get(anchor.name);
  return place ? transform.translate(anchor.x - place.x, anchor.y - place.y) : opening(now, pane);
}
