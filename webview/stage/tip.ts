// The reasons that show while the pointer rests on an edge.
import { pointer, select } from 'd3-selection';
import type { SceneEdge } from '../../src/picture/scene';

const HOVER_MS = 180;
const MARGIN = 4;

export function watchHover(
  surface: HTMLElement,
  edgeAt: (event: MouseEvent) => SceneEdge | undefined,
  explain: (edge: SceneEdge) => Promise<string[]> | undefined,
): void {
  const tip = surface.appendChild(document.createElement('div'));
  Object.assign(tip, { className: 'tip', role: 'tooltip', hidden: true });
  let hovered: string | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const show = async (edge: SceneEdge, [x, y]: [number, number]): Promise<void> => {
    const lines = await explain(edge)?.catch(() => undefined);
    if (!lines?.length || hovered !== edge.key) return;
    select(tip).selectAll('p').data(lines).join('p').text(String);
    tip.hidden = false;
    const fitsBelow = y + 16 + tip.offsetHeight <= surface.clientHeight;
    tip.style.left = `${Math.max(MARGIN, Math.min(x + 12, surface.clientWidth - tip.offsetWidth - MARGIN))}px`;
    tip.style.top = `${Math.max(MARGIN, fitsBelow ? y + 16 : y - 12 - tip.offsetHeight)}px`;
  };
  const hover = (edge: SceneEdge | undefined, event: MouseEvent): void => {
    if (edge?.key === hovered) return;
    hovered = edge?.key;
    tip.hidden = true;
    clearTimeout(timer);
    const at = pointer(event, surface);
    if (edge) timer = setTimeout(() => show(edge, at), HOVER_MS);
  };
  surface.addEventListener('pointermove', (event) => event.buttons === 0 && hover(edgeAt(event), event));
  for (const type of ['pointerleave', 'pointerdown'] as const)
    surface.addEventListener(type, (event) => hover(undefined, event));
}
