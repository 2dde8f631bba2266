// A figure as one list of shapes, from back to front.
import type { Figure } from '../figure';
import type { SceneNode } from '../node-shape';
import type { Rectangle, SceneEdge } from '../scene';
import { pageOf } from './page';
import { bandShapes, edgeHalo, edgeShapes, labelShapes, nodeBackdrop, nodeGroup, segmentShape } from './parts';
import type { Group, TextShape } from './shapes';

export interface Drawing {
  title: string;
  bounds: Rectangle;
  groups: Group[];
  /** Of a formula, which TeX sets better itself. */
  latex?: string;
}

/** A graph, or a plot, which is shapes from the start. */
export type Printable = Figure | Drawing;

/** Those in the background come first, so that they cross nothing out. */
export function backToFront(edges: readonly SceneEdge[]): SceneEdge[] {
  const isBehind = ({ classes }: SceneEdge): boolean => classes.includes('faint');
  return [...edges.filter(isBehind), ...edges.filter((edge) => !isBehind(edge))];
}

function graphGroups({ nodes, edges }: { nodes: SceneNode[]; edges: SceneEdge[] }): Group[] {
  return [
    { shapes: edges.flatMap(edgeHalo) },
    ...nodes.flatMap(nodeBackdrop),
    ...backToFront(edges).map((edge) => ({ shapes: edgeShapes(edge) })),
    ...edges.map((edge) => ({ shapes: labelShapes(edge) })),
    ...nodes.map(nodeGroup),
  ];
}

export function drawingOf(figure: Printable): Drawing {
  if ('groups' in figure) return figure;
  const { title, scene } = figure;
  const { bounds, legend } = pageOf(figure);
  const groups = [
    ...scene.bands.map((band) => ({ shapes: bandShapes(band) })),
    ...graphGroups(scene),
    ...graphGroups(legend),
    { shapes: [...legend.strip.map(segmentShape), ...legend.texts] },
  ];
  return { title, bounds, groups: groups.filter(({ shapes }) => shapes.length > 0) };
}

export function textsOf({ groups }: Drawing): TextShape[] {
  return groups.flatMap(({ shapes }) => shapes.filter((shape) => shape.kind === 'text'));
}
