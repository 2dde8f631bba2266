// Puts the legend under the picture, and crops the page to both.
import type { Point } from '../diagram';
import type { Figure } from '../figure';
import type { LegendEntry } from '../legend';
import { type SceneNode, type Segment, SMALL_SIZE } from '../node-shape';
import { pointAt } from '../routing';
import type { Rectangle, Scene, SceneEdge } from '../scene';
import { textWidth } from '../text-width';
import { COLORS } from './looks';
import { labelShapes } from './parts';
import { sampleEdge, sampleNode, sampleStrip, sampleWidth } from './samples';
import type { TextShape } from './shapes';

export interface PlacedLegend {
  edges: SceneEdge[];
  nodes: SceneNode[];
  strip: Segment[];
  texts: TextShape[];
}

export interface Page {
  bounds: Rectangle;
  legend: PlacedLegend;
}

/** Enough for a halo. */
const MARGIN = 8;
const LEGEND_GAP = 16;
const ROW_HEIGHT = 22;
const SAMPLE_GAP = 8;
const ENTRY_GAP = 12;
/** Under a narrower picture, the legend would become a long column. */
const LEAST_LEGEND_WIDTH = 280;
const CURVE_STOPS = Array.from({ length: 9 }, (_, step) => step / 8);

function cornersOf({ left, top, width, height }: Rectangle): Point[] {
  return [
    { x: left, y: top },
    { x: left + width, y: top + height },
  ];
}

function around(points: readonly Point[]): Rectangle {
  const [first = { x: 0, y: 0 }] = points;
  let [left, top, right, bottom] = [first.x, first.y, first.x, first.y];
  for (const { x, y } of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  [left, top] = [Math.floor(left), Math.floor(top)];
  return { left, top, width: Math.ceil(right) - left, height: Math.ceil(bottom) - top };
}

/** The scene's own bounds leave room for a pane, and may cut off a wide bend or a label. */
function inkedPart({ nodes, edges, bands }: Scene): Rectangle {
  const boxes = [
    ...nodes.map(({ x, y, width, height }) => ({ left: x - width / 2, top: y - height / 2, width, height })),
    ...edges.flatMap((edge) => labelShapes(edge)[0] ?? []),
    ...bands,
  ];
  const curves = edges.flatMap((edge) => edge.curves);
  const onCurves = curves.flatMap((curve) => CURVE_STOPS.map((stop) => pointAt(curve, stop)));
  return around([...boxes.flatMap(cornersOf), ...onCurves]);
}

function entryWidth({ sample, text }: LegendEntry): number {
  return sampleWidth(sample) + SAMPLE_GAP + Math.ceil(textWidth(text, SMALL_SIZE));
}

/** Where each entry starts, counted from the legend's top left corner, and the size that they take. */
function inRows(entries: readonly LegendEntry[], room: number): { starts: Point[]; width: number; height: number } {
  const starts: Point[] = [];
  let [x, row, width] = [0, 0, 0];
  for (const entry of entries) {
    if (x > 0 && x + entryWidth(entry) > room) [x, row] = [0, row + 1];
    starts.push({ x, y: (row + 0.5) * ROW_HEIGHT });
    width = Math.max(width, x + entryWidth(entry));
    x += entryWidth(entry) + ENTRY_GAP;
  }
  return { starts, width, height: (row + 1) * ROW_HEIGHT };
}

function placed(entries: readonly LegendEntry[], starts: readonly Point[]): PlacedLegend {
  const legend: PlacedLegend = { edges: [], nodes: [], strip: [], texts: [] };
  for (const [index, { sample, text }] of entries.entries()) {
    const start = starts[index];
    if (sample.of === 'edge') legend.edges.push(sampleEdge(sample, start));
    else if (sample.of === 'node') legend.nodes.push(sampleNode(sample, start));
    else legend.strip.push(...sampleStrip(start));
    const x = start.x + sampleWidth(sample) + SAMPLE_GAP;
    legend.texts.push({ kind: 'text', text, x, y: start.y, size: SMALL_SIZE, color: COLORS.ink, anchor: 'start' });
  }
  return legend;
}

export function pageOf({ scene, legend: entries }: Figure): Page {
  const picture = inkedPart(scene);
  const { starts, ...size } = inRows(entries, Math.max(picture.width, LEAST_LEGEND_WIDTH));
  const left = Math.round(picture.left + (picture.width - size.width) / 2);
  const top = picture.top + picture.height + LEGEND_GAP;
  const parts = entries.length > 0 ? [picture, { left, top, ...size }] : [picture];
  const all = around(parts.flatMap(cornersOf));
  const onPage = starts.map(({ x, y }) => ({ x: left + x, y: top + y }));
  return {
    bounds: {
      left: all.left - MARGIN,
      top: all.top - MARGIN,
      width: all.width + 2 * MARGIN,
      height: all.height + 2 * MARGIN,
    },
    legend: placed(entries, onPage),
  };
}
