import { findSorted } from '../../../base/collections';
import { Fault } from '../../../base/fault';
import { IntList } from '../../../base/int-list';
import { LIMITS } from '../../../base/limits';
import { grouped } from '../../../base/wording';
import type { Adjacency } from '../../../graph/adjacency';

/** In place of the number of a triple or of a witness. */
export const NONE = -1;
/** Lists start with room for at most so many triples, since triangles may leave far fewer than the degrees suggest. */
const MOST_EXPECTED = 2 ** 22;

/**
 * The unshielded triples x – middle – y with x < y, numbered in order of x, middle and y.
 * Their *pairs*, the two ends with no edge, are numbered as they first occur.
 */
export class UnshieldedTriples {
  /** For each triple, the slots that lead from its ends to its middle. */
  readonly fromX: Int32Array;
  readonly fromY: Int32Array;
  /** For each triple, its pair and the pair's triple before it. */
  readonly pairs: Int32Array;
  readonly previous: Int32Array;
  /** For each pair, its last triple. */
  readonly last: Int32Array;
  /** For each pair, x and then y. */
  readonly ends: Int32Array;
  /** For each slot, where the triples start that have it as `fromX`. */
  private readonly starts: Int32Array;

  /** Takes the triples whose middle is `wanted`, and at least one end too. */
  constructor(
    readonly graph: Adjacency,
    wanted: Uint8Array = new Uint8Array(graph.size).fill(1),
  ) {
    const lister = new TripleLister(graph, wanted);
    for (let x = 0; x < graph.size; x++) {
      lister.listFrom(x);
      if (lister.pairs.length > LIMITS.triples) throw tooManyTriples(graph);
    }
    this.fromX = lister.fromX.toArray();
    this.fromY = lister.fromY.toArray();
    this.pairs = lister.pairs.toArray();
    this.previous = lister.previous.toArray();
    this.last = lister.last.toArray();
    this.ends = lister.ends.toArray();
    this.starts = lister.starts;
  }

  get count(): number {
    return this.pairs.length;
  }

  get pairCount(): number {
    return this.last.length;
  }

  middle(triple: number): number {
    return this.graph.neighbors[this.fromX[triple]];
  }

  middles(pair: number): number[] {
    const found: number[] = [];
    for (let triple = this.last[pair]; triple !== NONE; triple = this.previous[triple]) found.push(this.middle(triple));
    return found;
  }

  nodes(triple: number): [x: number, middle: number, y: number] {
    const pair = this.pairs[triple];
    return [this.ends[2 * pair], this.middle(triple), this.ends[2 * pair + 1]];
  }

  /** The triple with these ends, in either order, or `NONE`. Both must be neighbours of the middle. */
  find(a: number, middle: number, b: number): number {
    const fromX = this.graph.slot(Math.min(a, b), middle);
    const fromY = this.graph.slot(Math.max(a, b), middle);
    return findSorted(this.fromY, fromY, this.starts[fromX], this.starts[fromX + 1]);
  }
}

function tooManyTriples({ edgeCount }: Adjacency): Fault {
  const finding = `The ${grouped(edgeCount)} edges make more than ${grouped(LIMITS.triples)} unshielded triples, too many to judge.`;
  return new Fault(
    'too-large',
    `${finding} Leave out a variable with very many neighbours, or search with a smaller alpha or a greater depth.`,
  );
}

function pathsOfTwoEdges(graph: Adjacency): number {
  let paths = 0;
  for (let node = 0; node < graph.size; node++) paths += (graph.degree(node) * (graph.degree(node) - 1)) / 2;
  return paths;
}

/** Fills the arrays of `UnshieldedTriples`, one x after another. */
class TripleLister {
  readonly fromX: IntList;
  readonly fromY: IntList;
  readonly pairs: IntList;
  readonly previous: IntList;
  readonly last: IntList;
  readonly ends: IntList;
  readonly starts: Int32Array;
  /** For each node, the latest x that is its neighbour, and the latest pair that has it as y. */
  private readonly beside: Int32Array;
  private readonly latestPair: Int32Array;

  constructor(
    private readonly graph: Adjacency,
    private readonly wanted: Uint8Array,
  ) {
    const expected = Math.min(MOST_EXPECTED, pathsOfTwoEdges(graph));
    this.fromX = new IntList(expected);
    this.fromY = new IntList(expected);
    this.pairs = new IntList(expected);
    this.previous = new IntList(expected);
    this.last = new IntList(expected);
    this.ends = new IntList(2 * expected);
    this.starts = new Int32Array(graph.neighbors.length + 1);
    this.beside = new Int32Array(graph.size).fill(NONE);
    this.latestPair = new Int32Array(graph.size).fill(NONE);
  }

  listFrom(x: number): void {
    const { offsets, neighbors, twins } = this.graph;
    const { beside, wanted, latestPair, last } = this;
    const firstPair = last.length;
    for (let slot = offsets[x]; slot < offsets[x + 1]; slot++) beside[neighbors[slot]] = x;
    for (let slot = offsets[x]; slot < offsets[x + 1]; slot++) {
      const middle = neighbors[slot];
      // The middle's neighbours that come after x follow the slot that leads back to x.
      for (let onward = twins[slot] + 1, end = wanted[middle] ? offsets[middle + 1] : 0; onward < end; onward++) {
        const y = neighbors[onward];
        if (beside[y] === x || !(wanted[x] || wanted[y])) continue;
        if (latestPair[y] < firstPair) this.addPair(x, y);
        this.addTriple(slot, twins[onward], latestPair[y]);
      }
      this.starts[slot + 1] = this.pairs.length;
    }
  }

  private addPair(x: number, y: number): void {
    this.latestPair[y] = this.last.length;
    this.last.push(NONE);
    this.ends.push(x);
    this.ends.push(y);
  }

  private addTriple(fromX: number, fromY: number, pair: number): void {
    this.previous.push(this.last.values[pair]);
    this.last.values[pair] = this.pairs.length;
    this.fromX.push(fromX);
    this.fromY.push(fromY);
    this.pairs.push(pair);
  }
}
