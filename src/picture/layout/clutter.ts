// How hard a picture is to read if its edges are straight. The unit is one crossing. `x` runs across the flow.
import type { Box } from '../boxes';
import { lean } from '../routing/rim';
import type { FlowLink } from './flow';
import { EASY_GAP } from './plan';

/** An edge that would cut a node has to bend. */
const CUT = 1.6;
const CLEARANCE = 7;
/** For passing a node nearer than the berth. */
const GRAZE = 0.3;
const BERTH = 20;
/** An edge of this length costs as much as a crossing; longer ones cost more than in proportion. */
const LONG_EDGE = 300;
const LEVEL_ARROW = 3;
/** For an edge within a row that has no room to be seen. */
const HIDDEN_EDGE = 5;
const SLANT = 0.07;

/** A link's straight line, by its middle and half of its span. */
class Line {
  x = 0;
  y = 0;
  dx = 0;
  dy = 0;
  halfLength = 0;
  /** The last measuring in which it was counted. */
  counted = 0;

  constructor(
    readonly from: Box,
    readonly to: Box,
    readonly ordered: boolean,
  ) {
    this.follow();
  }

  follow(): void {
    const { from, to } = this;
    const spanX = to.x - from.x;
    const spanY = to.y - from.y;
    const length = Math.sqrt(spanX * spanX + spanY * spanY);
    const startX = from.x + lean(from.width, spanX, length);
    const startY = from.y + lean(from.height, spanY, length);
    this.dx = (to.x - lean(to.width, spanX, length) - startX) / 2;
    this.dy = (to.y - lean(to.height, spanY, length) - startY) / 2;
    this.x = startX + this.dx;
    this.y = startY + this.dy;
    this.halfLength = Math.sqrt(this.dx * this.dx + this.dy * this.dy);
  }

  ownCost(): number {
    const { from, to } = this;
    const length = (2 * this.halfLength) / LONG_EDGE;
    const stretch = 0.6 * length + 0.4 * length * length;
    if (from.y !== to.y) return stretch + (from.x === to.x ? 0 : SLANT);
    const gap = Math.abs(to.x - from.x) - (from.width + to.width) / 2;
    const shortness = Math.max(0, 1 - gap / (1.4 * EASY_GAP));
    return stretch + (this.ordered ? LEVEL_ARROW : 2 * SLANT) + HIDDEN_EDGE * shortness;
  }

  /** What it costs to cut the box, or to pass close by it. */
  nearness(box: Box): number {
    const y = this.y - box.y;
    const halfHeight = box.height / 2;
    const apartY = Math.abs(y) - halfHeight - Math.abs(this.dy);
    if (apartY >= BERTH) return 0;
    const x = this.x - box.x;
    const halfWidth = box.width / 2;
    const apartX = Math.abs(x) - halfWidth - Math.abs(this.dx);
    if (apartX >= BERTH || box === this.from || box === this.to) return 0;
    const reach = halfWidth * Math.abs(this.dy) + halfHeight * Math.abs(this.dx);
    const aside = (Math.abs(x * this.dy - y * this.dx) - reach) / this.halfLength;
    const apart = Math.max(apartX, apartY, aside);
    return apart < CLEARANCE ? CUT : GRAZE * Math.max(0, 1 - apart / BERTH);
  }

  crosses(other: Line): boolean {
    const x = other.x - this.x;
    const y = other.y - this.y;
    const turn = Math.abs(this.dx * other.dy - this.dy * other.dx);
    if (Math.abs(x * other.dy - y * other.dx) >= turn || Math.abs(x * this.dy - y * this.dx) >= turn) return false;
    return this.from !== other.from && this.from !== other.to && this.to !== other.from && this.to !== other.to;
  }
}

export class Clutter {
  private readonly lines: Line[];
  private readonly linesAt: Line[][];
  private measuring = 0;

  constructor(
    private readonly boxes: readonly Box[],
    links: readonly FlowLink[],
  ) {
    this.lines = links.map(({ from, to, ordered }) => new Line(boxes[from], boxes[to], ordered));
    this.linesAt = boxes.map(() => []);
    for (const [index, { from, to }] of links.entries()) {
      this.linesAt[from].push(this.lines[index]);
      this.linesAt[to].push(this.lines[index]);
    }
  }

  /** To be called when the boxes of these nodes have moved. */
  follow(nodes: readonly number[]): void {
    for (const node of nodes) for (const line of this.linesAt[node]) line.follow();
  }

  /** The part of the clutter that depends on where these nodes are. Counting stops once it passes `limit`. */
  around(nodes: readonly number[], limit = Infinity): number {
    const measuring = ++this.measuring;
    let cost = 0;
    for (const node of nodes) {
      for (const line of this.linesAt[node]) {
        if (line.counted === measuring) continue;
        line.counted = measuring;
        cost += line.ownCost();
        for (const other of this.lines) if (other.counted !== measuring && line.crosses(other)) cost++;
        for (const box of this.boxes) cost += line.nearness(box);
        if (cost > limit) return cost;
      }
    }
    for (const node of nodes) {
      const box = this.boxes[node];
      for (const line of this.lines) if (line.counted !== measuring) cost += line.nearness(box);
    }
    return cost;
  }
}
