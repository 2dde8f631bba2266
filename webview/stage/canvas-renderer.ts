import type { ZoomTransform } from 'd3-zoom';
import { getOrAdd } from '../../src/base/collections';
import type { SceneNode } from '../../src/picture/node-shape';
import type { Scene, SceneEdge } from '../../src/picture/scene';
import type { Emphasis } from './emphasis';

const LABELS_FROM = 0.45;
const MARKS_FROM = 0.3;
const THICKEST_RING = 1.8;
/** The CSS variable that colours each class, and its dashes; later ones win. */
const EDGE_STYLES: [string, string, number[]][] = [
  ['firm', '--ink', []],
  ['unsure', '--edge', [6, 3]],
  ['doubtful', '--caution', [3, 3]],
  ['faint', '--edge', [2, 5]],
  ['causal', '--causal', []],
  ['agrees', '--causal', []],
  ['biasing', '--biasing', [7, 3]],
  ['missing', '--biasing', [2, 4]],
  ['extra', '--accent', [8, 4]],
  ['reversed', '--caution', [9, 3, 2, 3]],
  ['marks', '--caution', [9, 3, 2, 3]],
  ['cycle', '--cycle', [2, 3]],
  ['chosen', '--accent', []],
  ['near', '--lit', []],
  ['lit', '--lit', []],
  ['selected-item', '--lit', []],
];

/** Draws a large scene on a canvas, with only the detail that the zoom can show. */
export class CanvasRenderer {
  readonly canvas = document.createElement('canvas');
  private readonly paths = new Map<string, Path2D>();

  forget(): void {
    this.paths.clear();
  }

  private path(data: string): Path2D {
    return getOrAdd(this.paths, data, () => new Path2D(data));
  }

  draw(scene: Scene, emphasis: Emphasis, { x, y, k }: ZoomTransform): void {
    const { canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext('2d');
    if (!context) return;
    const style = getComputedStyle(canvas);
    const color = (name: string): string => style.getPropertyValue(name);
    context.setTransform(k * devicePixelRatio, 0, 0, k * devicePixelRatio, x * devicePixelRatio, y * devicePixelRatio);
    context.fillStyle = color('--band');
    for (const band of scene.bands) context.fillRect(band.left, band.top, band.width, band.height);

    const groups = new Map<number, SceneEdge[]>();
    for (const edge of scene.edges) {
      const classes = emphasis.ofEdge(edge);
      getOrAdd(
        groups,
        classes.length === 0 ? -1 : EDGE_STYLES.findLastIndex(([name]) => classes.includes(name)),
        () => [],
      ).push(edge);
    }
    for (const [index, edges] of [...groups].sort(([a], [b]) => a - b)) {
      const [, variable = '--edge', dashes = []] = EDGE_STYLES[index] ?? [];
      context.strokeStyle = context.fillStyle = color(variable);
      context.setLineDash(k < MARKS_FROM ? [] : dashes);
      this.drawEdges(context, edges, k, variable === '--lit', color('--paper'));
    }
    context.setLineDash([]);
    this.drawNodes(context, scene.nodes, emphasis, k, {
      fill: color('--paper'),
      ink: color('--ink'),
      lit: color('--lit'),
      given: color('--caution'),
      font: style.fontFamily,
    });
  }

  private drawEdges(
    context: CanvasRenderingContext2D,
    edges: readonly SceneEdge[],
    k: number,
    isLit: boolean,
    paper: string,
  ): void {
    for (const { line, curves, arrowheads, circles, thickness } of edges) {
      // A line of one device pixel or less is drawn many times faster than a wider one.
      context.lineWidth = isLit ? 3 / Math.min(k, 1) : k < MARKS_FROM ? 0.6 / k : thickness * Math.min(1, 0.66 / k);
      if (k < MARKS_FROM) {
        context.beginPath();
        context.moveTo(curves[0][0].x, curves[0][0].y);
        for (const [, , , end] of curves) context.lineTo(end.x, end.y);
        context.stroke();
        continue;
      }
      context.stroke(this.path(line));
      if (arrowheads) context.fill(this.path(arrowheads));
      if (circles) this.drawCircles(context, circles, paper);
    }
  }

  /** A ring stays whole and open, however its line is drawn and whatever runs behind it. */
  private drawCircles(context: CanvasRenderingContext2D, circles: string, paper: string): void {
    context.save();
    context.setLineDash([]);
    context.lineWidth = Math.min(context.lineWidth, THICKEST_RING);
    context.fillStyle = paper;
    context.fill(this.path(circles));
    context.stroke(this.path(circles));
    context.restore();
  }

  private drawNodes(
    context: CanvasRenderingContext2D,
    nodes: readonly SceneNode[],
    emphasis: Emphasis,
    k: number,
    paint: Record<'fill' | 'ink' | 'lit' | 'given' | 'font', string>,
  ): void {
    Object.assign(context, { font: `13px ${paint.font}`, textAlign: 'center', textBaseline: 'middle' });
    for (const node of nodes) {
      const classes = emphasis.ofNode(node);
      const lit = classes.includes('given')
        ? paint.given
        : classes.includes('lit') || classes.includes('selected-item')
          ? paint.lit
          : undefined;
      if (k < LABELS_FROM) {
        const side = Math.max(18, (lit ? 9 : 3) / k);
        context.fillStyle = lit ?? node.color ?? paint.ink;
        context.fillRect(node.x - side / 2, node.y - side / 2, side, side);
        continue;
      }
      context.translate(node.x, node.y);
      Object.assign(context, {
        fillStyle: paint.fill,
        strokeStyle: lit ?? node.color ?? paint.ink,
        lineWidth: lit ? 4 : 1,
      });
      context.setLineDash(classes.includes('latent') ? [4, 3] : []);
      context.fill(this.path(node.outline));
      context.stroke(this.path(node.outline));
      context.fillStyle = paint.ink;
      for (const { text, x, y } of node.lines) context.fillText(text, x, y);
      context.translate(-node.x, -node.y);
    }
  }
}
