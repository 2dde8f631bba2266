// The adjacency search of PC (Spirtes, Glymour and Scheines 2000) and of PC-stable (Colombo and Maathuis 2014).
import { present } from '../../../base/collections';
import type { Control } from '../../../base/control';
import { spell } from '../../../base/names';
import { counted } from '../../../base/wording';
import type { Work } from '../../../compute/backend';
import {
  CANDIDATE,
  countRoles,
  type Level,
  type LevelOutcome,
  OPEN,
  PairBits,
  SEPARATED,
} from '../../../compute/level';
import { Adjacency } from '../../../graph/adjacency';
import type { Knowledge } from '../../../graph/knowledge';
import { shiftedPairs } from '../../../graph/lags';
import { binomial } from '../../../numeric/subsets';
import type { Ending } from '../../report';
import { type IndependenceTest, Judge } from '../../tests/independence-test';
import { batchedDependentPairs, batchedScan, type Runner, unstableScan } from './batched-levels';
import { adviceOnCost } from './notices';
import type { PcSettings } from './options';
import { Skeleton } from './skeleton';

/** A node with this share of a level's tests is named in the progress. */
const HUB_SHARE = 0.25;

export function batchSizeFor({ memory = Infinity }: Pick<PcSettings, 'memory'>): number {
  // A test takes some 100 bytes between its lists and its results, and a batch may have a quarter of the memory.
  return Math.max(64, Math.min(2 ** 18, Math.floor((memory * 2 ** 20) / 400)));
}

function levelOf(graph: Adjacency, size: number, knowledge: Knowledge): Level {
  const roles = new Uint8Array(graph.neighbors.length).fill(OPEN | CANDIDATE);
  if (!knowledge.isEmpty) {
    graph.forEachSlot((node, neighbor, slot) => {
      roles[slot] = (knowledge.keeps(node, neighbor) ? 0 : OPEN) | (knowledge.opposes(neighbor, node) ? 0 : CANDIDATE);
    });
  }
  return { size, graph, roles };
}

/** The most tests that each node could need. */
function testsByNode(level: Level): number[] {
  const [open, candidates, either] = [OPEN, CANDIDATE, OPEN | CANDIDATE].map((role) => countRoles(level, role));
  return Array.from(open, (targets, node) => {
    // A target that is itself a candidate has one candidate fewer to draw its sets from.
    const outside = either[node] - candidates[node];
    return (
      outside * binomial(candidates[node], level.size) +
      (targets - outside) * binomial(Math.max(0, candidates[node] - 1), level.size)
    );
  });
}

export class AdjacencySearch {
  private readonly judge: Judge;
  private readonly names: readonly string[];
  private readonly indices: Map<string, number>;
  private testsBefore = 0;

  constructor(
    private readonly test: IndependenceTest,
    private readonly knowledge: Knowledge,
    private readonly settings: PcSettings,
    private readonly control: Control,
  ) {
    this.judge = new Judge(test, settings.alpha);
    this.names = knowledge.names;
    this.indices = new Map(settings.lags > 0 ? this.names.map((name, index) => [name, index]) : []);
  }

  /** Nothing if the level is to be run. */
  private endingBefore(size: number, tests: readonly number[]): Ending | undefined {
    const { depth } = this.settings;
    if (this.control.expired) return 'timeout';
    if (tests.every((count) => count === 0)) return 'complete';
    if (depth >= 0 && size > depth) return 'depth';
    return size > this.test.deepest ? 'rows' : undefined;
  }

  async run(): Promise<Skeleton> {
    const skeleton = await this.firstLevel();
    for (let size = 1; ; size++) {
      const level = levelOf(skeleton.graph, size, this.knowledge);
      const tests = testsByNode(level);
      const ending = this.endingBefore(size, tests);
      if (ending) return Object.assign(skeleton, { ending });
      await this.nextLevel(skeleton, level, tests);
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

  /** A pair with all its shifted copies. */
  private withCopies(x: number, y: number): [number, number][] {
    if (this.settings.lags === 0) return [[x, y]];
    const pairs = shiftedPairs(this.names[x], this.names[y], { lags: this.settings.lags, initial: 1 });
    return pairs.map(([a, b]) => [present(this.indices.get(a)), present(this.indices.get(b))]);
  }

  private async firstLevel(): Promise<Skeleton> {
    const { knowledge, test, names } = this;
    const pairCount = binomial(names.length, 2);
    const runner = this.runner(0, pairCount, pairCount);
    const { canRemove, isEmpty } = knowledge;
    const isSettled = (x: number, y: number): boolean =>
      !isEmpty && Boolean((canRemove && knowledge.removes(x, y)) || knowledge.keeps(x, y));
    const untestable = test.levels ? undefined : new PairBits(names.length);
    const dependent = test.levels
      ? await test.levels.dependentPairs(this.settings.alpha, { control: this.control.withoutDeadline() })
      : await batchedDependentPairs(runner, names.length, isSettled, untestable);
    const settled = this.applyKnowledge(dependent);
    const copies = this.removeCopies(dependent);
    const skeleton = new Skeleton(Adjacency.ofPairs(names.length, dependent.ends()), dependent, knowledge, untestable);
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
    const mentioned = knowledge.canRemove
      ? [...knowledge.mentioned.keys()].filter((node) => knowledge.mentioned[node])
      : [];
    for (const x of mentioned) {
      for (const y of mentioned) {
        if (y >= x) break;
        if (!knowledge.removes(x, y)) continue;
        dependent.set(x, y, false);
        removed++;
      }
    }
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

  /** Marks in `dropped` the shifted copies of each pair that a test has separated. */
  private dropCopies(skeleton: Skeleton, outcomes: LevelOutcome['outcomes'], dropped: Uint8Array): void {
    const { graph } = skeleton;
    const { twins, neighbors } = graph;
    for (let slot = 0; slot < twins.length; slot++) {
      const [x, y] = [neighbors[twins[slot]], neighbors[slot]];
      const isSeparated = outcomes[slot] === SEPARATED || outcomes[twins[slot]] === SEPARATED;
      if (x > y || !isSeparated) continue;
      for (const [a, b] of this.withCopies(x, y)) {
        const copy = graph.slot(a, b);
        if (copy < 0 || dropped[copy] || this.knowledge.keeps(a, b)) continue;
        dropped[copy] = dropped[twins[copy]] = 1;
        skeleton.copies.set(skeleton.key(a, b), [x, y]);
      }
    }
  }

  private async nextLevel(skeleton: Skeleton, level: Level, tests: readonly number[]): Promise<void> {
    const { graph, size } = level;
    const total = tests.reduce((sum, count) => sum + count, 0);
    const hub = tests.findIndex((count) => count > HUB_SHARE * total && count > 1e4);
    const note =
      hub < 0 ? '' : `; ${spell(this.names[hub])}, with ${graph.degree(hub)} neighbours, makes this level expensive`;
    const costliest = tests.reduce((most, count, node) => (count > tests[most] ? node : most), 0);
    skeleton.advice = adviceOnCost(this.names[costliest], graph.degree(costliest), size);
    // A search with a timeout gives the advice when its time is up.
    const advice = this.settings.timeout === undefined ? `This search may take long. ${skeleton.advice}` : undefined;
    const runner = this.runner(size, graph.edgeCount, total, note, advice);
    const outcome = !this.settings.stable
      ? await unstableScan(runner, level, (x, y) => this.withCopies(x, y))
      : await (this.test.levels?.scan(level, this.settings.alpha, runner.work) ?? batchedScan(runner, level));

    const { twins } = graph;
    const dropped = new Uint8Array(twins.length);
    const { outcomes } = outcome;
    for (let slot = 0; slot < twins.length; slot++)
      if (outcomes[slot] === SEPARATED) dropped[slot] = dropped[twins[slot]] = 1;
    if (this.settings.lags > 0) this.dropCopies(skeleton, outcomes, dropped);
    skeleton.graph = graph.without(dropped);
    skeleton.records.push({ ...outcome, size, graph });
    skeleton.levels.push({ level: size, tests: outcome.tests, removed: graph.edgeCount - skeleton.graph.edgeCount });
    this.testsBefore += outcome.tests;
  }
}
