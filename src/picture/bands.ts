// The stripes behind the nodes of each tier or lag.
import { getOrAdd } from '../base/collections';
import { splitLag } from '../base/names';
import { enclosing, type Rectangle } from './boxes';
import type { DiagramNode, Size } from './diagram';
import type { SceneNode } from './node-shape';

/** Its label belongs in its top left corner, which is kept free. */
export type Band = Rectangle & { label: string };

/** The room for the label, beside a band that lies and above one that stands. */
export const LABEL_ROOM: Size = { width: 40, height: 14 };
const PADDING = 8;

type Banded = Pick<DiagramNode, 'name' | 'tier'>;

export function isLagged(nodes: readonly Banded[]): boolean {
  return nodes.some(({ name }) => splitLag(name).lag > 0);
}

/** For each node its tier, or minus its lag. */
export function bandNumbers(nodes: readonly Banded[]): (number | undefined)[] {
  return isLagged(nodes) ? nodes.map(({ name }) => 0 - splitLag(name).lag) : nodes.map(({ tier }) => tier);
}

/** Lying or standing, as the nodes are, and in doubt as preferred; none if the nodes have been moved out of them. */
export function bandsOf(nodes: readonly SceneNode[], preferStanding = false): Band[] {
  const groups = new Map<number, SceneNode[]>();
  bandNumbers(nodes).forEach((number, index) => {
    if (number !== undefined) getOrAdd(groups, number, () => []).push(nodes[index]);
  });
  const lagged = isLagged(nodes);
  const labelOf = (number: number): string => (lagged ? `t${number || ''}` : `tier ${number}`);
  const own = [...groups]
    .sort(([a], [b]) => a - b)
    .map(([number, members]) => ({ ...enclosing(members, PADDING), label: labelOf(number) }));
  const all = enclosing(nodes, PADDING);
  const follow = (start: 'top' | 'left', extent: keyof Size): boolean =>
    own.slice(1).every((band, index) => own[index][start] + own[index][extent] <= band[start] + 2 * PADDING);
  const lying = own.map((band) => ({
    ...band,
    left: all.left - LABEL_ROOM.width,
    width: all.width + LABEL_ROOM.width,
  }));
  const standing = own.map((band) => ({
    ...band,
    top: all.top - LABEL_ROOM.height,
    height: all.height + LABEL_ROOM.height,
  }));
  const ways = [follow('top', 'height') ? lying : [], follow('left', 'width') ? standing : []];
  return (lagged || preferStanding ? ways.reverse() : ways).find((bands) => bands.length > 0) ?? [];
}
