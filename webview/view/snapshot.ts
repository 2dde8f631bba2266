// The view on show as a figure, for Export and Copy as Image.
import { signal } from '@preact/signals';
import type { Diagram } from '../../src/picture/diagram';
import { legendOf } from '../../src/picture/legend';
import { withLighting } from '../../src/picture/marking';
import { sceneOf } from '../../src/picture/scene';
import { svgOf } from '../../src/picture/svg';
import type { Snapshot } from '../../src/protocol/panel';
import { allFetched } from '../fetched';
import { highlight, keptPins, shownRun, showTab, view } from '../store';
import { describeFocus } from './focus-tools';
import { type Shown, stage } from './picture';

const COPY_SCALE = 3;
const MOST_PIXELS_A_SIDE = 8000;
const CONFIRMATION_MS = 2000;

export const onShow: { current?: Shown } = {};
/** A tab of plots offers its first, and the one whose button has just been pressed. */
export const plotOnShow: { first?: () => Snapshot | undefined; chosen?: Snapshot } = {};
export const wasCopied = signal(false);

/** With the answer that is lit, if any. What the cursor or a click points at is no part of the view. */
export function litDiagram({ diagram }: Shown): Diagram {
  const { meaning, ...lighting } = highlight.value;
  return meaning === undefined ? diagram : withLighting(diagram, lighting, meaning);
}

async function atRest(): Promise<void> {
  const drawn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
  await drawn();
  await allFetched();
  await drawn();
  await stage.settled();
}

/** A tab without a graph gives way to one that has, so that the user sees what is taken. */
export async function snapshot(): Promise<Snapshot | undefined> {
  const plot = plotOnShow.first && (plotOnShow.chosen ?? plotOnShow.first());
  plotOnShow.chosen = undefined;
  if (plot) return plot;
  await atRest();
  const hasModel = (view.value?.diagram.nodes.length ?? 0) > 0;
  if (!onShow.current && (hasModel || shownRun.value)) {
    showTab(hasModel ? 'model' : 'result');
    await atRest();
  }
  const { current: shown } = onShow;
  const { arrangement } = stage;
  if (!shown || !arrangement) return undefined;
  const { picture, focus } = shown;
  const diagram = litDiagram(shown);
  const subject = focus ? `${describeFocus(focus)} in ${picture.subject}` : picture.subject;
  const figure = {
    title: view.value?.title ?? 'Causal graph',
    scene: sceneOf(diagram, arrangement),
    legend: legendOf(diagram, arrangement.detail.folded),
  };
  return { figure, subject, other: picture.other && { ...picture.other, pins: keptPins.value[picture.key] } };
}

async function pngOf(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(COPY_SCALE, MOST_PIXELS_A_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(scale * image.width), Math.ceil(scale * image.height));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

function confirmCopy(): void {
  wasCopied.value = true;
  setTimeout(() => {
    wasCopied.value = false;
  }, CONFIRMATION_MS);
}

export async function copyImage(): Promise<void> {
  const taken = await snapshot();
  if (!taken) throw new Error('There is no graph to copy. Draw one, or run a search.');
  const png = await pngOf(svgOf(taken.figure));
  window.focus();
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]).catch(() => {
    throw new Error('The clipboard refused the image. Click in the panel and try again, or export a PNG.');
  });
  confirmCopy();
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text).catch(() => {
    throw new Error('The clipboard refused the text. Click in the panel and try again.');
  });
  confirmCopy();
}
