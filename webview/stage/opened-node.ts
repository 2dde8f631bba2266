import type { DiagramNode } from '../../src/picture/diagram';
import { type Detail, sceneNode } from '../../src/picture/node-shape';
import type { Rectangle, Scene } from '../../src/picture/scene';

const MARGIN = 6;

/** Shows a folded node's bars over its neighbours, so that nothing moves. They hang from its name, and stay in view. */
export function withOpened(scene: Scene, node: DiagramNode, detail: Detail, inView: Rectangle): Scene {
  const folded = scene.nodes.find(({ name }) => name === node.name);
  if (!folded || !node.bars) return scene;
  const open = sceneNode({ ...node, classes: [...node.classes, 'opened'] }, folded, {
    ...detail,
    folded: false,
    titles: true,
  });
  const within = (wanted: number, size: number, start: number, room: number): number => {
    const nearest = Math.max(start + MARGIN + size / 2, Math.min(start + room - MARGIN - size / 2, wanted));
    // A node that is out of view is left there.
    return Math.abs(nearest - wanted) > size ? wanted : nearest;
  };
  const x = within(folded.x, open.width, inView.left, inView.width);
  const y = within(folded.y + (open.height - folded.height) / 2, open.height, inView.top, inView.height);
  return { ...scene, nodes: [...scene.nodes.filter((other) => other !== folded), { ...open, x, y }] };
}
