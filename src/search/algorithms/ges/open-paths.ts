import type { ClassGraph } from './class-graph';

const NONE = -1;
const MOST_KEPT = 2 ** 19;

/** One end's half of a search: the nodes that it has reached, and how many of them it has gone on from. */
interface Side {
  reached: Int32Array;
  count: number;
  done: number;
  mark: number;
  /** Children or parents, in the DAG. */
  onward: readonly (readonly number[])[];
}

/** Looks for paths that go against no arrow. It searches from both ends, and ends with the smaller side. */
export class OpenPaths {
  private readonly marks: Float64Array;
  private readonly down: Side;
  private readonly up: Side;
  /** The node from which each was reached. */
  private readonly sources: Int32Array;
  /** By its two ends, the last path found. A step that it forbids comes up again and again. */
  private readonly found = new Map<number, number[]>();
  private blockedMark = 0;

  constructor(private readonly graph: ClassGraph) {
    const sideOf = (onward: Side['onward']): Side => ({
      reached: new Int32Array(graph.size),
      count: 0,
      done: 0,
      mark: 0,
      onward,
    });
    this.marks = new Float64Array(graph.size);
    this.sources = new Int32Array(graph.size);
    this.down = sideOf(graph.children);
    this.up = sideOf(graph.parents);
  }

  private start(side: Side, node: number, mark: number): void {
    side.reached[0] = node;
    side.count = 1;
    side.done = 0;
    side.mark = mark;
    this.marks[node] = mark;
    this.sources[node] = NONE;
  }

  /** Gives the first of the nodes that has been reached from the other end, if any. */
  private reach(side: Side, source: number, nodes: readonly number[]): number {
    const { marks, sources, blockedMark } = this;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (marks[node] < blockedMark) {
        marks[node] = side.mark;
        sources[node] = source;
        side.reached[side.count++] = node;
      } else if (marks[node] !== side.mark && marks[node] !== blockedMark) return node;
    }
    return NONE;
  }

  /** From a node to the end from which it was reached. */
  private wayBack(last: number): number[] {
    const nodes: number[] = [];
    for (let node = last; node !== NONE; node = this.sources[node]) nodes.push(node);
    return nodes;
  }

  private find(from: number, to: number, blocked: readonly number[]): number[] | undefined {
    const { down, up } = this;
    // Each search has marks of its own, so none need be cleared.
    this.blockedMark += 3;
    for (const node of blocked) this.marks[node] = this.blockedMark;
    this.start(down, from, this.blockedMark + 1);
    this.start(up, to, this.blockedMark + 2);
    while (down.done < down.count && up.done < up.count) {
      const side = down.count - down.done <= up.count - up.done ? down : up;
      const node = side.reached[side.done++];
      let met = this.reach(side, node, side.onward[node]);
      if (met === NONE) met = this.reach(side, node, this.graph.neighbours(node));
      if (met === NONE) continue;
      const [upper, lower] = side === down ? [node, met] : [met, node];
      return this.wayBack(upper).reverse().concat(this.wayBack(lower));
    }
    return undefined;
  }

  private isOpen(path: readonly number[], blocked: readonly number[]): boolean {
    for (let place = 1; place < path.length; place++)
      if (blocked.includes(path[place]) || !this.graph.leadsOn(path[place - 1], path[place])) return false;
    return true;
  }

  /** Whether one leads from a node to another without passing `blocked`. */
  leadsTo(from: number, to: number, blocked: readonly number[]): boolean {
    const ends = from * this.graph.size + to;
    const known = this.found.get(ends);
    if (known && this.isOpen(known, blocked)) return true;
    const path = this.find(from, to, blocked);
    if (this.found.size === MOST_KEPT) this.found.clear();
    if (path) this.found.set(ends, path);
    return path !== undefined;
  }
}
