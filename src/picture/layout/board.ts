// Nodes in rows, and the moves that keep them apart, within the breadth, in their bands and after their causes.
// `x` runs across the flow, from its middle.
import type { Box } from '../boxes';
import { spread } from '../spreading';
import type { Flow } from './flow';
import { EASY_GAP, type Plan, TIGHT_GAP, TIGHT_ROW_GAP } from './plan';
import { rowBreadth, rowDepth, rowNumbers } from './rows';

export interface Wish {
  node: number;
  row: number;
  x: number;
}

/** The whole content of one row. */
export interface Lineup {
  row: number;
  members: number[];
  xs: number[];
}

const WIDEST_AISLE = 44;

export class Board {
  readonly boxes: Box[];
  readonly rows: number[][];
  readonly rowOf: number[];
  private readonly middles: number[] = [];
  /** The deepest node that each row can take. */
  private readonly capacities: number[];
  /** The first and last row of each band. */
  private readonly bandRows = new Map<number, [number, number]>();
  private readonly levelAllowed: boolean;

  constructor(
    private readonly flow: Flow,
    private readonly plan: Plan,
    xs: readonly number[],
  ) {
    const { extents, rows, rowGap, breadth } = plan;
    this.rows = rows.map((row) => row.toSorted((a, b) => xs[a] - xs[b]));
    this.rowOf = rowNumbers(rows);
    this.boxes = extents.map(({ breadth, depth }) => ({ x: 0, y: 0, width: breadth, height: depth }));
    this.levelAllowed = flow.links.some(({ from, to, ordered }) => ordered && this.rowOf[from] === this.rowOf[to]);
    const depths = rows.map((row) => rowDepth(row, extents));
    const isOuter = (row: number): boolean => row === 0 || row === rows.length - 1;
    this.capacities = depths.map((depth, row) => depth + (isOuter(row) ? 0 : (rowGap - TIGHT_ROW_GAP) / 2));
    let top = 0;
    for (const [row, members] of this.rows.entries()) {
      this.middles.push(top + depths[row] / 2);
      top += depths[row] + rowGap;
      const gap = rowBreadth(members, extents, EASY_GAP) <= breadth ? EASY_GAP : TIGHT_GAP;
      const wishes = members.map((node) => xs[node]);
      this.put({ row, members, xs: this.spreadOut(members, wishes, gap) });
      for (const node of members.filter((member) => flow.banded[member]))
        this.bandRows.set(flow.bands[node], [this.bandRows.get(flow.bands[node])?.[0] ?? row, row]);
    }
  }

  private spreadOut(members: readonly number[], wishes: readonly number[], gap: number): number[] {
    const halves = members.map((node) => this.boxes[node].width / 2);
    const steps = halves.map((half, index) => half + gap + (index > 0 ? halves[index - 1] : 0));
    const edge = Math.floor(this.plan.breadth / 2);
    return spread(wishes, steps, halves[0] - edge, edge - halves[halves.length - 1]);
  }

  /** Whether a node may go to a row, while the others stay in theirs. */
  allows(node: number, row: number): boolean {
    if (row === this.rowOf[node]) return true;
    const { causes, effects, bands, banded } = this.flow;
    const [first, last] = (banded[node] && this.bandRows.get(bands[node])) || [0, this.rows.length - 1];
    const step = this.levelAllowed ? 0 : 1;
    return (
      row >= first &&
      row <= last &&
      this.boxes[node].height <= this.capacities[row] &&
      causes[node].every((cause) => this.rowOf[cause] + step <= row) &&
      effects[node].every((effect) => this.rowOf[effect] - step >= row)
    );
  }

  lineup(row: number): Lineup {
    return { row, members: this.rows[row], xs: this.rows[row].map((node) => this.boxes[node].x) };
  }

  /** The rows that change if nodes get their wishes and push others aside; nothing if one would be too broad. */
  lineupsFor(wishes: readonly Wish[]): Lineup[] | undefined {
    const touched: number[] = [];
    for (const { node, row } of wishes) {
      if (!touched.includes(row)) touched.push(row);
      if (!touched.includes(this.rowOf[node])) touched.push(this.rowOf[node]);
    }
    const lineups: Lineup[] = [];
    for (const row of touched) {
      const members = this.rows[row].filter((member) => wishes.every(({ node }) => node !== member));
      const xs = members.map((node) => this.boxes[node].x);
      for (const wish of wishes) {
        if (wish.row !== row) continue;
        let index = 0;
        while (index < xs.length && xs[index] < wish.x) index++;
        members.splice(index, 0, wish.node);
        xs.splice(index, 0, wish.x);
      }
      if (rowBreadth(members, this.plan.extents, TIGHT_GAP) > this.plan.breadth) return undefined;
      lineups.push({ row, members, xs: this.spreadOut(members, xs, TIGHT_GAP) });
    }
    return lineups;
  }

  put({ row, members, xs }: Lineup): void {
    this.rows[row] = members;
    for (let index = 0; index < members.length; index++) {
      this.rowOf[members[index]] = row;
      this.boxes[members[index]].x = xs[index];
      this.boxes[members[index]].y = this.middles[row];
    }
  }

  /** The nodes that would not stay where they are. */
  movedBy(lineups: readonly Lineup[]): number[] {
    const moved: number[] = [];
    for (const { row, members, xs } of lineups) {
      for (let index = 0; index < members.length; index++) {
        const node = members[index];
        if (this.rowOf[node] !== row || this.boxes[node].x !== xs[index]) moved.push(node);
      }
    }
    return moved;
  }

  /** Narrows the aisles that no node or edge touches, since single moves cannot bring whole components together. */
  narrowAisles(): void {
    const rights = this.boxes.map(({ x, width }) => x + width / 2);
    const reaches = [...rights];
    for (const { from, to } of this.flow.links) {
      reaches[from] = Math.max(reaches[from], rights[to]);
      reaches[to] = Math.max(reaches[to], rights[from]);
    }
    const lefts = this.boxes.map(({ x, width }) => x - width / 2);
    const order = [...lefts.keys()].sort((a, b) => lefts[a] - lefts[b]);
    let [reached, freed] = [lefts[order[0]], 0];
    for (const node of order) {
      freed += Math.max(0, lefts[node] - reached - WIDEST_AISLE);
      reached = Math.max(reached, reaches[node]);
      this.boxes[node].x -= freed;
    }
  }

  /** Takes out the rows that moves have emptied. */
  dropEmptyRows(): void {
    let freed = 0;
    for (const [row, members] of this.rows.entries()) {
      if (members.length === 0) freed += rowDepth(this.plan.rows[row], this.plan.extents) + this.plan.rowGap;
      for (const node of members) this.boxes[node].y = this.middles[row] - freed;
    }
  }
}
