// Runs layouts in a web worker, and remembers each picture's until its shape, its pins or the pane change.
import { Pending } from '../../src/base/pending';
import type { Arrangement, Wishes } from '../../src/picture/arrangement';
import type { Diagram, Size } from '../../src/picture/diagram';
import { workerUrl } from '../host';

/** What an arrangement was made for. */
export interface Basis {
  diagram: Diagram;
  wishes: Wishes;
}

/** No pane holds more, so its size does not matter to them. */
const MOST_FITTED_NODES = 120;
const PANE_STEP = 10;

const replies = new Pending<Arrangement>();
const worker = workerUrl('layout-worker.js').then((url) => {
  const started = new Worker(url);
  started.addEventListener('message', ({ data: { id, arrangement, error } }) =>
    arrangement ? replies.resolve(id, arrangement) : replies.reject(id, new Error(error)),
  );
  started.addEventListener('error', ({ message }) => replies.close(new Error(message)));
  return started;
});
let lastTurn: Promise<unknown> = worker;

/** One at a time. One that is no longer wanted when its turn comes is skipped. */
export function arranged(
  { diagram, wishes }: Basis,
  previous: Arrangement | undefined,
  isWanted: () => boolean,
): Promise<Arrangement | undefined> {
  const turn = lastTurn.then(async () => {
    const started = await worker;
    return isWanted()
      ? replies.open((id) => started.postMessage({ id, diagram, wishes: { ...wishes, previous } }))
      : undefined;
  });
  lastTurn = turn.catch(() => {});
  return turn;
}

export function basisOf(diagram: Diagram, { width, height }: Size, unfolded: boolean): Basis {
  const stepped = (length: number): number => PANE_STEP * Math.floor(length / PANE_STEP);
  return { diagram, wishes: { pane: { width: stepped(width), height: stepped(height) }, unfolded } };
}

function shapeOf({ diagram: { nodes, edges }, wishes: { pane, unfolded } }: Basis): string {
  return JSON.stringify([
    nodes.map(({ name, title, tier, shape, bars, notes }) => [name, title, tier, shape, bars?.length, notes]),
    edges.map(({ edge }) => edge),
    nodes.length > MOST_FITTED_NODES || pane,
    unfolded,
  ]);
}

function pinsOf({ diagram }: Basis): string {
  return JSON.stringify(diagram.nodes.map(({ pinned }) => pinned));
}

export function changeBetween(old: Basis | undefined, now: Basis): 'none' | 'pins' | 'shape' {
  if (!old || shapeOf(old) !== shapeOf(now)) return 'shape';
  return pinsOf(old) === pinsOf(now) ? 'none' : 'pins';
}
