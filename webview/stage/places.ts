// Where the nodes of each picture are. Places are kept across edits; a whole layout runs in a web worker.
import { Pending } from '../../src/base/pending';
import type { Diagram, Point } from '../../src/picture/diagram';
import { placeRest } from '../../src/picture/placement';
import { workerUrl } from '../host';

export interface Memory {
  places: Map<string, Point>;
  /** The tiers and node shapes that the places were made for. */
  basis: Map<string, string>;
  /** Set once the user has zoomed or panned. */
  view?: { x: number; y: number; k: number };
}

const layouts = new Pending<Map<string, Point>>();
const worker = workerUrl('layout-worker.js').then((url) => {
  const started = new Worker(url);
  started.addEventListener('message', ({ data }) => layouts.resolve(data.id, data.places));
  return started;
});

function basisOf({ nodes }: Diagram): Map<string, string> {
  return new Map(nodes.map(({ name, tier, bars }) => [name, `${tier} ${bars !== undefined}`]));
}

function needsLayout(diagram: Diagram, { places, basis }: Memory): boolean {
  const fresh = diagram.nodes.filter(({ name, pinned }) => !places.has(name) && !pinned).length;
  const now = basisOf(diagram);
  const rebased = diagram.nodes.some(({ name }) => basis.has(name) && basis.get(name) !== now.get(name));
  return (
    rebased ||
    3 * fresh > diagram.nodes.length ||
    fresh > 50 ||
    (fresh > 0 && diagram.nodes.some(({ name }) => name.endsWith('[t-1]')))
  );
}

/** At once if the old places will do. */
export function placesFor(diagram: Diagram, memory: Memory): Map<string, Point> | Promise<Map<string, Point>> {
  if (!needsLayout(diagram, memory)) return placeRest(diagram, memory.places);
  return worker.then((started) => layouts.open((id) => started.postMessage({ id, diagram })));
}

export function remember(memory: Memory, diagram: Diagram, places: Map<string, Point>): void {
  memory.places = places;
  memory.basis = basisOf(diagram);
}
