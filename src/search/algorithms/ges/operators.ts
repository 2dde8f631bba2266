// Chickering's (2002) Insert and Delete, valued for one node. Whether a path forbids an insertion is left until it is tried.
import type { Knowledge } from '../../../graph/knowledge';
import type { Additions, CachedScore } from '../../scores/score';
import type { Offer } from './agenda';
import type { ClassGraph } from './class-graph';

/** A smaller gain is rounding error. */
export const LEAST_GAIN = 1e-7;

/** How many at the head of each list a node had no use for, when it had these neighbours. */
interface Passed {
  neighbours: readonly number[];
  counts: Map<Additions, number>;
}

/** Each method yields once for each set of parents that it values, so that its caller can stop it. */
export class Operators {
  private readonly passed: Passed[] = [];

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
  private mayInsert(from: number, to: number, clique: readonly number[]): boolean {
    const { graph, knowledge } = this;
    if (graph.adjacent(from, to) || (knowledge.mentioned[from] && knowledge.opposes(from, to))) return false;
    return graph.adjacentAmong(from, graph.neighbours(to)).every((node) => clique.includes(node));
  }

  /** The best insertion from `rank` on. */
  private insertion(
    to: number,
    clique: number[],
    additions: Additions,
    rank: number,
  ): (Offer & { rank: number }) | undefined {
    const { candidates, gains } = additions;
    for (let at = rank; at < candidates.length; at++) {
      if (gains[at] <= LEAST_GAIN || !this.mayInsert(candidates[at], to, clique)) continue;
      return {
        step: { kind: 'insert', from: candidates[at], to, clique, gain: gains[at] },
        next: () => this.insertion(to, clique, additions, at + 1),
        rank: at,
      };
    }
    return undefined;
  }

  /** For use while edges are only added: a candidate that was ruled out then stays so, until the node loses a neighbour. */
  *insertions(to: number): Generator<Offer | undefined> {
    const { graph } = this;
    const [compelled, neighbours] = [graph.compelled[to], graph.neighbours(to)];
    const room = this.mostParents - compelled.length - 1;
    if (room < 0 || graph.degree(to) === graph.size - 1) return;
    const earlier = this.passed[to];
    const known = earlier && isSubset(earlier.neighbours, neighbours) ? earlier.counts : undefined;
    const counts = new Map<Additions, number>();
    this.passed[to] = { neighbours, counts };
    for (const clique of this.cliquesAmong(neighbours, room)) {
      const additions = this.score.additions(to, [...compelled, ...clique]);
      const offer = this.insertion(to, clique, additions, known?.get(additions) ?? 0);
      if (clique.length <= 1) counts.set(additions, offer?.rank ?? additions.candidates.length);
      yield offer;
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
