// Chickering's (2002) Insert and Delete, valued for one node. Whether a path forbids an insertion is left until it is tried.
import { areSame, getOrAdd } from '../../../base/collections';
import type { Knowledge } from '../../../graph/knowledge';
import type { Additions } from '../../scores/additions';
import type { CachedScore } from '../../scores/score';
import type { Offer, Step } from './agenda';
import type { ClassGraph } from './class-graph';

/** A smaller gain is rounding error. */
export const LEAST_GAIN = 1e-7;

/** A node's candidates for one clique. Those before `first` are of no use to it. */
interface Shortlist {
  additions: Additions;
  first: number;
}

/** What a node had when it was last valued. Each step at a hub comes back to it, and changes little of this. */
interface Valued {
  compelled: readonly number[];
  neighbours: readonly number[];
  /** For the cliques of one neighbour by that one, and for the empty clique by `undefined`. */
  shortlists: Map<number | undefined, Shortlist>;
}

/** Each method yields once for each set of parents that it values, so that its caller can stop it. */
export class Operators {
  private readonly valued: Valued[] = [];

  constructor(
    private readonly graph: ClassGraph,
    private readonly score: CachedScore,
    private readonly knowledge: Knowledge,
    private readonly mostParents: number,
  ) {}

  /** Those that add at most `room` of the nodes to `clique`, which is the first. */
  private *cliquesAmong(nodes: readonly number[], room: number, clique: number[] = []): Generator<number[]> {
    yield clique;
    if (room === 0) return;
    for (const node of nodes)
      yield* this.cliquesAmong(
        this.graph.adjacentAmong(node, nodes).filter((other) => other > node),
        room - 1,
        [...clique, node],
      );
  }

  /** A neighbour of `to` that is adjacent to the new parent must be in the clique. */
  mayInsert(from: number, to: number, clique: readonly number[]): boolean {
    const { graph, knowledge } = this;
    if (graph.adjacent(from, to) || (knowledge.mentioned[from] && knowledge.opposes(from, to))) return false;
    const neighbours = graph.neighbours(to);
    return (
      clique.length === neighbours.length ||
      graph.adjacentAmong(from, neighbours).every((node) => clique.includes(node))
    );
  }

  /** The rank of the best candidate from `start` on that may be inserted, or the length of the list. */
  private firstUsable(to: number, clique: readonly number[], { candidates, gains }: Additions, start: number): number {
    let rank = start;
    while (rank < gains.length && !(gains[rank] > LEAST_GAIN && this.mayInsert(candidates[rank], to, clique))) rank++;
    return rank;
  }

  private insertion(to: number, clique: readonly number[], additions: Additions, rank: number): Offer | undefined {
    const { candidates, gains } = additions;
    if (rank === gains.length) return undefined;
    return {
      step: { kind: 'insert', from: candidates[rank], to, clique, gain: gains[rank] },
      next: () => this.insertion(to, clique, additions, this.firstUsable(to, clique, additions, rank + 1)),
    };
  }

  /** While edges are only added, a candidate that was ruled out stays so until the node gains a parent or loses a neighbour. */
  private shortlistsOf(to: number): Valued['shortlists'] {
    const [compelled, neighbours] = [this.graph.compelled[to], this.graph.neighbours(to)];
    const last = this.valued[to];
    const holds = last && areSame(last.compelled, compelled) && isSubset(last.neighbours, neighbours);
    this.valued[to] = { compelled, neighbours, shortlists: holds ? last.shortlists : new Map() };
    return this.valued[to].shortlists;
  }

  /** Whether an insertion can have given a node new ones. If not, it has only ruled out some of those that it had. */
  hasNewInsertions(node: number, { from, to }: Step): boolean {
    const [compelled, neighbours] = [this.graph.compelled[node], this.graph.neighbours(node)];
    const last = this.valued[node];
    if (!areSame(last.compelled, compelled) || !areSame(last.neighbours, neighbours)) return true;
    return neighbours.includes(from) && neighbours.includes(to);
  }

  /** Not for use once an edge has been deleted. */
  *insertions(to: number): Generator<Offer | undefined> {
    const { graph, score } = this;
    const compelled = graph.compelled[to];
    const room = this.mostParents - compelled.length - 1;
    const shortlists = this.shortlistsOf(to);
    if (room < 0 || graph.degree(to) === graph.size - 1) return;
    for (const clique of this.cliquesAmong(graph.neighbours(to), room)) {
      const create = (): Shortlist => ({ additions: score.additions(to, [...compelled, ...clique]), first: 0 });
      const list = clique.length <= 1 ? getOrAdd(shortlists, clique[0], create) : create();
      list.first = this.firstUsable(to, clique, list.additions, list.first);
      yield this.insertion(to, clique, list.additions, list.first);
    }
  }

  *deletions(to: number): Generator<Offer | undefined> {
    const { graph, score } = this;
    const [compelled, neighbours] = [graph.compelled[to], graph.neighbours(to)];
    for (const from of [...compelled, ...neighbours]) {
      if (this.knowledge.keeps(from, to)) continue;
      const shared = graph.adjacentAmong(from, neighbours);
      for (const clique of this.cliquesAmong(shared, Infinity)) {
        const rest = [...compelled.filter((parent) => parent !== from), ...clique];
        const gain = score.local(to, rest) - score.local(to, [...rest, from]);
        yield gain > LEAST_GAIN ? { step: { kind: 'delete', from, to, clique, gain } } : undefined;
      }
    }
  }
}

/** Both are ascending. */
function isSubset(few: readonly number[], many: readonly number[]): boolean {
  let found = 0;
  for (const node of many) if (node === few[found]) found++;
  return found === few.length;
}
