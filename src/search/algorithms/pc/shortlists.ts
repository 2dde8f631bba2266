// For a costly test, max-p looks first among the subsets that a quick test finds most promising.
// All the sets that truly separate a pair agree on its colliders, so any of them will do.
import type { Work } from '../../../compute/backend';
import { type Measures, TestBatch } from '../../../compute/batch';
import type { IndependenceTest } from '../../tests/independence-test';
import type { Round } from './subset-batches';
import type { Verdicts } from './verdicts';
import { Witnesses } from './witnesses';

const LENGTH = 5;

/** A test that cannot be computed comes last. */
function pOrNone(test: IndependenceTest, statistic: number, df: number): number {
  return Number.isNaN(statistic) ? -1 : test.pValue(statistic, df);
}

/** Each pair's subsets with the largest p-values, the largest first. */
export class Shortlists {
  private readonly sets = new Witnesses();
  /** `LENGTH` places for each pair. */
  private readonly places: Int32Array;
  private readonly offered: Float64Array;

  constructor(private readonly verdicts: Verdicts) {
    this.places = new Int32Array(LENGTH * verdicts.triples.pairCount);
    this.offered = new Float64Array(verdicts.triples.pairCount);
  }

  private lengthOf(pair: number): number {
    return Math.min(LENGTH, this.offered[pair]);
  }

  private offer(pair: number, batch: TestBatch, group: number, test: number, p: number): void {
    const { places, sets } = this;
    const [first, end] = [LENGTH * pair, LENGTH * (pair + 1)];
    let place = first + this.lengthOf(pair);
    this.offered[pair]++;
    while (place > first && !(sets.pValues[places[place - 1]] >= p)) place--;
    if (place === end) return;
    places.copyWithin(place + 1, place, end - 1);
    places[place] = sets.add(batch.members, batch.setStart(group, test), batch.setSize(group), p);
  }

  private offerAll({ batch, owners }: Round, { statistics, dfs }: Measures, guide: IndependenceTest): void {
    for (let group = 0; group < batch.groupCount; group++) {
      for (let test = batch.firstTest(group), end = batch.endTest(group); test < end; test++)
        this.offer(owners[group], batch, group, test, pOrNone(guide, statistics[test], dfs[test]));
    }
  }

  async fill(guide: IndependenceTest, rounds: Iterable<Round>, { control, onTests }: Work): Promise<void> {
    let done = 0;
    for (const round of rounds) {
      const measures = await guide.run(round.batch, { control, onTests: (count) => onTests?.(done + count) });
      if (control.expired) return;
      this.offerAll(round, measures, guide);
      done += round.batch.testCount;
    }
  }

  /** The listed sets of one pair after another, each in a group of its own. */
  toBatch(): TestBatch {
    const { ends, pairCount } = this.verdicts.triples;
    const batch = new TestBatch(LENGTH * pairCount);
    for (let pair = 0; pair < pairCount; pair++) {
      for (let place = 0; place < this.lengthOf(pair); place++) {
        const set = this.sets.set(this.places[LENGTH * pair + place]);
        batch.startGroup(ends[2 * pair], ends[2 * pair + 1], set.length);
        batch.add(set);
      }
    }
    return batch;
  }

  /** Judges each pair by the weakest of its tests in `toBatch`. Returns the pairs that only an unlisted set could separate. */
  judge(batch: TestBatch, { statistics, dfs }: Measures, test: IndependenceTest, alpha: number): number[] {
    const { verdicts } = this;
    const unsettled: number[] = [];
    for (let pair = 0, next = 0; pair < verdicts.triples.pairCount; pair++) {
      let weakest = next;
      let largest = -Infinity;
      for (const end = next + this.lengthOf(pair); next < end; next++) {
        const p = pOrNone(test, statistics[next], dfs[next]);
        if (p > largest) [weakest, largest] = [next, p];
      }
      if (largest > alpha) {
        const start = batch.setStart(weakest, weakest);
        verdicts.judgeBySet(pair, verdicts.sets.add(batch.members, start, batch.setSize(weakest), largest));
      } else if (this.offered[pair] > LENGTH) unsettled.push(pair);
    }
    return unsettled;
  }
}
