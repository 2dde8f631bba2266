// One MAG that has the marks of a PAG. What is found must still be checked, as the graph may be no PAG.
import { range } from '../base/collections';
import { Random } from '../numeric/random';
import { maximumCardinalitySearch } from './chordal';
import { ARROW, CIRCLE, type Edge, edgeBetween, endOf, TAIL } from './marks';
import { MixedGraph } from './mixed-graph';
import { NeighborSets, type Subsets } from './neighbor-sets';

/** Peeling can go astray where there are `<->` edges, so it is tried in several orders. */
const ATTEMPTS = 8;

/** For a PAG that no knowledge has narrowed: Zhang (2008), "On the completeness of orientation rules…", theorem 2. */
export function magOfPag(pag: MixedGraph): MixedGraph {
  const { positions } = maximumCardinalitySearch(pag.filtered((_from, mark) => mark === 'o-o').adjacency);
  const edges = pag.edges.map(([from, mark, to]): Edge => {
    if (mark === 'o-o')
      return positions[pag.index(from)] < positions[pag.index(to)] ? [from, '->', to] : [to, '->', from];
    return mark === 'o->' ? [from, '->', to] : mark === 'o--' ? [to, '->', from] : [from, mark, to];
  });
  return new MixedGraph({ nodes: pag.names, edges });
}

/**
 * Takes away one node after another that can be the last cause, as Dor and Tarsi (1992) do for a DAG. Its circles
 * become arrowheads towards the nodes that remain. Towards the others they become tails, where a MAG allows that.
 */
class Peeling {
  readonly ends: Uint8Array;
  private readonly isGone: Uint8Array;
  private readonly sets: NeighborSets;

  constructor(private readonly pag: MixedGraph) {
    this.ends = pag.near.slice();
    this.isGone = new Uint8Array(pag.size);
    this.sets = new NeighborSets(pag.adjacency);
  }

  private slotsOf(node: number): number[] {
    const { offsets } = this.pag.adjacency;
    return Array.from({ length: offsets[node + 1] - offsets[node] }, (_, index) => offsets[node] + index);
  }

  /** The causes, among the nodes that are gone, of those neighbours that `node` must not cause. */
  private barredFor(heads: readonly number[]): Set<number> {
    const { offsets, neighbors, twins } = this.pag.adjacency;
    const barred = new Set(heads.map((slot) => neighbors[slot]).filter((other) => this.isGone[other]));
    for (const below of barred) {
      for (let slot = offsets[below]; slot < offsets[below + 1]; slot++)
        if (this.isGone[neighbors[slot]] && this.ends[twins[slot]] === TAIL) barred.add(neighbors[slot]);
    }
    return barred;
  }

  /** Takes the node away if it can go next. Unless `isStuck`, it waits for those that it may cause by an `o->`. */
  private peel(node: number, isStuck: boolean, scratch: Subsets): boolean {
    const { pag, ends, isGone, sets } = this;
    const { neighbors } = pag.adjacency;
    const slots = this.slotsOf(node);
    const waits = (slot: number): boolean =>
      ends[slot] === TAIL ? pag.far[slot] !== TAIL : ends[slot] === CIRCLE && pag.far[slot] === ARROW && !isStuck;
    if (slots.some((slot) => !isGone[neighbors[slot]] && waits(slot))) return false;
    const circles = slots.filter((slot) => ends[slot] === CIRCLE);
    const heads = slots.filter((slot) => ends[slot] === ARROW);
    const barred = circles.length > 0 ? this.barredFor(heads) : new Set();
    const added = circles.filter((slot) => !isGone[neighbors[slot]] || barred.has(neighbors[slot]));
    for (const slot of slots) sets.remove(scratch, slot);
    for (const slot of [...heads, ...added]) sets.add(scratch, slot);
    if (added.some((slot) => sets.holdsStranger(scratch, node, neighbors[slot]))) return false;
    if (added.length > 0 && slots.some((slot) => pag.near[slot] === TAIL && pag.far[slot] === TAIL)) return false;
    for (const slot of circles) ends[slot] = sets.has(scratch, slot) ? ARROW : TAIL;
    isGone[node] = 1;
    return true;
  }

  /** Whether every node could be taken away. Of those that can go, the first in `order` do. */
  run(order: readonly number[]): boolean {
    const scratch = this.sets.empty();
    const pending = new Set(order);
    const wake = (node: number): void => {
      for (const other of this.pag.adjacency.around(node)) if (!this.isGone[other]) pending.add(other);
    };
    for (;;) {
      for (const node of pending) {
        pending.delete(node);
        if (this.peel(node, false, scratch)) wake(node);
      }
      const forced = order.find((node) => !this.isGone[node] && this.peel(node, true, scratch));
      if (forced === undefined) return !this.isGone.includes(0);
      wake(forced);
    }
  }
}

/** Graphs to try as a MAG with the marks of `pag`. Knowledge adds marks that Zhang's construction does not allow for. */
export function* candidateMags(pag: MixedGraph): Generator<MixedGraph> {
  yield magOfPag(pag);
  const { adjacency, names } = pag;
  for (const attempt of range(ATTEMPTS)) {
    const order = new Random(attempt).shuffle(range(pag.size));
    const peeling = new Peeling(pag);
    if (!peeling.run(order)) continue;
    const { ends } = peeling;
    const edges: Edge[] = [];
    adjacency.forEachSlot((a, b, slot) => {
      if (a < b) edges.push(edgeBetween(names[a], endOf(ends[slot]), endOf(ends[adjacency.twins[slot]]), names[b]));
    });
    yield new MixedGraph({ nodes: names, edges });
  }
}
