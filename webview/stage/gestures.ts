// Pointer and keyboard on the picture.
import { pointer } from 'd3-selection';
import { present } from '../../src/base/collections';
import type { Point } from '../../src/picture/diagram';
import type { SceneEdge } from '../../src/picture/scene';
import { type Hit, nodeTowards, pick } from './picking';
import type { Stage } from './stage';
import { watchHover } from './tip';

/** A right click or an arrow key is `quiet`; Enter counts as a click with Shift. */
export type Manner = 'quiet' | 'plain' | 'shift';

/** What the tab on show makes of a gesture. One that it leaves out is not offered. */
export interface Gestures {
  choose(hit: Hit, manner: Manner): void;
  connect?(from: string, to: string): void;
  /** The node has been dragged, and the stage has its new place. */
  drop?(name: string): void;
  add?(at: Point): void;
  focus(name: string): void;
  back(): void;
  key?(key: string): void;
  explain?(edge: SceneEdge): Promise<string[]>;
}

interface Press {
  name: string;
  /** The node's place, and the pointer's, when it began. */
  place: Point;
  from: Point;
  isDrawing: boolean;
  hasMoved: boolean;
}

const DRAG_FROM = 4;

function pointOf({ screen }: Stage, event: MouseEvent): Point {
  const [x, y] = screen.transform.invert(pointer(event, screen.element));
  return { x, y };
}

function hitAt(stage: Stage, event: MouseEvent): Hit {
  return pick(stage.screen.scene, pointOf(stage, event), stage.screen.transform.k);
}

/** Returns a test of whether the last press was a drag. */
function watchDrags(stage: Stage, svg: SVGSVGElement, gestures: () => Gestures): () => boolean {
  const { screen } = stage;
  const band = screen.world.append('path').attr('class', 'rubber');
  let press: Press | undefined;
  let wasDrag = false;
  const dropPoint = (event: MouseEvent, { place, from }: Press): Point => {
    const { x, y } = pointOf(stage, event);
    return { x: Math.round(place.x + x - from.x), y: Math.round(place.y + y - from.y) };
  };
  screen.claims = (event) => hitAt(stage, event).node !== undefined;
  svg.addEventListener('pointerdown', (event) => {
    const { node, onHandle = false } = hitAt(stage, event);
    const place = node && stage.arrangement?.places.get(node.name);
    wasDrag = false;
    if (!place || event.button !== 0) return;
    const isDrawing = onHandle && gestures().connect !== undefined;
    press = { name: node.name, place, from: pointOf(stage, event), isDrawing, hasMoved: false };
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener('pointermove', (event) => {
    if (!press) return;
    const { x, y } = pointOf(stage, event);
    press.hasMoved ||= Math.hypot(x - press.from.x, y - press.from.y) * screen.transform.k > DRAG_FROM;
    if (press.hasMoved && press.isDrawing) band.attr('d', `M${press.from.x} ${press.from.y}L${x} ${y}`);
    else if (press.hasMoved) stage.move(press.name, dropPoint(event, press));
  });
  svg.addEventListener('pointerup', (event) => {
    const ended = press;
    press = undefined;
    band.attr('d', null);
    if (!ended?.hasMoved) return;
    wasDrag = true;
    const target = hitAt(stage, event).node?.name ?? ended.name;
    if (ended.isDrawing) return target === ended.name || gestures().connect?.(ended.name, target);
    stage.move(ended.name, dropPoint(event, ended), true);
    return gestures().drop?.(ended.name);
  });
  svg.addEventListener('pointercancel', () => {
    press = undefined;
    band.attr('d', null);
  });
  return () => wasDrag;
}

function watchClicks(stage: Stage, svg: SVGSVGElement, gestures: () => Gestures, wasDrag: () => boolean): void {
  // The first click of two may unfold bars under the pointer, and the second is not meant for them.
  let first: Hit = {};
  svg.addEventListener('click', (event) => {
    if (event.detail < 2) first = hitAt(stage, event);
    const isRepeat = event.detail > 1 && !first.state && !event.shiftKey;
    if (!wasDrag() && !isRepeat) gestures().choose(hitAt(stage, event), event.shiftKey ? 'shift' : 'plain');
  });
  svg.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    gestures().choose(hitAt(stage, event), 'quiet');
  });
  svg.addEventListener('dblclick', (event) => {
    const { node, edge, state } = first;
    if (node && !state && !event.shiftKey) gestures().focus(node.name);
    else if (!node && !edge) gestures().add?.(pointOf(stage, event));
  });
}

function watchKeys(stage: Stage, svg: SVGSVGElement, gestures: () => Gestures): void {
  const announcer = stage.screen.element.appendChild(document.createElement('div'));
  announcer.className = 'unseen';
  announcer.ariaLive = 'polite';
  let name: string | undefined;
  let edgeStep = -1;
  svg.addEventListener('keydown', (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (stage.selectedName !== undefined) [name, edgeStep] = [stage.selectedName, -1];
    const { scene } = stage;
    const node = scene.nodes.find((candidate) => candidate.name === name);
    const around = scene.edges.filter(({ edge }) => edge[0] === name || edge[2] === name);
    const visit = (hit: Hit, manner: Manner = 'quiet'): void => {
      announcer.textContent = hit.node?.description ?? hit.edge?.edge.join(' ') ?? '';
      gestures().choose(hit, manner);
    };
    const next = nodeTowards(scene, node, key);
    if (next) {
      [name, edgeStep] = [next.name, -1];
      stage.reveal([next.name], true);
      visit({ node: next });
    } else if (key === 'e' && around.length > 0) visit({ edge: around[++edgeStep % around.length] });
    else if (key === 'Enter' || key === ' ')
      visit(edgeStep < 0 ? { node } : { edge: around[edgeStep % around.length] }, 'shift');
    else if (key === 'Escape') visit({});
    else if (key === 'f' && node) gestures().focus(node.name);
    else if (key === 'b') gestures().back();
    else if (key === '+' || key === '-') stage.zoomBy(key === '+' ? 1.25 : 0.8);
    else if (key === '0') stage.fit();
    else if (['Delete', 'Backspace', 'F2', 'r'].includes(key)) gestures().key?.(key);
    else return;
    event.preventDefault();
  });
}

export function watchGestures(stage: Stage, gestures: () => Gestures): void {
  const svg = present(stage.screen.svg.node());
  watchClicks(stage, svg, gestures, watchDrags(stage, svg, gestures));
  watchKeys(stage, svg, gestures);
  watchHover(
    stage.screen.element,
    (event) => hitAt(stage, event).edge,
    (edge) => gestures().explain?.(edge),
  );
}
