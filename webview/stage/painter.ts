// Draws what is in view: as SVG elements while they are few enough, and else on a canvas.
import type { Selection } from 'd3-selection';
import type { ZoomTransform } from 'd3-zoom';
import type { Point, Size } from '../../src/picture/diagram';
import type { Rectangle, Scene } from '../../src/picture/scene';
import { CanvasRenderer } from './canvas-renderer';
import type { Emphasis } from './emphasis';
import { windowOf } from './framing';
import { SvgRenderer } from './svg-renderer';

export const MOST_SVG_ITEMS = 1200;
const MARGIN = 150;
const NOTHING = { nodes: [], edges: [], bands: [] };

export function itemsIn({ nodes, edges }: Pick<Scene, 'nodes' | 'edges'>): number {
  return nodes.length + edges.length;
}

function partIn(scene: Scene, { left, top, width, height }: Rectangle): Scene {
  const spans = (values: number[], start: number, length: number): boolean =>
    Math.max(...values) > start - MARGIN && Math.min(...values) < start + length + MARGIN;
  const touches = (points: readonly Point[]): boolean =>
    spans(
      points.map(({ x }) => x),
      left,
      width,
    ) &&
    spans(
      points.map(({ y }) => y),
      top,
      height,
    );
  return {
    ...scene,
    nodes: scene.nodes.filter((node) => touches([node])),
    edges: scene.edges.filter(({ curves }) => curves.some(touches)),
  };
}

export class Painter {
  private readonly pixels = new CanvasRenderer();
  readonly canvas = this.pixels.canvas;
  private readonly shapes: SvgRenderer;
  private drawn?: { scene: Scene; emphasis: Emphasis };

  constructor(private readonly world: Selection<SVGGElement, unknown, null, undefined>) {
    this.shapes = new SvgRenderer(world);
  }

  paint(scene: Scene, emphasis: Emphasis, transform: ZoomTransform, pane: Size): void {
    this.world.attr('transform', transform.toString());
    const isNew = scene !== this.drawn?.scene;
    const isLarge = itemsIn(scene) > MOST_SVG_ITEMS;
    if (!isNew && !isLarge && emphasis === this.drawn?.emphasis) return;
    this.drawn = { scene, emphasis };
    if (isNew) this.pixels.forget();
    const part = isLarge ? partIn(scene, windowOf(transform, pane)) : scene;
    this.canvas.hidden = itemsIn(part) <= MOST_SVG_ITEMS;
    if (isNew || isLarge) this.shapes.draw(this.canvas.hidden ? part : NOTHING);
    this.shapes.emphasize(emphasis);
    if (!this.canvas.hidden) this.pixels.draw(part, emphasis, transform);
  }
}
