// The tests that RFCI makes before it draws a mark: Colombo, Maathuis, Kalisch and Richardson (2012), "Learning
// high-dimensional directed acyclic graphs with latent and selection variables", algorithms 4.4 and 4.5.
import { areSame, range } from '../../../base/collections';
import type { Control } from '../../../base/control';
import { counted } from '../../../base/wording';
import { NOT_RUN, TestBatch } from '../../../compute/batch';
import { subsets } from '../../../numeric/subsets';
import { type IndependenceTest, Judge } from '../../tests/independence-test';
import { batchSizeFor } from '../pc/adjacency-search';
import type { TestSettings } from '../pc/options';
import { NONE, UnshieldedTriples } from '../pc/unshielded';
import type { Verdicts } from '../pc/verdicts';
import type { LaterRemoval, Occasion, PrunedSkeleton } from './pruned-skeleton';

/** A triple, and a set that separates its ends. */
interface Suspect {
  nodes: readonly [number, number, number];
  set: readonly number[];
}

export class LocalChecks {
  private readonly judge: Judge;
  private done = 0;

  constructor(
    private readonly test: IndependenceTest,
    private readonly skeleton: PrunedSkeleton,
    private readonly settings: TestSettings,
    private readonly control: Control,
  ) {
    this.judge = new Judge(test, settings.alpha);
  }

  /** Checks every unshielded triple by its kept set. */
  async checkTriples(): Promise<void> {
    await this.check(this.byKeptSets(new UnshieldedTriples(this.skeleton.graph)));
    await this.followRemovals();
  }

  /** A triple that another set than the kept one has judged needs the same check with that set. */
  async checkWitnesses({ triples, witnesses, sets }: Verdicts): Promise<void> {
    const { skeleton } = this;
    function* suspects(): Generator<Suspect> {
      for (let triple = 0; triple < triples.count; triple++) {
        const nodes = triples.nodes(triple);
        const set = witnesses[triple] === NONE ? [] : Array.from(sets.set(witnesses[triple]));
        if (!areSame(set, skeleton.keptSet(nodes[0], nodes[2]) ?? [])) yield { nodes, set };
      }
    }
    await this.check(suspects());
  }

  /** Updates the graph, and checks the triples that each removal leaves unshielded. Says whether any edge went. */
  async followRemovals(): Promise<boolean> {
    const before = this.skeleton.graph;
    for (let fresh = this.skeleton.update(); fresh.length > 0; fresh = this.skeleton.update())
      await this.check(this.unshieldedBy(fresh));
    return this.skeleton.graph !== before;
  }

  /** Whether each edge of a discriminating path outlasts every subset of `set`, which separates the path's ends. */
  checkPath(path: readonly number[], set: readonly number[]): boolean {
    for (let index = 1; index < path.length; index++) {
      const [a, b] = [path[index - 1], path[index]];
      const others = set.filter((node) => node !== a && node !== b);
      if (!this.isLeft(a, b) || this.tryRemoving(a, b, others, { is: 'path', nodes: path })) return false;
    }
    return true;
  }

  private *byKeptSets(triples: UnshieldedTriples): Generator<Suspect> {
    for (let triple = 0; triple < triples.count; triple++) {
      const nodes = triples.nodes(triple);
      yield { nodes, set: this.skeleton.keptSet(nodes[0], nodes[2]) ?? [] };
    }
  }

  private *unshieldedBy(removals: readonly LaterRemoval[]): Generator<Suspect> {
    const { graph } = this.skeleton;
    for (const { x, y } of removals) {
      const set = this.skeleton.keptSet(x, y) ?? [];
      for (const middle of graph.around(x)) if (graph.adjacent(middle, y)) yield { nodes: [x, middle, y], set };
    }
  }

  private isLeft(a: number, b: number): boolean {
    return !this.skeleton.laterRemoval(a, b);
  }

  /** Tests both edges of each triple given its set without the middle. The empty set has been tried already. */
  private async check(suspects: Iterable<Suspect>): Promise<void> {
    const most = batchSizeFor(this.settings) / 2;
    let waiting: Suspect[] = [];
    for (const { nodes, set } of suspects) {
      const others = set.filter((node) => node !== nodes[1]);
      if (others.length > 0) waiting.push({ nodes, set: others });
      if (waiting.length < most) continue;
      await this.checkTogether(waiting);
      if (this.control.expired) return;
      waiting = [];
    }
    if (waiting.length > 0) await this.checkTogether(waiting);
  }

  private async checkTogether(suspects: readonly Suspect[]): Promise<void> {
    const { control, skeleton } = this;
    const batch = new TestBatch(2 * suspects.length);
    for (const { nodes, set } of suspects) {
      for (const end of [nodes[0], nodes[2]]) {
        batch.startGroup(Math.min(end, nodes[1]), Math.max(end, nodes[1]), set.length);
        batch.add(set);
      }
      skeleton.countTests(set.length, 2);
    }
    const onTests = (count: number): void =>
      control.report({ message: `Triples: ${counted(this.done + count, 'test')} done` });
    const { statistics, dfs } = await this.test.run(batch, { control, onTests }, this.judge);
    this.done += batch.testCount;
    for (const [index, { nodes, set }] of suspects.entries()) {
      const [x, middle, y] = nodes;
      if (!this.isLeft(x, middle) || !this.isLeft(y, middle)) continue;
      for (const [side, end] of [x, y].entries()) {
        const test = 2 * index + side;
        if (dfs[test] === NOT_RUN || !this.judge.separates(statistics[test], dfs[test])) continue;
        this.tryRemoving(end, middle, set, { is: 'triple', nodes });
        await control.pause();
      }
    }
  }

  /** Removes the edge by a smallest subset of `candidates` that separates its ends, if there is one. */
  private tryRemoving(a: number, b: number, candidates: readonly number[], occasion: Occasion): boolean {
    const { skeleton } = this;
    for (const size of skeleton.knowledge.keeps(a, b) ? [] : range(candidates.length)) {
      for (const set of subsets(candidates, size + 1)) {
        const { statistic, df } = this.test.measure(Math.min(a, b), Math.max(a, b), set);
        skeleton.countTests(set.length, 1);
        if (!this.judge.separates(statistic, df)) continue;
        skeleton.remove(a, b, { by: 'test', set }, occasion);
        return true;
      }
    }
    return false;
  }
}
