// How much room a pane gives, and the details to try in it.
import { bandNumbers, bandsOf, LABEL_ROOM } from '../bands';
import { boxOf, enclosing, fitsIn, grown } from '../boxes';
import type { DiagramNode, Size } from '../diagram';
import { type Detail, NAME_SIZE, type SceneNode } from '../node-shape';
import { OUTER_ROOM } from '../routing';
import type { Direction } from './rows';

/** At this scale names are a little over 10 pixels high. */
export const READABLE_SCALE = 10.1 / NAME_SIZE;
/** A graph of up to this many nodes is shown whole, even if it cannot be at the readable scale. */
const MOST_WHOLE_NODES = 40;
/** A graph of up to this many nodes is fitted to the pane if it can be. */
const MOST_FITTED_NODES = 48;

/** Between the outermost nodes and a scene's bounds: for curves, and their ink. */
const MARGIN = OUTER_ROOM + 5;
const SMALLEST_PANE = 160;
const WRAPS = [180, 120, 84, 56];

function pictureSize({ width, height }: Size): Size {
  const scaled = (pixels: number): number => Math.floor(Math.max(SMALLEST_PANE, pixels || 0) / READABLE_SCALE);
  return { width: scaled(width), height: scaled(height) };
}

/** What is left for the nodes. Without a direction, bands may be labelled on either side. */
export function roomIn(pane: Size, nodes: readonly DiagramNode[], direction?: Direction): Size {
  const { width, height } = pictureSize(pane);
  const hasBands = bandNumbers(nodes).some((number) => number !== undefined);
  return {
    width: width - 2 * MARGIN - (hasBands && direction !== 'right' ? LABEL_ROOM.width : 0),
    height: height - 2 * MARGIN - (hasBands && direction !== 'down' ? LABEL_ROOM.height : 0),
  };
}

export function fitsPane(nodes: readonly SceneNode[], pane: Size): boolean {
  const bands = bandsOf(nodes).map((band) => grown(boxOf(band), MARGIN - OUTER_ROOM));
  return fitsIn(enclosing([...nodes.map((node) => grown(node, MARGIN)), ...bands]), pictureSize(pane));
}

function canFold(nodes: readonly DiagramNode[]): boolean {
  return nodes.some(({ bars = [], notes = [] }) => bars.length + notes.length > 0);
}

/** Richest first. The details of one group show the same, in ever narrower lines. */
function detailGroups(nodes: readonly DiagramNode[], unfolded = false): Detail[][] {
  const folded = !unfolded && canFold(nodes);
  const hasTitles = nodes.some(({ title }) => title);
  const groups = [
    { folded: false, titles: true },
    ...(folded ? [{ folded, titles: true }] : []),
    ...(hasTitles ? [{ folded, titles: false }] : []),
  ];
  return groups.map((group) => WRAPS.map((wrapAt) => ({ ...group, wrapAt })));
}

/** For a graph that outgrows the pane anyway. */
export function largeDetail(nodes: readonly DiagramNode[], unfolded = false): Detail {
  return { folded: !unfolded && canFold(nodes), titles: true, wrapAt: WRAPS[1] };
}

const GROWTH = 1.07;
const MOST_GROWTHS = 7;

/** What `fit` makes of the pane, or, for a small graph that does not fit, of the least larger one that will do. */
export function firstFit<Fitted>(
  nodes: readonly DiagramNode[],
  pane: Size,
  unfolded: boolean | undefined,
  fit: (pane: Size, groups: readonly Detail[][]) => Fitted | undefined,
): Fitted | undefined {
  if (nodes.length > MOST_FITTED_NODES) return undefined;
  const groups = detailGroups(nodes, unfolded);
  let fitted = fit(pane, groups);
  for (let step = 1; !fitted && nodes.length <= MOST_WHOLE_NODES && step <= MOST_GROWTHS; step++)
    fitted = fit({ width: GROWTH ** step * pane.width, height: GROWTH ** step * pane.height }, groups.slice(-1));
  return fitted;
}
