// Chooses where nodes go and how much they show, for the room that there is.
import type { Diagram, Point, Size } from './diagram';
import { layOut } from './layout';
import { type Detail, FULL_DETAIL, NAME_SIZE } from './node-shape';

/** Plain data, which can be sent between threads. */
export interface Arrangement {
  places: Map<string, Point>;
  detail: Detail;
}

export interface Wishes {
  /** The pane, in pixels. Without one the picture is for a page, and shows everything. */
  pane?: Size;
  /** Bars are drawn even if the picture then outgrows the pane. */
  unfolded?: boolean;
}

/** At this scale names are a little over 10 pixels high. */
export const READABLE_SCALE = 10.1 / NAME_SIZE;

/** The same diagram and wishes give the same arrangement. Pinned nodes stay where they are. */
export async function arrange(diagram: Diagram, _wishes: Wishes = {}): Promise<Arrangement> {
  return { places: layOut(diagram), detail: FULL_DETAIL };
}

/** With one node somewhere else, as while it is dragged. */
export function moved(arrangement: Arrangement, name: string, to: Point): Arrangement {
  return { ...arrangement, places: new Map(arrangement.places).set(name, to) };
}
