// From what a tab offers to what the stage shows: with the user's pins, focus and choice of bars.
import { signal } from '@preact/signals';
import type { Pin } from '../../src/language/pins';
import { pinFor } from '../../src/picture/arrangement';
import type { Diagram } from '../../src/picture/diagram';
import { type Focus, focused } from '../../src/picture/focus';
import type { OtherGraph } from '../../src/protocol/jobs';
import { call } from '../host';
import { type Showing, Stage } from '../stage/stage';
import { attempt, edit, failure, file, keptPins, walk } from '../store';

export interface Picture {
  /** Pictures with the same key share their layout. */
  key: string;
  /** Such as "the result". */
  subject: string;
  diagram: Diagram;
  /** The diagram that is laid out, if several are to look alike. */
  basis?: Diagram;
  /** Its pins are rows of the text. */
  isWritten?: boolean;
  other?: OtherGraph;
}

export interface Shown extends Showing {
  picture: Picture;
  focus?: Focus;
  caveat?: string;
  /** The key of its dragged positions, unless the text holds them. */
  pinKey?: string;
}

/** Past this, the first drag does not write a row for every node. */
const MOST_PINNED_AT_ONCE = 60;

export const stage = new Stage((message) => {
  failure.value = message;
});
/** The user wants belief bars even where they do not fit. */
export const wantsBars = signal(false);

function withPins(diagram: Diagram, pins: readonly Pin[] | undefined): Diagram {
  if (!pins) return diagram;
  const places = new Map(pins);
  return { ...diagram, nodes: diagram.nodes.map((node) => ({ ...node, pinned: places.get(node.name) })) };
}

function hasSameNodes(a: Diagram, b: Diagram): boolean {
  const names = new Set(a.nodes.map(({ name }) => name));
  return names.size === b.nodes.length && b.nodes.every(({ name }) => names.has(name));
}

export function shownOf(picture: Picture): Shown {
  const step = walk.value.at(-1);
  const focus = picture.diagram.nodes.some(({ name }) => name === step?.centre) ? step : undefined;
  const { diagram, caveat } = focus ? focused(picture.diagram, focus) : { diagram: picture.diagram, caveat: undefined };
  const own = focus ? `${picture.key} ${focus.relation} ${focus.centre}` : picture.key;
  const pinKey = picture.isWritten && !focus ? undefined : own;
  const basis = picture.basis && hasSameNodes(picture.basis, diagram) ? picture.basis : diagram;
  return {
    picture,
    focus,
    caveat,
    pinKey,
    key: `${file.value?.uri} ${own}`,
    family: `${file.value?.uri} ${picture.key}`,
    diagram,
    basis: withPins(basis, pinKey === undefined ? undefined : keptPins.value[pinKey]),
    unfolded: wantsBars.value,
    start: focus?.centre,
  };
}

function keep(key: string, pins: readonly Pin[]): void {
  keptPins.value = { ...keptPins.value, [key]: pins };
  attempt(call('keepPins', { pins: keptPins.value }));
}

/** The other nodes are pinned too, or the next layout would move them around the dragged one. */
export function pinDropped({ pinKey, basis }: Shown, dropped: string): void {
  const { arrangement } = stage;
  if (!arrangement) return;
  const pinOf = (name: string): Pin[] => {
    const place = arrangement.places.get(name);
    return place ? [[name, pinFor(arrangement, place)]] : [];
  };
  const others = basis.nodes.filter(({ name }) => name !== dropped);
  const old = others.flatMap(({ name, pinned }): Pin[] => (pinned ? [[name, pinned]] : []));
  const fresh = others.flatMap(({ name, pinned }) => (pinned ? [] : pinOf(name)));
  if (pinKey !== undefined) keep(pinKey, [...pinOf(dropped), ...fresh, ...old]);
  else edit({ type: 'pin', pins: [...pinOf(dropped), ...(fresh.length > MOST_PINNED_AT_ONCE ? [] : fresh)] });
}

/** Drops every pin, also those of a file in another format. */
export function layOutAnew({ pinKey, basis }: Shown): void {
  const hasPins = basis.nodes.some(({ pinned }) => pinned);
  if (hasPins && pinKey === undefined) edit({ type: 'unpin' });
  else if (hasPins && pinKey !== undefined) keep(pinKey, []);
  stage.reset();
}
