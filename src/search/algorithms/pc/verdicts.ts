import type { Verdict } from '../../report';
import type { Triple, Witness } from './triples';
import { NONE, type UnshieldedTriples } from './unshielded';
import { UNKNOWN, Witnesses } from './witnesses';

export const AMBIGUOUS = 0;
export const COLLIDER = 1;
export const NONCOLLIDER = 2;
const VERDICT_NAMES: readonly Verdict[] = ['ambiguous', 'collider', 'noncollider'];

/** What the tests say of each triple. Until it is judged, a triple is ambiguous. */
export class Verdicts implements Iterable<Triple> {
  readonly sets: Witnesses;
  /** For each triple: its verdict, and its witness and rival among the `sets`. */
  readonly kinds: Uint8Array;
  readonly witnesses: Int32Array;
  rivals?: Int32Array;
  /** The separating sets that hold each triple's middle, and all those of each pair. */
  votes?: { with: Float64Array; of: Float64Array };
  /** Gives a p-value that was left `UNKNOWN`, once it is needed. */
  findPValue?: (pair: number, set: Int32Array) => number;
  /** If all witnesses were tested with the same degrees of freedom: the statistic of each pair's. */
  statistics?: Float64Array;

  constructor(readonly triples: UnshieldedTriples) {
    this.sets = new Witnesses(triples.pairCount);
    this.kinds = new Uint8Array(triples.count);
    this.witnesses = new Int32Array(triples.count).fill(NONE);
  }

  /** Judges each triple of a pair by whether one of the `sets` holds its middle. */
  judgeBySet(pair: number, witness: number): void {
    const { triples } = this;
    for (let triple = triples.last[pair]; triple !== NONE; triple = triples.previous[triple]) {
      this.kinds[triple] = this.sets.holds(witness, triples.middle(triple)) ? NONCOLLIDER : COLLIDER;
      this.witnesses[triple] = witness;
    }
  }

  private pValueOf(witness: number, pair: number): number | undefined {
    const { pValues } = this.sets;
    if (pValues[witness] === UNKNOWN && this.findPValue)
      pValues[witness] = this.findPValue(pair, this.sets.set(witness));
    return pValues[witness] === UNKNOWN ? undefined : pValues[witness];
  }

  /** Of the witness of a triple that has one. */
  pValueAt(triple: number): number | undefined {
    return this.pValueOf(this.witnesses[triple], this.triples.pairs[triple]);
  }

  private witnessAt(witness: number, pair: number): Witness | undefined {
    return witness === NONE ? undefined : { set: Array.from(this.sets.set(witness)), p: this.pValueOf(witness, pair) };
  }

  at(triple: number): Triple {
    const [x, middle, y] = this.triples.nodes(triple);
    const pair = this.triples.pairs[triple];
    const voters = this.votes?.of[pair];
    return {
      x,
      middle,
      y,
      verdict: VERDICT_NAMES[this.kinds[triple]],
      witness: this.witnessAt(this.witnesses[triple], pair),
      rival: this.witnessAt(this.rivals?.[triple] ?? NONE, pair),
      votes: this.votes && voters ? { with: this.votes.with[triple], of: voters } : undefined,
    };
  }

  find(a: number, middle: number, b: number): Triple | undefined {
    const triple = this.triples.find(a, middle, b);
    return triple === NONE ? undefined : this.at(triple);
  }

  *[Symbol.iterator](): Generator<Triple> {
    for (let triple = 0; triple < this.kinds.length; triple++) yield this.at(triple);
  }

  ambiguous(names: readonly string[]): [string, string, string][] {
    const { kinds } = this;
    const found: [string, string, string][] = [];
    for (let triple = kinds.indexOf(AMBIGUOUS); triple >= 0; triple = kinds.indexOf(AMBIGUOUS, triple + 1)) {
      const [x, middle, y] = this.triples.nodes(triple);
      found.push([names[x], names[middle], names[y]]);
    }
    return found;
  }
}
