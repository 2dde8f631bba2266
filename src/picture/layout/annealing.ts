// Improves a picture in rows by simulated annealing, after Davidson and Harel (1996), "Drawing graphs nicely using
// simulated annealing". A layered library plans for edges that bend at every layer and for rows of any breadth;
// this suits its sketch to straight edges and to the room that there is.
import { Random } from '../../numeric/random';
import type { Board, Lineup, Wish } from './board';
import { Clutter } from './clutter';
import type { Flow } from './flow';
import { EASY_GAP } from './plan';

const MOVES_PER_NODE = 700;
/** Tests of a line against a line or a box. Work is counted and not timed, so the picture is the same everywhere. */
const TESTS_PER_NODE = 450_000;
const MOST_TESTS = 60e6;
/** With fewer moves for each node than this, heat would do more harm than there is time to repair. */
const ENOUGH_MOVES = 200;
const HEAT = 2;
const LAST_HEAT = 0.01;
const CROWDING = 0.5;
/** For each pixel that a node strays from the sketch, so that it moves only for a reason. */
const STRAYING = 0.0004;

class Annealer {
  private readonly random = new Random(1);
  private readonly clutter: Clutter;
  private readonly neighbors: number[][];
  private readonly homes: { x: number; y: number }[];

  constructor(
    private readonly board: Board,
    flow: Flow,
  ) {
    this.clutter = new Clutter(board.boxes, flow.links);
    this.homes = board.boxes.map(({ x, y }) => ({ x, y }));
    this.neighbors = board.boxes.map(() => []);
    for (const { from, to } of flow.links) {
      this.neighbors[from].push(to);
      this.neighbors[to].push(from);
    }
  }

  private pick(items: readonly number[]): number {
    return items[Math.floor(this.random.uniform() * items.length)];
  }

  private signed(): number {
    return 2 * this.random.uniform() - 1;
  }

  /** In line with a neighbour, amid all of them, a little aside or far aside. */
  private someX(node: number): number {
    const { boxes } = this.board;
    const neighbors = this.neighbors[node];
    const choice = neighbors.length > 0 ? this.random.uniform() : 0.3 + 0.7 * this.random.uniform();
    if (choice < 0.2) return boxes[this.pick(neighbors)].x;
    if (choice < 0.3) return Math.round(neighbors.reduce((sum, other) => sum + boxes[other].x, 0) / neighbors.length);
    return boxes[node].x + Math.round(this.signed() * (choice < 0.65 ? 30 : 320));
  }

  private someWishes(node: number): Wish[] {
    const { board } = this;
    const own = board.rowOf[node];
    const wanted = own + Math.round(4 * this.signed() ** 3);
    const row = board.allows(node, wanted) ? wanted : own;
    const wish = { node, row, x: this.someX(node) };
    if (this.random.uniform() > 0.2 || board.rows[row].length === 0) return [wish];
    const other = this.pick(board.rows[row]);
    // Each is allowed its row only if the other stays, which says nothing of a link between them.
    if (other === node || !board.allows(other, own) || (row !== own && this.neighbors[node].includes(other)))
      return [wish];
    return [
      { node, row, x: board.boxes[other].x },
      { node: other, row: own, x: board.boxes[node].x },
    ];
  }

  /** What the rows cost as they now stand, apart from their edges. */
  private unease(lineups: readonly Lineup[]): number {
    const { boxes } = this.board;
    let cost = 0;
    for (const { members } of lineups) {
      let edge = -Infinity;
      for (const node of members) {
        const { x, y, width } = boxes[node];
        cost += CROWDING * Math.max(0, 1 - (x - width / 2 - edge) / EASY_GAP);
        cost += STRAYING * (Math.abs(x - this.homes[node].x) + Math.abs(y - this.homes[node].y));
        edge = x + width / 2;
      }
    }
    return cost;
  }

  private put(lineups: readonly Lineup[], moved: readonly number[]): void {
    for (const lineup of lineups) this.board.put(lineup);
    this.clutter.follow(moved);
  }

  /** Tries to move a node, and says by how much the cost changed. */
  step(node: number, heat: number): number {
    const { board, clutter } = this;
    const after = board.lineupsFor(this.someWishes(node));
    const moved = after ? board.movedBy(after) : [];
    if (!after || moved.length === 0) return 0;
    const before = after.map(({ row }) => board.lineup(row));
    const oldCost = this.unease(before) + clutter.around(moved);
    // Metropolis's rule, with the dice thrown first, so that counting can stop early.
    const limit = oldCost - heat * Math.log(this.random.inside());
    this.put(after, moved);
    const unease = this.unease(after);
    const newCost = unease + clutter.around(moved, limit - unease);
    if (newCost <= limit) return newCost - oldCost;
    this.put(before, moved);
    return 0;
  }
}

export function anneal(board: Board, flow: Flow): void {
  const [nodes, links] = [flow.nodes.length, flow.links.length];
  const testsPerSweep = 2 * links * (links + nodes) + nodes * links;
  const affordable = Math.min(MOST_TESTS, TESTS_PER_NODE * nodes) / (2 * testsPerSweep);
  const sweeps = links === 0 ? 0 : Math.floor(Math.min(MOVES_PER_NODE, affordable));
  const firstHeat = Math.max(LAST_HEAT, HEAT * Math.min(1, sweeps / ENOUGH_MOVES));
  const annealer = new Annealer(board, flow);
  const snapshot = (): Lineup[] => board.rows.map((_, row) => board.lineup(row));
  let [cost, least, best] = [0, 0, snapshot()];
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const heat = LAST_HEAT + (firstHeat - LAST_HEAT) * (1 - sweep / sweeps) ** 2;
    for (let node = 0; node < nodes; node++) cost += annealer.step(node, heat);
    if (cost < least) [least, best] = [cost, snapshot()];
  }
  for (const lineup of best) board.put(lineup);
}
