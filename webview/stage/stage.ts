// The picture: it lays a diagram out, draws it, and keeps the zoom.
import { select } from 'd3-selection';
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from 'd3-zoom';
import { getOrAdd } from '../../src/base/collections';
import type { Diagram, Point } from '../../src/picture/diagram';
import { FULL_DETAIL } from '../../src/picture/node-shape';
import { type Scene, sceneOf } from '../../src/picture/scene';
import { h } from '../dom';
import { save, saved } from '../host';
import { CanvasRenderer } from './canvas-renderer';
import { Emphasis } from './emphasis';
import { type Memory, placesFor, remember } from './places';
import { SvgRenderer } from './svg-renderer';

const MOST_SVG_ITEMS = 1200;
const MOST_REMEMBERED = 12;
const EMPTY: Diagram = { nodes: [], edges: [] };

type StoredMemory = [string, { places: [string, Point][]; basis: [string, string][]; view: Memory['view'] }];

export class Stage {
  readonly element = h('div', { class: 'stage' });
  readonly svg = select(this.element).append('svg').attr('role', 'application').attr('tabindex', 0);
  readonly world = this.svg.append('g');
  scene: Scene = sceneOf(EMPTY, { places: new Map(), detail: FULL_DETAIL });
  transform: ZoomTransform = zoomIdentity;
  /** Whether a press is on something that is dragged by itself, rather than panning the view. */
  claims: (event: MouseEvent) => boolean = () => false;
  private readonly shapes = new SvgRenderer(this.world);
  private readonly pixels = new CanvasRenderer();
  private readonly zoom = zoom<SVGSVGElement, unknown>().scaleExtent([0.01, 4]).clickDistance(4);
  private readonly memories = new Map<string, Memory>(
    ((saved.stage ?? []) as StoredMemory[]).map(([key, { places, basis, view }]) => [
      key,
      { places: new Map(places), basis: new Map(basis), view },
    ]),
  );
  private memory: Memory = { places: new Map(), basis: new Map() };
  private diagram = EMPTY;
  private signature = '';
  private emphasis = new Emphasis();
  private frame = 0;

  constructor() {
    this.svg.attr(
      'aria-label',
      'The graph. Arrow keys move between nodes, E goes through the edges of a node, and Enter chooses.',
    );
    this.element.prepend(this.pixels.canvas);
    this.zoom.filter((event: MouseEvent) => event.type === 'wheel' || (event.button === 0 && !this.claims(event)));
    this.zoom.on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.transform = transform;
      if (sourceEvent) this.memory.view = { x: transform.x, y: transform.y, k: transform.k };
      this.world.attr('transform', transform.toString());
      this.paint();
    });
    this.zoom.on('end', () => this.store());
    this.svg.call(this.zoom).on('dblclick.zoom', null);
    new ResizeObserver(() => (this.memory.view ? this.paint() : this.fit())).observe(this.element);
    new MutationObserver(() => this.paint()).observe(document.body, { attributes: true });
  }

  private get isLarge(): boolean {
    return this.scene.nodes.length + this.scene.edges.length > MOST_SVG_ITEMS;
  }

  /** Pictures with the same `key` share their places and their zoom. */
  show(key: string, diagram = EMPTY): void {
    const signature = JSON.stringify([key, diagram]);
    if (signature === this.signature) return;
    const memory = getOrAdd(this.memories, key, (): Memory => ({ places: new Map(), basis: new Map() }));
    const switched = memory !== this.memory;
    [this.signature, this.diagram, this.memory] = [signature, diagram, memory];
    const finish = (places: Map<string, Point>, refit: boolean): void => {
      if (diagram.nodes.length > 0) remember(memory, diagram, places);
      this.element.removeAttribute('aria-busy');
      this.draw(sceneOf(diagram, { places, detail: FULL_DETAIL }));
      if (memory.view) this.apply(zoomIdentity.translate(memory.view.x, memory.view.y).scale(memory.view.k));
      else if (refit || !this.isAllInView()) this.fit();
    };
    const places = placesFor(diagram, memory);
    if (places instanceof Map) finish(places, switched);
    else {
      this.element.setAttribute('aria-busy', 'true');
      void places.then((found) => this.signature === signature && finish(found, true));
    }
  }

  emphasize(emphasis: Emphasis): void {
    this.emphasis = emphasis;
    this.shapes.emphasize(emphasis);
    this.paint();
  }

  /** While a node is dragged. */
  move(name: string, point: Point): void {
    this.memory.places.set(name, point);
    this.memory.view ??= { x: this.transform.x, y: this.transform.y, k: this.transform.k };
    this.draw(
      sceneOf(this.diagram, { places: this.memory.places, detail: FULL_DETAIL }, this.diagram.edges.length < 100),
    );
  }

  /** Forgets the places that are not pinned, and lays the picture out anew. */
  tidy(): void {
    const [key] = JSON.parse(this.signature);
    this.memories.delete(key);
    this.signature = '';
    this.show(key, this.diagram);
  }

  fit(): void {
    const { left, top, width, height } = this.scene.bounds;
    const { clientWidth, clientHeight } = this.element;
    this.memory.view = undefined;
    if (clientWidth > 0)
      this.centre(
        { x: left + width / 2, y: top + height / 2 },
        Math.max(0.01, Math.min(1.2, clientWidth / width, clientHeight / height)),
      );
  }

  /** Brings a point into view at a readable size, unless it is so already. */
  bringIntoView(point: Point): void {
    const [x, y] = this.transform.apply([point.x, point.y]);
    if (
      this.transform.k >= 0.5 &&
      x > 20 &&
      y > 10 &&
      x < this.element.clientWidth - 20 &&
      y < this.element.clientHeight - 10
    )
      return;
    this.centre(point, Math.max(this.transform.k, 0.8));
    this.memory.view = { x: this.transform.x, y: this.transform.y, k: this.transform.k };
  }

  zoomBy(factor: number): void {
    this.zoom.scaleBy(this.svg, factor);
    this.memory.view = { x: this.transform.x, y: this.transform.y, k: this.transform.k };
  }

  private isAllInView(): boolean {
    const { left, top, width, height } = this.scene.bounds;
    const [[x0, y0], [x1, y1]] = [
      this.transform.apply([left + 20, top + 20]),
      this.transform.apply([left + width - 20, top + height - 20]),
    ];
    return x0 >= 0 && y0 >= 0 && x1 <= this.element.clientWidth && y1 <= this.element.clientHeight;
  }

  private centre({ x, y }: Point, scale: number): void {
    this.apply(
      zoomIdentity
        .translate(this.element.clientWidth / 2, this.element.clientHeight / 2)
        .scale(scale)
        .translate(-x, -y),
    );
  }

  private apply(transform: ZoomTransform): void {
    this.zoom.transform(this.svg, transform);
  }

  private draw(scene: Scene): void {
    this.scene = scene;
    this.pixels.forget();
    this.pixels.canvas.hidden = !this.isLarge;
    this.shapes.draw(this.isLarge ? { nodes: [], edges: [], bands: [] } : scene);
    this.element.dataset.nodes = String(scene.nodes.length);
    this.emphasize(this.emphasis);
    this.store();
  }

  private paint(): void {
    cancelAnimationFrame(this.frame);
    if (this.isLarge)
      this.frame = requestAnimationFrame(() => this.pixels.draw(this.scene, this.emphasis, this.transform));
  }

  private store(): void {
    const recent = [...this.memories].slice(-MOST_REMEMBERED).filter(([, { places }]) => places.size <= MOST_SVG_ITEMS);
    save({
      stage: recent.map(
        ([key, { places, basis, view }]): StoredMemory => [key, { places: [...places], basis: [...basis], view }],
      ),
    });
  }
}
