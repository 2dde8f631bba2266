// Pointer and keyboard on the picture.
import { pointer } from 'd3-selection';
import type { Point } from '../../src/picture/diagram';
import type { SceneNode } from '../../src/picture/node-shape';
import type { SceneEdge } from '../../src/picture/scene';
import { h } from '../dom';
import { type Hit, nodeTowards, pick } from './picking';
import type { Stage } from './stage';

/** What the tab on show makes of a gesture. One that it leaves out is not offered. */
export interface Gestures {
  /** `quietly` is a right click or a move by keyboard, which only selects. */
  choose(hit: Hit, how: { shift: boolean; quietly: boolean }): void;
  connect?(from: string, to: string): void;
  pin?(name: string, at: Point): void;
  add?(at: Point): void;
  key?(key: string): void;
  explain?(edge: SceneEdge): Promise<string[]>;
}

const DRAG_FROM = 4;
const HOVER_MS = 180;

function watchPointer(
  stage: Stage,
  gestures: () => Gestures,
  hitAt: (event: MouseEvent) => Hit,
  pointOf: (event: MouseEvent) => Point,
): void {
  const svg = stage.svg.node() as SVGSVGElement;
  const band = stage.world.append('path').attr('class', 'rubber');
  let press: { node: SceneNode; from: Point; drawing: boolean; moved: boolean } | undefined;
  let dragged = false;
  stage.claims = (event) => hitAt(event).node !== undefined;
  svg.addEventListener('pointerdown', (event) => {
    const { node, onHandle = false } = hitAt(event);
    dragged = false;
    press =
      node && event.button === 0
        ? { node, from: pointOf(event), drawing: onHandle && gestures().connect !== undefined, moved: false }
        : undefined;
    if (press) svg.setPointerCapture(event.pointerId);
  });
  const dropPoint = (event: MouseEvent, { node, from }: NonNullable<typeof press>): Point => ({
    x: Math.round(node.x + pointOf(event).x - from.x),
    y: Math.round(node.y + pointOf(event).y - from.y),
  });
  svg.addEventListener('pointermove', (event) => {
    if (!press) return;
    const { x, y } = pointOf(event);
    press.moved ||= Math.hypot(x - press.from.x, y - press.from.y) * stage.transform.k > DRAG_FROM;
    if (press.moved && press.drawing) band.attr('d', `M${press.from.x} ${press.from.y}L${x} ${y}`);
    else if (press.moved) stage.move(press.node.name, dropPoint(event, press));
  });
  svg.addEventListener('pointerup', (event) => {
    const target = hitAt(event).node;
    band.attr('d', null);
    dragged = press?.moved ?? false;
    if (press?.moved && !press.drawing) gestures().pin?.(press.node.name, dropPoint(event, press));
    else if (press?.moved && target && target.name !== press.node.name)
      gestures().connect?.(press.node.name, target.name);
    press = undefined;
  });
  svg.addEventListener(
    'click',
    (event) => dragged || gestures().choose(hitAt(event), { shift: event.shiftKey, quietly: false }),
  );
  svg.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    gestures().choose(hitAt(event), { shift: false, quietly: true });
  });
  svg.addEventListener('dblclick', (event) => {
    const { node, edge } = hitAt(event);
    if (!node && !edge) gestures().add?.(pointOf(event));
  });
}

function watchHover(stage: Stage, gestures: () => Gestures, hitAt: (event: MouseEvent) => Hit): void {
  const tip = stage.element.appendChild(h('div', { class: 'tip', role: 'tooltip', hidden: true }));
  let hovered: SceneEdge | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const hover = (edge: SceneEdge | undefined, event: MouseEvent): void => {
    if (edge === hovered) return;
    hovered = edge;
    tip.hidden = true;
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const lines =
        edge &&
        (await gestures()
          .explain?.(edge)
          .catch(() => undefined));
      if (!lines || hovered !== edge) return;
      const [x, y] = pointer(event, stage.element);
      tip.replaceChildren(...lines.map((line) => h('p', {}, line)));
      tip.hidden = false;
      tip.style.left = `${Math.max(4, Math.min(x + 12, stage.element.clientWidth - tip.offsetWidth - 4))}px`;
      tip.style.top = `${Math.max(4, y + 16 + tip.offsetHeight > stage.element.clientHeight ? y - 12 - tip.offsetHeight : y + 16)}px`;
    }, HOVER_MS);
  };
  stage.element.addEventListener('pointermove', (event) => event.buttons === 0 && hover(hitAt(event).edge, event));
  for (const type of ['pointerleave', 'pointerdown'] as const)
    stage.element.addEventListener(type, (event) => hover(undefined, event));
}

function watchKeys(stage: Stage, gestures: () => Gestures): void {
  const announcer = stage.element.appendChild(h('div', { class: 'unseen', 'aria-live': 'polite' }));
  let name: string | undefined;
  let edgeStep = -1;
  stage.svg.on('keydown', (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { scene } = stage;
    const node = scene.nodes.find((candidate) => candidate.name === name);
    const around = scene.edges.filter(({ edge }) => edge[0] === name || edge[2] === name);
    const visit = (hit: Hit, quietly: boolean): void => {
      announcer.textContent = hit.node?.description ?? hit.edge?.edge.join(' ') ?? '';
      gestures().choose(hit, { shift: event.shiftKey, quietly });
    };
    const next = nodeTowards(scene, node, event.key);
    if (next) {
      [name, edgeStep] = [next.name, -1];
      stage.bringIntoView(next);
      visit({ node: next }, true);
    } else if (event.key === 'e' && around.length > 0) visit({ edge: around[++edgeStep % around.length] }, true);
    else if (event.key === 'Enter' || event.key === ' ')
      visit(edgeStep < 0 ? { node } : { edge: around[edgeStep % around.length] }, false);
    else if (event.key === 'Escape') visit({}, true);
    else if (event.key === '+' || event.key === '-') stage.zoomBy(event.key === '+' ? 1.25 : 0.8);
    else if (event.key === '0') stage.fit();
    else if (['Delete', 'Backspace', 'F2', 'r'].includes(event.key)) gestures().key?.(event.key);
    else return;
    event.preventDefault();
  });
}

export function watchGestures(stage: Stage, gestures: () => Gestures): void {
  const pointOf = (event: MouseEvent): Point => {
    const [x, y] = stage.transform.invert(pointer(event, stage.element));
    return { x, y };
  };
  const hitAt = (event: MouseEvent): Hit => pick(stage.scene, pointOf(event), stage.transform.k);
  watchPointer(stage, gestures, hitAt, pointOf);
  watchHover(stage, gestures, hitAt);
  watchKeys(stage, gestures);
}
