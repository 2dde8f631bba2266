// The steps that FCI and RFCI share, and the order in which each takes them.
import type { Control } from '../../../base/control';
import { AncestralKnowledge } from '../../../graph/ancestral-knowledge';
import type { Knowledge } from '../../../graph/knowledge';
import { type IndependenceTest, pValueOf } from '../../tests/independence-test';
import { AdjacencySearch } from '../pc/adjacency-search';
import { ColliderTests } from '../pc/collider-tests';
import type { TestSettings } from '../pc/options';
import { NONE, UnshieldedTriples } from '../pc/unshielded';
import { Verdicts } from '../pc/verdicts';
import { UNKNOWN } from '../pc/witnesses';
import { DistantTests } from './distant-tests';
import { LocalChecks } from './local-checks';
import { type FciMarking, markByRules, markColliders } from './marks';
import { PrunedSkeleton } from './pruned-skeleton';

export interface Marked {
  verdicts: Verdicts;
  marking: FciMarking;
  /** The time at which the last edge had gone. */
  skeletonEnded: number;
}

export class AncestralSearch {
  private constructor(
    private readonly test: IndependenceTest,
    readonly skeleton: PrunedSkeleton,
    private readonly settings: TestSettings,
    private readonly control: Control,
  ) {}

  /** Runs PC's adjacency search. */
  static async begin(
    test: IndependenceTest,
    given: Knowledge,
    settings: TestSettings,
    control: Control,
  ): Promise<AncestralSearch> {
    const knowledge = new AncestralKnowledge(given);
    const first = await new AdjacencySearch(test, knowledge, settings, control).run();
    return new AncestralSearch(test, new PrunedSkeleton(first, knowledge), settings, control);
  }

  /** For a graph that the deadline left dense, which has too many triples even to list. */
  unfinished(): Marked {
    const { skeleton } = this;
    skeleton.removeDenied();
    const verdicts = new Verdicts(new UnshieldedTriples(skeleton.graph, new Uint8Array(skeleton.graph.size)));
    return { verdicts, marking: markColliders(verdicts, skeleton.knowledge), skeletonEnded: performance.now() };
  }

  async fci(): Promise<Marked> {
    const { test, skeleton, settings, control } = this;
    const colliders = markColliders(await this.judgeTriples('sepsets'), skeleton.knowledge);
    await new DistantTests(test, skeleton, settings, control).run(colliders);
    skeleton.removeDenied();
    const skeletonEnded = performance.now();
    const verdicts = await this.judgeTriples(settings.colliders);
    const marking = markColliders(verdicts, skeleton.knowledge);
    await markByRules(marking, verdicts, skeleton, control);
    return { verdicts, marking, skeletonEnded };
  }

  /** Whenever a check removes an edge, the marks are drawn anew, so that none rests on an edge that is gone. */
  async rfci(): Promise<Marked> {
    const { test, skeleton, settings, control } = this;
    const checks = new LocalChecks(test, skeleton, settings, control);
    skeleton.removeDenied();
    await checks.checkTriples();
    for (;;) {
      const skeletonEnded = performance.now();
      const verdicts = await this.judgeTriples(settings.colliders);
      if (settings.colliders === 'max-p') await checks.checkWitnesses(verdicts);
      if (await checks.followRemovals()) continue;
      const marking = markColliders(verdicts, skeleton.knowledge);
      await markByRules(
        marking,
        verdicts,
        skeleton,
        control,
        (path, set) => !control.expired && checks.checkPath(path, set),
      );
      if (await checks.followRemovals()) continue;
      if (control.expired) skeleton.ending = 'timeout';
      return { verdicts, marking, skeletonEnded };
    }
  }

  private async judgeTriples(colliders: TestSettings['colliders']): Promise<Verdicts> {
    const { test, skeleton, settings, control } = this;
    const triples = new UnshieldedTriples(skeleton.graph);
    const tests = new ColliderTests(test, skeleton, triples, { ...settings, colliders }, control);
    const verdicts = await tests.judgeAll();
    if (tests.cutShort) skeleton.ending = 'timeout';
    this.judgeRestByKeptSets(verdicts);
    await control.pause();
    return verdicts;
  }

  /** With hidden causes, no subset of their neighbours may separate a triple's ends. The kept set still does. */
  private judgeRestByKeptSets(verdicts: Verdicts): void {
    const { triples, votes, witnesses, sets } = verdicts;
    const { ends, last } = triples;
    verdicts.findPValue = (pair, set) => pValueOf(this.test, ends[2 * pair], ends[2 * pair + 1], set);
    for (let pair = 0; pair < triples.pairCount; pair++) {
      const isJudged = votes ? votes.of[pair] > 0 : witnesses[last[pair]] !== NONE;
      const set = isJudged ? undefined : this.skeleton.keptSet(ends[2 * pair], ends[2 * pair + 1]);
      if (set) verdicts.judgeBySet(pair, sets.add(set, 0, set.length, UNKNOWN));
    }
  }
}
