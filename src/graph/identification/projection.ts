// The latent projection (Verma and Pearl 1990): hidden nodes give way to the -> and <-> edges that their paths leave.
import { range } from '../../base/collections';
import { ARROW } from '../marks';
import type { MixedGraph } from '../mixed-graph';
import { type Meter, NodeSet, Relation } from './node-set';

/** An acyclic graph of -> and <-> edges, whose nodes are numbered causes first. */
export class Projection {
  private constructor(
    /** Of the hidden nodes too. */
    readonly names: readonly string[],
    /** Those that are not hidden. */
    readonly nodes: NodeSet,
    private readonly parents: Relation,
    private readonly children: Relation,
    private readonly siblings: Relation,
    /** Shared with the projections that are made from this one. */
    readonly meter: Meter,
  ) {}

  /** `order` lists, causes first, some nodes of the graph with all their ancestors. */
  static of(graph: MixedGraph, order: readonly number[], isObserved: (node: number) => boolean): Projection {
    const meter = { steps: 0 };
    const [parents, children, siblings] = range(3).map(() => new Relation(order.length, meter));
    const positions = new Int32Array(graph.size).fill(-1);
    for (const [position, node] of order.entries()) positions[node] = position;
    graph.adjacency.forEachSlot((node, neighbor, slot) => {
      if (positions[node] < 0 || positions[neighbor] < 0) return;
      const kind = graph.near[slot] !== ARROW ? children : graph.far[slot] === ARROW ? siblings : parents;
      kind.add(positions[node], positions[neighbor]);
    });
    const all = range(order.length);
    const whole = new Projection(graph.namesOf(order), NodeSet.of(all.length, all), parents, children, siblings, meter);
    return whole.hiding(all.filter((position) => !isObserved(order[position])));
  }

  setOf(nodes: Iterable<number>): NodeSet {
    return NodeSet.of(this.names.length, nodes);
  }

  /** In order of name. */
  namesOf(set: NodeSet): string[] {
    return set.members.map((node) => this.names[node]).sort();
  }

  hiding(hidden: readonly number[]): Projection {
    const [parents, children, siblings] = [this.parents.copy(), this.children.copy(), this.siblings.copy()];
    let { nodes } = this;
    for (const node of hidden) {
      nodes = nodes.without(node);
      const self = this.setOf([node]);
      const [causes, effects, beside] = [parents, children, siblings].map((kind) => kind.next(self, nodes));
      children.addAll(causes, effects);
      parents.addAll(effects, causes);
      // This also joins each effect to itself, which opens no path.
      siblings.addAll(effects, effects.or(beside));
      siblings.addAll(beside, effects);
    }
    return new Projection(this.names, nodes, parents, children, siblings, this.meter);
  }

  /** With the set itself. */
  ancestors(set: NodeSet, within = this.nodes): NodeSet {
    return this.parents.closure(set, within);
  }

  /** What <-> edges join to the set. */
  district(set: NodeSet, within = this.nodes): NodeSet {
    return this.siblings.closure(set, within);
  }

  districts(within: NodeSet): NodeSet[] {
    const districts: NodeSet[] = [];
    let seen = this.setOf([]);
    for (const node of within.members) {
      if (seen.has(node)) continue;
      const district = this.district(this.setOf([node]), within);
      districts.push(district);
      seen = seen.or(district);
    }
    return districts;
  }

  /** Where open paths from `sources` end, and where they end in an arrowhead: Shachter (1998), "Bayes-ball". */
  connected(sources: NodeSet, given: NodeSet, within = this.nodes): { all: NodeSet; byArrow: NodeSet } {
    let [byTail, byArrow] = [sources, this.setOf([])];
    let [newByTail, newByArrow] = [byTail, byArrow];
    while (!newByTail.isEmpty || !newByArrow.isEmpty) {
      const goingUp = newByTail.minus(given).or(newByArrow.and(given));
      const goingDown = newByTail.or(newByArrow).minus(given);
      newByTail = this.parents.next(goingUp, within).minus(byTail);
      newByArrow = this.children.next(goingDown, within).or(this.siblings.next(goingUp, within)).minus(byArrow);
      [byTail, byArrow] = [byTail.or(newByTail), byArrow.or(newByArrow)];
    }
    return { all: byTail.or(byArrow), byArrow };
  }
}
