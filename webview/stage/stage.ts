// The picture on show: it has each diagram arranged, and decides what moves and what stays.
import { signal } from '@preact/signals';
import type { ZoomTransform } from 'd3-zoom';
import { type Arrangement, moved, READABLE_SCALE } from '../../src/picture/arrangement';
import type { Diagram, Point } from '../../src/picture/diagram';
import { placeRest } from '../../src/picture/placement';
import { sceneOf } from '../../src/picture/scene';
import { arranged, type Basis, basisOf, changeBetween } from './arranger';
import { Emphasis } from './emphasis';
import { around, fitting, following, holds, opening, rectangleOf } from './framing';
import { movesAny, placesBetween } from './motion';
import { withOpened } from './opened-node';
import { itemsIn, MOST_SVG_ITEMS } from './painter';
import { NO_SCENE, Screen } from './screen';

export interface Showing {
  /** Pictures with the same key share their arrangement and their zoom. */
  key: string;
  /** Between pictures of one family, such as the foci of a graph, nodes move. */
  family: string;
  diagram: Diagram;
  /** What is arranged. It has the diagram's nodes, and may have other edges. */
  basis: Diagram;
  unfolded: boolean;
  /** The node that a large picture opens on. */
  start?: string;
}

interface Memory {
  arrangement: Arrangement;
  /** Absent while the arrangement is a stopgap. */
  basis?: Basis;
  /** Set once the user has zoomed or panned. */
  view?: ZoomTransform;
}

/** Typing and resizing come in bursts, and the layout waits for their end. */
const QUIET_MS = 350;
const MOST_REMEMBERED = 24;
const MOST_NEWCOMERS = 50;
const MOST_EDGES_ROUTED_IN_A_DRAG = 100;

export class Stage {
  readonly screen = new Screen({ steered: () => this.hold(), resized: () => this.refresh('reframe') });
  /** Whether beliefs are drawn as strips. */
  readonly isFolded = signal(false);
  /** Where the picture comes to rest. */
  scene = NO_SCENE;
  private readonly memories = new Map<string, Memory>();
  private showing?: Showing;
  private signature = '';
  private emphasis = new Emphasis();
  private work?: Promise<void>;
  /** Where the nodes are at this moment, which is where their next movement starts. */
  private drawn: ReadonlyMap<string, Point> = new Map();

  constructor(private readonly complain: (message: string) => void) {}

  get arrangement(): Arrangement | undefined {
    return this.memory?.arrangement;
  }

  get selectedName(): string | undefined {
    return this.emphasis.selectedName;
  }

  private get memory(): Memory | undefined {
    return this.showing && this.memories.get(this.showing.key);
  }

  show(showing: Showing): void {
    const signature = JSON.stringify(showing);
    const isResized = this.screen.measure();
    if (signature === this.signature && !isResized) return;
    const [old, before] = [this.showing, this.arrangement];
    this.signature = signature;
    this.showing = showing;
    const isKin = old?.family === showing.family;
    if (!isKin) this.clear();
    if (isKin && before && !this.memory) this.remember({ arrangement: before });
    this.refresh(old?.key === showing.key && !isResized ? 'stay' : 'reframe', old?.key !== showing.key);
  }

  emphasize(emphasis: Emphasis): void {
    this.emphasis = emphasis;
    if (!this.screen.motion.isRunning) this.rest();
  }

  /** While a node is dragged; and with `isDropped`, when it is let go. */
  move(name: string, point: Point, isDropped = false): void {
    const { memory, showing } = this;
    if (!memory || !showing) return;
    this.work = undefined;
    memory.arrangement = moved(memory.arrangement, name, point);
    const isQuick = !isDropped && showing.diagram.edges.length > MOST_EDGES_ROUTED_IN_A_DRAG;
    this.scene = sceneOf(showing.diagram, memory.arrangement, isQuick ? false : undefined);
    this.rest();
  }

  /** Forgets the zoom, so that the picture is shown as it opens. */
  reset(): void {
    if (this.memory) this.memory.view = undefined;
    this.refresh('reframe', true);
  }

  fit(): void {
    const whole = fitting(this.scene.bounds, this.screen.pane);
    if (this.memory) this.memory.view = whole.k < READABLE_SCALE ? whole : undefined;
    this.glide(whole);
  }

  zoomBy(factor: number): void {
    this.screen.zoomBy(factor);
    this.hold();
  }

  /** Brings the first of the nodes into view, unless one is there already. `readably` zooms in if need be. */
  reveal(names: readonly string[], readably = false): void {
    const { screen, scene, memory } = this;
    const wanted = new Set(names);
    const nodes = scene.nodes.filter(({ name }) => wanted.has(name));
    const scale = Math.max(screen.transform.k, readably ? READABLE_SCALE : 0);
    const isSeen = scale === screen.transform.k && nodes.some((node) => holds(screen.window, rectangleOf(node), 0));
    // While a layout is awaited, or the whole is coming into view, there is nothing to go to.
    const isWhole = !memory?.view && fitting(scene.bounds, screen.pane).k >= READABLE_SCALE;
    if (!memory || nodes.length === 0 || isSeen || isWhole || this.work) return;
    memory.view = around(nodes[0], scale, scene.bounds, screen.pane);
    this.glide(memory.view);
  }

  /** Resolves when no layout is awaited. */
  async settled(): Promise<void> {
    while (this.work) await this.work;
  }

  private hold(): void {
    if (this.memory) this.memory.view = this.screen.transform;
  }

  private clear(): void {
    this.screen.motion.stop();
    this.scene = NO_SCENE;
    this.rest();
  }

  private remember(memory: Memory): void {
    const key = this.showing?.key ?? '';
    this.memories.delete(key);
    this.memories.set(key, memory);
    for (const old of [...this.memories.keys()].slice(0, -MOST_REMEMBERED)) this.memories.delete(old);
  }

  /** Shows the diagram at once on the places that there are, and has it laid out if they no longer serve. */
  private refresh(frame: 'stay' | 'reframe', isUrgent = false): void {
    const { showing, memory } = this;
    if (!showing) return;
    const basis = basisOf(showing.basis, this.screen.pane, showing.unfolded);
    const change = changeBetween(memory?.basis, basis);
    if (memory && change === 'none') {
      this.work = undefined;
      this.present(memory, frame);
      return;
    }
    const newcomers = showing.basis.nodes.filter(({ name }) => !memory?.arrangement.places.has(name)).length;
    const hasStopgap = memory && newcomers <= MOST_NEWCOMERS && this.scene !== NO_SCENE;
    const cause = change === 'pins' ? 'pins' : 'edit';
    this.layOut(basis, hasStopgap && !isUrgent ? cause : 'opening');
    if (!hasStopgap) return;
    const { places, detail } = memory.arrangement;
    memory.arrangement = { ...memory.arrangement, places: placeRest(showing.basis, places, detail) };
    memory.basis = undefined;
    this.present(memory, isUrgent ? 'wait' : frame);
  }

  private layOut(basis: Basis, cause: 'opening' | 'edit' | 'pins'): void {
    const isWanted = (): boolean => this.work === work;
    const finish = (arrangement: Arrangement | undefined): void => {
      if (!arrangement || !isWanted()) return;
      const isAsDropped = cause === 'pins' && !movesAny(this.drawn, arrangement.places);
      const memory = { view: this.memory?.view, arrangement, basis };
      this.work = undefined;
      this.remember(memory);
      this.present(memory, isAsDropped ? 'stay' : 'reframe', cause === 'edit');
    };
    const fail = ({ message }: Error): void => {
      if (!isWanted()) return;
      this.work = undefined;
      this.complain(`The graph could not be laid out (${message}). Table view lists it.`);
      this.rest();
    };
    const work: Promise<void> = new Promise((resolve) => setTimeout(resolve, cause === 'edit' ? QUIET_MS : 0))
      .then(() => arranged(basis, this.arrangement, isWanted))
      .then(finish, fail);
    this.work = work;
    this.screen.element.setAttribute('aria-busy', 'true');
  }

  /** `isRelaid` says that the same picture has been laid out anew. */
  private present(memory: Memory, frame: 'stay' | 'reframe' | 'wait', isRelaid = false): void {
    const { screen, showing, scene: old } = this;
    if (!showing) return;
    this.scene = sceneOf(showing.diagram, memory.arrangement);
    this.isFolded.value = memory.arrangement.detail.folded;
    const fresh = opening(this.scene, screen.pane, showing.start);
    if (isRelaid && memory.view) memory.view = following(old, this.scene, memory.view, screen.pane);
    const isOutgrown = holds(screen.window, old.bounds) && !holds(screen.window, this.scene.bounds);
    const stays = frame === 'wait' || (frame === 'stay' && !isOutgrown && !screen.motion.isRunning);
    const view = stays ? screen.transform : (memory.view ?? fresh);
    if (old === NO_SCENE || itemsIn(this.scene) > MOST_SVG_ITEMS) {
      screen.motion.stop();
      screen.draw(NO_SCENE);
      screen.look(view);
      this.rest();
    } else this.glide(view);
  }

  private glide(view: ZoomTransform): void {
    const { screen, showing, arrangement } = this;
    if (!showing || !arrangement) return;
    const { places, detail } = arrangement;
    const starts = this.drawn;
    const isMoving = movesAny(starts, places);
    if (!isMoving && view.toString() === screen.transform.toString()) {
      screen.motion.stop();
      this.rest();
      return;
    }
    screen.element.setAttribute('aria-busy', 'true');
    screen.glide(view, (share) => {
      if (share === 1 || !isMoving) return this.rest();
      const between = placesBetween(starts, places, share);
      this.drawn = between;
      screen.draw(sceneOf(showing.diagram, { places: between, detail }, false));
    });
  }

  private rest(): void {
    const { screen, scene, showing, arrangement, emphasis } = this;
    this.drawn = new Map(scene.nodes.map((node) => [node.name, node]));
    const isOpenable = showing && arrangement?.detail.folded;
    const node = isOpenable ? showing.diagram.nodes.find(({ name }) => name === emphasis.selectedName) : undefined;
    screen.draw(node ? withOpened(scene, node, screen.window, screen.transform.k) : scene, emphasis);
    if (!this.work && !screen.motion.isRunning) screen.element.removeAttribute('aria-busy');
  }
}
