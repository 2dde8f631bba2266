// The shapes of one edge, node or band.
import { BAR_HEIGHT, NAME_SIZE, type SceneBar, type SceneNode, type Segment, SMALL_SIZE } from '../node-shape';
import type { Scene, SceneEdge } from '../scene';
import { textWidth } from '../text-width';
import { COLORS, edgeLook, type NodeLook, nodeLook, STACK_OFFSET, stripShade } from './looks';
import type { BoxShape, Group, PathShape, Shape, TextShape } from './shapes';

const BAND_LABEL_SIZE = 10;
const BAR_MARGIN = 4;

export function bandShapes({ label, ...box }: Scene['bands'][number]): (BoxShape | TextShape)[] {
  const place = { x: box.left + 6, y: box.top + 10 };
  return [
    { kind: 'box', ...box, fill: COLORS.mist },
    { kind: 'text', text: label, ...place, size: BAND_LABEL_SIZE, color: COLORS.line, anchor: 'start' },
  ];
}

export function edgeHalo({ line, classes }: SceneEdge): PathShape[] {
  const { halo } = edgeLook(classes);
  return halo ? [{ kind: 'path', data: line, pen: halo }] : [];
}

export function edgeShapes({ line, arrowheads, circles, classes, thickness }: SceneEdge): PathShape[] {
  const { color, extraWidth, dashes } = edgeLook(classes);
  const width = thickness + extraWidth;
  const shapes: PathShape[] = [
    { kind: 'path', data: line, pen: { color, width, dashes } },
    { kind: 'path', data: arrowheads, fill: color },
    { kind: 'path', data: circles, fill: COLORS.paper, pen: { color, width: Math.min(width, 1.8) } },
  ];
  return shapes.filter(({ data }) => data !== '');
}

export function labelShapes({ label, middle }: SceneEdge): [] | [BoxShape, TextShape] {
  if (!label) return [];
  const width = textWidth(label, SMALL_SIZE) + 2;
  const height = SMALL_SIZE + 1;
  return [
    { kind: 'box', left: middle.x - width / 2, top: middle.y - height / 2, width, height, fill: COLORS.paper },
    { kind: 'text', text: label, ...middle, size: SMALL_SIZE, color: COLORS.ink, anchor: 'middle' },
  ];
}

function barShapes(bar: SceneBar, look: NodeLook): (BoxShape | TextShape)[] {
  const y = bar.y + BAR_HEIGHT / 2;
  const words = { kind: 'text', y, size: SMALL_SIZE, color: COLORS.ink } as const;
  const box = { left: bar.barX, top: bar.y + BAR_MARGIN, width: bar.barWidth, height: BAR_HEIGHT - 2 * BAR_MARGIN };
  return [
    { ...words, text: bar.label, x: bar.labelX, anchor: 'start', isStruck: bar.ruledOut },
    { ...words, text: bar.text, x: bar.textX, anchor: 'end' },
    { kind: 'box', ...box, fill: look.bar },
  ];
}

export function segmentShape({ x, y, width, height, index }: Segment): BoxShape {
  return { kind: 'box', left: x, top: y, width, height, fill: stripShade(index) };
}

/** A strip fades where bars would, and its states still take turns. */
function fadedSegmentShape(segment: Segment): BoxShape {
  return { ...segmentShape(segment), fill: segment.index % 2 === 0 ? COLORS.pale : COLORS.mist };
}

/** What lies inside a node's outline, counted from its centre. */
export function contentShapes(node: SceneNode): (BoxShape | TextShape)[] {
  const look = nodeLook(node);
  const words = { kind: 'text', color: COLORS.ink } as const;
  const shapes = [
    ...node.lines.map((line): TextShape => ({ ...words, ...line, size: NAME_SIZE, anchor: 'middle' })),
    ...node.bars.flatMap((bar) => barShapes(bar, look)),
    ...node.notes.map((note): TextShape => ({ ...words, ...note, size: SMALL_SIZE, anchor: 'start' })),
    ...node.strip.map(look.bar === COLORS.pale ? fadedSegmentShape : segmentShape),
  ];
  return shapes.filter((shape) => (shape.kind === 'text' ? shape.text !== '' : shape.width > 0));
}

/** What shows from behind a node. It lies under the edges too, so that it hides no arrowhead. */
export function nodeBackdrop(node: SceneNode): Group[] {
  const { color, halo, isStacked } = nodeLook(node);
  const { x, y, outline: data } = node;
  const groups: Group[] = [];
  if (halo) groups.push({ origin: { x, y }, shapes: [{ kind: 'path', data, pen: halo }] });
  if (isStacked)
    groups.push({
      origin: { x: x + STACK_OFFSET, y: y + STACK_OFFSET },
      shapes: [{ kind: 'path', data, fill: COLORS.paper, pen: { color, width: 1 } }],
    });
  return groups;
}

export function nodeGroup(node: SceneNode): Group {
  const { color, width, dashes, fill, isDouble } = nodeLook(node);
  const { x, y, outline: data, description } = node;
  const shapes: Shape[] = [{ kind: 'path', data, fill, pen: { color, width, dashes } }];
  if (isDouble) shapes.push({ kind: 'path', data, pen: { color: COLORS.paper, width: width / 3 } });
  return { origin: { x, y }, description, shapes: [...shapes, ...contentShapes(node)] };
}
