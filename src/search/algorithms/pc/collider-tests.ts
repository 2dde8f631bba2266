// Runs the tests by which a collider rule judges the triples: those of their ends, given subsets of their final neighbours.

import { range } from '../../../base/collections';
import type { Control } from '../../../base/control';
import { counted } from '../../../base/wording';
import type { Work } from '../../../compute/backend';
import { type Measures, NOT_RUN } from '../../../compute/batch';
import { type IndependenceTest, Judge, pValueOf } from '../../tests/independence-test';
import { batchSizeFor } from './adjacency-search';
import type { TestSettings } from './options';
import { Shortlists } from './shortlists';
import type { Adjacencies } from './skeleton';
import { type Round, subsetBatches } from './subset-batches';
import { type SeparatingTest, type Tally, tallyFor } from './tallies';
import { NONE, type UnshieldedTriples } from './unshielded';
import { Verdicts } from './verdicts';
import { judgeByWeakestTests } from './weakest-tests';
import { UNKNOWN } from './witnesses';

export class ColliderTests {
  private readonly judge: Judge;
  private readonly deepest: number;
  private readonly verdicts: Verdicts;
  /** The pair whose subsets are being tallied. */
  private openPair = NONE;
  /** Whether the deadline left some triples unjudged. */
  cutShort = false;

  constructor(
    private readonly test: IndependenceTest,
    private readonly skeleton: Adjacencies,
    private readonly triples: UnshieldedTriples,
    private readonly settings: TestSettings,
    private readonly control: Control,
  ) {
    this.judge = new Judge(test, settings.alpha);
    this.deepest = Math.min(test.deepest, settings.depth < 0 ? Infinity : settings.depth);
    this.verdicts = new Verdicts(triples);
  }

  async judgeAll(): Promise<Verdicts> {
    const unsettled = await this.byShortCut();
    if (unsettled.length > 0) await this.bySubsets(unsettled);
    return this.verdicts;
  }

  /** Judges what the rule and the test allow without trying every subset, and returns the other pairs. */
  private async byShortCut(): Promise<number[]> {
    const { settings, test } = this;
    if (settings.colliders === 'sepsets') return this.byRecordedSets();
    // A margin needs the runner-up too, and so does the log of ties.
    const isPlainMaxP = settings.colliders === 'max-p' && settings['max-p-margin'] === 0;
    if (isPlainMaxP && !settings.verbose && test.levels) return this.byWeakestSets();
    const guide = isPlainMaxP && (await test.guide?.(this.control));
    return guide ? this.byShortlists(guide) : range(this.triples.pairCount);
  }

  private work(pairCount: number, done = 0): Work {
    const onTests = (count: number): void => {
      const message = `Colliders: ${counted(done + count, 'test')} done for ${counted(pairCount, 'pair')}`;
      this.control.report({ message });
    };
    return { control: this.control, onTests };
  }

  private rounds(pairs: readonly number[]): Generator<Round> {
    return subsetBatches(pairs, this.triples.ends, this.skeleton.graph, this.deepest, batchSizeFor(this.settings));
  }

  /** A pair that went untested has no set. */
  private byRecordedSets(): number[] {
    const { verdicts } = this;
    const { ends, pairCount } = this.triples;
    verdicts.findPValue = (pair, set) => pValueOf(this.test, ends[2 * pair], ends[2 * pair + 1], set);
    const untested: number[] = [];
    for (let pair = 0; pair < pairCount; pair++) {
      const removal = this.skeleton.removal(ends[2 * pair], ends[2 * pair + 1]);
      if (removal?.by !== 'test') untested.push(pair);
      else verdicts.judgeBySet(pair, verdicts.sets.add(removal.set, 0, removal.set.length, UNKNOWN));
    }
    return untested;
  }

  private async byWeakestSets(): Promise<number[]> {
    const { test, judge } = this;
    const runner = { test, judge, work: this.work(this.triples.pairCount), batchSize: batchSizeFor(this.settings) };
    await judgeByWeakestTests(this.verdicts, this.skeleton.graph, this.deepest, runner);
    this.cutShort = this.control.expired;
    return [];
  }

  private async byShortlists(guide: IndependenceTest): Promise<number[]> {
    const { test, control } = this;
    const pairs = range(this.triples.pairCount);
    const lists = new Shortlists(this.verdicts);
    await lists.fill(guide, this.rounds(pairs), this.work(pairs.length));
    if (control.expired) return pairs;
    const batch = lists.toBatch();
    const measures = await test.run(batch, { control });
    return control.expired ? pairs : lists.judge(batch, measures, test, this.judge.alpha);
  }

  private async bySubsets(pairs: readonly number[]): Promise<void> {
    const tally = tallyFor(this.verdicts, this.test, this.settings);
    let done = 0;
    for (const round of this.rounds(pairs)) {
      const measures = await this.runRound(round, this.work(pairs.length, done));
      this.cutShort = measures.dfs.includes(NOT_RUN);
      if (this.cutShort) return;
      this.addToTally(tally, round, measures);
      done += round.batch.testCount;
    }
    this.turnTo(tally, NONE);
  }

  /** Votes need only verdicts, and max-p only the best sets; but the first set that separates needs its p-value. */
  private runRound({ batch, owners }: Round, work: Work): Promise<Measures> {
    const { test, triples, settings } = this;
    if (settings.colliders === 'sepsets') return test.run(batch, work);
    const middlesOf = settings.colliders === 'max-p' ? (group: number) => triples.middles(owners[group]) : undefined;
    return (
      test.runForTally?.(batch, work, { alpha: this.judge.alpha, pValue: this.judge.pValue, middlesOf }) ??
      test.run(batch, work)
    );
  }

  private turnTo(tally: Tally, pair: number): void {
    if (this.openPair !== NONE && this.openPair !== pair) tally.judge(this.openPair);
    this.openPair = pair;
  }

  private addToTally(tally: Tally, { batch, owners }: Round, { statistics, dfs }: Measures): void {
    const separating: SeparatingTest = { members: batch.members, start: 0, size: 0, statistic: NaN, df: NaN };
    for (let group = 0; group < batch.groupCount; group++) {
      this.turnTo(tally, owners[group]);
      separating.size = batch.setSize(group);
      for (let test = batch.firstTest(group), end = batch.endTest(group); test < end; test++) {
        if (!this.judge.separates(statistics[test], dfs[test])) continue;
        separating.start = batch.setStart(group, test);
        separating.statistic = statistics[test];
        separating.df = dfs[test];
        tally.add(owners[group], separating);
      }
    }
  }
}
