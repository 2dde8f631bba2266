// A judged triple as a person reads it. A search keeps its triples as numbers, and makes one of these when asked.
import { spell, spellSet } from '../../../base/names';
import { rounded } from '../../../base/wording';
import type { Verdict } from '../../report';

export interface Witness {
  set: number[];
  /** Unknown where the sets came from a file. */
  p?: number;
}

/** An unshielded triple x – middle – y with x < y, and what the tests say of it. */
export interface Triple {
  x: number;
  middle: number;
  y: number;
  verdict: Verdict;
  /** The separating set that decided, unless votes did. */
  witness?: Witness;
  /** Under max-p, the best separating set on the other side, where it was looked for. */
  rival?: Witness;
  /** Under the conservative and majority rules: how many separating sets hold the middle, and how many there are. */
  votes?: { with: number; of: number };
}

/** The tests behind a verdict, in words. */
export function explainTriple({ x, middle, y, witness, rival, votes }: Triple, names: readonly string[]): string {
  const [a, between, b] = [x, middle, y].map((node) => spell(names[node]));
  const describe = ({ set, p }: Witness): string =>
    `${spellSet(set.map((node) => names[node]))}${p === undefined ? '' : ` (p = ${rounded(p)})`}`;
  if (votes) return `${between} is in ${votes.with} of the ${votes.of} sets that separate ${a} and ${b}`;
  if (!witness) return `no set is known to separate ${a} and ${b}`;
  const holds = witness.set.includes(middle) ? 'holds' : 'lacks';
  const against = rival ? `, and by ${describe(rival)}` : '';
  return `${a} and ${b} are separated by ${describe(witness)}, which ${holds} ${between}${against}`;
}
