// Possible-D-SEP (Spirtes, Glymour and Scheines 2000, section 6.7), within each edge's biconnected component
// (Colombo, Maathuis, Kalisch and Richardson 2012, definition 3.4).
import { ascending, getOrAdd } from '../../../base/collections';
import type { Control } from '../../../base/control';
import { IntList } from '../../../base/int-list';
import { Adjacency } from '../../../graph/adjacency';
import { biconnectedComponents, NO_COMPONENT } from '../../../graph/biconnected';
import { ARROW } from '../../../graph/marks';
import type { Marking } from '../../../graph/pag-rules/marking';

/** The components in groups whose members share no node. A group gives each of its nodes its component. */
function disjointGroups(graph: Adjacency, components: Int32Array): Map<number, number>[] {
  const members = new Map<number, Set<number>>();
  graph.forEachSlot((node, _, slot) => {
    if (components[slot] !== NO_COMPONENT) getOrAdd(members, components[slot], () => new Set()).add(node);
  });
  const groups: Map<number, number>[] = [];
  for (const [component, set] of members) {
    const nodes = [...set];
    const hasRoom = (group: Map<number, number>): boolean => nodes.every((node) => !group.has(node));
    const group = groups.find(hasRoom) ?? new Map<number, number>();
    if (group.size === 0) groups.push(group);
    for (const node of nodes) group.set(node, component);
  }
  return groups;
}

/** A node's edges with arrowheads need be tried only twice, as each try leaves out just the way back. */
const COLLIDER_VISITS = 2;

class Walker {
  /** For each slot and each node, the latest start from which it was reached. */
  private readonly slotStarts: Int32Array;
  private readonly nodeStarts: Int32Array;
  /** For each node, how often the latest start's walks have come to it by an arrowhead. */
  private readonly headArrivals: Int32Array;
  private readonly triangles: (number[] | undefined)[];

  constructor(
    private readonly marking: Marking,
    private readonly components: Int32Array,
  ) {
    this.slotStarts = new Int32Array(components.length).fill(-1);
    this.nodeStarts = new Int32Array(marking.graph.size).fill(-1);
    this.headArrivals = new Int32Array(marking.graph.size);
    this.triangles = new Array(components.length).fill(undefined);
  }

  /** The slots that go on from this one round a triangle. They are sought from the end with fewer neighbours. */
  private roundTriangles(taken: number): number[] {
    const { graph } = this.marking;
    const ends = [graph.neighbors[taken], graph.neighbors[graph.twins[taken]]];
    const [few, many] = ends.toSorted((a, b) => graph.degree(a) - graph.degree(b));
    const thirds = graph.around(few).filter((third) => graph.adjacent(many, third));
    return Array.from(thirds, (third) => graph.slot(ends[0], third));
  }

  /** The nodes that are reached by a walk whose inner nodes are each a collider or the middle of a triangle. */
  from(start: number, component: number): number[] {
    const { components, slotStarts, nodeStarts, headArrivals, triangles } = this;
    const { graph, ends } = this.marking;
    const { offsets, neighbors, twins } = graph;
    const reached: number[] = [];
    const queue: number[] = [];
    const take = (slot: number): void => {
      const next = neighbors[slot];
      if (slotStarts[slot] === start || components[slot] !== component || next === start) return;
      slotStarts[slot] = start;
      queue.push(slot);
      if (nodeStarts[next] === start) return;
      nodeStarts[next] = start;
      headArrivals[next] = 0;
      reached.push(next);
    };
    for (let slot = offsets[start]; slot < offsets[start + 1]; slot++) take(slot);
    for (const taken of queue) {
      const node = neighbors[taken];
      triangles[taken] ??= this.roundTriangles(taken);
      for (const slot of triangles[taken]) take(slot);
      if (ends[taken] !== ARROW || ++headArrivals[node] > COLLIDER_VISITS) continue;
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++)
        if (ends[twins[slot]] === ARROW && slot !== twins[taken]) take(slot);
    }
    return reached.sort(ascending);
  }
}

/**
 * Graphs that join each node to its Possible-D-SEP, which is symmetric. A node has a set for each of its components, so
 * these are spread over as many graphs as it takes. An edge on no cycle is in none, as no set could separate its ends.
 * `onSet` is told the size of each set, and may throw. The graphs stop coming when the deadline has passed.
 */
export async function possibleDSep(
  marking: Marking,
  control: Control,
  onSet: (node: number, size: number) => void,
): Promise<Adjacency[]> {
  const { graph } = marking;
  const components = biconnectedComponents(graph);
  const graphs: Adjacency[] = [];
  for (const group of disjointGroups(graph, components)) {
    const walker = new Walker(marking, components);
    const offsets = new Int32Array(graph.size + 1);
    const members = new IntList();
    for (let node = 0; node < graph.size; node++) {
      const component = group.get(node);
      if (component !== undefined) {
        for (const member of walker.from(node, component)) members.push(member);
        onSet(node, members.length - offsets[node]);
        await control.pause();
        if (control.expired) return graphs;
      }
      offsets[node + 1] = members.length;
    }
    graphs.push(new Adjacency(offsets, members.toArray()));
  }
  return graphs;
}
