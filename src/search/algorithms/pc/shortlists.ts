// For a costly test, max-p looks first among the subsets that a quick test finds most promising.
// All the sets that truly separate a pair agree on its colliders, so any of them will do.
import type { Work } from '../../../compute/backend';
import { TestBatch } from '../../../compute/batch';
import type { IndependenceTest } from '../../tests/independence-test';
import type { Round } from './subset-batches';
import type { Ends, Witness } from './triples';

const LENGTH = 5;

/** A pair's subsets with the largest p-values, the largest first. */
export class Shortlist {
  readonly best: Required<Witness>[] = [];
  private offered = 0;

  constructor(readonly ends: Ends) {}

  /** Whether it holds every subset. */
  get isWhole(): boolean {
    return this.offered <= LENGTH;
  }

  offer(set: Int32Array, p: number): void {
    const { best } = this;
    this.offered++;
    const place = best.findLastIndex((witness) => witness.p >= p) + 1;
    if (place < LENGTH) best.splice(place, 0, { set: Array.from(set), p });
    if (best.length > LENGTH) best.pop();
  }
}

/** A test that cannot be computed comes last. */
function pOrNone(test: IndependenceTest, statistic: number, df: number): number {
  return Number.isNaN(statistic) ? -1 : test.pValue(statistic, df);
}

export async function fillShortlists(
  guide: IndependenceTest,
  rounds: Iterable<Round<Shortlist>>,
  { control, onTests }: Work,
): Promise<void> {
  let done = 0;
  for (const { batch, owners } of rounds) {
    const { statistics, dfs } = await guide.run(batch, { control, onTests: (count) => onTests?.(done + count) });
    if (control.expired) return;
    owners.forEach((list, group) => {
      for (let test = batch.firstTest(group), end = batch.endTest(group); test < end; test++)
        list.offer(batch.set(group, test), pOrNone(guide, statistics[test], dfs[test]));
    });
    done += batch.testCount;
  }
}

/** For each list, the set to which the test gives the largest p-value. It means nothing if the time has run out. */
export async function weakestListed(
  test: IndependenceTest,
  lists: readonly Shortlist[],
  { control }: Work,
): Promise<Required<Witness>[]> {
  const batch = new TestBatch(LENGTH * lists.length);
  for (const { ends, best } of lists) {
    for (const { set } of best) {
      batch.startGroup(ends.x, ends.y, set.length);
      batch.add(set);
    }
  }
  const { statistics, dfs } = await test.run(batch, { control });
  let index = 0;
  return lists.map(({ best }) =>
    best
      .map(({ set }) => ({ set, p: pOrNone(test, statistics[index], dfs[index++]) }))
      .reduce((weakest, witness) => (witness.p > weakest.p ? witness : weakest)),
  );
}
