// The surface on which a scene is seen: its zoom, its movement and its overview.
import { select } from 'd3-selection';
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from 'd3-zoom';
import type { Size } from '../../src/picture/diagram';
import type { Rectangle, Scene } from '../../src/picture/scene';
import { Emphasis } from './emphasis';
import { centredOn, LEAST_SCALE, windowOf } from './framing';
import { Motion, transformBetween } from './motion';
import { Overview } from './overview';
import { Painter } from './painter';

const LARGEST_SCALE = 4;
const KEYS_HELP = 'The graph. Arrow keys move between nodes, E goes through the edges of a node, and F focuses on it.';

export const NO_SCENE: Scene = { nodes: [], edges: [], bands: [], bounds: { left: 0, top: 0, width: 1, height: 1 } };

export class Screen {
  readonly element = document.createElement('div');
  readonly svg = select(this.element).append('svg').attr('role', 'application').attr('tabindex', 0);
  readonly world = this.svg.append('g');
  readonly motion = new Motion();
  /** As it is drawn at this moment. */
  scene = NO_SCENE;
  transform: ZoomTransform = zoomIdentity;
  /** The last size that it had while it was on show. */
  pane: Size = { width: 540, height: 500 };
  /** Whether a press is on something that is dragged by itself, rather than panning the view. */
  claims: (event: MouseEvent) => boolean = () => false;
  private emphasis = new Emphasis();
  private readonly painter = new Painter(this.world);
  private readonly zoom = zoom<SVGSVGElement, unknown>().scaleExtent([LEAST_SCALE, LARGEST_SCALE]).clickDistance(4);
  private readonly overview: Overview;

  constructor(on: { steered(): void; resized(): void }) {
    this.overview = new Overview((point) => {
      this.motion.finish();
      this.look(centredOn(point, this.transform.k, this.pane));
      on.steered();
    });
    this.element.className = 'stage';
    this.element.prepend(this.painter.canvas);
    this.element.append(this.overview.canvas);
    this.svg.attr('aria-label', KEYS_HELP);
    this.zoom.extent(() => [
      [0, 0],
      [this.pane.width, this.pane.height],
    ]);
    this.zoom.filter((event: MouseEvent) => {
      this.motion.finish();
      return event.type === 'wheel' || (event.button === 0 && !this.claims(event));
    });
    this.zoom.on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.transform = transform;
      if (sourceEvent) on.steered();
      this.paint();
    });
    this.svg.call(this.zoom).on('dblclick.zoom', null);
    new ResizeObserver(() => this.measure() && on.resized()).observe(this.element);
    // The canvases take their colours from the theme.
    new MutationObserver(() => this.paint()).observe(document.body, { attributes: true });
  }

  get window(): Rectangle {
    return windowOf(this.transform, this.pane);
  }

  /** Whether the size has changed. */
  measure(): boolean {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width * height === 0 || (width === this.pane.width && height === this.pane.height)) return false;
    this.pane = { width, height };
    return true;
  }

  draw(scene: Scene, emphasis = this.emphasis): void {
    this.scene = scene;
    this.emphasis = emphasis;
    this.element.dataset.nodes = String(scene.nodes.length);
    this.paint();
  }

  look(transform: ZoomTransform): void {
    this.zoom.transform(this.svg, transform);
  }

  /** `alongside` is called at each step, and with 1 at the last. */
  glide(to: ZoomTransform, alongside: (share: number) => void): void {
    const from = this.transform;
    this.motion.start((share) => {
      this.look(transformBetween(from, to, share));
      alongside(share);
    });
  }

  zoomBy(factor: number): void {
    this.motion.finish();
    this.zoom.scaleBy(this.svg, factor);
  }

  private paint(): void {
    this.painter.paint(this.scene, this.emphasis, this.transform, this.pane);
    this.overview.draw(this.scene, this.emphasis, this.window);
  }
}
