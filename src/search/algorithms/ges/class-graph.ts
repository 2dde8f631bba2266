// A CPDAG that is cheap to change. It is kept as one of its DAGs, with each node's compelled parents marked by the rule of
// Chickering (1995), which needs to look only at the parents' own parents.

import { areSame, ascending, present } from '../../../base/collections';
import { PriorityQueue } from '../../../base/priority-queue';
import { ARROW, type Edge, type End, edgeBetween, TAIL } from '../../../graph/marks';
import { MixedGraph } from '../../../graph/mixed-graph';

function isAmong(node: number, sorted: readonly number[]): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && sorted[low] === node;
}

export class ClassGraph {
  readonly size: number;
  /** In the DAG, ascending. */
  readonly parents: number[][];
  readonly children: number[][];
  /** The parents that every DAG of the class has. */
  readonly compelled: number[][];
  /** Each node's neighbours, where they are known. */
  private readonly undirected: (number[] | undefined)[];

  constructor(parents: readonly (readonly number[])[]) {
    this.size = parents.length;
    this.parents = parents.map(() => []);
    this.children = parents.map(() => []);
    this.compelled = parents.map(() => []);
    this.undirected = parents.map(() => undefined);
    this.change(new Map(parents.map((own, node) => [node, [...own]])));
  }

  adjacent(a: number, b: number): boolean {
    return this.parents[a].includes(b) || this.parents[b].includes(a);
  }

  degree(node: number): number {
    return this.parents[node].length + this.children[node].length;
  }

  /** The list and the result are ascending. It goes through the shorter of the list and the node's edges, as either may be a hub's. */
  adjacentAmong(node: number, nodes: readonly number[]): number[] {
    if (nodes.length <= this.degree(node)) return nodes.filter((other) => this.adjacent(node, other));
    return [...this.parents[node], ...this.children[node]].filter((other) => isAmong(other, nodes)).sort(ascending);
  }

  /** Along undirected edges, ascending. */
  neighbours(node: number): readonly number[] {
    this.undirected[node] ??= this.findNeighbours(node);
    return this.undirected[node];
  }

  private findNeighbours(node: number): number[] {
    const { parents, children, compelled } = this;
    const found: number[] = [];
    for (const parent of parents[node]) if (!compelled[node].includes(parent)) found.push(parent);
    for (const child of children[node]) if (!compelled[child].includes(node)) found.push(child);
    return found.sort(ascending);
  }

  /** Whether an edge joins them that is no arrow into the first. */
  leadsOn(from: number, to: number): boolean {
    return this.parents[to].includes(from) || (this.parents[from].includes(to) && !this.compelled[from].includes(to));
  }

  /** The nodes that undirected edges join to this one. */
  private component(node: number): Set<number> {
    const members = new Set([node]);
    for (const member of members) for (const other of this.neighbours(member)) members.add(other);
    return members;
  }

  /** New parents for a component, so that a clique of it comes first in the given order (maximum cardinality search). */
  reoriented(clique: readonly number[]): Map<number, number[]> {
    if (this.neighbours(clique[0]).length === 0) return new Map([[clique[0], this.parents[clique[0]]]]);
    const members = [...this.component(clique[0])];
    const waiting = new Map(
      members.map((node, rank) => [node, { rank, earlier: [...this.compelled[node]], count: 0 }]),
    );
    const queue = new PriorityQueue<{ rank: number; count: number }>(
      (a, b) => (a.count - b.count || b.rank - a.rank) > 0,
    );
    const parents = new Map<number, number[]>();
    while (waiting.size > 0) {
      const node = clique[parents.size] ?? members[present(queue.pop()).rank];
      const own = waiting.get(node);
      if (!own) continue;
      parents.set(node, own.earlier);
      waiting.delete(node);
      for (const neighbour of this.neighbours(node)) {
        const other = waiting.get(neighbour);
        if (!other) continue;
        other.earlier.push(node);
        queue.push({ rank: other.rank, count: ++other.count });
      }
    }
    return parents;
  }

  private compelledOf(node: number): number[] {
    const parents = this.parents[node];
    const latest = parents.find((parent) =>
      parents.every((other) => other === parent || this.parents[parent].includes(other)),
    );
    return latest !== undefined && this.compelled[latest].every((other) => parents.includes(other))
      ? this.compelled[latest]
      : parents;
  }

  /** Of the ends of the edges into a node. */
  private forgetNeighbours(node: number): void {
    this.undirected[node] = undefined;
    for (const parent of this.parents[node]) this.undirected[parent] = undefined;
  }

  private setParents(node: number, own: number[]): void {
    const { parents, children } = this;
    this.forgetNeighbours(node);
    for (const parent of parents[node]) children[parent].splice(children[parent].indexOf(node), 1);
    parents[node] = own;
    for (const parent of own) children[parent].push(node);
    this.forgetNeighbours(node);
  }

  /** Gives some nodes new parents. Returns the ends of the edges whose direction in the CPDAG may have changed. */
  change(changes: ReadonlyMap<number, number[]>): Set<number> {
    const { parents, children, compelled } = this;
    const changed = [...changes].filter(([node, own]) => !areSame(own.sort(ascending), parents[node]));
    for (const [node, own] of changed) this.setParents(node, own);
    const queue = new Set<number>();
    for (const [node] of changed) for (const each of [node, ...children[node]]) queue.add(each);
    const before = new Map<number, number[]>();
    for (const node of queue) {
      queue.delete(node);
      const now = this.compelledOf(node);
      if (areSame(now, compelled[node])) continue;
      if (!before.has(node)) before.set(node, compelled[node]);
      compelled[node] = now;
      this.forgetNeighbours(node);
      for (const child of children[node]) queue.add(child);
    }
    const touched = new Set<number>();
    for (const [node, old] of before) {
      for (const other of [...old, ...compelled[node]])
        if (old.includes(other) !== compelled[node].includes(other)) touched.add(node).add(other);
    }
    return touched;
  }

  toCpdag(names: readonly string[]): MixedGraph {
    const endAt = (node: number, other: number): End => (this.compelled[node].includes(other) ? ARROW : TAIL);
    const edges: Edge[] = [];
    for (let node = 0; node < this.size; node++) {
      const later = [...this.parents[node], ...this.children[node]].filter((other) => other > node).sort(ascending);
      for (const other of later)
        edges.push(edgeBetween(names[node], endAt(node, other), endAt(other, node), names[other]));
    }
    return new MixedGraph({ nodes: names, edges });
  }

  toDag(names: readonly string[]): MixedGraph {
    return new MixedGraph({
      nodes: names,
      edges: this.parents.flatMap((own, node) => own.map((parent): Edge => [names[parent], '->', names[node]])),
    });
  }
}
