// Finds a place on each edge for its label.
import { range } from '../../base/collections';
import { type Box, BoxGrid, grown, within } from '../boxes';
import type { Point } from '../diagram';
import { SMALL_SIZE } from '../node-shape';
import { textWidth } from '../text-width';
import { lengthOf, pointAlong } from './curves';
import { isClear } from './obstacles';

export interface Labelled {
  /** The edge's line. */
  points: Point[];
  label?: string;
}

/** Of the line's length, best first. */
const SHARES = range(19).map((step) => 0.5 + (step % 2 === 0 ? 0.04 : -0.04) * Math.ceil(step / 2));
const HEIGHT = SMALL_SIZE + 1;
/** With more edges, labels avoid only nodes and each other. */
const MOST_AVOIDED_LINES = 150;

/** On the line, then beside it. */
function choicesFor({ points, label = '' }: Labelled): Box[] {
  const width = textWidth(label, SMALL_SIZE) + 2;
  const onLine = SHARES.map((share) => ({ ...pointAlong(points, share), width, height: HEIGHT }));
  const beside = onLine.flatMap((box) => [
    { ...box, x: box.x + width / 2 + 2 },
    { ...box, x: box.x - width / 2 - 2 },
    { ...box, y: box.y - HEIGHT / 2 - 2 },
    { ...box, y: box.y + HEIGHT / 2 + 2 },
  ]);
  return [...onLine, ...beside];
}

/** The box of each edge's label, within the frame. An edge without one gets an empty box at its middle. */
export function labelBoxes(edges: readonly Labelled[], nodes: readonly Box[], frame: Box): Box[] {
  const boxes = edges.map(({ points }) => ({ ...pointAlong(points, 0.5), width: 0, height: 0 }));
  // Short edges have the least choice, so they choose first.
  const waiting = [...edges.entries()]
    .filter(([, { label }]) => label)
    .sort(([, a], [, b]) => lengthOf(a.points) - lengthOf(b.points));
  if (waiting.length === 0) return boxes;
  const taken = new BoxGrid(nodes);
  const lines = edges.length <= MOST_AVOIDED_LINES ? edges : [];
  for (const [index, edge] of waiting) {
    const choices = choicesFor(edge).map((box) => within(box, frame));
    const isFree = (box: Box): boolean => !taken.touching(box);
    const strangersAt = (box: Box): number =>
      lines.filter((other) => other !== edge && !isClear(other.points, [box], 0)).length;
    // A label on another line could be read as that one's. The wider margin keeps it off the arrowheads.
    const costOf = (box: Box, rank: number): number =>
      isFree(box) ? 3 * strangersAt(box) + (isFree(grown(box, 7)) ? 0 : 2) + (rank < SHARES.length ? 0 : 4) : Infinity;
    let least = Infinity;
    boxes[index] = choices[0];
    for (const [rank, box] of choices.entries()) {
      const cost = costOf(box, rank);
      if (cost < least) [boxes[index], least] = [box, cost];
      if (least === 0) break;
    }
    taken.add(boxes[index]);
  }
  return boxes;
}
