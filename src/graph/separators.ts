import { ARROW } from './marks';
import type { MixedGraph } from './mixed-graph';
import { anteriors, flags, Reach, START } from './reach';

export interface SeparatorProblem {
  xs: readonly number[];
  ys: readonly number[];
  /** In every set. */
  including: readonly number[];
  /** Which other nodes a set may hold. */
  allowed(node: number): boolean;
}

/**
 * Separators in the moral graph of the ancestors, which is never built: a walk may pass any collider,
 * and any other node outside the set. van der Zander, Liśkiewicz and Textor (2019), "Separators and
 * adjustment sets in causal graphs: complete criteria and an algorithmic framework".
 */
export class Separators {
  private readonly relevant: Reach;
  private readonly fixed: Uint8Array;
  private readonly removable: number[];

  constructor(
    private readonly graph: MixedGraph,
    private readonly problem: SeparatorProblem,
  ) {
    const { xs, ys, including, allowed } = problem;
    this.relevant = anteriors(graph, [...xs, ...ys, ...including]);
    this.fixed = flags(graph.size, including);
    const isEnd = flags(graph.size, [...xs, ...ys]);
    this.removable = this.relevant.nodes
      .filter((node) => !isEnd[node] && !this.fixed[node] && allowed(node))
      .sort((a, b) => a - b);
  }

  /** The side of `sources`, with the members of `cut` that border it. */
  private side(sources: readonly number[], cut: readonly number[]): Reach {
    const { graph, relevant, fixed } = this;
    const inCut = flags(graph.size, cut);
    return new Reach(graph, sources, (node, arrived, slot) => {
      if (!relevant.has(graph.adjacency.neighbors[slot])) return false;
      return arrived === START || (arrived === ARROW && graph.near[slot] === ARROW) || !(inCut[node] || fixed[node]);
    });
  }

  /** The members of `cut` that border the side of `sources`; nothing if that side touches `targets`. */
  private border(sources: readonly number[], targets: readonly number[], cut: readonly number[]): number[] | undefined {
    const side = this.side(sources, cut);
    return targets.some((target) => side.has(target)) ? undefined : cut.filter((node) => side.has(node));
  }

  /** The minimal separator nearest to `xs` that leaves `inside` on their side. */
  private nearest(inside: readonly number[]): number[] | undefined {
    const { xs, ys } = this.problem;
    const isInside = flags(this.graph.size, inside);
    const near = this.border(
      xs,
      ys,
      this.removable.filter((node) => !isInside[node]),
    );
    return near && this.border(ys, xs, near);
  }

  /** A set from which no member can be dropped, or nothing if no allowed set separates. */
  minimal(): number[] | undefined {
    const set = this.nearest([]);
    return set && [...this.problem.including, ...set];
  }

  /** Each minimal set once, with polynomial delay. */
  *all(): Generator<number[]> {
    for (const set of this.attempts()) if (set) yield set;
  }

  /**
   * An item for each branch, which takes linear time and may hold no set: Takata (2010), "Space-optimal, backtracking
   * algorithms to list the minimal vertex separators of a graph".
   */
  *attempts(): Generator<number[] | undefined> {
    let besideYs: Reach | undefined;
    const pending: { inside: number[]; kept: number[] }[] = [{ inside: [], kept: [] }];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      const set = this.nearest(branch.inside);
      const members = new Set(set);
      if (!set || !branch.kept.every((node) => members.has(node))) {
        yield undefined;
        continue;
      }
      yield [...this.problem.including, ...set];
      // Every other set keeps some first members of this one, and has the next on the side of `xs`.
      const side = this.side(this.problem.xs, set);
      const inside = this.removable.filter((node) => side.has(node) && !members.has(node));
      // A member that borders `ys` even with all others cut can never be on the side of `xs`.
      besideYs ??= this.side(this.problem.ys, this.removable);
      const kept = new Set([...branch.kept, ...besideYs.nodes]);
      const free = set.filter((node) => !kept.has(node));
      for (let index = free.length - 1; index >= 0; index--) {
        pending.push({ inside: [...inside, free[index]], kept: [...branch.kept, ...free.slice(0, index)] });
      }
    }
  }
}
