// With no margin, max-p needs only each pair's weakest test. The level kernels find that when the pairs are
// added as edges that cannot be conditioned on, and nothing is allowed to separate.
import { present } from '../../../base/collections';
import type { Work } from '../../../compute/backend';
import { TestBatch } from '../../../compute/batch';
import { CANDIDATE, type LevelOutcome, OPEN } from '../../../compute/level';
import { Adjacency } from '../../../graph/adjacency';
import type { IndependenceTest, Judge } from '../../tests/independence-test';
import type { Runner } from './batched-levels';
import type { Verdicts } from './verdicts';
import { UNKNOWN } from './witnesses';

/** The skeleton with the pairs added, and the slot of each entry of `pairEnds`. */
function withPairs(
  skeleton: Adjacency,
  pairEnds: Int32Array,
): { graph: Adjacency; roles: Uint8Array; slots: Int32Array } {
  const ends = new Int32Array(pairEnds.length + skeleton.neighbors.length);
  ends.set(pairEnds);
  ends.set(skeleton.ends(), pairEnds.length);
  const { adjacency: graph, origins } = Adjacency.build(skeleton.size, ends);
  const slots = new Int32Array(pairEnds.length);
  return { graph, roles: rolesOf(origins, slots), slots };
}

/** Also fills in the `slots` of the pairs. */
function rolesOf(origins: Int32Array, slots: Int32Array): Uint8Array {
  const roles = new Uint8Array(origins.length).fill(CANDIDATE);
  for (let slot = 0; slot < origins.length; slot++) {
    if (origins[slot] >= slots.length) continue;
    roles[slot] = OPEN;
    slots[origins[slot]] = slot;
  }
  return roles;
}

function givenNothing(ends: Int32Array): TestBatch {
  const none: number[] = [];
  const batch = new TestBatch(ends.length / 2);
  for (let end = 0; end < ends.length; end += 2) {
    batch.startGroup(ends[end], ends[end + 1], 0);
    batch.add(none);
  }
  return batch;
}

/** The most neighbours that any of the nodes has, up to `enough`. */
function widestAmong(nodes: Int32Array, graph: Adjacency, enough: number): number {
  let widest = 0;
  for (let index = 0; index < nodes.length && widest < enough; index++)
    widest = Math.max(widest, graph.degree(nodes[index]));
  return Math.min(widest, enough);
}

/** For each of some pairs, the test with the largest p-value so far. */
class WeakestTests {
  /** The size of each pair's set, and where it starts in the `sets` of that size. */
  private readonly sizes: Int32Array;
  private readonly starts: Int32Array;
  private readonly sets: Int32Array[] = [new Int32Array(0)];
  tests = 0;

  /** `statistics` start as those of the tests given nothing. */
  private constructor(readonly statistics: Float64Array) {
    this.sizes = new Int32Array(statistics.length);
    this.starts = new Int32Array(statistics.length);
  }

  /** `ends` holds the two nodes of each pair. The result means nothing if the time has run out. */
  static async find(
    test: IndependenceTest,
    skeleton: Adjacency,
    ends: Int32Array,
    deepest: number,
    { control, onTests }: Work,
  ): Promise<WeakestTests> {
    const weakest = new WeakestTests((await test.run(givenNothing(ends), { control })).statistics);
    const { graph, roles, slots } = withPairs(skeleton, ends);
    const largestSet = widestAmong(ends, skeleton, deepest);
    for (let size = 1; size <= largestSet && !control.expired; ) {
      const work = { control, onTests: (count: number) => onTests?.(weakest.tests + count) };
      const outcome = await present(test.levels).scan(
        { size, graph, roles, measured: true, deepest: largestSet },
        1,
        work,
      );
      weakest.takeWeaker(outcome, slots);
      weakest.tests += outcome.tests;
      for (; size <= outcome.deepest; size++) weakest.sets.push(outcome.sets);
    }
    return weakest;
  }

  /** Of equal tests, that with the smaller set is taken, and then that of the earlier end. */
  private takeWeaker({ outcomes, deepest, weakest }: LevelOutcome, slots: Int32Array): void {
    const { statistics, sizes, starts } = this;
    const { statistics: found, sizes: foundSizes } = present(weakest);
    for (let end = 0; end < slots.length; end++) {
      const slot = slots[end];
      const pair = end >> 1;
      const lead = Math.abs(statistics[pair]) - Math.abs(found[slot]);
      const isWeaker = lead > 0 || (lead === 0 && foundSizes[slot] < sizes[pair]);
      if (outcomes[slot] === 0 || !isWeaker) continue;
      statistics[pair] = found[slot];
      sizes[pair] = foundSizes[slot];
      starts[pair] = slot * deepest;
    }
  }

  /** Judges the triples of each pair that its weakest test separates. */
  addTo(verdicts: Verdicts, judge: Judge, firstPair: number): void {
    const { statistics, sizes, starts, sets } = this;
    for (let pair = 0; pair < statistics.length; pair++) {
      if (!judge.separates(statistics[pair], 0)) continue;
      const size = sizes[pair];
      verdicts.judgeBySet(firstPair + pair, verdicts.sets.add(sets[size], starts[pair], size, UNKNOWN));
    }
  }
}

/** Takes a batch of pairs at a time, as a hub makes millions. Those that the deadline cuts off stay ambiguous. */
export async function judgeByWeakestTests(
  verdicts: Verdicts,
  skeleton: Adjacency,
  deepest: number,
  { test, judge, work: { control, onTests }, batchSize }: Runner,
): Promise<void> {
  const { ends, pairCount } = verdicts.triples;
  const statistics = new Float64Array(pairCount);
  verdicts.statistics = statistics;
  verdicts.findPValue = (pair) => judge.pValue(Math.abs(statistics[pair]), 0);
  for (let first = 0, done = 0; first < pairCount; first += batchSize) {
    const work = { control, onTests: (count: number) => onTests?.(done + count) };
    const some = ends.subarray(2 * first, 2 * (first + batchSize));
    const weakest = await WeakestTests.find(test, skeleton, some, deepest, work);
    if (control.expired) return;
    statistics.set(weakest.statistics, first);
    weakest.addTo(verdicts, judge, first);
    done += weakest.tests;
  }
}
