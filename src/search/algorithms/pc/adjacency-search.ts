// The adjacency search of PC (Spirtes, Glymour and Scheines 2000) and of PC-stable (Colombo and Maathuis 2014).
import type { Control } from '../../../base/control';
import { spell } from '../../../base/names';
import { counted } from '../../../base/wording';
import type { Work } from '../../../compute/backend';
import { type LevelOutcome, PairBits, SEPARATED } from '../../../compute/level';
import type { Knowledge } from '../../../graph/knowledge';
import { removedPartners } from '../../../graph/removed-pairs';
import { binomial } from '../../../numeric/subsets';
import type { Ending } from '../../report';
import { type IndependenceTest, Judge } from '../../tests/independence-test';
import { batchedDependentPairs, type Runner, stableScan, unstableScan } from './batched-levels';
import { clearPartners, graphOfPairs } from './first-graph';
import { type LevelPlan, planLevel } from './level-plan';
import { adviceOnCost, whileWaiting } from './notices';
import type { TestSettings } from './options';
import { shiftedCopies } from './shifted-copies';
import { Skeleton } from './skeleton';

/** A node with this share of a level's tests is named in the progress. */
const HUB_SHARE = 0.25;

export function batchSizeFor({ memory = Infinity }: Pick<TestSettings, 'memory'>): number {
  // A test takes some 100 bytes between its lists and its results, and a batch may have a quarter of the memory.
  return Math.max(64, Math.min(2 ** 18, Math.floor((memory * 2 ** 20) / 400)));
}

/** Nothing if the level is to be run. */
export function endingBefore(
  { level, tests }: LevelPlan,
  { deepest }: IndependenceTest,
  { depth }: TestSettings,
  control: Control,
): Ending | undefined {
  if (control.expired) return 'timeout';
  if (tests === 0) return 'complete';
  if (depth >= 0 && level.size > depth) return 'depth';
  return level.size > deepest ? 'rows' : undefined;
}

export class AdjacencySearch {
  private readonly judge: Judge;
  private readonly names: readonly string[];
  private readonly withCopies: (x: number, y: number) => [number, number][];
  private testsBefore = 0;

  constructor(
    private readonly test: IndependenceTest,
    private readonly knowledge: Knowledge,
    private readonly settings: TestSettings,
    private readonly control: Control,
    /** An algorithm to advise, if this search is slow. */
    private readonly alternative?: string,
  ) {
    this.judge = new Judge(test, settings.alpha);
    this.names = knowledge.names;
    this.withCopies = shiftedCopies(this.names, settings.lags);
  }

  async run(): Promise<Skeleton> {
    const skeleton = await this.firstLevel();
    for (let size = 1; ; size++) {
      const plan = planLevel(skeleton.graph, size, this.knowledge);
      const ending = endingBefore(plan, this.test, this.settings, this.control);
      if (ending) return Object.assign(skeleton, { ending });
      await this.nextLevel(skeleton, plan);
    }
  }

  private runner(size: number, edges: number, mostTests: number, note = '', advice?: string): Runner {
    const onTests = (count: number): void => {
      const message = `Level ${size}: ${counted(this.testsBefore + count, 'test')} done, ${counted(edges, 'edge')} left${note}`;
      this.control.report({ message, fraction: Math.min(1, count / mostTests), advice });
    };
    const work: Work = { control: this.control, onTests };
    onTests(0);
    return { test: this.test, judge: this.judge, work, batchSize: batchSizeFor(this.settings) };
  }

  private async firstLevel(): Promise<Skeleton> {
    const { knowledge, test, names } = this;
    const pairCount = binomial(names.length, 2);
    const runner = this.runner(0, pairCount, pairCount);
    const { canRemove, isEmpty } = knowledge;
    const isSettled = (x: number, y: number): boolean =>
      !isEmpty && Boolean((canRemove && knowledge.removes(x, y)) || knowledge.keeps(x, y));
    const untestable = test.levels ? undefined : new PairBits(names.length);
    const retests = this.settings.colliders !== 'sepsets';
    const dependent = test.levels
      ? await test.levels.dependentPairs(this.settings.alpha, { control: this.control.withoutDeadline() }, retests)
      : await batchedDependentPairs(runner, names.length, isSettled, untestable);
    const settled = this.applyKnowledge(dependent);
    const copies = this.removeCopies(dependent);
    const skeleton = new Skeleton(graphOfPairs(dependent), dependent, knowledge, untestable);
    for (const [x, y, original] of copies) skeleton.copies.set(skeleton.key(x, y), original);
    this.testsBefore = pairCount - settled;
    skeleton.levels.push({ level: 0, tests: this.testsBefore, removed: pairCount - skeleton.graph.edgeCount });
    return skeleton;
  }

  /** Returns how many pairs the knowledge settles. */
  private applyKnowledge(dependent: PairBits): number {
    const { knowledge } = this;
    const kept = new Set<number>();
    for (const [x, y] of knowledge.requiredPairs()) {
      dependent.set(x, y, true);
      kept.add(Math.min(x, y) * dependent.size + Math.max(x, y));
    }
    let removed = 0;
    for (const [x, partners] of knowledge.canRemove ? removedPartners(knowledge) : [])
      removed += clearPartners(dependent, x, partners);
    return kept.size + removed;
  }

  private removeCopies(dependent: PairBits): [x: number, y: number, original: [number, number]][] {
    const ends = this.settings.lags > 0 ? dependent.ends() : [];
    const copies: [number, number, [number, number]][] = [];
    for (let end = 0; end < ends.length; end += 2) {
      const original = this.withCopies(ends[end], ends[end + 1]).find(([a, b]) => !dependent.has(a, b));
      if (original && !this.knowledge.keeps(ends[end], ends[end + 1]))
        copies.push([ends[end], ends[end + 1], original]);
    }
    for (const [x, y] of copies) dependent.set(x, y, false);
    return copies;
  }

  /** The outcomes, with the shifted copies of each separated pair marked as separated too. */
  private withSeparatedCopies(skeleton: Skeleton, outcomes: LevelOutcome['outcomes']): Uint8Array {
    const { graph } = skeleton;
    const { twins } = graph;
    const dropped = outcomes.slice();
    const isSeparated = (marks: Uint8Array, slot: number): boolean =>
      marks[slot] === SEPARATED || marks[twins[slot]] === SEPARATED;
    graph.forEachSlot((x, y, slot) => {
      if (x > y || !isSeparated(outcomes, slot)) return;
      for (const [a, b] of this.withCopies(x, y)) {
        const copy = graph.slot(a, b);
        if (copy < 0 || isSeparated(dropped, copy) || this.knowledge.keeps(a, b)) continue;
        dropped[copy] = SEPARATED;
        skeleton.copies.set(skeleton.key(a, b), [x, y]);
      }
    });
    return dropped;
  }

  private async nextLevel(skeleton: Skeleton, { level, tests, costliest }: LevelPlan): Promise<void> {
    const { graph, size } = level;
    const [name, degree] = [this.names[costliest.node], graph.degree(costliest.node)];
    const isHub = costliest.tests > HUB_SHARE * tests && costliest.tests > 1e4;
    const note = isHub ? `; ${spell(name)}, with ${degree} neighbours, makes this level expensive` : '';
    skeleton.advice = adviceOnCost(name, counted(degree, 'neighbour'), size, this.alternative);
    const runner = this.runner(size, graph.edgeCount, tests, note, whileWaiting(skeleton.advice, this.settings));
    const outcome = !this.settings.stable
      ? await unstableScan(runner, level, this.withCopies)
      : await stableScan(runner, level, this.settings.alpha);

    const { outcomes } = outcome;
    const dropped = this.settings.lags > 0 ? this.withSeparatedCopies(skeleton, outcomes) : outcomes;
    skeleton.graph = graph.without(dropped, SEPARATED);
    skeleton.records.push({ ...outcome, size, graph });
    skeleton.levels.push({ level: size, tests: outcome.tests, removed: graph.edgeCount - skeleton.graph.edgeCount });
    this.testsBefore += outcome.tests;
  }
}
