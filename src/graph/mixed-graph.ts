import { Fault } from '../base/fault';
import { byName, spell } from '../base/names';
import { Adjacency } from './adjacency';
import {
  ARROW,
  type Edge,
  ENDS,
  type End,
  edgeBetween,
  edgeKey,
  endOf,
  type GraphData,
  type Mark,
  spellMark,
  TAIL,
} from './marks';

/** A way through a graph: its first node, and the slot taken at each step. */
export interface Walk {
  start: number;
  slots: number[];
}

/** An immutable graph with any marks, several edges on a pair, and self-loops. Nodes are numbered in name order. */
export class MixedGraph {
  readonly names: readonly string[];
  /** Without repeats, in the order given. */
  readonly edges: readonly Edge[];
  readonly adjacency: Adjacency;
  /** For each slot, the mark at its own node and at the neighbour. */
  readonly near: Uint8Array;
  readonly far: Uint8Array;
  readonly marks: ReadonlySet<Mark>;
  private readonly origins: Int32Array;
  private readonly indices: Map<string, number>;

  constructor({ nodes, edges }: GraphData) {
    this.names = [...nodes].sort(byName);
    this.indices = new Map(this.names.map((name, index) => [name, index]));
    const ends = new Int32Array(2 * edges.length);
    const endMarks = new Uint8Array(ends.length);
    const marks = new Set<Mark>();
    for (let index = 0; index < edges.length; index++) {
      const edge = edges[index];
      ends[2 * index] = this.index(edge[0]);
      ends[2 * index + 1] = this.index(edge[2]);
      endMarks[2 * index] = ENDS[edge[1]][0];
      endMarks[2 * index + 1] = ENDS[edge[1]][1];
      marks.add(edge[1]);
    }
    const { adjacency, origins } = Adjacency.build(this.names.length, ends);
    this.edges = edges;
    this.marks = marks;
    this.adjacency = adjacency;
    this.origins = origins;
    this.near = new Uint8Array(ends.length);
    this.far = new Uint8Array(ends.length);
    for (let slot = 0; slot < ends.length; slot++) {
      this.near[slot] = endMarks[origins[slot]];
      this.far[slot] = endMarks[origins[slot] ^ 1];
    }
  }

  static complete(nodes: readonly string[], mark: Mark = '--'): MixedGraph {
    const edges = nodes.flatMap((from, index) => nodes.slice(index + 1).map((to): Edge => [from, mark, to]));
    return new MixedGraph({ nodes, edges });
  }

  get size(): number {
    return this.names.length;
  }

  has(name: string): boolean {
    return this.indices.has(name);
  }

  index(name: string): number {
    const index = this.indices.get(name);
    if (index === undefined) throw new Fault('unknown-name', `${spell(name)} is not in this graph.`, [name]);
    return index;
  }

  indicesOf(names: readonly string[]): number[] {
    return names.map((name) => this.index(name));
  }

  namesOf(nodes: Iterable<number>): string[] {
    return [...nodes].map((node) => this.names[node]);
  }

  hasOnly(...marks: Mark[]): boolean {
    return [...this.marks].every((mark) => marks.includes(mark));
  }

  /** The position in `edges` of the edge behind a slot. */
  edgeIndex(slot: number): number {
    return this.origins[slot] >> 1;
  }

  edgesOf(walk: Walk): Edge[] {
    return walk.slots.map((slot) => this.edges[this.edgeIndex(slot)]);
  }

  nodesOf(walk: Walk): number[] {
    return [walk.start, ...walk.slots.map((slot) => this.adjacency.neighbors[slot])];
  }

  pointsOut(slot: number): boolean {
    return this.near[slot] === TAIL && this.far[slot] === ARROW;
  }

  pointsIn(slot: number): boolean {
    return this.near[slot] === ARROW && this.far[slot] === TAIL;
  }

  /** The distinct neighbours along edges with the given ends, or along any edge. */
  neighbors(node: number, near?: End, far?: End): number[] {
    const { offsets, neighbors } = this.adjacency;
    const found: number[] = [];
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const fits = near === undefined || (this.near[slot] === near && this.far[slot] === far);
      if (fits && found.at(-1) !== neighbors[slot]) found.push(neighbors[slot]);
    }
    return found;
  }

  parents(node: number): number[] {
    return this.neighbors(node, ARROW, TAIL);
  }

  children(node: number): number[] {
    return this.neighbors(node, TAIL, ARROW);
  }

  degrees(node: number): { all: number; in: number; out: number } {
    return { all: this.adjacency.degree(node), in: this.parents(node).length, out: this.children(node).length };
  }

  /** The slots of `node` that lead to `other`, one for each edge between them. */
  slotsBetween(node: number, other: number): number[] {
    const { offsets, neighbors } = this.adjacency;
    const slots: number[] = [];
    let slot = this.adjacency.slot(node, other);
    while (slot >= 0 && slot < offsets[node + 1] && neighbors[slot] === other) slots.push(slot++);
    return slots;
  }

  /** The ends at `node` of its edges with `other`. */
  private endsAt(node: number, other: number): number[] {
    return this.slotsBetween(node, other).map((slot) => this.near[slot]);
  }

  isDefiniteCollider(a: number, middle: number, b: number): boolean {
    return this.endsAt(middle, a).includes(ARROW) && this.endsAt(middle, b).includes(ARROW);
  }

  /** An edge leads out of the middle, or the triple is unshielded with no arrowhead at it (Zhang 2008). */
  isDefiniteNoncollider(a: number, middle: number, b: number): boolean {
    const ends = [this.endsAt(middle, a), this.endsAt(middle, b)];
    if (ends.some((side) => side.length === 0)) return false;
    if (this.children(middle).some((child) => child === a || child === b)) return true;
    return !this.adjacency.adjacent(a, b) && !ends.flat().includes(ARROW);
  }

  subgraph(nodes: readonly string[]): MixedGraph {
    const kept = new Set(nodes);
    return new MixedGraph({ nodes: [...kept], edges: this.edges.filter(([a, , b]) => kept.has(a) && kept.has(b)) });
  }

  filtered(keep: (from: number, mark: Mark, to: number) => boolean): MixedGraph {
    const edges = this.edges.filter(([from, mark, to]) => keep(this.index(from), mark, this.index(to)));
    return new MixedGraph({ nodes: this.names, edges });
  }

  /** The same adjacencies, with one kind of end everywhere. */
  remarked(end: End): MixedGraph {
    const edges = this.edges.map(([from, , to]) => edgeBetween(from, end, end, to));
    return new MixedGraph({ nodes: this.names, edges: distinctEdges(edges) });
  }

  equals(other: MixedGraph): boolean {
    const keys = new Set(this.edges.map(edgeKey));
    const sameNodes = this.size === other.size && this.names.every((name) => other.has(name));
    return sameNodes && keys.size === other.edges.length && other.edges.every((edge) => keys.has(edgeKey(edge)));
  }

  /** A walk as it would be typed, with the middle of a long one left out. */
  spellWalk({ start, slots }: Walk): string {
    const steps = slots.map((slot) => {
      const mark = spellMark(endOf(this.near[slot]), endOf(this.far[slot]));
      return `${mark} ${spell(this.names[this.adjacency.neighbors[slot]])}`;
    });
    if (steps.length > 24) steps.splice(12, steps.length - 16, '…');
    return [spell(this.names[start]), ...steps].join(' ');
  }

  walkThrough(nodes: readonly number[]): Walk {
    return { start: nodes[0], slots: nodes.slice(1).map((node, step) => this.adjacency.slot(nodes[step], node)) };
  }

  toJSON(): GraphData {
    return { nodes: this.names, edges: this.edges };
  }
}

export function distinctEdges(edges: readonly Edge[]): Edge[] {
  return [...new Map(edges.map((edge) => [edgeKey(edge), edge])).values()];
}

export function spellEdge([from, mark, to]: Edge): string {
  return `${spell(from)} ${mark} ${spell(to)}`;
}
