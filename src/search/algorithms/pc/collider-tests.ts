// The collider rules that test a triple's ends again, given subsets of their final neighbours:
// conservative (Ramsey, Spirtes and Zhang 2006), majority (Colombo and Maathuis 2014) and max-p (Ramsey 2016).

import type { Control } from '../../../base/control';
import { counted } from '../../../base/wording';
import { NOT_RUN } from '../../../compute/batch';
import type { Verdict } from '../../report';
import { type IndependenceTest, Judge, pValueOf } from '../../tests/independence-test';
import { batchSizeFor } from './adjacency-search';
import type { PcSettings } from './options';
import { fillShortlists, Shortlist, weakestListed } from './shortlists';
import type { Skeleton } from './skeleton';
import { type Round, subsetBatches } from './subset-batches';
import { byNodes, type Ends, judgeBySet, type Triple, type Witness } from './triples';
import { weakestTests } from './weakest-tests';

type Best = Required<Witness> | undefined;

/** Of a pair's separating sets: how many hold one middle, and the best with it and without it. */
interface Side {
  count: number;
  with: Best;
  without: Best;
}

type Judgement = Omit<Triple, 'x' | 'middle' | 'y'>;

function verdictOf(isCollider: boolean, isNoncollider: boolean): Verdict {
  if (isCollider) return 'collider';
  return isNoncollider ? 'noncollider' : 'ambiguous';
}

function byLargestP(side: Side, margin: number): Judgement {
  const lead = (side.without?.p ?? -Infinity) - (side.with?.p ?? -Infinity);
  const [witness, rival] = lead >= 0 ? [side.without, side.with] : [side.with, side.without];
  return { verdict: verdictOf(lead >= margin, -lead >= margin), witness, rival };
}

/** Without `byMajority`, all the sets must agree. */
function byVotes(side: Side, total: number, byMajority: boolean): Judgement {
  const isInFew = byMajority ? 2 * side.count < total : side.count === 0;
  const isInMost = byMajority ? 2 * side.count > total : side.count === total;
  const witness = isInFew ? side.without : side.with;
  return { verdict: verdictOf(isInFew, isInMost), witness, votes: { with: side.count, of: total } };
}

/** What the separating subsets of one pair say about each of its middles. */
class Tally {
  first: Best;
  total = 0;
  finished = false;
  readonly sides: Side[];

  constructor(readonly ends: Ends) {
    this.sides = ends.middles.map(() => ({ count: 0, with: undefined, without: undefined }));
  }

  add(set: Int32Array, p: number): void {
    this.total++;
    this.first ??= { set: Array.from(set), p };
    this.sides.forEach((side, index) => {
      const key = set.includes(this.ends.middles[index]) ? 'with' : 'without';
      if (key === 'with') side.count++;
      if (p > (side[key]?.p ?? -1)) side[key] = { set: Array.from(set), p };
    });
  }

  triples(settings: PcSettings): Triple[] {
    const { ends, total } = this;
    if (!this.finished || total === 0) return judgeBySet(ends, undefined);
    if (settings.colliders === 'sepsets') return judgeBySet(ends, this.first);
    return this.sides.map((side, index) => {
      const judgement =
        settings.colliders === 'max-p'
          ? byLargestP(side, settings['max-p-margin'])
          : byVotes(side, total, settings.colliders === 'majority');
      return { x: ends.x, middle: ends.middles[index], y: ends.y, ...judgement };
    });
  }
}

export class ColliderTests {
  private readonly judge: Judge;
  private readonly deepest: number;
  /** Whether the deadline left some triples unjudged. */
  cutShort = false;

  constructor(
    private readonly test: IndependenceTest,
    private readonly skeleton: Skeleton,
    private readonly settings: PcSettings,
    private readonly control: Control,
  ) {
    this.judge = new Judge(test, settings.alpha);
    this.deepest = Math.min(test.deepest, settings.depth < 0 ? Infinity : settings.depth);
  }

  async judgeAll(pairs: readonly Ends[]): Promise<Triple[]> {
    const { settings, test } = this;
    if (settings.colliders === 'sepsets') return (await this.byRecordedSets(pairs)).sort(byNodes);
    // A margin needs the runner-up too, and so does the log of ties.
    const needsOnlyWeakest = settings.colliders === 'max-p' && settings['max-p-margin'] === 0 && !settings.verbose;
    if (needsOnlyWeakest && test.levels) return (await this.byWeakestSets(pairs)).sort(byNodes);
    const guide =
      settings.colliders === 'max-p' && settings['max-p-margin'] === 0 && (await test.guide?.(this.control));
    return (await (guide ? this.byShortlists(pairs, guide) : this.bySubsets(pairs))).sort(byNodes);
  }

  private report(done: number, pairs: number): void {
    this.control.report({ message: `Colliders: ${counted(done, 'test')} done for ${counted(pairs, 'pair')}` });
  }

  /** A pair that went untested has no set, so it is tested now. */
  private async byRecordedSets(pairs: readonly Ends[]): Promise<Triple[]> {
    const unknown: Ends[] = [];
    const known = pairs.flatMap((ends) => {
      const removal = this.skeleton.removal(ends.x, ends.y);
      if (removal?.by === 'test')
        return judgeBySet(ends, { set: removal.set, p: pValueOf(this.test, ends.x, ends.y, removal.set) });
      unknown.push(ends);
      return [];
    });
    return known.concat(await this.bySubsets(unknown));
  }

  private async bySubsets(pairs: readonly Ends[]): Promise<Triple[]> {
    const tallies = pairs.map((ends) => new Tally(ends));
    let done = 0;
    for (const { batch, owners, completed } of this.subsetBatches(tallies)) {
      const { statistics, dfs } = await this.test.run(batch, {
        control: this.control,
        onTests: (count) => this.report(done + count, pairs.length),
      });
      this.cutShort = dfs.includes(NOT_RUN);
      if (this.cutShort) break;
      owners.forEach((tally, group) => {
        for (let test = batch.firstTest(group), end = batch.endTest(group); test < end; test++) {
          if (this.judge.separates(statistics[test], dfs[test]))
            tally.add(batch.set(group, test), this.test.pValue(statistics[test], dfs[test]));
        }
      });
      for (const tally of completed) tally.finished = true;
      done += batch.testCount;
    }
    return tallies.flatMap((tally) => tally.triples(this.settings));
  }

  private subsetBatches<Owner extends { ends: Ends }>(owners: readonly Owner[]): Generator<Round<Owner>> {
    return subsetBatches(owners, this.skeleton.graph, this.deepest, batchSizeFor(this.settings));
  }

  /** A pair that no subset of its shortlist separates is tested with all of them. */
  private async byShortlists(pairs: readonly Ends[], guide: IndependenceTest): Promise<Triple[]> {
    const work = { control: this.control, onTests: (count: number) => this.report(count, pairs.length) };
    const lists = pairs.map((ends) => new Shortlist(ends));
    await fillShortlists(guide, this.subsetBatches(lists), work);
    const witnesses = this.control.expired ? [] : await weakestListed(this.test, lists, work);
    const unsettled: Ends[] = [];
    const settled = lists.flatMap(({ ends, isWhole }, index) => {
      const witness = this.control.expired ? undefined : witnesses[index];
      if (witness && witness.p > this.judge.alpha) return judgeBySet(ends, witness);
      if (isWhole && !this.control.expired) return judgeBySet(ends, undefined);
      unsettled.push(ends);
      return [];
    });
    return settled.concat(await this.bySubsets(unsettled));
  }

  private async byWeakestSets(pairs: readonly Ends[]): Promise<Triple[]> {
    const work = { control: this.control, onTests: (count: number) => this.report(count, pairs.length) };
    const weakest = await weakestTests(this.test, this.skeleton.graph, pairs, this.deepest, work);
    this.cutShort = this.control.expired;
    const triples: Triple[] = [];
    pairs.forEach((pair, index) => {
      const witness = this.cutShort ? undefined : weakest(index);
      for (const triple of judgeBySet(pair, witness && witness.p > this.judge.alpha ? witness : undefined))
        triples.push(triple);
    });
    return triples;
  }
}
