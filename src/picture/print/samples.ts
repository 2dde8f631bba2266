// A legend's samples as small nodes and edges, so that they are drawn just as the picture's are.
import { ARROW, CIRCLE, ENDS } from '../../graph/marks';
import type { Point } from '../diagram';
import type { Sample } from '../legend';
import type { SceneNode, Segment } from '../node-shape';
import { type SceneEdge, thicknessOf } from '../scene';

/** An edge's line stops `setBack` before the point. */
export const ARROWHEAD = { length: 9, width: 8, setBack: 8 };
export const CIRCLE_RADIUS = 4;
export const PLAIN_THICKNESS = thicknessOf(undefined);
const HALF_HEIGHT = 6;

export function sampleWidth(sample: Sample): number {
  if (sample.of !== 'edge') return 26;
  return sample.label ? 58 : 38;
}

/** `start` is the middle of a sample's left side. */
export function sampleEdge(sample: Sample & { of: 'edge' }, start: Point): SceneEdge {
  const { mark, classes, weight, label } = sample;
  const { y } = start;
  const tips = [start.x, start.x + sampleWidth(sample)];
  const marks = { arrowheads: '', circles: '' };
  const [from, to] = ENDS[mark].map((end, side): Point => {
    const tip = tips[side];
    const inwards = (distance: number): number => (side === 0 ? tip + distance : tip - distance);
    if (end === ARROW) {
      marks.arrowheads += `M${tip} ${y}L${inwards(ARROWHEAD.length)} ${y - ARROWHEAD.width / 2}v${ARROWHEAD.width}Z`;
      return { x: inwards(ARROWHEAD.setBack), y };
    }
    if (end !== CIRCLE) return { x: tip, y };
    const halfTurn = `A${CIRCLE_RADIUS} ${CIRCLE_RADIUS} 0 0 0 `;
    const x = inwards(2 * CIRCLE_RADIUS);
    marks.circles += `M${tip} ${y}${halfTurn}${x} ${y}${halfTurn}${tip} ${y}Z`;
    return { x, y };
  });
  return {
    edge: ['', mark, ''],
    key: '',
    classes,
    label,
    ...marks,
    line: `M${from.x} ${y}H${to.x}`,
    curves: [[from, from, to, to]],
    middle: { x: (from.x + to.x) / 2 - (label ? 2 : 0), y },
    thickness: thicknessOf(weight),
  };
}

function sampleOutline(shape: SceneNode['shape'], x: number, y: number): string {
  if (shape === 'box') return `M${-x} ${-y}H${x}V${y}H${-x}Z`;
  if (shape === 'diamond') return `M${-x} 0L${y - x} ${-y}H${x - y}L${x} 0L${x - y} ${y}H${y - x}Z`;
  const halfTurn = `A${y} ${y} 0 0 1 `;
  return `M${y - x} ${-y}H${x - y}${halfTurn}${x - y} ${y}H${y - x}${halfTurn}${y - x} ${-y}Z`;
}

export function sampleNode(sample: Sample & { of: 'node' }, start: Point): SceneNode {
  const { classes, shape, color } = sample;
  const width = sampleWidth(sample);
  const corner = shape === 'box' ? 0 : HALF_HEIGHT;
  const place = { x: start.x + width / 2, y: start.y, width, height: 2 * HALF_HEIGHT, corner };
  const outline = sampleOutline(shape, width / 2, HALF_HEIGHT);
  const contents = { lines: [], bars: [], notes: [], strip: [] };
  return { name: '', description: '', classes, shape, color, ...place, outline, ...contents };
}

export function sampleStrip(start: Point): Segment[] {
  const width = sampleWidth({ of: 'strip' }) / 3;
  return [0, 1, 2].map((index) => ({ x: start.x + index * width, y: start.y - 3, width, height: 6, index }));
}
