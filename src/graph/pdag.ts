import type { Adjacency } from './adjacency';
import { ARROW, type Edge, type End, edgeBetween, TAIL } from './marks';
import { MixedGraph } from './mixed-graph';

/** A fixed skeleton whose edges are being directed. */
export class Pdag {
  constructor(
    readonly skeleton: Adjacency,
    /** For each slot, 1 if the edge has an arrowhead at the neighbour. */
    readonly heads: Uint8Array = new Uint8Array(skeleton.neighbors.length),
  ) {}

  static of(graph: MixedGraph): Pdag {
    return new Pdag(
      graph.adjacency,
      graph.far.map((end) => (end === ARROW ? 1 : 0)),
    );
  }

  /** The DAG in which every edge follows the order. */
  static ordered(skeleton: Adjacency, order: readonly number[]): Pdag {
    const positions = new Int32Array(skeleton.size);
    order.forEach((node, position) => {
      positions[node] = position;
    });
    const dag = new Pdag(skeleton);
    skeleton.forEachSlot((node, neighbor, slot) => {
      dag.heads[slot] = positions[node] < positions[neighbor] ? 1 : 0;
    });
    return dag;
  }

  copy(): Pdag {
    return new Pdag(this.skeleton, this.heads.slice());
  }

  isOut(slot: number): boolean {
    return this.heads[slot] === 1 && this.heads[this.skeleton.twins[slot]] === 0;
  }

  isIn(slot: number): boolean {
    return this.heads[slot] === 0 && this.heads[this.skeleton.twins[slot]] === 1;
  }

  isUndirected(slot: number): boolean {
    return this.heads[slot] === 0 && this.heads[this.skeleton.twins[slot]] === 0;
  }

  directs(from: number, to: number): boolean {
    const slot = this.skeleton.slot(from, to);
    return slot >= 0 && this.isOut(slot);
  }

  joins(a: number, b: number): boolean {
    const slot = this.skeleton.slot(a, b);
    return slot >= 0 && this.isUndirected(slot);
  }

  addHead(from: number, to: number): void {
    this.heads[this.skeleton.slot(from, to)] = 1;
  }

  parents(node: number): number[] {
    const { offsets, neighbors } = this.skeleton;
    const found: number[] = [];
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) if (this.isIn(slot)) found.push(neighbors[slot]);
    return found;
  }

  edges(names: readonly string[]): Edge[] {
    const { twins } = this.skeleton;
    const endAt = (slot: number): End => (this.heads[slot] ? ARROW : TAIL);
    const edges: Edge[] = [];
    this.skeleton.forEachSlot((node, neighbor, slot) => {
      if (node < neighbor) edges.push(edgeBetween(names[node], endAt(twins[slot]), endAt(slot), names[neighbor]));
    });
    return edges;
  }

  toGraph(names: readonly string[]): MixedGraph {
    return new MixedGraph({ nodes: names, edges: this.edges(names) });
  }
}
