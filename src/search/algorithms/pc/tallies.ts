// The collider rules that go by all the subsets that separate a triple's ends:
// conservative (Ramsey, Spirtes and Zhang 2006), majority (Colombo and Maathuis 2014) and max-p (Ramsey 2016).
import type { IndependenceTest } from '../../tests/independence-test';
import type { TestSettings } from './options';
import { NONE } from './unshielded';
import { AMBIGUOUS, COLLIDER, NONCOLLIDER, type Verdicts } from './verdicts';
import { stretchHolds } from './witnesses';

/** A test that separates a pair. Its set is a stretch of `members`. One object serves for every test in turn. */
export interface SeparatingTest {
  members: Int32Array;
  start: number;
  size: number;
  statistic: number;
  df: number;
}

/** Takes all the separating tests of one pair, then judges its triples, and then goes on to another. */
export interface Tally {
  add(pair: number, test: SeparatingTest): void;
  judge(pair: number): void;
}

function verdictOf(isCollider: boolean, isNoncollider: boolean): number {
  if (isCollider) return COLLIDER;
  return isNoncollider ? NONCOLLIDER : AMBIGUOUS;
}

function byFirstSet(verdicts: Verdicts, test: IndependenceTest): Tally {
  let first = NONE;
  return {
    add(_pair, { members, start, size, statistic, df }) {
      if (first === NONE) first = verdicts.sets.add(members, start, size, test.pValue(statistic, df));
    },
    judge(pair) {
      if (first !== NONE) verdicts.judgeBySet(pair, first);
      first = NONE;
    },
  };
}

/** Without `byMajority`, all the sets must agree. */
function byVotes(verdicts: Verdicts, byMajority: boolean): Tally {
  const { triples } = verdicts;
  const votes = { with: new Float64Array(triples.count), of: new Float64Array(triples.pairCount) };
  verdicts.votes = votes;
  let total = 0;
  return {
    add(pair, { members, start, size }) {
      total++;
      for (let triple = triples.last[pair]; triple !== NONE; triple = triples.previous[triple])
        if (stretchHolds(members, start, size, triples.middle(triple))) votes.with[triple]++;
    },
    judge(pair) {
      for (let triple = triples.last[pair]; triple !== NONE && total > 0; triple = triples.previous[triple]) {
        const count = votes.with[triple];
        verdicts.kinds[triple] = byMajority
          ? verdictOf(2 * count < total, 2 * count > total)
          : verdictOf(count === 0, count === total);
      }
      votes.of[pair] = total;
      total = 0;
    },
  };
}

function byLargestP(verdicts: Verdicts, test: IndependenceTest, margin: number): Tally {
  const { triples, sets } = verdicts;
  const noSets = (): Int32Array => new Int32Array(triples.count).fill(NONE);
  // For each triple, the best set that holds its middle, and the best that lacks it.
  const [holding, lacking, rivals] = [noSets(), noSets(), noSets()];
  verdicts.rivals = rivals;
  const pOf = (witness: number): number => (witness === NONE ? -Infinity : sets.pValues[witness]);
  return {
    add(pair, { members, start, size, statistic, df }) {
      const p = test.pValue(statistic, df);
      let witness = NONE;
      for (let triple = triples.last[pair]; triple !== NONE; triple = triples.previous[triple]) {
        const best = stretchHolds(members, start, size, triples.middle(triple)) ? holding : lacking;
        if (!(p > pOf(best[triple]))) continue;
        if (witness === NONE) witness = sets.add(members, start, size, p);
        best[triple] = witness;
      }
    },
    judge(pair) {
      for (let triple = triples.last[pair]; triple !== NONE; triple = triples.previous[triple]) {
        // With no set on either side the lead is NaN, and the triple stays ambiguous.
        const lead = pOf(lacking[triple]) - pOf(holding[triple]);
        verdicts.kinds[triple] = verdictOf(lead >= margin, -lead >= margin);
        verdicts.witnesses[triple] = lead >= 0 ? lacking[triple] : holding[triple];
        rivals[triple] = lead >= 0 ? holding[triple] : lacking[triple];
      }
    },
  };
}

export function tallyFor(verdicts: Verdicts, test: IndependenceTest, settings: TestSettings): Tally {
  if (settings.colliders === 'sepsets') return byFirstSet(verdicts, test);
  if (settings.colliders === 'max-p') return byLargestP(verdicts, test, settings['max-p-margin']);
  return byVotes(verdicts, settings.colliders === 'majority');
}
