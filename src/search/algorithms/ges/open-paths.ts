import type { ClassGraph } from './class-graph';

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
    this.down = sideOf(graph.children);
    this.up = sideOf(graph.parents);
  }

  private start(side: Side, node: number, mark: number): void {
    side.reached[0] = node;
    side.count = 1;
    side.done = 0;
    side.mark = mark;
    this.marks[node] = mark;
  }

  /** Whether one of the nodes has been reached from the other end. */
  private reach(side: Side, nodes: readonly number[]): boolean {
    const { marks, blockedMark } = this;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (marks[node] < blockedMark) {
        marks[node] = side.mark;
        side.reached[side.count++] = node;
      } else if (marks[node] !== side.mark && marks[node] !== blockedMark) return true;
    }
    return false;
  }

  /** Whether one leads from a node to another without passing `blocked`. */
  leadsTo(from: number, to: number, blocked: readonly number[]): boolean {
    const { down, up } = this;
    // Each search has marks of its own, so none need be cleared.
    this.blockedMark += 3;
    for (const node of blocked) this.marks[node] = this.blockedMark;
    this.start(down, from, this.blockedMark + 1);
    this.start(up, to, this.blockedMark + 2);
    while (down.done < down.count && up.done < up.count) {
      const side = down.count - down.done <= up.count - up.done ? down : up;
      const node = side.reached[side.done++];
      if (this.reach(side, side.onward[node]) || this.reach(side, this.graph.neighbours(node))) return true;
    }
    return false;
  }
}
