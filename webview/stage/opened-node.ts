// A folded node shows its bars over its neighbours while it is selected, so that nothing has to move.
import { type Box, boxOf, grown, within } from '../../src/picture/boxes';
import type { DiagramNode, Point } from '../../src/picture/diagram';
import { FULL_DETAIL, type SceneNode, sceneNode } from '../../src/picture/node-shape';
import type { Rectangle, Scene } from '../../src/picture/scene';

/** `enlarged` scales the whole node about its centre. */
export type DrawnNode = SceneNode & { enlarged?: number };

const MARGIN = 6;
const MOST_ENLARGED = 1.3;

/** The place nearest to the wanted one at which it is all in view. A node that is out of view is left there. */
function placeInView(wanted: Box, inView: Rectangle): Point {
  const nearest = within(wanted, grown(boxOf(inView), -MARGIN));
  return {
    x: Math.abs(nearest.x - wanted.x) > wanted.width ? wanted.x : nearest.x,
    y: Math.abs(nearest.y - wanted.y) > wanted.height ? wanted.y : nearest.y,
  };
}

/** The bars hang from the node's name, and are enlarged to their full size on the screen. */
export function withOpened(scene: Scene, node: DiagramNode, inView: Rectangle, scale: number): Scene {
  const folded = scene.nodes.find(({ name }) => name === node.name);
  if (!folded || !node.bars) return scene;
  const open = sceneNode({ ...node, classes: [...node.classes, 'opened'] }, folded, FULL_DETAIL);
  const enlarged = Math.max(1, Math.min(MOST_ENLARGED, 1 / scale, (inView.height - 2 * MARGIN) / open.height));
  const [width, height] = [enlarged * open.width, enlarged * open.height];
  const wanted = { x: folded.x, y: folded.y + (height - folded.height) / 2, width, height };
  const drawn: DrawnNode = { ...open, ...placeInView(wanted, inView), enlarged };
  return { ...scene, nodes: [...scene.nodes.filter((other) => other !== folded), drawn] };
}
